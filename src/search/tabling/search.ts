// In tabled search, a goal's first call runs its clauses and records the answers. Later calls wait for those, in
// stages.
import { familyOf } from '../../lf/normalise.js';
import type { Constant, Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { Machine } from '../machine.js';
import type { Program } from '../program.js';
import type { Call, Context, Goal, Tables, Ways } from '../state.js';
import { applyLemma, toLemma, type Lemma, type Sequent } from './lemma.js';
import { GoalTable, type Entry } from './table.js';

export interface TablingOptions {
  readonly strategy: 'Variant' | 'Subsumption';
  readonly stages: number;
  /**
   * For each tabled family, those that cannot occur in its proofs. If present, the search strengthens: it leaves them
   * out of a goal's context, and assumptions that are there already.
   */
  readonly unrelated: ReadonlyMap<Constant, ReadonlySet<Constant>> | undefined;
}

/** A consumer is a call that takes its solutions from the table. */
interface Consumer {
  readonly call: Call;
  readonly sequent: Sequent;
  readonly entry: Entry;
  /** Brings back the solutions that the unknowns had at the call. */
  readonly restore: () => void;
  taken: number;
}

export class TabledSearch implements Tables {
  stage = 1;
  /** The search has ended because there are no more solutions. */
  isComplete = false;
  readonly table: GoalTable;
  readonly hasProofs: boolean;
  /** The entry of the first tabled goal, if this search made it. */
  firstEntry: Entry | undefined;
  private readonly machine: Machine;
  private readonly start: number;
  private readonly consumers: Consumer[] = [];
  /** The consumers that the present stage has yet to resume, the last of them first. */
  private waiting: Consumer[] = [];
  private hasLostAnswers = false;

  constructor(
    readonly program: Program,
    private readonly unifier: Unifier,
    goals: readonly Goal[],
    private readonly options: TablingOptions,
  ) {
    this.table = new GoalTable(unifier, options.strategy);
    this.hasProofs = program.isElf || goals.some(({ proof }) => proof !== undefined);
    this.machine = new Machine(program, unifier, goals, undefined, this);
    this.start = unifier.mark();
  }

  /** Finds the next solution, and leaves it in the query's variables. */
  next(): boolean {
    while (!this.machine.next()) {
      this.unifier.undo(this.start);
      while (this.waiting.length === 0) if (!this.nextStage()) return false;
      const consumer = this.waiting.pop() as Consumer;
      consumer.restore();
      this.machine.offer({ ...consumer.call, mark: this.unifier.mark(), ways: this.newAnswers(consumer), next: 0 });
    }
    return true;
  }

  consult(call: Call): void {
    const found = this.goalOf(call, this.options.unrelated?.get(call.goal.head)) ?? this.goalOf(call, undefined);
    if (found === undefined) return;
    const { sequent, roles, goal } = found;
    const { entry, isNew } = this.table.enter(call.goal.head, roles, goal);
    if (isNew) {
      this.firstEntry ??= entry;
      call.rest = { tag: 'test', passes: () => this.record(entry, sequent, call), rest: call.rest };
      return;
    }
    const consumer = { call, sequent, entry, restore: this.unifier.snapshot(this.start), taken: 0 };
    this.consumers.push(consumer);
    call.ways = this.newAnswers(consumer);
  }

  repeats({ type }: Variable, context: Context): boolean {
    if (this.options.unrelated === undefined) return false;
    for (let next = context.innermost; next !== undefined; next = next.outer.innermost) {
      if (next.role === 'assumption' && this.unifier.convertible(next.variable.type, type)) return true;
    }
    return false;
  }

  private goalOf(
    { goal, context }: Call,
    unrelated: ReadonlySet<Constant> | undefined,
  ): { sequent: Sequent; roles: string; goal: Lemma } | undefined {
    const parameters: Variable[] = [];
    let roles = '';
    for (let next = context.innermost; next !== undefined; next = next.outer.innermost) {
      const { variable, role } = next;
      if (unrelated && (role === 'repeat' || unrelated.has(familyOf(variable.type)))) continue;
      parameters.push(variable);
      roles += role[0];
    }
    const sequent = { parameters: parameters.reverse(), goal, level: context.level };
    const lemma = toLemma(sequent, undefined, this.unifier);
    return lemma && { sequent, roles, goal: lemma };
  }

  /** Only an answer that is new goes on to the caller. */
  private record(entry: Entry, sequent: Sequent, { proof }: Call): boolean {
    const bare = toLemma(sequent, undefined, this.unifier);
    if (bare !== undefined && !this.table.isNews(entry, bare)) return false;
    const answer = bare && proof ? toLemma(sequent, proof, this.unifier) : bare;
    // A constraint that mentions a parameter from inside the proof cannot be stated for other callers.
    if (answer === undefined) this.hasLostAnswers = true;
    else entry.answers.push(answer);
    return true;
  }

  private newAnswers(consumer: Consumer): Ways {
    const { entry, sequent, taken } = consumer;
    consumer.taken = entry.released;
    return {
      count: entry.released - taken,
      attempt: (index) => applyLemma(entry.answers[taken + index], sequent, this.unifier),
    };
  }

  private nextStage(): boolean {
    if (this.stage >= this.options.stages) return false;
    if (!this.table.release()) {
      this.isComplete = !this.hasLostAnswers;
      return false;
    }
    this.stage++;
    this.waiting = this.consumers.filter(({ entry, taken }) => taken < entry.released).reverse();
    return true;
  }
}
