// Backward search solves goals depth first, within a bound on the cost of its moves.
import { familyOf } from '../../lf/normalise.js';
import { free } from '../../lf/term.js';
import { abstractions } from './abstraction.js';
import { newFact, type Fact } from './facts.js';
import type { Goal, LemmaChoice, Move } from './goal.js';
import { isProposition } from './library.js';
import { Moves, type Choices, type SearchContext } from './moves.js';
import { agreement, isUnknown } from './patterns.js';
import { begin, subgoalsOf, type OpenCall } from './steps.js';
import { MOVE, SOLUTION_COST } from './weights.js';

/** Takes what is left of the bound, and returns true to end the search. */
type Then = (left: number) => boolean;

/** A term that no type determines is given this bound at least. */
const LEFTOVER_BOUND = 5;
const MAX_GUESSES = 2;
export class Backward {
  readonly moves: Moves;
  /** The calls of the solution in the making. */
  readonly calls: OpenCall[] = [];
  /** The goals that wait for unification to solve them. */
  readonly later: Goal[] = [];
  /** Whether a move was left out for its cost. */
  wasCutShort = false;
  /** Counts the terms of the solution that nothing determined. */
  guesses = 0;
  /** The results of `calls`. */
  private readonly results: Fact[] = [];

  constructor(private readonly search: SearchContext) {
    this.moves = new Moves(search);
  }

  /** Calls `found` with each way to solve the goals and all the unknowns that arise. Takes them all back. */
  run(pose: (later: Goal[]) => readonly Goal[], bound: number, found: Then): boolean {
    this.wasCutShort = false;
    this.calls.length = this.later.length = this.results.length = this.guesses = 0;
    return this.search.unifier.tentatively(() =>
      this.solveAll(pose(this.later), bound, (left) => this.finish(0, 0, left, found)),
    );
  }

  /** Takes the goal with the fewest ways forward first, so that a dead end shows early. */
  private solveAll(waiting: readonly Goal[], bound: number, then: Then): boolean {
    let best: { goal: Goal; choices: Choices; score: number } | undefined;
    const goals = waiting.filter((goal) => !this.isSolved(goal));
    for (const goal of goals) {
      const choices = this.moves.choices(goal);
      const { moves, isGround, vagueness, failedAt, solvedAt } = choices;
      if ((moves.length === 0 || (failedAt >= bound && solvedAt < 0)) && this.reusable(goal).length === 0) {
        this.wasCutShort ||= moves.length > 0;
        return false;
      }
      const isLed = goal.only !== undefined || (goal.lead !== undefined && moves.at(0)?.cost === 0);
      // A goal whose move is known goes first, and one that is led to a rule goes after the other such goals.
      const breadth = isLed
        ? -2 - Number(moves[0].move.kind !== 'rule')
        : isGround
          ? -1
          : moves.length * 30 ** vagueness;
      const score = goal.term && !isLed && !goal.demand ? breadth * 3 : breadth;
      if (best === undefined || score < best.score) best = { goal, choices, score };
    }
    if (best === undefined) return then(bound);
    const { goal, choices } = best;
    const others = goals.filter((other) => other !== goal);
    const next: Then = others.length === 0 ? then : (left) => this.solveAll(others, left, then);
    return choices.isGround ? this.solveOnce(goal, choices, bound, next) : this.solveEach(goal, choices, bound, next);
  }

  private isSolved({ term, demand, only }: Goal): boolean {
    return term !== undefined && !demand && !only && !isUnknown(this.search.unifier, term);
  }

  /** A ground goal has no effect on the others, so one solution will do, and they need not pay for it. */
  private solveOnce(goal: Goal, choices: Choices, bound: number, then: Then): boolean {
    for (let above = goal.above; above; above = above.above) if (above.key === choices.key) return false;
    const { unifier } = this.search;
    const [from, pending] = [this.later.length, unifier.constraints ? unifier.undecided().length : 0];
    const own = Math.max(bound, choices.solvedAt);
    let isOver = false;
    goal.key = choices.key;
    const isSolved = this.expand(goal, choices, own, (left) =>
      this.finish(from, pending, left, () => {
        const at = choices.moves.findIndex(({ move }) =>
          move.kind === 'lemma' ? move.calls?.some((call) => call.move === goal.step?.move) : move === goal.step?.move,
        );
        if (at >= 0) choices.solvedAt = own;
        if (at > 0) choices.moves.unshift(...choices.moves.splice(at, 1));
        isOver = then(bound);
        return true;
      }),
    );
    if (!isSolved) choices.failedAt = Math.max(choices.failedAt, own);
    return isOver;
  }

