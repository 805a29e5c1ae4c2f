// Forward search makes the calls whose inputs are at hand, the likeliest first, and adds their results to the facts.
import { Splitter } from '../../judgments/coverage/split.js';
import { ClauseInstance } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import { ruleOf } from '../../lf/rule.js';
import { apply, substitute } from '../../lf/substitute.js';
import { free, Tag, type Constant, type FreeRoot, type Term, type Variable } from '../../lf/term.js';
import { mapVariables, settled, termsOf } from '../../writing/terms.js';
import type { Demand } from '../demands.js';
import type { Backward } from './backward.js';
import type { Callee } from './callee.js';
import { satisfies, type Bounds, type Call, type Fact } from './facts.js';
import { isJudgment, type Lemma, type LemmaArgument } from './library.js';
import { specificity, type SearchContext } from './moves.js';
import { agreement, Fingerprint } from './patterns.js';
import { invert } from './splitting.js';
import { OpenCall } from './steps.js';

/** A call is kept apart from the trail. Its results are still parameters. */
interface Plan {
  readonly callee: Callee;
  readonly values: readonly Term[];
  readonly bounds: ReadonlyMap<number, Bounds>;
}

interface Task {
  readonly cost: number;
  run(): void;
}

const BOUND = { lemma: 3, induction: 4 };
const MAX_SOLUTIONS = 5;

export class Forward {
  readonly calls: Call[] = [];
  /** The cheapest task is last. */
  private readonly tasks: Task[] = [];
  private readonly planned = new Set<number>();
  private factsSeen = 0;

  constructor(
    private readonly search: SearchContext,
    private readonly backward: Backward,
    private readonly inverts: (rule: Constant) => boolean,
  ) {}

