// The search for one clause alternates between adding facts and solving the holes, and can be resumed.
import { measuredBy } from '../../judgments/claims.js';
import type { Clause } from '../../lf/clause.js';
import { CircularType, variablesOf } from '../../lf/generalise.js';
import { argumentTypes, conclusion } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { free, type Constant, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { dataflowOf } from '../../writing/flow.js';
import { indicesOf, variableOf } from '../../writing/terms.js';
import type { Model } from './analogy.js';
import { Backward } from './backward.js';
import { Effort } from './effort.js';
import { Facts, type Call, type Fact } from './facts.js';
import { Forward } from './forward.js';
import { Goal, type GoalOptions } from './goal.js';
import { Imitation } from './imitation.js';
import { MadeCalls } from './made-calls.js';
import type { SearchContext } from './moves.js';
import { clauseOf, generalised, OpenSketch } from './splitting.js';
import type { Guide } from './usage.js';
import { CALL_COST, EFFORT, IMITATION } from './weights.js';

export interface Candidate {
  /** A closed type. */
  readonly type: Term;
  /** For each premise in the order of search, this says whether the sketch had it. */
  readonly areGiven: readonly boolean[];
}

/** A refusal may name the premise to blame, in the order of search. */
export type Acceptance<T> = { readonly accepted: T } | { readonly blamed: number | undefined };

interface CaseOptions<T> {
  readonly usage: Guide;
  allows(constant: Constant): boolean;
  /** Tells whether a premise may take apart a result that can only end in this rule. */
  inverts(rule: Constant): boolean;
  /** Lemmas that decide something are called for their own sake, since the caller can take their results apart. */
  readonly decides?: boolean;
  judge(candidate: Candidate): Acceptance<T>;
  /** Called for each step. */
  tick(): void;
}

export interface Task<T> extends Omit<CaseOptions<T>, 'inverts'> {
  /** The family's finished clauses. */
  readonly patterns: readonly Clause[];
}

/** What a search has to work with. The facts grow as it goes on. */
export interface Findings extends Pick<SearchContext, 'unifier' | 'odds'> {
  readonly inputs: readonly Term[];
  readonly holes: readonly Variable[];
  readonly facts: readonly Fact[];
}

const MAX_REFUSALS = 20;
const STEPS_BEFORE_IMITATING = 750;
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
  private models: readonly Model[] | undefined;
  private imitated = 0;
  /** The steps that are left for imitation. */
  private credit = 0;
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
    const effort = new Effort(tick);
    const odds = usage.oddsFor(sketch);
    this.search = { library, odds, unifier, facts: new Facts(unifier), banned: new Set(), allows, effort };
    this.backward = new Backward(this.search);
    this.made = new MadeCalls(this.search, inverts);
    this.poseFactsAndHoles();
    for (const { type } of this.holes.keys()) this.search.facts.vocabulary.learn(type);
    const wanted = options.decides ? indicesOf([...this.holes.keys()]) : undefined;
    this.forward = new Forward(this.search, this.backward, this.made, wanted);
  }

  get findings(): Findings {
    const { library, unifier, odds, facts } = this.search;
    const inputs = this.sketch.head.args.filter((_, position) => library.modes[position] === 'input');
    return { unifier, odds, inputs, holes: [...this.holes.keys()], facts: facts.all };
  }

  /** Returns the clause whose last premise fills all the holes, if that is accepted. */
  endingIn(premise: Term): T | undefined {
    const assembled = this.assemble([premise]);
    const verdict = assembled && this.options.judge(assembled.candidate);
    return verdict && 'accepted' in verdict ? verdict.accepted : undefined;
  }

  /** Goes on for about so many steps. */
  run(steps: number): T | undefined {
    const { forward, backward, search } = this;
    this.imitate(steps);
    if (this.result !== undefined) return this.result;
    const { costLimit } = EFFORT;
    const limit = costLimit.least + costLimit.perLog * Math.log(steps / costLimit.steps);
    const facts = search.facts.all.length + EFFORT.factsPerRootOfSteps * Math.sqrt(steps);
    const { effort } = search;
    const end = effort.used + steps * EFFORT.forward;
    while (effort.used < end && search.facts.all.length < facts && forward.advance(limit)) effort.count();
    effort.within(steps * EFFORT.backward, () => {
      backward.moves.mode = 'goals';
      for (let bound = FIRST_BOUND; this.result === undefined && !this.isExhausted;) {
        const { refusals } = this;
        effort.spend();
        this.solveHoles(bound);
        if (this.refusals > refusals) backward.moves.forget();
        else if (backward.wasCutShort && bound < MAX_BOUND) bound += 1;
        else return void (this.isExhausted = forward.isExhausted);
      }
    });
    return this.result;
  }

  /** Follows the like clauses in turn, for as long as their share of the steps lasts. */
  private imitate(steps: number): void {
    const { search, backward, made, sketch } = this;
    if (steps < STEPS_BEFORE_IMITATING) return;
    for (this.credit += steps * EFFORT.imitation; this.result === undefined && this.credit > 0;) {
      const { used } = search.effort;
      const model = (this.models ??= search.odds.models()).at(this.imitated++);
      if (model === undefined) return;
      const imitation = new Imitation(search, backward, made, model, sketch.head);
      imitation.makeCalls();
      backward.moves.mode = 'goals';
      search.effort.within(IMITATION.outputSteps, () => {
        for (const bound of IMITATION.outputs) if (this.result === undefined) this.solveHoles(bound, imitation);
      });
      backward.moves.forget();
      this.credit -= search.effort.used - used;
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

  private solveHoles(bound: number, imitation?: Imitation): void {
    const { unifier } = this.search;
    const indices = indicesOf(variablesOf([this.sketch.type]));
    const roots = new Map<Variable, Goal>();
    const pose = (later: Goal[]): Goal[] => {
      for (const [hole, options] of this.holes) {
        const term = indices.has(hole) ? free(unifier.unknown(hole.type)) : undefined;
        const goal = new Goal(hole.type, undefined, { ...options, term });
        imitation?.leadOutput(goal);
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
  private assemble(last: readonly Term[] = []): { candidate: Candidate; calls: (Call | undefined)[] } | undefined {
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
      if (![...this.sketch.premises, ...last].every((premise) => add(premise)) || !addNeeded(head)) return undefined;
      const candidate = { type: generalised(clauseOf(head, premises)), areGiven: calls.map((call) => !call) };
      return { candidate, calls };
    } catch (error) {
      if (error instanceof CircularType) return undefined;
      throw error;
    }
  }
}
