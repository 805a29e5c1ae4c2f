// Coverage splits a goal in place until each case is an instance of a pattern, is impossible, or is missing.
import { candidatesAmong } from '../../lf/clause-index.js';
import { Clause } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { conclusion, familyOf, forEachVariable } from '../../lf/normalise.js';
import { free, type Constant, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Block, BlockMember } from '../claims.js';
import type { TheoryContext } from '../theory.js';
import { violate, type Gap } from '../violation.js';
import { Contraction } from './contract.js';
import { givenVariables } from './given.js';
import { Matcher, Match } from './match.js';
import { SplitOrder } from './order.js';
import type { Splitter } from './split.js';
import { twelfStep } from './twelf-steps.js';

export const MAX_SPLIT_DEPTH = 1000;
export const MAX_CASES = 2_000_000;
export const MAX_MISSING = 100;
/** A second look takes some search, so none is had once this many have failed or are missing. */
export const MAX_SECOND_LOOKS = 5;
const SECOND_LOOK_DEPTH = 5;
const SECOND_LOOK_SPLITS = 5000;

interface CoverageGoal {
  /** The type is closed, and has any hypotheses around the atom. */
  readonly type: Term;
  /** Each of the atom's arguments is closed over those hypotheses. */
  readonly args: readonly Term[];
  /** The positions of the arguments to cover. */
  readonly positions: readonly number[];
  /** For outputs, the pattern's variables have these values, by slot, before the premise is solved. */
  readonly fixed?: readonly Term[];
  /** For outputs, these further terms are known to be ground. */
  readonly alsoGround?: readonly Term[];
  /** For inputs, these assumptions of the world cover nothing. */
  readonly optional?: readonly BlockMember[];
  /** A case that Twelf would dismiss gets a second look. A search for proofs does without, to save time. */
  readonly looksTwice?: boolean;
}

export class Coverage {
  readonly missing: Gap[] = [];
  private readonly family: Constant;
  private readonly matcher: Matcher;
  private readonly contraction: Contraction;
  private readonly ground: readonly Term[];
  private readonly start: number;
  private readonly order = new SplitOrder();
  /** The present shortcut has met a case that it cannot cover. */
  private isShortcutLost = false;
  /** A split was given up halfway. Doing that at every depth takes exponential time, so each is now tried dry first. */
  private isWary = false;
  private isLookingAgain = false;
  private failedLooks = 0;

  constructor(
    private readonly context: TheoryContext,
    private readonly unifier: Unifier,
    private readonly splitter: Splitter,
    private readonly world: readonly Block[],
    private readonly goal: CoverageGoal,
    private readonly patterns: readonly Clause[],
  ) {
    const { type, args, positions, fixed, alsoGround = [] } = goal;
    this.family = conclusion(type).head;
    this.matcher = new Matcher(unifier, positions, fixed);
    // A premise that has returned has ground inputs as well as ground outputs.
    this.ground = fixed ? [...args, ...alsoGround] : positions.map((position) => args[position]);
    this.contraction = new Contraction(context, unifier, world, this.family, this.ground);
    this.start = unifier.mark();
  }

  /** Adds to `missing`, and leaves the goal as it was. */
  cover(patterns = this.patterns, depth = 0): void {
    const { family, unifier } = this;
    unifier.tick();
    if (this.missing.length >= MAX_MISSING || this.isShortcutLost) return;
    if (depth > MAX_SPLIT_DEPTH) violate({ rule: 'Cover-Limit', family, exceeded: 'depth' });
    if (++this.order.cases > MAX_CASES) violate({ rule: 'Cover-Limit', family, exceeded: 'cases' });
    const mark = unifier.mark();
    const known = this.missing.length;
    if (this.contraction.apply()) this.matchOrSplit(patterns, depth);
    if (this.missing.length > known && known < MAX_SECOND_LOOKS && this.deservesSecondLook()) {
      this.missing.length = known;
      this.isLookingAgain = true;
      this.matchOrSplit(patterns, depth);
      this.isLookingAgain = false;
    }
    unifier.undo(mark);
  }

  /** Each comes after those in its type. */
  private variables(): Variable[] {
    return variablesOf([this.goal.type]);
  }

  /** Rules Cover-Match and Cover-Assumption. Returns nothing if either applies, and else what a split needs. */
  private unmatched(all: readonly Clause[]): { live: Clause[]; variables: Variable[] } | undefined {
    const { matcher } = this;
    const { args, fixed, positions } = this.goal;
    const patterns = candidatesAmong(all, args, undefined, positions);
    matcher.candidates = [];
    // A pattern that clashes with this goal clashes with all its cases.
    const live: Clause[] = [];
    for (let at = 0; at < patterns.length; at++) {
      const pattern = patterns[at];
      const verdict = matcher.compare(args, pattern);
      if (verdict === Match.Covers) return undefined;
      if (verdict === Match.Undecided) live.push(pattern);
    }
    const variables = this.variables();
    const isAssumed =
      fixed === undefined &&
      this.assumptions(variables).some((pattern) => matcher.compare(args, pattern) === Match.Covers);
    return isAssumed ? undefined : { live, variables };
  }

