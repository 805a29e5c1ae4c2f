// Forward search makes the calls whose inputs are at hand, the likeliest first, and adds their results to the facts.
import { countWhile } from '../../lf/lists.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import type { Variable } from '../../lf/term.js';
import { variableOf } from '../../writing/terms.js';
import type { Demand } from '../demands.js';
import type { Backward } from './backward.js';
import type { Callee } from './callee.js';
import { satisfies, type Fact } from './facts.js';
import type { Goal } from './goal.js';
import { isProposition, type Lemma, type LemmaArgument } from './library.js';
import type { MadeCalls } from './made-calls.js';
import { specificity, type SearchContext } from './moves.js';
import { agreement, Fingerprint } from './patterns.js';
import { OpenCall } from './steps.js';
import { CALL_COST, TRY } from './weights.js';

interface Task {
  readonly cost: number;
  run(): void;
}

/** A fact, as an input of a call. */
interface Input {
  readonly slot: number;
  readonly fact: Fact;
}

interface Trial extends Input {
  readonly lemma: Lemma;
  readonly callee: Callee;
  readonly demands: readonly Demand[];
  readonly second?: Input;
}

const MAX_RETRIES = 3;
const MAX_SOLUTIONS = 5;

/** A function that is applied to one hypothesis twice says less than it could. */
function repeatsHypothesis({ step, hypotheses }: Goal): boolean {
  const binders = step?.instance.clause.binders ?? [];
  const passed = binders.flatMap(({ dependent }, slot) =>
    dependent && step ? (variableOf(step.instance.valueAt(slot)) ?? []) : [],
  );
  return passed.some((each, at) => hypotheses.includes(each) && passed.indexOf(each) < at);
}

export class Forward {
  /** The cheapest task is last. */
  private readonly tasks: Task[] = [];
  private readonly planned = new Set<number>();
  private factsSeen = 0;

  constructor(
    private readonly search: SearchContext,
    private readonly backward: Backward,
    private readonly made: MadeCalls,
    /** If lemmas that decide are to be called, these are the variables that the goals speak of. */
    private readonly wanted: ReadonlySet<Variable> | undefined,
  ) {}

  /** Does the next task, if one is left that costs no more than `limit`. */
  advance(limit: number): boolean {
    const { facts, library } = this.search;
    while (this.factsSeen < facts.all.length) {
      const fact = facts.all[this.factsSeen++];
      for (const argument of library.inputsOf(fact.rule.head.head)) this.consider(fact, argument);
    }
    const task = this.tasks.at(-1);
    if (task === undefined || task.cost > limit) return false;
    this.tasks.pop();
    task.run();
    return true;
  }

  get isExhausted(): boolean {
    return this.tasks.length === 0 && this.factsSeen === this.search.facts.all.length;
  }

  private schedule(cost: number, run: () => void): void {
    const { tasks } = this;
    const dearer = countWhile(tasks, (task) => task.cost > cost);
    tasks.splice(dearer, 0, { cost, run });
  }

