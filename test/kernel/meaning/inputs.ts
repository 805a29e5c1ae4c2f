// Finds small contexts and inputs for a claim. The unification here only guides the search: it may be wrong either
// way, since the type checker has the last word.
import type { Claim } from '../../../src/kernel/claim.js';
import { Refusal } from '../../../src/kernel/refusal.js';
import type { Signature } from '../../../src/kernel/signature.js';
import {
  bodyOf,
  expose,
  familyOf,
  Form,
  innermost,
  lambdas,
  openType,
  pis,
  root,
  shift,
  substitute,
  Variable,
  type Constant,
  type Head,
  type Root,
  type Telescope,
  type Term,
} from '../../../src/kernel/term.js';
import { Typing } from '../../../src/kernel/typing.js';
import type { Random } from '../../judge/random.js';
import {
  functionOf,
  Hypothesis,
  meter,
  newVariable,
  normal,
  OutOfFuel,
  show,
  visiblePositions,
  type Instance,
} from './ground.js';

const FUEL = 10_000;
/** Past its depth, a term is finished with the heads that have the fewest arguments, for so many more levels. */
const OVERDRAFT = 3;

export interface Problem {
  readonly context: readonly Instance[];
  /** Has a place for each binder of the claim, and fills those of the inputs. */
  readonly inputs: readonly Term[];
}

interface Hole {
  readonly variable: Variable;
  readonly depth: number;
}

const isHole = (head: Head): head is Variable => head instanceof Variable && !(head instanceof Hypothesis);

class Search {
  private readonly tick = meter(FUEL);
  private readonly filled: Variable[] = [];
  readonly hypotheses: Hypothesis[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly random: Random,
  ) {}

  /** Returns well-typed terms for these positions of the telescope. */
  values(types: Telescope, positions: readonly number[], depth: number): Term[] | undefined {
    const values: Term[] = [];
    const holes = positions.map((at) => {
      const variable = newVariable(substitute(types[at], values, at));
      values[at] = variable.atom;
      return { variable, depth };
    });
    let found: Term[] | undefined;
    this.fill(holes, () => {
      const ground = values.map((value) => this.normal(value));
      try {
        for (const at of positions) new Typing(this.tick).check(ground[at], substitute(types[at], ground, at), []);
      } catch (error) {
        if (error instanceof Refusal) return false;
        throw error;
      }
      found = ground;
      return true;
    });
    return found;
  }

  private normal(term: Term): Term {
    return normal(term, ({ value }) => value && this.normal(value), this.tick);
  }

  /** Derivations come first, since they settle their indices. */
  private fill(holes: readonly Hole[], isDone: () => boolean): boolean {
    const open = holes.filter(({ variable }) => variable.value === undefined);
    const hole = open.findLast(({ variable }) => familyOf(variable.type).type.form === Form.Pi) ?? open.at(-1);
    if (hole === undefined) return isDone();
    if (hole.depth < -OVERDRAFT) return false;
    const { domains: scope, target } = openType(hole.variable.type);
    const mark = this.filled.length;
    for (const { head, type } of this.headsFor(scope, target.head as Constant, hole.depth)) {
      const args: Root[] = [];
      const { domains, target: result } = openType(type);
      for (const domain of domains)
        args.push(root(newVariable(pis(scope, substitute(domain, args))), innermost(scope.length)));
      this.set(hole.variable, lambdas(scope.length, root(head, args)));
      const inner = args.map((arg) => ({ variable: arg.head as Variable, depth: hole.depth - 1 }));
      if (this.mayUnify(substitute(result, args), target) && this.fill([...open, ...inner], isDone)) return true;
      for (const variable of this.filled.splice(mark)) variable.value = undefined;
    }
    return false;
  }

  private headsFor(scope: Telescope, family: Constant, depth: number): { head: Head; type: Term }[] {
    const local = scope.map((type, at) => ({ head: scope.length - 1 - at, type: shift(type, scope.length - at) }));
    const global = [...this.hypotheses, ...this.signature.constructorsOf(family)];
    const all = [...local, ...global.map((head) => ({ head, type: head.type }))];
    const heads = this.random.shuffled(all.filter(({ type }) => familyOf(type) === family));
    const arity = ({ type }: { type: Term }): number => openType(type).domains.length;
    return depth > 0 ? heads : heads.sort((one, other) => arity(one) - arity(other));
  }

  private set(variable: Variable, value: Term): void {
    variable.value = value;
    this.filled.push(variable);
  }

  private mayUnify(one: Term, other: Term): boolean {
    this.tick();
    const [left, right] = [expose(one), expose(other)];
    if (left.form !== Form.Root || right.form !== Form.Root) return this.mayUnify(bodyOf(left), bodyOf(right));
    if (!isHole(left.head) && !isHole(right.head))
      return left.head === right.head && left.args.every((arg, at) => this.mayUnify(arg, right.args[at]));
    if (!this.solves(left, right)) this.solves(right, left);
    return true;
  }

  private solves({ head, args }: Root, other: Term): boolean {
    if (!isHole(head)) return false;
    const occurs = (term: Term): boolean =>
      term.form === Form.Root ? term.head === head || term.args.some(occurs) : occurs(term.body);
    const value = functionOf(args, this.normal(other));
    if (value === undefined || occurs(value)) return false;
    this.set(head, value);
    return true;
  }
}

function drawProblem(claim: Claim, signature: Signature, random: Random, depth: number): Problem | undefined {
  const search = new Search(signature, random);
  const context: Instance[] = [];
  for (let count = claim.world.length > 0 ? random.below(4) : 0; count > 0; count--) {
    const block = random.pick(claim.world);
    const visible = visiblePositions(block, claim.family, signature);
    const some = visible.filter((at) => at < block.some);
    const values = search.values(block.binders, some, random.below(2));
    if (values === undefined) continue;
    for (const at of visible.slice(some.length)) {
      const member = new Hypothesis(substitute(block.binders[at], values, at));
      search.hypotheses.push(member);
      values[at] = member.atom;
    }
    context.push({ block, values });
  }
  const positions = [...claim.binders.keys()].filter((at) => claim.isInput[at]);
  const inputs = search.values(claim.binders, positions, depth);
  return inputs && { context, inputs };
}

export function showProblem({ context, inputs }: Problem): string {
  const list = (terms: readonly Term[]): string => terms.flatMap(show).join(', ');
  return `${context.map(({ block, values }) => `${block.name}(${list(values)}) `).join('')}|- ${list(inputs)}`;
}

/** Returns up to `attempts` distinct problems, from the shallowest up. */
export function problemsFor(claim: Claim, signature: Signature, random: Random, attempts: number): Problem[] {
  const found = new Map<string, Problem>();
  for (let attempt = 0; attempt < attempts; attempt++) {
    try {
      const problem = drawProblem(claim, signature, random, Math.ceil((4 * attempt) / attempts));
      if (problem) found.set(showProblem(problem), problem);
    } catch (error) {
      if (!(error instanceof OutOfFuel || error instanceof RangeError)) throw error;
    }
  }
  return [...found.values()];
}
