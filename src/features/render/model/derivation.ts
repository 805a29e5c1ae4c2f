// Reads a proof term as a tree. Each judgment is the type that the rule below it gives to that premise.
import { asPi, conclusion, expose, isDerivation, whnf } from '../../../lf/normalise.js';
import { functionBody, shift, substitute } from '../../../lf/substitute.js';
import { isRoot, Tag, type Constant, type Definition, type Pi, type Root, type Term } from '../../../lf/term.js';
import type { Step, Tree } from './tree.js';
import { FULL_SIZE, typesetterFor, type Setting, type Typesetter } from './typesetter.js';

export interface Proof {
  readonly term: Term;
  readonly type: Term;
}

/** The judgments of a tree share this many names for each of their arguments, since together they grow quadratically. */
const SHARED_SIZE = 100_000;
const SMALLEST_SIZE = 10;

/** Lists the positions of the arguments that are derivations, in the order that `ruleOf` gives its premises. */
function premisePositions(type: Term, { tag, head, args }: Root): { position: number; domain: Term }[] {
  const [given, solved]: { position: number; domain: Term }[][] = [[], []];
  for (let position = 0; position < args.length; position++) {
    const { domain, dependent, body } = asPi(type);
    type = body;
    if (tag === Tag.Constant && position < head.implicit) continue;
    if (!dependent && tag !== Tag.Free) solved.unshift({ position, domain });
    else if (isDerivation(domain)) given.push({ position, domain });
  }
  return [...given, ...solved];
}

/** Counts about as many steps as the tree has, but no more than `limit`. */
function sizeOf(whole: Term, limit: number): number {
  const waiting = [whole];
  let count = 0;
  for (let term; count < limit && (term = waiting.pop());) {
    term = whnf(term);
    if (!isRoot(term)) waiting.push(term.body);
    else {
      count++;
      if (term.tag !== Tag.Constant) continue;
      for (const { position } of premisePositions(term.head.type, term)) waiting.push(term.args[position]);
    }
  }
  return count;
}

class Deriver {
  readonly steps: Step[] = [];
  /** The types of the binders in view, outermost first. The first `schematic` are implicit arguments. */
  private readonly context: Term[];
  private readonly schematic: number;

  constructor(
    private readonly typesetter: Typesetter,
    implicit: readonly Pi[],
    private readonly limit: number,
  ) {
    this.context = implicit.map(({ domain }) => domain);
    this.schematic = implicit.length;
  }

  derive(term: Term, type: Term, depth: number): void {
    const { typesetter, context, steps } = this;
    const outside = context.length;
    for (let binder; (binder = expose(type)).tag === Tag.Pi; type = binder.body) {
      term = whnf(term);
      const isUnnamed = term.tag !== Tag.Lambda || term.name === '' || term.name === '_';
      const hint = isUnnamed ? this.hintFor(binder) : (term as Term & { name: string }).name;
      typesetter.enterHypothesis(binder.domain, hint);
      context.push(binder.domain);
      term = functionBody(term);
    }
    const root = whnf(term) as Root;
    const judgment = typesetter.sequent(outside, type);
    const { type: rule, ...ground } = this.groundOf(root);
    const premises = premisePositions(rule, root);
    if (steps.length >= this.limit && premises.length > 0)
      steps.push({ depth, judgment, ground: 'omitted', label: '' });
    else {
      steps.push({ depth, judgment, ...ground });
      for (const { position, domain } of premises) {
        // An unknown takes every hypothesis as an argument, which says nothing about it.
        if (root.tag !== Tag.Free) this.derive(root.args[position], substitute(domain, root.args, position), depth + 1);
      }
    }
    context.length = outside;
    typesetter.leaveTo(outside);
  }

  /** An assumption is called `u`, as in textbooks, unless a `%name` or its binder says otherwise. */
  private hintFor({ name, domain }: Pi): string {
    if (name !== '' && name !== '_') return name;
    return isDerivation(domain) && !this.typesetter.signature.namePreferences.get(conclusion(domain).head) ? 'u' : '';
  }

  private groundOf({ tag, head }: Root): Pick<Step, 'ground' | 'label' | 'rule'> & { type: Term } {
    const { typesetter, context } = this;
    const { printer, style } = typesetter;
    if (tag === Tag.Constant) return { ground: 'rule', label: style.label(head), rule: head, type: head.type };
    if (tag === Tag.Free)
      return { ground: 'unknown', label: printer.variable(printer.names.ofVariable(head), head.type), type: head.type };
    const level = context.length - 1 - head;
    const type = shift(context[level], head + 1);
    return { ground: level < this.schematic ? 'unknown' : 'assumption', label: typesetter.variable(head, type), type };
  }
}

function treeOf(typesetter: Typesetter, { term, type }: Proof, implicit: readonly Pi[], limit: number): Tree {
  const share = Math.floor(SHARED_SIZE / sizeOf(term, limit));
  typesetter.size = Math.max(SMALLEST_SIZE, Math.min(share, FULL_SIZE));
  typesetter.isClosed = true;
  const deriver = new Deriver(typesetter, implicit, limit);
  deriver.derive(term, type, 0);
  typesetter.size = FULL_SIZE;
  return deriver.steps;
}

/** The term may have unknowns, but no loose indices. What lies past about `limit` steps is omitted. */
export function derivationOf(typesetter: Typesetter, proof: Proof, limit: number): Tree {
  return treeOf(typesetter, proof, [], limit);
}

/** The constant must be a defined object. */
export function derivationOfDefinition(setting: Setting, constant: Constant, limit: number): Tree {
  const typesetter = typesetterFor(setting);
  typesetter.enterImplicit(constant);
  const implicit: Pi[] = [];
  let { type } = constant;
  let term = (constant.definition as Definition).value;
  for (; implicit.length < constant.implicit; type = asPi(type).body, term = functionBody(term))
    implicit.push(asPi(type));
  return treeOf(typesetter, { term, type }, implicit, limit);
}