  private consider(fact: Fact, { lemma, position, type }: LemmaArgument): void {
    const { unifier, odds, library, allows } = this.search;
    const agreeing = agreement(unifier, type, fact.rule.head);
    if (agreeing < 0 || !allows(lemma.family)) return;
    const family = fact.rule.head.head;
    const chance = odds.ofConsumer(lemma.family, position, family, fact.source) * specificity(agreeing);
    if (this.wanted && lemma.decidesOn.includes(position) && !lemma.isRecursive)
      return this.decide(fact, lemma, position, -Math.log(chance), this.wanted);
    const isMeasure = lemma.demands.some((demands) => demands.some(({ lower }) => lower === position));
    const isData = !isProposition(library.context, family);
    const arity = fact.rule.binders.length;
    const fit = arity > 0 && telescope(type).binders.length === arity ? CALL_COST.sameHypotheses : 0;
    // A contradiction that follows from the facts is nearly always the proof.
    const usual = Math.max(fit - Math.log(chance) / (lemma.refutes ? 4 : 1), CALL_COST.least) + Number(isData);
    const ownCost = isMeasure && lemma.family === library.family ? 0 : usual;
    this.schedule(fact.cost + ownCost, () => {
      if (!library.fits(lemma)) return;
      const hypotheses = fact.rule.binders.map(({ domain }) => familyOf(domain));
      const own = telescope(type).binders.map(({ domain }) => familyOf(domain));
      for (const each of own) if (hypotheses.includes(each)) hypotheses.splice(hypotheses.lastIndexOf(each), 1);
      for (const callee of library.calleesOf(lemma, hypotheses)) {
        const slot = callee.slotOf(position);
        const spare = [...hypotheses];
        for (const { family: member } of callee.slots[slot].members)
          if (spare.includes(member)) spare.splice(spare.indexOf(member), 1);
        const isSeen = callee.blocks.every((_, block) =>
          callee.slots[slot].members.some((each) => each.block === block),
        );
        if (!isSeen || (!callee.slots[slot].isLeading && !isMeasure)) continue;
        const contextCost =
          Math.min(spare.length, 2) * CALL_COST.spareHypothesis +
          (callee.blocks.length === 0 || odds.knowsContext(callee.key) ? 0 : CALL_COST.unfamiliarContext);
        for (const demands of lemma.demands) {
          const demand = demands.find(({ lower }) => lower === position);
          if (demand && !satisfies(fact.bounds.get(demand.upper), demand.relation)) continue;
          this.attempt({ lemma, callee, demands, slot, fact }, ownCost + contextCost, 0);
        }
      }
    });
  }

  /** No derivation says what such a lemma is to be asked, so it is asked about each pair of terms. */
  private decide(fact: Fact, lemma: Lemma, position: number, usual: number, wanted: ReadonlySet<Variable>): void {
    const { library, facts } = this.search;
    if (fact.rule.binders.length > 0 || !library.fits(lemma)) return;
    const [callee] = library.calleesOf(lemma, []);
    const trial = { lemma, callee, demands: [], slot: callee.slotOf(position), fact };
    const costOf = ({ term, cost }: Fact): number => {
      const variable = variableOf(term);
      return cost + (variable && wanted.has(variable) ? 0 : CALL_COST.asideFromGoal * (variable ? 1 : 2));
    };
    const own = usual * CALL_COST.decisionShare + costOf(fact);
    const second = lemma.decidesOn.find((each) => each !== position);
    if (second === undefined) return this.attempt(trial, own, 0);
    const family = familyOf(telescope(lemma.family.type).binders[second].domain);
    const earlier = facts.of(family).filter((each) => facts.all.indexOf(each) < facts.all.indexOf(fact));
    // Two terms of one type are compared in one order only.
    for (const other of family === fact.rule.head.head && second > position ? [] : earlier)
      this.attempt({ ...trial, second: { slot: callee.slotOf(second), fact: other } }, own + costOf(other), 0);
  }

