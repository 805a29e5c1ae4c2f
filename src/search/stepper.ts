// A stepper runs the search machine one step at a time. It passes over no clause and keeps every goal, to show each.
// Search is deterministic, so going back, explaining a failure and resuming an interrupted search all run it again.
import type { Rule } from '../lf/rule.js';
import { Tag, type ConstantRoot, type FreeRoot, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { Activation } from './activation.js';
import type { Candidates } from './assumptions.js';
import { Machine } from './machine.js';
import { planOf } from './plan.js';
import type { Agenda, Call, Context, MachineObserver, Ways } from './state.js';

/** A frame is a goal with its place in the search. */
export class Frame implements Call {
  readonly goal: ConstantRoot;
  readonly proof: FreeRoot | undefined;
  readonly isFresh: boolean;
  readonly context: Context;
  rest: Agenda;
  readonly mark: number;
  assumptions: Candidates | undefined;
  ways: Ways | undefined;
  next = 0;
  earlierChoice = 0;
  /** The query's own goals are at depth 1. */
  readonly depth: number;
  /** The clause that matched last. */
  use: Use | undefined = undefined;
  hasSucceeded = false;

  constructor(
    call: Call,
    readonly rules: readonly Rule[],
    /** Goals are numbered from 1. */
    readonly number: number,
    readonly parent: Frame | undefined,
    /** The binder of the parent's clause that the goal comes from. */
    readonly slot: number,
    /** The goal is deterministic, and is not retried once it has succeeded. */
    readonly commits: boolean,
  ) {
    this.goal = call.goal;
    this.proof = call.proof;
    this.isFresh = call.isFresh;
    this.context = call.context;
    this.rest = call.rest;
    this.mark = call.mark;
    this.assumptions = call.context.assumptions;
    this.ways = call.ways;
    this.depth = (parent?.depth ?? 0) + 1;
  }
}

/** A use is a clause applied to a goal. */
export class Use extends Activation {
  constructor(
    readonly rule: Rule,
    readonly frame: Frame,
    unifier: Unifier,
    /** The unknown for the variable `N` is then called `N_3` if the goal is the third. */
    private readonly namesUnknowns: boolean,
  ) {
    super(planOf(rule, 0), unifier, frame.context.level, { newestChoice: 0, unreachableFrom: 0 });
  }

  /** A short cut would make unknowns that have no names. */
  protected override get takesShortCuts(): boolean {
    return false;
  }

  override valueAt(slot: number): Term {
    const isNew = this.values[slot] === undefined;
    const value = super.valueAt(slot);
    const { name } = this.rule.binders[slot];
    if (isNew && this.namesUnknowns && name && value.tag === Tag.Free) value.head.name = `${name}_${this.frame.number}`;
    return value;
  }
}

export interface Observer extends MachineObserver {
  step(step: Step): void;
}

export type Step =
  | { readonly port: 'call' | 'exit' | 'retry' | 'fail'; readonly frame: Frame; readonly rule?: undefined }
  | { readonly port: 'mismatch'; readonly frame: Frame; readonly rule: Rule }
  /** A constraint domain solves its goals without a rule. */
  | { readonly port: 'match'; readonly frame: Frame; readonly rule: Rule | undefined }
  | { readonly port: 'solution' | 'end'; readonly frame?: undefined; readonly rule?: undefined };

export type Port = Step['port'];

export class Stepper extends Machine<Observer> {
  namesUnknowns = false;
  protected override runsAhead = false;
  /** The goal whose clauses are being tried. */
  private trying: Frame | undefined;
  private isFailing = false;
  /** The frame that the next goal comes from. */
  private parent: Frame | undefined;
  private slot = 0;
  /** What the last task had to tell. */
  private news: Step | undefined;

  override next(): boolean {
    for (;;) {
      const step = this.advance();
      this.observer?.step(step);
      if (step.frame === undefined) return step.port === 'solution';
    }
  }

  /** If the host's poll throws, the step is taken back, and can be tried again. */
  advance(): Step {
    const { unifier } = this;
    for (;;) {
      unifier.tick();
      const { agenda, trying } = this;
      if (this.isFailing) return this.retry();
      if (trying === undefined && agenda === undefined) {
        this.isFailing = true;
        return { port: 'solution' };
      }
      const [mark, { rigidBelow }] = [unifier.mark(), unifier];
      try {
        const step = trying ? this.attempt(trying) : this.perform(agenda as NonNullable<Agenda>);
        if (step) return step;
      } catch (error) {
        unifier.undo(mark);
        unifier.rigidBelow = rigidBelow;
        this.agenda = agenda;
        throw error;
      }
    }
  }

  protected override begin(call: Call, commits: boolean): boolean {
    const { rules } = this.program.procedure(call.goal.head);
    const frame = (this.trying = new Frame(call, rules, this.calls, this.parent, this.slot, commits));
    frame.rest = { tag: 'test', passes: () => this.leave(frame), rest: frame.rest };
    if (commits) frame.rest = { tag: 'commit', choices: this.choices.length, rest: frame.rest };
    this.news = { port: 'call', frame };
    return true;
  }

  private leave(frame: Frame): true {
    frame.hasSucceeded = true;
    this.parent = frame.parent;
    this.slot = frame.slot;
    this.news = { port: 'exit', frame };
    return true;
  }

  private perform(task: NonNullable<Agenda>): Step | undefined {
    if (task.tag === 'premises') {
      this.parent = (task.instance as Use).frame;
      this.slot = task.slots[task.index];
    }
    this.news = undefined;
    this.step(task);
    return this.news;
  }

  private retry(): Step {
    const frame = this.choices.pop() as Frame | undefined;
    if (frame === undefined) return { port: 'end' };
    this.unifier.undo(frame.mark);
    this.isFailing = false;
    this.trying = frame;
    return { port: 'retry', frame };
  }

  private attempt(frame: Frame): Step {
    if (frame.ways) return this.attemptWays(frame, frame.ways);
    const rule = this.peekRule(frame, true);
    if (rule === undefined) return this.fail(frame);
    const use = rule.mayMatch(frame.goal.args) ? new Use(rule, frame, this.unifier, this.namesUnknowns) : undefined;
    const matches = use !== undefined && this.resolve(frame, rule, use);
    this.dropRule(frame);
    if (!matches) {
      this.unifier.undo(frame.mark);
      return { port: 'mismatch', frame, rule };
    }
    frame.use = use;
    this.schedule(frame, rule, use);
    return this.match(frame, rule);
  }

  private attemptWays(frame: Frame, ways: Ways): Step {
    while (frame.next < ways.count) {
      const applies = this.takesWay(frame, ways);
      frame.next++;
      if (applies) {
        this.agenda = frame.rest;
        return this.match(frame, undefined);
      }
      this.unifier.undo(frame.mark);
    }
    return this.fail(frame);
  }

  private match(frame: Frame, rule: Rule | undefined): Step {
    this.choices.push(frame);
    this.trying = undefined;
    return { port: 'match', frame, rule };
  }

  private fail(frame: Frame): Step {
    this.trying = undefined;
    this.isFailing = true;
    return { port: 'fail', frame };
  }
}