  /** Does the next task, if one is left that costs no more than `limit`. */
  advance(limit: number): boolean {
    const { facts, library } = this.search;
    while (this.factsSeen < facts.all.length) {
      const fact = facts.all[this.factsSeen++];
      for (const argument of library.inputs.get(fact.rule.head.head) ?? []) this.consider(fact, argument);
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
    let [low, high] = [0, tasks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (tasks[middle].cost > cost) low = middle + 1;
      else high = middle;
    }
    tasks.splice(low, 0, { cost, run });
  }

  private consider(fact: Fact, { lemma, position, type }: LemmaArgument): void {
    const { unifier, odds, library, allows } = this.search;
    const agreeing = agreement(unifier, type, fact.rule.head);
    if (agreeing < 0 || !allows(lemma.family)) return;
    const family = fact.rule.head.head;
    const chance = odds.ofConsumer(lemma.family, position, family, fact.source) * specificity(agreeing);
    const isMeasure = lemma.demands.some((demands) => demands.some(({ lower }) => lower === position));
    const isData = !isJudgment(library.context, family);
    // A contradiction that follows from the facts is nearly always the proof.
    const usual = Math.max(-Math.log(chance) / (lemma.refutes ? 4 : 1), 0.3) + Number(isData);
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
          Math.min(spare.length, 2) * 0.7 + (callee.blocks.length === 0 || odds.knowsContext(callee.key) ? 0 : 0.5);
        for (const demands of lemma.demands) {
          const demand = demands.find(({ lower }) => lower === position);
          if (demand && !satisfies(fact.bounds.get(demand.upper), demand.relation)) continue;
          this.attempt({ lemma, callee, demands, slot, fact }, ownCost + contextCost, 0);
        }
      }
    });
  }

  /** Looks for the other inputs of a call. An appeal to induction is worth further tries, each with a higher bound. */
  private attempt(
    trial: { lemma: Lemma; callee: Callee; demands: readonly Demand[]; slot: number; fact: Fact },
    ownCost: number,
    retries: number,
  ): void {
    const { lemma, callee, demands, slot, fact } = trial;
    this.schedule(fact.cost + ownCost + 2 * retries, () => {
      const { backward, search } = this;
      if (search.banned.has(callee) || (fact.call && search.banned.has(fact.call))) return;
      const isPersistent = lemma.isRecursive && demands.some(({ lower }) => lower === callee.slots[slot].position);
      const bound = (lemma.isRecursive ? BOUND.induction : BOUND.lemma) + 1.5 * retries;
      let call: OpenCall;
      let count = 0;
      backward.moves.mayCall = retries > 0 || callee.blocks.length > 0;
      backward.run(
        (later) => {
          call = new OpenCall(search.unifier, callee, 0);
          const goals = call.pose(demands, undefined, later);
          const goal = call.inputs[slot] as (typeof goals)[number];
          goal.only = fact;
          if (later.includes(goal)) goals.push(...later.splice(later.indexOf(goal), 1));
          return goals;
        },
        bound,
        (left) => {
          this.plan(call, lemma, ownCost + 0.5 * (bound - left));
          return ++count >= MAX_SOLUTIONS;
        },
      );
      if (isPersistent && retries < 3 && backward.wasCutShort) this.attempt(trial, ownCost, retries + 1);
    });
  }

  private plan(call: OpenCall, lemma: Lemma, ownCost: number): void {
    const { unifier, library } = this.search;
    const print = new Fingerprint(unifier);
    call.callee.slots.forEach(({ isIndex }, slot) => isIndex && print.add(call.instance.values[slot]));
    for (const { type } of call.results) print.add(type);
    const key = print.hash ^ call.callee.key;
    const used = call.inputs.flatMap((goal) => goal?.facts() ?? []);
    const plans = [...this.backward.calls, call].map((each) => this.planOf(each));
    const { bounds } = plans[plans.length - 1];
    if (print.unknowns.length > 0 || (bounds.size === 0 && (this.planned.has(key) || call.results.length === 0)))
      return;
    this.planned.add(key);
    const own = Math.max(ownCost + this.costOfInputs(call, lemma), 0.3) + 0.7 * (plans.length - 1);
    const cost = own + Math.max(0, ...used.map((fact) => fact.cost)) + 0.1;
    const after = Math.max(-1, ...used.map((fact) => (fact.call instanceof OpenCall ? -1 : fact.after)));
    this.schedule(cost, () => this.commit(plans, cost, after, lemma.family === library.family));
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
      if (!isJudgment(library.context, family) || library.rules.get(family)?.length === 1) return;
      if (move.kind === 'fact') {
        cost += seen.has(move.fact) ? 1.5 : seen.size > 0 && move.fact.cost < 1.5 ? -0.5 : 0;
        cost += move.fact.source === lemma.family ? 0.8 : 0;
        seen.add(move.fact);
      } else if (move.kind === 'rule' && !lemma.isRecursive) {
        const isMadeUp = goal.facts().length === 0;
        cost += (isMadeUp ? 2.5 : 1) * (1 - odds.ofHabit(lemma.family, goal.position, move.rule));
      }
    });
    return cost;
  }

  /** A `%reduces` makes a result as small as the input that it came from. */
  private planOf(call: OpenCall): Plan {
    const { callee, inputs } = call;
    const bounds = new Map<number, Bounds>();
    for (const { smaller, relation, larger } of this.search.library.context.theory.reductions.get(callee.family) ??
      []) {
      if (smaller.tag !== 'argument' || larger.tag !== 'argument') continue;
      const goal = inputs[callee.slotOf(larger.argument)];
      const value = goal && this.search.facts.find(call.values()[callee.slotOf(larger.argument)]);
      const known = [...(value?.bounds ?? [])].map(([position, own]): [number, Demand['relation']] => [
        position,
        own === '=' ? relation : relation === '<' ? '<' : own,
      ]);
      if (known.length > 0) bounds.set(callee.slotOf(smaller.argument), new Map(known));
    }
    return { callee, values: call.values().map(settled), bounds };
  }

  /** The last plan is the call that was wanted, and the others give its inputs. */
  private commit(plans: readonly Plan[], cost: number, after: number, isInduction: boolean): void {
    const { unifier, facts, library } = this.search;
    const resultsOf = ({ callee, values }: Plan): Variable[] =>
      values.flatMap((value, slot) => (callee.slots[slot].isOutput ? (value as FreeRoot).head : []));
    const renamed = new Map<Variable, Term>();
    const opened = new Map<Plan, Term[] | undefined>();
    let isCircular = false;
    const open = (plan: Plan): void => {
      if (opened.has(plan)) return void (isCircular ||= opened.get(plan) === undefined);
      opened.set(plan, undefined);
      const values: Term[] = [];
      plan.callee.slots.forEach(({ isOutput }, slot) => {
        if (!isOutput) return void values.push(mapVariables(plan.values[slot], rename));
        values.push(free(unifier.unknown(substitute(plan.callee.telescope.binders[slot].domain, values))));
        renamed.set((plan.values[slot] as FreeRoot).head, values[slot]);
      });
      opened.delete(plan);
      opened.set(plan, values);
    };
    const rename = (root: FreeRoot): Term => {
      const owner = root.head.flexible ? undefined : plans.find((plan) => resultsOf(plan).includes(root.head));
      if (owner) open(owner);
      return apply(renamed.get(root.head) ?? free(root.head), root.args);
    };
    const wanted = plans[plans.length - 1];
    const first = unifier.nextSerial;
    open(wanted);
    const outputs = resultsOf({ ...wanted, values: opened.get(wanted) as Term[] });
    if (isCircular || (wanted.bounds.size === 0 && this.areKnown(outputs))) return;
    if (outputs.length > 0) this.invertResults(wanted.callee, opened.get(wanted) as Term[], outputs);
    unifier.rigidBelow = unifier.nextSerial;
    const taken = new Set<Variable>();
    for (const [plan, values] of opened as Map<Plan, Term[]>) {
      const { callee, bounds } = plan;
      const own = resultsOf({ ...plan, values });
      const results = variablesOf(termsOf(own)).filter((each) => each.serial >= first && !taken.has(each));
      for (const result of results) taken.add(result);
      const call = { callee, results, values: () => values };
      this.calls.push(call);
      const source = (plan === wanted ? isInduction : callee.family === library.family) ? 'induction' : callee.family;
      for (const result of own) {
        const slot = values.findIndex((value) => value.tag === Tag.Free && value.head === result);
        facts.add(free(result), result.type, { source, cost, after, call }, bounds.get(slot));
      }
      for (const [slot, known] of bounds) {
        const type = substitute(callee.telescope.binders[slot].domain, values, slot);
        if (!callee.slots[slot].isOutput) facts.add(values[slot], type, { source, cost, after, call }, known);
      }
    }
    this.backward.moves.forget();
  }

  /** Tells whether the facts and the axioms already have all that these results say, for some witnesses. */
  private areKnown(results: readonly Variable[]): boolean {
    const { unifier, facts, library, spend } = this.search;
    const { rigidBelow } = unifier;
    const evidence = results.filter(({ type }) => isJudgment(library.context, familyOf(type)));
    const from = (at: number): boolean => {
      if (at === evidence.length) return unifier.constraints === undefined;
      const result = evidence[at];
      const { type } = result;
      const { binders, target } = telescope(type);
      const isFact = (fact: Fact): boolean =>
        fact.rule.binders.length === binders.length &&
        agreement(unifier, fact.rule.head, target) >= 0 &&
        unifier.tentatively(
          () => (spend(), unifier.unify(type, fact.type) && unifier.unify(free(result), fact.term) && from(at + 1)),
        );
      if (facts.of(target.head).some(isFact)) return true;
      const axioms =
        binders.length > 0 || evidence.length > 1 ? [] : (library.rules.get(target.head) ?? []).map(ruleOf);
      return axioms.some(
        (rule) =>
          rule.premises.length === 0 &&
          rule.head.head === target.head &&
          unifier.tentatively(
            () => new ClauseInstance(rule, unifier, 0).matchAll(rule.head.args, target.args) && from(at + 1),
          ),
      );
    };
    unifier.rigidBelow = results[0].serial;
    try {
      return from(0);
    } finally {
      unifier.rigidBelow = rigidBelow;
    }
  }

  /** A premise may take a result apart if only one case is possible, and that says nothing about older variables. */
  private invertResults(callee: Callee, values: readonly Term[], results: readonly Variable[]): void {
    const { unifier, library } = this.search;
    const { theory } = library.context;
    const older = variablesOf(values).filter(({ serial }) => serial < results[0].serial);
    const splitter = new Splitter(theory, unifier, theory.worlds.get(callee.family) ?? []);
    // An output may mention an older variable only where its type forces that.
    const isFree = (result: Variable): boolean => {
      const forced = variablesOf([result.type]);
      return variablesOf([free(result)]).every((each) => !older.includes(each) || forced.includes(each));
    };
    unifier.rigidBelow = 0;
    invert(
      unifier,
      splitter,
      () => variablesOf(termsOf(results)).filter((each) => !older.includes(each)),
      (rule) =>
        this.search.allows(rule) &&
        older.every(({ value }) => value === undefined) &&
        results.every(isFree) &&
        this.inverts(rule),
    );
  }
}
