// Builds the cases of a property by search, so that the types prune. Derivations come first. An object stays unknown
// until a test depends on it, so one test often stands for endless cases.
import type { Block } from '../../judgments/claims.js';
import { patternOf } from '../../lf/invert.js';
import { telescope, whnf } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { free, Tag, type Term } from '../../lf/term.js';
import { build, Goal, hypothesesOf, levelOf, type Context, type Steps, type Tools } from './goal.js';
import { isLimit } from './meter.js';
import type { Inference } from './program.js';
import type { Tester } from './tester.js';
import { isDomainFact, nextUnknown, proveFact, split, unknownsIn } from './unknowns.js';
import { withBlock } from './world.js';

/** Work yields now and then, so that several searches can take turns. */
export type Work = Generator<void, void, void>;

const STEPS_IN_A_TURN = 5000;
const STEPS_TO_UNIFY = 2000;

/** A strategy says which choices a walk over the cases makes, and in what order. */
export interface Strategy {
  /** The size counts the blocks, rules and constructors that are chosen, and not what the types force. */
  readonly size: number;
  /** The cases below the size have been tested already. */
  readonly skipsSmaller: boolean;
  /** Down to this depth, a case is tested while its derivations are still open. */
  readonly earlyDepth: number;
  arrange(candidates: Inference[], goal: Goal, size: number, steps?: Steps): readonly Inference[];
  /** Returns how much to put the goal off, where every goal has several candidates. */
  delay(goal: Goal, candidates: number): number;
  isOver(): boolean;
}

/** An unknown function is applied to a term in the goal, so every rule would seem to fit. */
function awaitsFunction({ atom }: Goal): boolean {
  return atom.args.map(whnf).some((arg) => arg.tag === Tag.Free && arg.head.flexible && !patternOf(arg));
}

/** One walk goes over the cases in one context. */
export class Walk {
  /** A case was left out for its size. */
  isCut = false;
  /** A term grew too deep to work with, so the cases after it were left out. */
  isAbandoned = false;
  private readonly values: Term[] = [];
  private roots: Term[] = [];
  private context: Context;
  private turnEnd = 0;

  constructor(
    private readonly tester: Tester,
    private readonly tools: Tools,
    private readonly strategy: Strategy,
  ) {}

  over(blocks: readonly Block[]): Work {
    for (const block of blocks) this.context = withBlock(this.context, block, this.tools);
    return this.start(blocks.length);
  }

  /** Goes over the cases that have this object at this position. */
  around(position: number, object: Term, context: Context): Work {
    this.context = context;
    return this.start(0, { position, object });
  }

  private *start(size: number, fixed?: { position: number; object: Term }): Work {
    const { unifier } = this.tools;
    const mark = unifier.mark();
    this.turnEnd = unifier.meter.steps + STEPS_IN_A_TURN;
    const goals: Goal[] = [];
    for (const [at, { domain }] of telescope(this.tester.givens).binders.entries()) {
      const unknown = unifier.unknown(substitute(domain, this.values), levelOf(this.context));
      this.values.push(at === fixed?.position ? fixed.object : free(unknown));
      if (this.tester.isDerivation[at]) goals.push(Goal.of(unknown, this.context));
    }
    this.roots = [...this.values, ...hypothesesOf(this.context).map(({ variable }) => free(variable))];
    try {
      yield* this.derive(goals, undefined, size);
    } catch (error) {
      if (!isLimit(error)) throw error;
      this.isAbandoned = true;
    }
    unifier.undo(mark);
  }

