// The search for one clause alternates between adding facts and solving the holes, and can be resumed.
import { measuredBy } from '../../judgments/claims.js';
import { hasRunOut, OutOfSteps } from '../../lf/budget.js';
import type { Clause } from '../../lf/clause.js';
import { CircularType, variablesOf } from '../../lf/generalise.js';
import { argumentTypes, conclusion } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { free, type Constant, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { dataflowOf } from '../../writing/flow.js';
import { indicesOf, variableOf } from '../../writing/terms.js';
import { Backward } from './backward.js';
import { Facts, type Call } from './facts.js';
import { Forward } from './forward.js';
import { Goal, type GoalOptions } from './goal.js';
import { MadeCalls } from './made-calls.js';
import type { SearchContext } from './moves.js';
import { clauseOf, generalised, OpenSketch } from './splitting.js';
import { Odds, type Usage } from './usage.js';
import { CALL_COST, EFFORT } from './weights.js';

export interface Candidate {
  /** A closed type. */
  readonly type: Term;
  /** For each premise in the order of search, this says whether the sketch had it. */
  readonly areGiven: readonly boolean[];
}

/** A refusal may name the premise to blame, in the order of search. */
export type Acceptance<T> = { readonly accepted: T } | { readonly blamed: number | undefined };

interface CaseOptions<T> {
  readonly usage: Usage;
  allows(constant: Constant): boolean;
  /** Tells whether a premise may take apart a result that can only end in this rule. */
  inverts(rule: Constant): boolean;
  judge(candidate: Candidate): Acceptance<T>;
  /** Called for each step. */
  tick(): void;
}

export interface Task<T> extends Omit<CaseOptions<T>, 'inverts'> {
  /** The family's finished clauses. */
  readonly patterns: readonly Clause[];
}

const MAX_REFUSALS = 20;
const FIRST_BOUND = 2;
const MAX_BOUND = 40;

export class CaseSearch<T> {
  /** No further steps would help. */
  isExhausted = false;
  private readonly search: SearchContext;
  private readonly sketch: OpenSketch;
  private readonly backward: Backward;
  private readonly made: MadeCalls;
  private readonly forward: Forward;
  private readonly holes = new Map<Variable, GoalOptions>();
  private steps = 0;
  private refusals = 0;
  private result: T | undefined;

  constructor(
    sketch: Term,
    private readonly options: CaseOptions<T>,
  ) {
    const { usage, allows, inverts, tick } = options;
    const { library } = usage;
    const unifier = new Unifier(library.context.poll);
    this.sketch = new OpenSketch(sketch, unifier);
    unifier.rigidBelow = unifier.nextSerial;
    const spend = (): void => {
      tick();
      if (--this.steps < 0) throw new OutOfSteps(this);
    };
    const odds = new Odds(usage, sketch);
    this.search = { library, odds, unifier, facts: new Facts(unifier), banned: new Set(), allows, spend };
    this.backward = new Backward(this.search);
    this.made = new MadeCalls(this.search, inverts);
    this.forward = new Forward(this.search, this.backward, this.made);
    this.poseFactsAndHoles();
  }

  /** Goes on for about so many steps. */
  run(steps: number): T | undefined {
    const { forward, backward, search } = this;
    const limit = Math.log(steps) - 4;
    const facts = search.facts.all.length + EFFORT.factsPerRootOfSteps * Math.sqrt(steps);
    this.within(steps * EFFORT.forward, () => {
      while (search.facts.all.length < facts && forward.advance(limit)) search.spend();
    });
    this.within(steps * EFFORT.backward, () => {
      backward.moves.mayCall = true;
      for (let bound = FIRST_BOUND; this.result === undefined && !this.isExhausted;) {
        const { refusals } = this;
        search.spend();
        this.solveHoles(bound);
        if (this.refusals > refusals) backward.moves.forget();
        else if (backward.wasCutShort && bound < MAX_BOUND) bound += 1;
        else return void (this.isExhausted = forward.isExhausted);
      }
    });
    return this.result;
  }

  private within(steps: number, work: () => void): void {
    this.steps = steps;
    try {
      work();
    } catch (error) {
      if (!hasRunOut(this, error)) throw error;
    }
  }

  /** What the inputs and the results of the premises do not determine is a hole. */
  private poseFactsAndHoles(): void {
    const { library, facts } = this.search;
    const { head, premises } = this.sketch;
    const atoms = premises.map(conclusion);
    const { given, steps } = dataflowOf(head, atoms, (family) => library.context.theory.modes.get(family));
    const known = new Set(given);
    const need = ({ head: parent, args }: typeof head, isNeeded: (position: number) => boolean, before: number): void =>
      args.forEach((arg, position) => {
        for (const variable of isNeeded(position) ? variablesOf([arg]) : []) {
          if (known.has(variable) || this.holes.has(variable)) continue;
          this.holes.set(variable, variableOf(arg) === variable ? { parent, position, before } : { before });
        }
      });
    const measures = measuredBy(library.termination.order);
    argumentTypes(head.head.type, head.args).forEach((type, position) => {
      if (library.modes[position] !== 'input') return;

      const bounds = new Map(measures.includes(position) ? [[position, '=' as const]] : []);
      facts.add(head.args[position], type, { source: 'input', cost: 0, after: -1 }, bounds);
    });
    atoms.forEach((atom, after) => {
      const modes = library.context.theory.modes.get(atom.head) ?? [];
      need(atom, (position) => modes[position] === 'input', after);
      const source = atom.head === head.head ? 'induction' : atom.head;
      for (const variable of steps[after].results.filter((result) => !this.holes.has(result))) {
        known.add(variable);
        const isUsed = variablesOf([head, ...premises.slice(after + 1)]).includes(variable);
        facts.add(free(variable), variable.type, { source, cost: isUsed ? 0 : CALL_COST.unusedResult, after });
      }
    });
    need(head, (position) => library.modes[position] !== 'input', Infinity);
    for (const variable of variablesOf(premises)) {
      if (!known.has(variable) && !this.holes.has(variable)) this.holes.set(variable, {});
    }
  }

  private solveHoles(bound: number): void {
    const { unifier } = this.search;
    const indices = indicesOf(variablesOf([this.sketch.type]));
    const roots = new Map<Variable, Goal>();
    const pose = (later: Goal[]): Goal[] => {
      for (const [hole, options] of this.holes) {
        const term = indices.has(hole) ? free(unifier.unknown(hole.type)) : undefined;
        const goal = new Goal(hole.type, undefined, { ...options, term });
        if (term === undefined) roots.set(hole, goal);
        else later.push(goal);
        if (term) unifier.bind(hole, term);
      }
      return [...roots.values()];
    };
    this.backward.run(pose, bound, () => {
      return unifier.tentatively(() => {
        for (const [hole, goal] of roots) unifier.bind(hole, goal.solution());
        return this.submit();
      });
    });
  }

  /** Returns false, for the search to go on, if the calls need each other's results. */
  private submit(): boolean {
    const assembled = this.assemble();
    if (assembled === undefined) return false;
    const { candidate, calls } = assembled;
    const verdict = this.options.judge(candidate);
    if ('accepted' in verdict) return (this.result = verdict.accepted) !== undefined;
    const culprit = calls[verdict.blamed ?? -1] ?? calls.findLast((call) => call !== undefined);
    if (culprit) this.search.banned.add(this.made.all.includes(culprit) ? culprit : culprit.callee);
    this.isExhausted = ++this.refusals >= MAX_REFUSALS || culprit === undefined;
    return true;
  }

  /** Lists the calls that show the measure of an appeal to induction to be small enough. */
  private boundingCalls(call: Call): (Call | undefined)[] {
    const { library, facts } = this.search;
    const { callee } = call;
    const order =
      library.termination.group.includes(callee.family) &&
      library.context.theory.terminations.get(callee.family)?.order;
    return order
      ? measuredBy(order).map((position) => facts.find(call.values()[callee.slotOf(position)])?.boundedBy)
      : [];
  }

  /** Gives the clause the calls whose results it uses, each after those that it needs. */
  private assemble(): { candidate: Candidate; calls: (Call | undefined)[] } | undefined {
    const all: Call[] = [...this.made.all, ...this.backward.calls];
    const owners = new Map(all.flatMap((call) => call.results.map((result) => [result, call] as const)));
    const calls: (Call | undefined)[] = [];
    const premises: Term[] = [];
    const entered = new Set<Call>();
    const addCall = (call: Call | undefined): boolean => {
      if (call === undefined || calls.includes(call)) return true;
      if (entered.has(call)) return false;
      entered.add(call);
      return this.boundingCalls(call).every(addCall) && add(substitute(call.callee.premise, call.values()), call);
    };
    const addNeeded = (term: Term, own?: Call): boolean =>
      variablesOf([term]).every((variable) => owners.get(variable) === own || addCall(owners.get(variable)));
    const add = (premise: Term, call?: Call): boolean =>
      addNeeded(premise, call) && calls.push(call) === premises.push(premise);
    try {
      const { head } = this.sketch;
      if (!this.sketch.premises.every((premise) => add(premise)) || !addNeeded(head)) return undefined;
      const candidate = { type: generalised(clauseOf(head, premises)), areGiven: calls.map((call) => !call) };
      return { candidate, calls };
    } catch (error) {
      if (error instanceof CircularType) return undefined;
      throw error;
    }
  }
}
