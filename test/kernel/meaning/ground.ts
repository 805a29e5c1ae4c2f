// Ground terms: the kernel's terms in normal form, whose only variables are the hypotheses of a context.
import type { Signature } from '../../../src/kernel/signature.js';
import {
  apply,
  bodyOf,
  Constant,
  familyOf,
  Form,
  KIND,
  lambda,
  lambdas,
  markMentioned,
  NONE,
  openType,
  pi,
  root,
  substitute,
  Variable,
  type Root,
  type Term,
} from '../../../src/kernel/term.js';
import type { Block } from '../../../src/kernel/worlds.js';

export const newVariable = (type: Term): Variable => new Variable(0, type, NONE, 0);

export class Hypothesis extends Variable {
  constructor(type: Term) {
    super(0, type, NONE, 0);
  }
}

/** Stands where a bound variable has left its scope. No term that holds it has a type. */
const ESCAPED = new Hypothesis(KIND);

/** A context is a list of instances. `values` has a place for each binder of the block, and fills the visible ones. */
export interface Instance {
  readonly block: Block;
  readonly values: readonly Term[];
}

export class OutOfFuel extends Error {}

export function meter(fuel: number): () => void {
  return () => {
    if (--fuel < 0) throw new OutOfFuel();
  };
}

/** Unfolds definitions, and replaces each variable for which `valueOf` has a normal term. */
export function normal(term: Term, valueOf: (variable: Variable) => Term | undefined, tick: () => void): Term {
  const visit = (part: Term): Term => {
    tick();
    if (part.form === Form.Lambda) return lambda(visit(part.body));
    if (part.form === Form.Pi) return pi(visit(part.domain), visit(part.body));
    const { head } = part;
    if (head instanceof Constant && head.value) return visit(apply(head.value, part.args));
    const value = head instanceof Variable && !(head instanceof Hypothesis) ? valueOf(head) : undefined;
    return apply(value ?? root(head), part.args.map(visit));
  };
  return visit(term);
}

/** Turns the hypotheses into bound variables, the last one innermost. */
export function bound(term: Term, hypotheses: readonly Variable[], depth = 0): Term {
  if (!term.hasVariables || hypotheses.length === 0) return term;
  if (term.form !== Form.Root) return lambda(bound(term.body, hypotheses, depth + 1));
  const at = hypotheses.indexOf(term.head as Variable);
  const args = term.args.map((arg) => bound(arg, hypotheses, depth));
  return root(at < 0 ? term.head : depth + hypotheses.length - 1 - at, args);
}

/** Returns the function that gives `body` at these arguments, if they are distinct bound variables. */
export function functionOf(args: readonly Term[], body: Term): Term | undefined {
  const indices = args.map((arg) => (arg.form === Form.Root && arg.args.length === 0 ? arg.head : undefined));
  if (indices.some((index, at) => typeof index !== 'number' || indices.indexOf(index) < at)) return undefined;
  const renaming = Array.from({ length: body.loose }, (_, level) => {
    const at = indices.indexOf(body.loose - 1 - level);
    return root(at < 0 ? ESCAPED : indices.length - 1 - at);
  });
  return lambdas(indices.length, substitute(body, renaming));
}

export function under(binders: number, fn: Term): Term {
  return binders === 0 ? fn : under(binders - 1, bodyOf(fn));
}

/** Returns the positions of the binders that the family sees. */
export function visiblePositions({ binders, some }: Block, family: Constant, signature: Signature): number[] {
  const isVisible = binders.map((type, at) => at >= some && signature.isAtOrBelow(familyOf(type), family));
  for (const at of [...binders.keys()].reverse()) if (isVisible[at]) markMentioned(binders[at], at, isVisible);
  return [...binders.keys()].filter((at) => isVisible[at]);
}

/** `scope` has the types of the bound variables, the innermost first. */
export function heightOf(term: Term, type: Term, counts: (family: Constant) => boolean, scope: Term[] = []): number {
  if (!counts(familyOf(type))) return 0;
  const { domains } = openType(type);
  const inner = [...domains.toReversed(), ...scope];
  const { head, args } = under(domains.length, term) as Root;
  const types = openType(typeof head === 'number' ? inner[head] : head.type).domains;
  return 1 + Math.max(0, ...args.map((arg, at) => heightOf(arg, types[at], counts, inner)));
}

export function show(term: Term): string {
  if (term.form === Form.Lambda) return `([_] ${show(term.body)})`;
  if (term.form === Form.Pi) return `({${show(term.domain)}} ${show(term.body)})`;
  const { head, args } = term;
  const name = typeof head === 'number' ? head : head instanceof Constant ? head.name : `<${show(head.type)}>`;
  return args.length === 0 ? `${name}` : `(${name} ${args.map(show).join(' ')})`;
}
