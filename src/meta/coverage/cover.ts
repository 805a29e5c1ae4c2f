// Coverage: splitting a goal in place until each case is an instance of a pattern, is impossible, or is missing.
import { Clause } from '../../core/clause.js';
import type { Constant } from '../../core/constant.js';
import { variablesOf } from '../../core/generalise.js';
import { conclusion, familyOf, forEachVariable, whnf } from '../../core/normalise.js';
import { free, Tag, type ConstantRoot, type Term } from '../../core/term.js';
import type { Unifier } from '../../core/unify.js';
import type { Variable } from '../../core/variable.js';
import type { Mode } from '../../syntax/tree.js';
import type { Block } from '../theory.js';
import { violate, type Workbench } from '../violation.js';
import { unsubsumedBlock } from '../worlds.js';
import { Matcher, Verdict } from './match.js';
import type { Splitter } from './split.js';

export const MAX_SPLIT_DEPTH = 1000;
export const MAX_CASES = 2_000_000;
export const MAX_MISSING = 100;

export interface CoverageGoal {
  /** Closed, with the hypotheses around the atom if it has any. */
  readonly type: Term;
  /** The atom's arguments, each closed over those hypotheses. */
  readonly args: readonly Term[];
  /** The arguments to cover. */
  readonly positions: readonly number[];
  /** Whether assumptions in the context count as patterns, as they do for inputs. */
  readonly usesAssumptions: boolean;
}

export class Coverage<Case> {
  readonly missing: Case[] = [];
  private readonly family: Constant;
  private readonly matcher: Matcher;
  private readonly uniqueModes = new Map<Constant, readonly Mode[]>();
  private cases = 0;
  /** A split was given up halfway. Doing that at every depth takes exponential time, so each is now tried dry first. */
  private isWary = false;

  constructor(
    private readonly workbench: Workbench,
    private readonly unifier: Unifier,
    private readonly splitter: Splitter,
    world: readonly Block[],
    private readonly goal: CoverageGoal,
    private readonly describe: (goal: Term) => Case,
  ) {
    const { theory } = workbench;
    this.family = conclusion(goal.type).head;
    this.matcher = new Matcher(unifier, goal.positions);
    for (const family of theory.listedUnder(theory.uniqueFamilies, this.family)) {
      const [modes, allowed] = [theory.uniqueModes.get(family), theory.worlds.get(family)];
      if (!modes || !allowed) continue;
      // Uniqueness was shown for the family's own worlds only.
      if (!unsubsumedBlock(workbench, world, family, allowed)) this.uniqueModes.set(family, modes);
    }
  }

  /** Leaves the goal as it was. */
  cover(patterns: readonly Clause[], depth = 0): void {
    this.unifier.tick();
    if (this.missing.length >= MAX_MISSING) return;
    if (depth > MAX_SPLIT_DEPTH || ++this.cases > MAX_CASES) this.giveUp(depth);
    const mark = this.unifier.mark();
    if (this.uniqueModes.size === 0 || this.contract()) this.matchOrSplit(patterns, depth);
    this.unifier.undo(mark);
  }

  private giveUp(depth: number): never {
    const limit = depth > MAX_SPLIT_DEPTH ? `${MAX_SPLIT_DEPTH} nested splits` : `${MAX_CASES} cases`;
    return violate({
      kind: 'limit',
      message: `Coverage of ${this.family.name} is not decided within the limit of ${limit}`,
    });
  }

  /** Each after those in its type. */
  private variables(): Variable[] {
    return variablesOf([this.goal.type]);
  }

  private matchOrSplit(patterns: readonly Clause[], depth: number): void {
    const { matcher } = this;
    const { args, usesAssumptions } = this.goal;
    const candidates: Variable[] = (matcher.candidates = []);
    // A pattern that clashes with this goal clashes with all its cases.
    const live: Clause[] = [];
    for (const pattern of patterns) {
      const verdict = matcher.compare(args, pattern);
      if (verdict === Verdict.Covers) return;
      if (verdict === Verdict.Undecided) live.push(pattern);
    }
    const variables = this.variables();
    if (
      usesAssumptions &&
      this.assumptions(variables).some((pattern) => matcher.compare(args, pattern) === Verdict.Covers)
    )
      return;
    // The last variable first: splitting a derivation settles the indices of its type too.
    for (let index = variables.length - 1; index >= 0; index--) {
      if (candidates.includes(variables[index]) && this.split(variables[index], live, depth)) return;
    }
    const finite = this.smallestFiniteSplit(variables);
    if (finite === undefined || !this.split(finite, live, depth)) this.missing.push(this.describe(this.goal.type));
  }

  private assumptions(variables: readonly Variable[]): Clause[] {
    const found: Clause[] = [];
    for (const variable of variables) {
      for (const { type } of variable.instance?.members ?? [variable]) {
        if (conclusion(type).head === this.family) found.push(new Clause(type));
      }
    }
    return found;
  }

  /** False if the split is of no use, because it leaves an equation undecided. */
  private split(variable: Variable, patterns: readonly Clause[], depth: number): boolean {
    if (this.isWary && !this.splitter.forEachCase(variable, () => true)) return false;
    const known = this.missing.length;
    const isDone = this.splitter.forEachCase(variable, () => {
      this.cover(patterns, depth + 1);
      return true;
    });
    if (isDone) return true;
    this.missing.length = known;
    this.isWary = true;
    return false;
  }

  /** Where no pattern asks for a split, one that cannot recur may still show the goal impossible. */
  private smallestFiniteSplit(variables: readonly Variable[]): Variable | undefined {
    const { subordination } = this.workbench.theory;
    const matched = new Set<Variable>();
    for (const position of this.goal.positions)
      forEachVariable(this.goal.args[position], (found) => matched.add(found));
    let best: Variable | undefined;
    let fewest = Infinity;
    for (const variable of variables) {
      if (!variable.flexible || !matched.has(variable)) continue;
      const family = familyOf(variable.type);
      const recurs = (part: Variable): boolean =>
        part.flexible && subordination.isAtOrBelow(family, familyOf(part.type));
      let count = 0;
      const isFinite = (): boolean => ++count < fewest && !variablesOf([free(variable)]).some(recurs);
      if (this.splitter.forEachCase(variable, isFinite)) [best, fewest] = [variable, count];
      if (fewest === 0) break;
    }
    return best;
  }

  /** Two derivations of a `%unique` family with the same inputs have the same outputs. False if they cannot. */
  private contract(): boolean {
    const { unifier } = this;
    const derivations = this.variables().flatMap(({ type, flexible }) =>
      flexible && type.tag === Tag.Constant && this.uniqueModes.has(type.head) ? [whnf(type) as ConstantRoot] : [],
    );
    const agree = (
      one: ConstantRoot,
      other: ConstantRoot,
      mode: Mode,
      same: (left: Term, right: Term) => boolean,
    ): boolean =>
      this.uniqueModes.get(one.head)?.every((each, at) => each !== mode || same(one.args[at], other.args[at])) === true;
    const pairs = derivations.flatMap((one, index) =>
      derivations
        .slice(0, index)
        .filter(
          (other) =>
            one.head === other.head && agree(one, other, 'input', (left, right) => unifier.convertible(left, right)),
        )
        .map((other) => [one, other]),
    );
    const mark = unifier.mark();
    if (!pairs.every(([one, other]) => agree(one, other, 'unique', (left, right) => unifier.unify(left, right))))
      return false;
    if (unifier.undecided().length > 0) unifier.undo(mark);
    return true;
  }
}
