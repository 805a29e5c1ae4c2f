// A case is finished by one clause, or by finishing the cases of a split. Each round gives every way more steps.
import type { Constant, Term } from '../../lf/term.js';
import { CaseSearch, type Task } from './case-search.js';
import { commonCase } from './common-case.js';
import { Splitting, type Split } from './splitting.js';
import { plainer, tidier, withoutSubsumed, type Accepted } from './tidy.js';
import { guideTo } from './usage.js';
import { EFFORT } from './weights.js';

/** A case that has no clause is left as its sketch. */
export type CaseResult<T> = { readonly clause: T } | { readonly sketch: Term };

/** A case with fewer steps than this is not tried. */
const LEAST_STEPS = 150;
const MAX_STEPS_FOR_BREVITY = 15_000;
const STEPS_TO_GLANCE = 400;
const MAX_DEPTH = 5;

/** A split that has not led anywhere gets an ever smaller share of the steps, unless most of its cases are finished. */
function promiseOf(cases: readonly { readonly isOver: boolean }[], steps: number): number {
  const finished = cases.filter(({ isOver }) => isOver).length / cases.length;
  return Math.min(EFFORT.splitsFadeAfter / steps, 1) ** (EFFORT.splitsFade * (1 - finished ** 2 / 2));
}

export class Case<T extends Accepted> {
  private clauses: T[] | undefined;
  private searches: CaseSearch<T>[] | undefined;
  private untried: (() => Split | undefined)[] | undefined;
  private readonly splits: Case<T>[][] = [];
  /** The split by which the whole proof goes. Its cases count one by one. */
  private skeleton: Case<T>[] | undefined;
  private inverted: Term | undefined;
  private readonly invertedRules = new Set<Constant>();
  /** No other split is tried. */
  private isSkeletonFinal = false;
  private isHopeless = false;

  /** `isWhole` says that the case is all of the proof. */
  constructor(
    private readonly task: Task<T>,
    private readonly sketch: Term,
    private readonly isWhole = false,
    private readonly depth = 0,
  ) {}

  /** The cases are finished one by one, or else by one clause for what they have in common. */
  static ofAll<T extends Accepted>(task: Task<T>, sketches: readonly Term[]): Case<T> {
    const all = new Case(task, commonCase(task.usage.library, sketches));
    all.skeleton = sketches.map((sketch) => new Case(task, sketch));
    all.isSkeletonFinal = true;
    all.untried = [];
    return all;
  }

  get isOver(): boolean {
    return this.clauses !== undefined || this.isHopeless;
  }

  get outcomes(): CaseResult<T>[] {
    const { clauses, skeleton, sketch } = this;
    if (clauses) return clauses.map((clause) => ({ clause }));
    const parts = skeleton?.flatMap((each) => each.outcomes) ?? [];
    return this.isSkeletonFinal || 2 * parts.filter((part) => 'clause' in part).length > parts.length
      ? parts
      : [{ sketch }];
  }

  /** Returns whether the case is finished. */
  attempt(steps: number): boolean {
    if (this.isOver || steps < LEAST_STEPS) return this.clauses !== undefined;
    if (this.searches === undefined && this.glance()) return true;
    const searches = (this.searches ??= this.newSearches());
    for (const [at, search] of searches.entries()) {
      const clause = search.isExhausted ? undefined : search.run(at < searches.length - 1 ? steps / 4 : steps);
      if (clause !== undefined) return this.finishWith(clause);
    }
    this.untried ??= this.depth < MAX_DEPTH ? this.splitting(this.inverted ?? this.sketch).splits() : [];
    if (this.isWhole && this.splits.length === 0) this.skeleton ??= this.skeletonOf();
    if (this.skeleton) {
      const own = this.isSkeletonFinal
        ? steps
        : (2 * steps * promiseOf(this.skeleton, steps)) / (this.skeleton.length + 1);
      if (!this.skeleton.map((each) => each.attempt(own)).includes(false))
        return this.finishBy(this.skeleton, this.isSkeletonFinal ? 0 : steps);
    }
    let share = steps * EFFORT.splits;
    for (let at = 0; share >= LEAST_STEPS && this.splitAt(at); at++) {
      const cases = this.splits[at];
      if (cases.some(({ isHopeless }) => isHopeless)) continue;
      share /= Math.min(cases.length + EFFORT.splitOverhead, 4);
      if (cases.every((each) => each.attempt(share * promiseOf(cases, steps)))) return this.finishBy(cases, steps);
    }
    this.isHopeless =
      (this.skeleton ?? []).every(({ isOver }) => isOver) &&
      this.untried.length === 0 &&
      searches.every(({ isExhausted }) => isExhausted) &&
      this.splits.every((cases) => cases.some(({ isHopeless }) => isHopeless));
    return false;
  }

  /** Most cases are easy, and to weigh thousands of lemmas would take far longer than to find their clause. */
  private glance(): boolean {
    const library = this.task.usage.library.latest;
    if (library === undefined) return false;
    const task = { ...this.task, usage: guideTo(library) };
    const clause = new CaseSearch(this.sketch, { ...task, inverts: () => false }).run(STEPS_TO_GLANCE);
    return clause !== undefined && this.finishWith(clause, task);
  }

  private splitting(sketch: Term): Splitting {
    const { usage, patterns, allows } = this.task;
    return new Splitting(usage.library, patterns, sketch, (rule: Constant) => allows(rule));
  }

  private newSearches(): CaseSearch<T>[] {
    const inverts = (rule: Constant): boolean => this.invertedRules.add(rule).has(rule);
    this.inverted = this.splitting(this.sketch).inverted(inverts);
    const sketches = this.inverted ? [this.sketch, this.inverted] : [this.sketch];
    return sketches.map((sketch) => new CaseSearch(sketch, { ...this.task, inverts }));
  }

  private skeletonOf(): Case<T>[] | undefined {
    const split = this.untried?.shift()?.();
    this.isSkeletonFinal = split?.isOfMeasure === true;
    // Splitting the measure loses nothing, so no other split need be tried in its place.
    if (this.isSkeletonFinal) this.untried = [];
    return split && (split.isComplete || this.isSkeletonFinal)
      ? split.cases.map((sketch) => new Case(this.task, sketch))
      : undefined;
  }

  private splitAt(at: number): boolean {
    while (at >= this.splits.length && this.untried?.length) {
      const split = this.untried.shift()?.();
      if (split?.isComplete)
        this.splits.push(split.cases.map((sketch) => new Case(this.task, sketch, false, this.depth + 1)));
    }
    return at < this.splits.length;
  }

  private finishWith(clause: T, task = this.task): true {
    this.finish([clause]);
    for (const shorter of tidier(task, this.sketch, clause, this.invertedRules)) this.finish([(clause = shorter)]);
    return this.finish([plainer(task, this.sketch, clause) ?? clause]);
  }

  /** One clause reads better than many, so the search for it goes on for a while. The time may run out meanwhile. */
  private finishBy(cases: readonly Case<T>[], steps: number): true {
    const search = this.searches?.at(-1);
    const clauses = withoutSubsumed(
      this.task,
      this.sketch,
      cases.flatMap((each) => each.clauses ?? []),
    );
    this.finish(clauses);
    const effort = Math.min(steps * clauses.length, MAX_STEPS_FOR_BREVITY);
    const single = this.depth === 0 && clauses.length > 2 && effort > 0 ? search?.run(effort) : undefined;
    return single === undefined || this.finishWith(single);
  }

  private finish(clauses: T[]): true {
    this.clauses = clauses;
    this.searches = this.untried = this.skeleton = undefined;
    this.splits.length = 0;
    return true;
  }
}