  private *derive(goals: readonly Goal[], steps: Steps, size: number): Work {
    const { tools, strategy } = this;
    const { unifier } = tools;
    if (unifier.meter.steps >= this.turnEnd) yield* this.pause();
    if (goals.length === 0) return yield* this.finish(steps, size);
    const { goal, candidates } = this.choose(goals);
    if (candidates.length === 0) return;
    if (size + goals.length > strategy.size) return void (this.isCut = true);
    const { values, context } = this;
    const testsEarly = candidates.length > 1 && goal.depth <= strategy.earlyDepth;
    if (testsEarly && this.tester.holdsAlready({ values, context }, goals, strategy.size - size, tools)) return;
    const others = goals.filter((other) => other !== goal);
    const mark = unifier.mark();
    for (const inference of strategy.arrange(candidates, goal, size + goals.length, steps)) {
      if (strategy.isOver()) return;
      const slots = inference.derivations;
      const isTooLarge = size + goals.length + slots.length > strategy.size;
      if (isTooLarge && this.isCut) continue;
      const step = this.attempt(() => {
        const instance = goal.resolve(inference, unifier);
        return instance && { instance, premises: slots.map((slot) => goal.premise(instance, slot, goal.depth + 1)) };
      });
      if (step && isTooLarge) this.isCut = true;
      else if (step) {
        yield* this.derive(step.premises.concat(others), { goal, instance: step.instance, earlier: steps }, size + 1);
      }
      unifier.undo(mark);
    }
  }

  /** A goal with one candidate or none goes first, since it costs no choice and constrains the others. */
  private choose(goals: readonly Goal[]): { goal: Goal; candidates: Inference[] } {
    const { program, unifier } = this.tools;
    let best = { goal: goals[0], candidates: [] as Inference[] };
    let least = Infinity;
    for (const goal of goals) {
      const candidates = goal.candidates(program.constructors(goal.atom.head), unifier);
      if (candidates.length <= 1) return { goal, candidates };
      const delay = this.strategy.delay(goal, candidates.length) + (awaitsFunction(goal) ? 1e6 : 0);
      if (delay < least) [best, least] = [{ goal, candidates }, delay];
    }
    return best;
  }

  private *finish(steps: Steps, size: number): Work {
    const { tester, tools, values, context } = this;
    const isNew = size === this.strategy.size || !this.strategy.skipsSmaller;
    // Most cases pass before their derivations are even built.
    if (tester.property.reads && tester.holdsInGeneral({ values, context }, tools)) return tester.count(isNew);
    if (this.attempt(() => build(steps, tools.unifier))) yield* this.refine(size);
  }

  private *refine(size: number): Work {
    const { tester, tools, strategy, values, context } = this;
    const { unifier, program } = tools;
    if (unifier.meter.steps >= this.turnEnd) yield* this.pause();
    const unknowns = this.attempt(() => unknownsIn(this.roots, tools));
    if (unknowns === undefined || unknowns === 'impossible') return;
    const isNew = size === strategy.size || !strategy.skipsSmaller;
    if (unknowns.length === 0) return void (isNew && tester.test({ values, context }, tools));
    if (tester.holdsInGeneral({ values, context }, tools)) return tester.count(isNew);
    const unknown = nextUnknown(unknowns, tools, unifier.blocker);
    const goal = Goal.of(unknown, context);
    if (isDomainFact(unknown)) return proveFact(goal, tools) === true ? yield* this.refine(size) : undefined;
    if (isNew) tester.testSmallest({ values, context }, this.roots, tools);
    if (size >= strategy.size) return void (this.isCut = true);
    const mark = unifier.mark();
    for (const inference of strategy.arrange(
      goal.candidates(program.constructors(goal.atom.head), unifier),
      goal,
      size,
    )) {
      if (strategy.isOver()) return;
      if (this.attempt(() => split(goal, inference, tools))) yield* this.refine(size + 1);
      unifier.undo(mark);
    }
  }

  /** Postponed equations can keep unification going for ever. The cases that lie beyond are then left undecided. */
  private attempt<T>(work: () => T): T | undefined {
    const done = this.tools.unifier.meter.within(STEPS_TO_UNIFY, () => ({ result: work() }));
    if (done === undefined && this.strategy.skipsSmaller) this.tester.giveUp();
    return done?.result;
  }

  private *pause(): Work {
    yield;
    this.turnEnd = this.tools.unifier.meter.steps + STEPS_IN_A_TURN;
  }
}
