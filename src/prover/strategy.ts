// In each case of a theorem, the prover fills the outputs, appeals to the induction hypothesis, or splits.

import type { Block } from '../judgments/claims.js';
import { Splitter } from '../judgments/coverage/split.js';
import { free, type Term, type Variable } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import type { PrintingContext } from '../writing/context.js';
import { variableOf } from '../writing/terms.js';
import { Appeal, CallContext } from './appeal.js';
import { Filling, type Effort } from './filling.js';
import { helperFor, type Helper } from './helper.js';
import { Induction } from './induction.js';
import { argumentsOf, type Families, type Proof, type ProofClause } from './proof.js';
import { splitsOf, type Split } from './splits.js';
import { State } from './state.js';
import type { Statement, Theorem } from './theorems.js';

export interface Parameters {
  /** `FRS` fills before it recurses, and `RFS` after. */
  readonly strategy: 'FRS' | 'RFS';
  /** How deep a variable may be split. */
  readonly maxSplit: number;
  /** How many appeals to the induction hypothesis one case may make. */
  readonly maxRecurse: number;
}

interface Task {
  readonly theorem: Theorem;
  readonly world: readonly Block[];
  readonly lemmas: readonly Theorem[];
  readonly families: Families;
  readonly parameters: Parameters;
  readonly effort: Effort;
  /** Hears of a case of the first split for which no proof was found. */
  stuck(state: State): void;
}

/** Looking at a case costs as much as this many steps of search. */
const STEPS_PER_CASE = 50;

export class Strategy {
  private readonly unifier: Unifier;
  private readonly splitter: Splitter;
  private readonly filling: Filling;
  private readonly induction: Induction;
  private readonly group: readonly Statement[];
  private readonly lemmaAppeals: readonly Appeal[];
  private readonly generations = new Map<Variable, number>();
  private readonly clauses: ProofClause[] = [];
  private readonly helpers: Helper[] = [];
  private helpersNamed = 0;
  private isStuck = false;

  constructor(
    { theory, poll }: PrintingContext,
    private readonly task: Task,
  ) {
    const { families } = task;
    const unifier = (this.unifier = new Unifier(poll));
    this.group = families.statementsOf(task.theorem);
    this.splitter = new Splitter(theory, unifier, task.world);
    this.filling = new Filling(theory, unifier, task.effort);
    this.induction = new Induction(unifier, theory.subordination, families, this.group);
    const empty = new CallContext(theory.subordination, []);
    this.lemmaAppeals = task.lemmas.flatMap((lemma) =>
      families.statementsOf(lemma).map((each) => new Appeal(unifier, each, this.inputsOf(each), empty, lemma)),
    );
  }

  prove(): Proof | undefined {
    const { group, helpers, clauses, task } = this;
    const start = (owner: Statement): State => new State(owner, this.inputsOf(owner), { owner });
    if (!group.every((statement) => this.close(start(statement)))) return undefined;
    const helpersOf = (owner: Statement | undefined): Statement[] =>
      helpers.filter(({ state }) => state.owner === owner).map(({ statement }) => statement);
    // A call to an earlier family of a group may keep the measure, as one to a helper does.
    const together = group.flatMap((statement) => [...helpersOf(statement), statement]);
    const groups = [...helpersOf(undefined).map((helper) => [helper]), together];
    return { theorem: task.theorem, world: task.world, pins: helpers.flatMap(({ pin }) => pin ?? []), groups, clauses };
  }

  private inputsOf(statement: Statement): Term[] {
    return argumentsOf(statement, 'input', (type, name) => free(Object.assign(this.unifier.unknown(type), { name })));
  }

