// Finishes a case with one clause.
import { CircularType, variablesOf } from '../../lf/generalise.js';
import { conclusion, familyOf } from '../../lf/normalise.js';
import {
  free,
  parameter,
  Tag,
  type BlockInstance,
  type ConstantRoot,
  type Term,
  type Variable,
} from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { closeType, rootOf, termsOf, variableOf } from '../../writing/terms.js';
import { clauseOf, OpenSketch } from '../clauses/splitting.js';
import { objectionTo } from '../clauses/vet.js';
import { Backward, TOP } from './backward.js';
import { withAssumption, WorldGrew } from './blocks.js';
import type { Call, Case } from './case.js';
import { kindOf, type Conjecture } from './conjecture.js';

/** A solution of a case, while it is on the trail. */
interface Solution {
  readonly head: ConstantRoot;
  /** The calls that it needs, each after those whose results it takes. */
  readonly calls: readonly Call[];
}

const SHALLOW = [0, 1, 2, 3, 4];
export const DEEP = [5, 6, 8];
const MAX_REFUSALS = 5;

/** Offers solutions to `accept`, the shallowest first, until it returns something. */
export function solve<T>(
  present: Case,
  mayRecur: boolean,
  steps: number,
  accept: (solution: Solution) => T | undefined,
  depths = SHALLOW,
): T | undefined {
  const { shop, unifier } = present.attempt;
  let found: T | undefined;
  let refusals = 0;
  present.searching(() => {
    const search = new Backward(present);
    search.mayRecur = mayRecur;
    const { head, outputs } = present.openHead();
    const submit = (): boolean =>
      unifier.tentatively(() => {
        const made = search.calls.map((call) => call());
        if (made.includes(undefined)) return false;
        const needed = (): Call[] | undefined => callsFor(present, head, made as Call[]);
        const terms = (): Term[] => [head, ...(needed() ?? []).map(({ premise }) => premise)];
        return search.solveLeftovers(terms, () => {
          const calls = unifier.undecided().length === 0 ? needed() : undefined;
          found = calls && accept({ head, calls });
          return found !== undefined || (calls !== undefined && ++refusals >= MAX_REFUSALS);
        });
      });
    shop.within(steps, () => {
      for (const depth of depths) if (unlessCircular(() => search.solveAll(outputs, TOP, depth, submit))) return;
    });
  });
  return found;
}

/** A call may come to take its own result. */
export function unlessCircular(work: () => boolean): boolean {
  try {
    return work();
  } catch (error) {
    if (error instanceof CircularType) return true;
    throw error;
  }
}

/** Returns undefined if two calls need each other's results. */
function callsFor(present: Case, head: Term, made: readonly Call[]): Call[] | undefined {
  const known = new Set(variablesOf(present.inputs));
  const owners = new Map<Variable, Call>();
  for (const call of present.calls) {
    for (const variable of variablesOf(termsOf(call.results)))
      if (!known.has(variable) && !owners.has(variable)) owners.set(variable, call);
  }
  for (const call of made) for (const result of call.results) owners.set(result, call);
  const calls: Call[] = [];
  const entered = new Set<Call>();
  const addAll = (terms: readonly Term[]): boolean => variablesOf(terms).every((variable) => add(owners.get(variable)));
  const add = (call: Call | undefined): boolean => {
    if (call === undefined || calls.includes(call)) return true;
    if (entered.has(call)) return false;
    entered.add(call);
    return addAll(call.inputs) && calls.push(call) > 0;
  };
  return present.calls.filter(({ isGiven }) => isGiven).every(add) && addAll([head]) ? calls : undefined;
}

/** Returns the closed clause, if it passes the checks. Throws `WorldGrew` if it needs a new block or assumption. */
export function clauseFor(present: Case, { head, calls }: Solution): Term | undefined {
  const { shop, world } = present.attempt;
  const type = clauseOf(
    head,
    calls.map(({ premise }) => premise),
  );
  const parameters = variablesOf([type]).filter(({ flexible }) => !flexible);
  if (parameters.some(({ instance }) => instance === undefined)) return undefined;
  const block = calls.find((call) => call.block)?.block;
  if (block !== undefined) throw new WorldGrew([...world, block]);
  // A clause cannot name a block's parameter, but it can have a variable in its place.
  const clause = closeType(type);
  if (objectionTo(shop, clause) === undefined) return clause;
  const instance = parameters.at(0)?.instance;
  if (instance && calls.length === 0 && !isDeepInMeasure(present, instance)) assume(present, instance, [], head);
  return undefined;
}

/** A parameter far down in the measure comes from a needless split, and an assumption about that case would stay as debris. */
function isDeepInMeasure({ attempt, args }: Case, { members }: BlockInstance): boolean {
  const root = attempt.member.measure.map((position) => rootOf(args[position] as Term)).at(0);
  const hides = (part: Term): boolean =>
    variableOf(part) === undefined && variablesOf([part]).some((each) => members.includes(each));
  return root?.tag === Tag.Constant && root.args.slice(root.head.implicit).some(hides);
}

/** Throws `WorldGrew` if the block can gain these members, and the head as an assumption. */
function assume({ attempt }: Case, instance: BlockInstance, members: readonly Variable[], head: Term): void {
  const { shop, world } = attempt;
  const old = world.find((each) => each === instance.block);
  const extended =
    old && attempt.mayChange(old) && withAssumption({ ...instance, members: [...instance.members, ...members] }, head);
  if (!extended) return;
  shop.origins.set(extended, old);
  throw new WorldGrew(world.map((each) => (each === old ? extended : each)));
}

/** Where nothing follows from a block's parameter, the block itself has to bring the outputs. Throws `WorldGrew`. */
export function assumeOutputs(present: Case): void {
  const { member, unifier } = present.attempt;
  const instance = member.measure.map((position) => variableOf(present.args[position] as Term)).at(0)?.instance;
  if (instance === undefined) return;
  present.searching(() => {
    const { head, outputs } = present.openHead();
    const isNew = ({ type }: Variable): boolean =>
      instance.members.every((each) => familyOf(each.type) !== familyOf(type));
    if (!outputs.every(isNew)) return;
    const members = outputs.map((output) => {
      const standIn = parameter('', output.type);
      unifier.bind(output, free(standIn));
      return standIn;
    });
    assume(present, instance, members, head);
  });
}

/** Lists the givens that no clause takes apart or uses. Coverage may still need one, to see that a case is impossible. */
export function unusedIn(clauses: readonly Term[], conjecture: Conjecture): Variable[] {
  const { variables } = kindOf(conjecture);
  return conjecture.givens.filter((given) => !clauses.some((clause) => uses(clause, variables.indexOf(given))));
}

/** Tells whether the clause does more with an argument than to pass it on to itself. */
function uses(clause: Term, position: number): boolean {
  const { head, premises } = new OpenSketch(clause, new Unifier(() => {}));
  const variable = variableOf(head.args[position]);
  const elsewhere = [head, ...premises.map(conclusion)].flatMap(({ head: family, args }) =>
    args.filter((_, at) => family !== head.head || at !== position),
  );
  return variable === undefined || variablesOf(elsewhere).includes(variable);
}