  /**
   * Looks for the other inputs of a call, first among the facts alone. A try that runs out of steps is made again later
   * with more, so that it cannot hold up the cheap calls. An appeal to induction is worth tries with higher bounds.
   */
  private attempt(trial: Trial, ownCost: number, retries: number, extensions = 0): void {
    const { lemma, callee, demands, slot, fact } = trial;
    this.schedule(fact.cost + ownCost + TRY.retryCost * retries + TRY.extensionCost * extensions, () => {
      const { backward, search } = this;
      if (search.banned.has(callee) || (fact.call && search.banned.has(fact.call))) return;
      const isPersistent = lemma.isRecursive && demands.some(({ lower }) => lower === callee.slots[slot].position);
      // The assumptions of a block mostly have to come from further calls, so the first retry only allows those.
      const hasBlocks = callee.blocks.length > 0;
      const { bound: least, steps } = lemma.isRecursive ? TRY.induction : TRY.lemma;
      const bound = least + TRY.boundPerRetry * Math.max(retries - Number(hasBlocks), 0);
      let call: OpenCall;
      let count = 0;
      backward.moves.mode = retries > 0 ? 'forward with calls' : 'forward';
      const pose = (later: Goal[]): Goal[] => {
        call = new OpenCall(search.unifier, callee, 0);
        const goals = call.pose(demands, undefined, later);
        for (const input of trial.second ? [trial, trial.second] : [trial]) {
          const goal = call.inputs[input.slot] as (typeof goals)[number];
          goal.only = input.fact;
          if (later.includes(goal)) goals.push(...later.splice(later.indexOf(goal), 1));
        }
        return goals;
      };
      const found = (left: number): boolean => {
        if (repeatsHypothesis(call.inputs[slot] as Goal) || call.hasIdleBlock) return false;
        this.plan(call, lemma, ownCost + CALL_COST.inputShare * (bound - left) + CALL_COST.guess * backward.guesses);
        return ++count >= MAX_SOLUTIONS;
      };
      const isOver = search.effort.within(steps * TRY.growth ** (extensions + retries), () =>
        backward.run(pose, bound, found),
      );
      const isWorthMore = isPersistent
        ? retries === 0 || (retries < MAX_RETRIES && backward.wasCutShort)
        : retries === 0 && count === 0;
      if (!isOver) this.attempt(trial, ownCost, retries, extensions + 1);
      else if (isWorthMore) this.attempt(trial, ownCost, retries + 1);
    });
  }

  private plan(call: OpenCall, lemma: Lemma, ownCost: number): void {
    const { unifier } = this.search;
    const print = new Fingerprint(unifier);
    call.callee.slots.forEach(({ isIndex }, slot) => isIndex && print.add(call.instance.values[slot]));
    for (const { type } of call.results) print.add(type);
    const key = print.hash ^ call.callee.key;
    const used = call.inputs.flatMap((goal) => goal?.facts() ?? []);
    const plans = [...this.backward.calls, call].map((each) => this.made.planOf(each));
    const { bounds } = plans[plans.length - 1];
    if (print.unknowns.length > 0 || (bounds.size === 0 && (this.planned.has(key) || call.results.length === 0)))
      return;
    this.planned.add(key);
    const own =
      Math.max(ownCost + this.costOfInputs(call, lemma), CALL_COST.least) + CALL_COST.helperCall * (plans.length - 1);
    const novelty = lemma.isRecursive
      ? 0
      : CALL_COST.newTerm * Math.min(this.search.facts.vocabulary.countNew(call.results), 2);
    const cost = own + novelty + Math.max(0, ...used.map((fact) => fact.cost)) + CALL_COST.afterInputs;
    const after = Math.max(-1, ...used.map((fact) => (fact.call instanceof OpenCall ? -1 : fact.after)));
    this.schedule(cost, () => {
      if (this.made.add(plans, cost, after)) this.backward.moves.forget();
    });
  }

  /** A call that joins facts is likely. One that makes up its evidence, repeats it or feeds on itself is mostly idle. */
  private costOfInputs({ callee, inputs }: OpenCall, lemma: Lemma): number {
    const { odds, library } = this.search;
    const seen = new Set<Fact>();
    let cost = 0;
    inputs.forEach((goal, slot) => {
      if (goal?.step === undefined || goal.term || !callee.slots[slot].isLeading) return;
      const { move } = goal.step;
      const family = goal.target.head;
      if (!isProposition(library.context, family) || library.rulesOf(family).length === 1) return;
      if (move.kind === 'fact') {
        if (seen.has(move.fact)) cost += CALL_COST.repeatsFact;
        else if (seen.size > 0 && move.fact.cost < CALL_COST.plausibleFact) cost += CALL_COST.joinsFacts;
        cost += move.fact.source === lemma.family ? CALL_COST.feedsItself : 0;
        seen.add(move.fact);
      } else if (move.kind === 'rule' && !lemma.isRecursive) {
        const isMadeUp = goal.facts().length === 0;
        cost += (isMadeUp ? CALL_COST.madeUpEvidence : 1) * (1 - odds.ofHabit(lemma.family, goal.position, move.rule));
      }
    });
    return cost;
  }
}
