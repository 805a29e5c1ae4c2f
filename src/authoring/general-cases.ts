// Turning the cases that coverage finds into the few that one would write.
import { matching } from '../check/narrowing/differences.js';
import type { Block } from '../judgments/claims.js';
import { Splitter } from '../judgments/coverage/split.js';
import { candidatesAmong } from '../lf/clause-index.js';
import { ClauseInstance, type Clause } from '../lf/clause.js';
import { variablesOf } from '../lf/generalise.js';
import { positionsOf, type Mode } from '../lf/mode.js';
import { isDerivation } from '../lf/normalise.js';
import { substitute } from '../lf/substitute.js';
import { constant, free, Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import type { PrintingContext } from '../writing/context.js';
import { visibleVariables } from '../writing/naming.js';
import { instancesIn } from '../writing/show-case.js';
import { closeType, indicesOf, rootOf, variableOf } from '../writing/terms.js';

const MAX_DEPTH = 8;
/** Overlapping clauses can make the splitting endless, and the cases that coverage found will do then. */
const MAX_SPLITS = 100;

/**
 * Coverage splits in whatever order ends soonest. The search here splits as the clauses do, and stops at the most general cases
 * that no clause overlaps.
 */
export class GeneralCases {
  /** Closed types. */
  private readonly cases: Term[] = [];
  private readonly unifier: Unifier;
  private readonly splitter: Splitter;
  private readonly goal: ConstantRoot;
  private readonly inputs: readonly number[];
  private splits = 0;

  constructor(
    context: PrintingContext,
    family: Constant,
    modes: readonly Mode[],
    world: readonly Block[],
    private readonly clauses: readonly Clause[],
  ) {
    this.unifier = new Unifier(context.poll);
    this.splitter = new Splitter(context.theory, this.unifier, world);
    const args: Term[] = [];
    for (let rest = family.type; rest.tag === Tag.Pi; rest = rest.body) {
      args.push(free(this.unifier.unknown(substitute(rest.domain, args))));
    }
    this.goal = constant(family, args);
    this.inputs = positionsOf(modes, 'input');
  }

  /** Returns cases that each include one of `missing`, though together they may not include all. */
  find(missing: readonly Clause[]): Term[] {
    this.visit(this.clauses, missing, 0);
    return this.cases;
  }

  private visit(all: readonly Clause[], missing: readonly Clause[], depth: number): void {
    if (depth > MAX_DEPTH || instancesIn(this.goal).length > 0) return;
    const near = (list: readonly Clause[]): readonly Clause[] =>
      candidatesAmong(list, this.goal.args, undefined, this.inputs);
    const inside = near(missing).filter((each) => this.refinedBy(each, []));
    if (inside.length === 0) return;
    const clauses = near(all);
    const variables = this.candidates();
    const refinements = clauses.map((clause) => this.refinedBy(clause, variables));
    if (clauses.some((clause, index) => refinements[index] && matching(this.unifier, () => this.refinedBy(clause, []))))
      return;
    // No split would get clear of a clause that only equates variables, or drops their arguments.
    const overlapping = clauses.filter((_, index) => refinements[index]?.length);
    if (overlapping.length === 0) return this.invert(this.inputs.filter((position) => this.isTakenApart(position)));
    const votes = (variable: Variable): number => refinements.filter((refined) => refined?.includes(variable)).length;
    const [best] = variables.toSorted((one, other) => votes(other) - votes(one));
    if (++this.splits > MAX_SPLITS) return;
    this.splitter.forEachCase(best, () => (this.visit(overlapping, inside, depth + 1), true));
  }

  /** Derivations before their indices, and otherwise from left to right. */
  private candidates(): Variable[] {
    const args = this.inputs.map((position) => this.goal.args[position]);
    const all = variablesOf(args);
    const indices = indicesOf(all);
    const visible = visibleVariables(this.goal).filter((variable) => all.includes(variable));
    return [...new Set([...visible.filter((variable) => !indices.has(variable)), ...visible, ...all])];
  }

  /** Those of `variables` that the clause has a constructor for. Undefined if it has nothing in common with the goal. */
  private refinedBy(clause: Clause, variables: readonly Variable[]): Variable[] | undefined {
    const { unifier, goal } = this;
    return unifier.tentatively(() => {
      const instance = new ClauseInstance(clause, unifier, 0);
      const overlaps = this.inputs.every((at) => instance.match(clause.head.args[at], goal.args[at])) && unifier.wake();
      return overlaps ? variables.filter((variable) => rootOf(free(variable)).tag !== Tag.Free) : undefined;
    });
  }

  private isTakenApart(position: number): boolean {
    return (
      position >= this.goal.head.implicit && this.clauses.some(({ head }) => head.args[position].tag === Tag.Constant)
    );
  }

  /** Where the other clauses take a derivation apart and only one rule can end it here, so does the new one. */
  private invert([position, ...rest]: readonly number[]): void {
    if (position === undefined) return void this.cases.push(closeType(this.goal));
    const variable = variableOf(this.goal.args[position]);
    let count = 0;
    const isOnly = (): boolean => ++count === 1 && instancesIn(this.goal).length === 0;
    if (!variable || !isDerivation(variable.type) || !this.splitter.forEachCase(variable, isOnly) || count === 0)
      return this.invert(rest);
    this.splitter.forEachCase(variable, () => (this.invert(rest), true));
  }
}