  /**
   * Passes each distinct solution of the goal on to the later goals. Their work grows with the number of solutions that
   * they are tried with, so a dear solution that comes early is charged by its rank and not by its own cost.
   */
  private solveEach(goal: Goal, choices: Choices, bound: number, then: Then): boolean {
    const seen = new Map<number, number>();
    goal.key = 0;
    const isOver = this.expand(goal, choices, bound, (left) => {
      const { hash } = this.moves.fingerprint(goal);
      const { call, withSubgoals, leaf, perLogOfRank } = SOLUTION_COST;
      const least = goal.step?.move.kind === 'call' ? call : goal.step?.subgoals.length ? withSubgoals : leaf;
      if (!seen.has(hash)) left = Math.max(left, bound - least - perLogOfRank * Math.log(seen.size + 1));
      if ((seen.get(hash) ?? -1) >= left) return false;
      seen.set(hash, left);
      return then(left);
    });
    if (seen.size === 0) choices.failedAt = Math.max(choices.failedAt, bound);
    return isOver;
  }

  /** Solves the goals from `later[from]` on that unification has left open, the newest first. */
  private finish(from: number, pending: number, bound: number, then: Then): boolean {
    const { unifier } = this.search;
    let at = this.later.length - 1;
    while (at >= from && this.isSolved(this.later[at])) at--;
    if (at < from) return (!unifier.constraints || unifier.undecided().length <= pending) && then(bound);
    if (unifier.constraints) {
      for (const guess of abstractions(unifier).slice(0, MAX_GUESSES)) {
        this.search.effort.spend();
        if (unifier.tentatively(() => guess() && this.finish(from, pending, bound, then))) return true;
      }
    }
    const goal = this.later[at];
    const isData = !isProposition(this.search.library.context, goal.target.head);
    const isHypothesis = goal.isInstance && this.moves.isForward;
    const isFree = isData && !unifier.constraints && !isHypothesis;
    const own = isFree || isHypothesis ? Math.max(bound, LEFTOVER_BOUND) : bound;
    let isOver = false;
    this.solveAll([goal], own, (left) => {
      if (!this.isSolved(goal)) return false;
      this.guesses += Number(isFree);
      isOver = this.finish(from, pending, isFree || isHypothesis ? bound : left, then);
      this.guesses -= Number(isFree);
      return isOver || isFree;
    });
    return isOver;
  }

  private reusable(goal: Goal): Fact[] {
    if (goal.demand || goal.only) return [];
    return this.results.filter(
      ({ rule, call }) =>
        rule.head.head === goal.target.head &&
        agreement(this.search.unifier, rule.head, goal.target) >= 0 &&
        !goal.isInside(call),
    );
  }

  private expand(goal: Goal, choices: Choices, bound: number, then: Then): boolean {
    const reuseCost = goal.lead ? 0 : MOVE.reuseCost;
    if (bound >= reuseCost) {
      for (const fact of this.reusable(goal))
        if (this.make(goal, { kind: 'fact', fact }, bound - reuseCost, then)) return true;
    }
    for (let at = 0; at < choices.moves.length; at++) {
      const { move, cost } = choices.moves[at];
      const left =
        bound - (choices.share === 1 || goal.lead ? cost : Math.max(cost + Math.log(choices.share), MOVE.leastCost));
      if (left < 0) this.wasCutShort = true;
      else if (move.kind !== 'lemma') {
        if (this.make(goal, move, left, then)) return true;
      } else {
        // A lemma that fits in no context gives its share of the odds back to the other moves.
        if (!move.calls && this.moves.callsOf(goal, move).length === 0)
          choices.share -= Math.exp(MOVE.leastCost - cost);
        if (this.call(goal, move, left, then)) return true;
      }
    }
    return false;
  }

  private call(goal: Goal, choice: LemmaChoice, bound: number, then: Then): boolean {
    for (const { move, cost } of this.moves.callsOf(goal, choice)) {
      if (cost > bound) this.wasCutShort = true;
      else if (!this.search.banned.has(move.callee) && this.make(goal, move, bound - cost, then)) return true;
    }
    return false;
  }

  private make(goal: Goal, move: Move, bound: number, then: Then): boolean {
    const { unifier, library, effort } = this.search;
    const { calls, later, results } = this;
    const [mark, callCount, laterCount, resultCount] = [unifier.mark(), calls.length, later.length, results.length];
    effort.spend();
    const begun = begin(unifier, goal, move, callCount + 1);
    let isOver = false;
    // A later move can make the input of an earlier call depend on that call's result.
    if (begun && unifier.wake() && !calls.some((call) => call.isCircular)) {
      const { call } = begun;
      const next: Then = call ? (left) => !call.isCircular && then(left) : then;
      if (call) this.open(call, goal);
      isOver = this.solveAll(
        subgoalsOf(library.context.theory, unifier, goal, move, begun, later, this.moves.isForward),
        bound,
        next,
      );
    }
    unifier.undo(mark);
    [calls.length, later.length, results.length] = [callCount, laterCount, resultCount];
    return isOver;
  }

  private open(call: OpenCall, { before }: Goal): void {
    this.calls.push(call);
    for (const result of call.results) {
      if (!isProposition(this.search.library.context, familyOf(result.type))) continue;
      this.results.push(
        newFact(free(result), result.type, { source: call.callee.family, cost: 0, after: before - 1, call }),
      );
    }
  }
}