  private close(state: State): boolean {
    const { task, unifier } = this;
    task.effort.spend(STEPS_PER_CASE, false);
    const fillsFirst = task.parameters.strategy === 'FRS';
    const appeals = this.rigidly(() => this.inductiveAppeals(state));
    if (fillsFirst && this.fill(state, appeals)) return true;
    const next = this.recurse(state, appeals);
    if ((next !== state || !fillsFirst) && this.fill(next, appeals)) return true;
    const generationOf = (variable: Variable): number => this.generations.get(variable) ?? 0;
    for (const split of splitsOf(next, this.splitter, generationOf, task.parameters.maxSplit)) {
      const [clauses, helpers, mark] = [this.clauses.length, this.helpers.length, unifier.mark()];
      const isFirst = next.former.length === 0 && next.premises.length === 0;
      if (split.needsHelper && !isFirst ? this.delegate(next, split) : this.split(next, split.variable)) return true;
      unifier.undo(mark);
      [this.clauses.length, this.helpers.length] = [clauses, helpers];
      // A split loses nothing, so another order would fail too, unless it decides which blocks' cases can be written.
      if (task.world.length === 0) break;
    }
    if (state.former.length <= 1 && state.statement === state.owner && !this.isStuck) {
      this.isStuck = true;
      task.stuck(state);
    }
    return false;
  }

  private rigidly<T>(work: () => T): T {
    const { unifier } = this;
    unifier.rigidBelow = unifier.nextSerial;
    const result = work();
    unifier.rigidBelow = 0;
    return result;
  }

  private inductiveAppeals({ statement, owner, args, instances }: State): Appeal[] {
    const { theorem, parameters } = this.task;
    if (owner === undefined || parameters.maxRecurse === 0) return [];
    // A block cannot assume a case that itself needs the block.
    return this.induction.appealsFrom(statement, owner, args, instances.length > 0 ? [] : theorem.blocks);
  }

  private fill(state: State, inductive: readonly Appeal[]): boolean {
    const { theorem, parameters } = this.task;
    const isMade = (appeal: Appeal): boolean => appeal.arity === 0 && this.hasAppealed(state, appeal, []);
    const appeals = [...inductive.filter((appeal) => !isMade(appeal)), ...this.lemmaAppeals];
    const clause = this.rigidly(() => this.filling.fill(state, appeals, theorem.depth, parameters.maxRecurse));
    return clause !== undefined && this.clauses.push(clause) > 0;
  }

  /** Makes the appeals whose inputs are obvious, so that their results can be split. */
  private recurse(state: State, appeals: readonly Appeal[]): State {
    const made = new Set<Appeal>();
    // One appeal's result may be another's input. It may be its own too, and that would never end.
    for (let count = -1; count < made.size;) {
      count = made.size;
      for (const appeal of appeals.filter((each) => !made.has(each))) {
        for (const inputs of this.rigidly(() => this.filling.obviousInputs(state, appeal))) {
          made.add(appeal);
          if (state.appealsMade.length >= this.task.parameters.maxRecurse) return state;
          if (this.hasAppealed(state, appeal, inputs)) continue;
          state = state.withPremise(appeal.premise(inputs, (type) => this.unifier.unknown(type)));
        }
      }
    }
    return state;
  }

  private hasAppealed({ appealsMade }: State, appeal: Appeal, inputs: readonly Term[]): boolean {
    const { unifier } = this;
    return this.rigidly(() => {
      const { type } = appeal.premise(inputs, (result) => unifier.unknown(result));
      return appealsMade.some((made) =>
        unifier.tentatively(() => unifier.unify(type, made) && unifier.undecided().length === 0),
      );
    });
  }

  private split(state: State, variable: Variable): boolean {
    const { generations } = this;
    const before = state.variables;
    const next = state.afterSplitting(variable);
    return this.splitter.forEachCase(variable, () => {
      const renamed = before.map((old) => variableOf(free(old)));
      for (const part of next.variables.filter((each) => !before.includes(each))) {
        const old = before[renamed.indexOf(part)];
        generations.set(part, old ? (generations.get(old) ?? 0) : (generations.get(variable) ?? 0) + 1);
      }
      return next.isWritable && this.close(next);
    });
  }

  /** Passes all that is known to a new lemma, and splits the variable there. */
  private delegate(state: State, { variable, cases }: Split): boolean {
    const { variables } = state;
    const name = `${this.group[0].family.name}/split${++this.helpersNamed}`;
    const helper = helperFor(state, name, this.unifier, cases > 0 && state.owner !== undefined);
    variables.forEach((each, at) => this.generations.set(helper.copies[at], this.generations.get(each) ?? 0));
    if (!this.split(helper.state, helper.copies[variables.indexOf(variable)])) return false;
    this.helpers.push(helper);
    return this.clauses.push(helper.call) > 0;
  }
}