  private matchOrSplit(patterns: readonly Clause[], depth: number): void {
    const unmatched = this.unmatched(patterns);
    if (unmatched === undefined) return;
    const { live, variables } = unmatched;
    const { order } = this;
    const { candidates } = this.matcher;
    const wanted = order.wanted(variables, candidates);
    if (order.tryShortcut(wanted, candidates, () => this.isCoveredByShortcut(live, depth))) return;
    for (const variable of wanted) if (this.split(variable, live, depth)) return;
    const finite = this.smallestFiniteSplit(variables);
    if (finite !== undefined && this.split(finite, live, depth)) return;
    if (order.isInShortcut) this.isShortcutLost = true;
    else if (!this.isLookingAgain || !this.passesSecondLook(live)) this.missing.push(this.gap());
  }

  private isCoveredByShortcut(patterns: readonly Clause[], depth: number): boolean {
    this.matchOrSplit(patterns, depth);
    const { isShortcutLost } = this;
    this.isShortcutLost = false;
    return !isShortcutLost;
  }

  /** A file that passes here should pass in Twelf, so only a goal that Twelf dismisses gets a second look. */
  private deservesSecondLook(): boolean {
    const { looksTwice = false, fixed } = this.goal;
    if (!looksTwice || this.isLookingAgain || this.failedLooks >= MAX_SECOND_LOOKS) return false;
    return twelfStep(this.context.theory, this.gap(), fixed !== undefined) !== undefined;
  }

  /** Rule Cover-Split, tried on every given variable to a small depth. */
  private passesSecondLook(patterns: readonly Clause[]): boolean {
    const { unifier, splitter } = this;
    if (this.failedLooks >= MAX_SECOND_LOOKS) return false;
    let splits = 0;
    const isCoveredWithin = (depth: number): boolean =>
      unifier.tentatively(() => {
        const unmatched = this.contraction.apply() ? this.unmatched(patterns) : undefined;
        if (unmatched === undefined || depth === 0) return unmatched === undefined;
        const given = givenVariables(this.ground);
        const serves = (variable: Variable): boolean =>
          given.has(variable) &&
          ++splits <= SECOND_LOOK_SPLITS &&
          splitter.forEachCase(variable, () => isCoveredWithin(depth - 1));
        return unmatched.variables.findLast(serves) !== undefined;
      });
    for (let depth = 1; depth <= SECOND_LOOK_DEPTH; depth++) if (isCoveredWithin(depth)) return true;
    this.failedLooks++;
    return false;
  }

  private gap(): Gap {
    const { unifier, world, patterns } = this;
    const { type, args, positions, fixed } = this.goal;
    const restore = unifier.snapshot(this.start);
    const within: Gap['within'] = (work) =>
      unifier.tentatively(() => {
        restore();
        return work();
      });
    return { goal: type, args, positions, patterns, fixed, world, unifier, within };
  }

  /** Rule Cover-Assumption. Only the instances that the goal's parameters belong to have assumptions for it. */
  private assumptions(variables: readonly Variable[]): Clause[] {
    const found: Clause[] = [];
    for (let at = 0; at < variables.length; at++) {
      const { instance } = variables[at];
      if (instance === undefined) continue;
      for (const member of instance.members) {
        if (conclusion(member.type).head === this.family && !this.isOptional(member))
          found.push(new Clause(member.type));
      }
    }
    return found;
  }

  /** Rule Total-Optional. */
  private isOptional(member: Variable): boolean {
    const { instance } = member;
    return (this.goal.optional ?? []).some(
      ({ block, position }) => block === instance?.block && instance.members[position - block.some] === member,
    );
  }

  /** Rule Cover-Split. Returns false if the split is of no use, because it leaves an equation undecided. */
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

  /** Rules Cover-Split and Given. Where no pattern asks for a split, a finite one may show the goal impossible. */
  private smallestFiniteSplit(variables: readonly Variable[]): Variable | undefined {
    const { subordination } = this.context.theory;
    const matched = new Set<Variable>();
    for (const position of this.goal.positions)
      forEachVariable(this.goal.args[position], (found) => matched.add(found));
    const given = givenVariables(this.ground);
    let best: Variable | undefined;
    let fewest = Infinity;
    // A derivation comes after its indices, and is the likeliest to have no case at all. Else the earliest wins a tie.
    for (let at = variables.length - 1; at >= 0 && fewest > 0; at--) {
      const variable = variables[at];
      if (!given.has(variable) || !matched.has(variable)) continue;
      const family = familyOf(variable.type);
      const recurs = (part: Variable): boolean =>
        part.flexible && subordination.isAtOrBelow(family, familyOf(part.type));
      let count = 0;
      const isFinite = (): boolean => ++count <= fewest && !variablesOf([free(variable)]).some(recurs);
      if (this.splitter.forEachCase(variable, isFinite)) [best, fewest] = [variable, count];
    }
    return best;
  }
}
