// A long clause often has a twin: the case of a like rule, or the same case of a like lemma. The search makes that clause's
// calls one by one, on the facts that correspond to its variables, and departs from it where the types demand.
import { conclusion, familyOf, isJudgment, telescope } from '../../lf/normalise.js';
import { constant, type ConstantRoot, type Term } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { visibleVariables } from '../../writing/naming.js';
import type { Model } from './analogy.js';
import type { Backward } from './backward.js';
import { Counterparts } from './counterparts.js';
import type { Goal } from './goal.js';
import { Leads } from './leads.js';
import type { Lemma } from './library.js';
import type { MadeCalls, Plan } from './made-calls.js';
import type { SearchContext } from './moves.js';
import { OpenSketch } from './splitting.js';
import { OpenCall } from './steps.js';
import { IMITATION } from './weights.js';

export class Imitation {
  private readonly clause: OpenSketch;
  private readonly counterparts: Counterparts;
  private readonly leads: Leads;
  private departures = 0;

  constructor(
    private readonly search: SearchContext,
    private readonly backward: Backward,
    private readonly made: MadeCalls,
    model: Model,
    private readonly head: ConstantRoot,
  ) {
    this.clause = new OpenSketch(model.type, new Unifier(search.library.context.poll));
    this.counterparts = new Counterparts(search, model, this.clause.head.head);
    this.leads = new Leads(search, this.counterparts, model.rename);
    this.counterparts.pairArguments(this.clause.head, head, 'input');
  }

  /** Makes the model's calls for as long as they mostly fit the case. */
  makeCalls(): void {
    for (const [made, premise] of this.clause.premises.entries()) {
      if (this.departures > IMITATION.spareDepartures + made * IMITATION.departuresPerCall) return;
      const { lemmas, named } = this.counterparts.lemmasFor(conclusion(premise));
      const round = IMITATION.bounds.findIndex((_, at) =>
        lemmas
          .slice(0, at < 2 ? undefined : Math.max(named, 2))
          .some((lemma, rank) => this.makeCall(premise, lemma, at, rank < named)),
      );
      this.departures += round < 0 ? IMITATION.failure : round / 2;
      this.leads.pass(premise);
    }
  }

  /** Leads a goal that is an argument of the head. */
  leadOutput(goal: Goal): void {
    const { head, clause } = this;
    if (goal.parent !== head.head) return;
    const term: Term | undefined =
      clause.head.args[this.counterparts.positions(clause.head.head, head.head)[goal.position]];
    goal.lead = term && this.leads.leadOf(term, [], goal.ownHypotheses);
  }

  private makeCall(premise: Term, lemma: Lemma, round: number, isNamed: boolean): boolean {
    const { search, backward, made, counterparts, leads } = this;
    const { binders, target } = telescope(premise);
    const families = binders.map(({ domain }) => familyOf(domain));
    const callee = search.library.calleeUnder(lemma, families);
    if (callee === undefined || search.banned.has(callee)) return false;
    // A call that takes none of the derivations that the model passes has nothing to do with the model.
    const modes = search.library.context.theory.modes.get(target.head) ?? [];
    const passed = target.args
      .flatMap((arg, at) => (at >= target.head.implicit && modes[at] === 'input' ? visibleVariables(arg) : []))
      .filter(({ type }) => isJudgment(familyOf(type)));
    const meant = passed.flatMap((each) => counterparts.facts.get(each) ?? []);
    let plans: { plan: Plan; premise: Term | undefined }[] | undefined;
    backward.moves.mode = round === IMITATION.bounds.length - 1 ? 'goals' : 'facts';
    for (const demands of lemma.demands) {
      let call: OpenCall;
      const pose = (later: Goal[]): Goal[] => {
        call = new OpenCall(search.unifier, callee, 0);
        const goals = call.pose(demands, undefined, later);
        leads.leadInputs(callee, call.inputs, premise);
        return goals;
      };
      const found = (): boolean => {
        const used = call.inputs
          .flatMap((goal) => goal?.facts() ?? [])
          .filter(({ type }) => isJudgment(familyOf(type)));
        const lacking = meant.filter((fact) => !used.includes(fact)).length;
        const isFaithful =
          passed.length === 0 ||
          (isNamed && round < 2 && (backward.calls.length > 0 || used.length > 0)) ||
          (used.length > 0 && lacking <= (isNamed ? meant.length - 1 : Math.min(round, meant.length - 1)));
        if (call.isCircular || !isFaithful) return false;
        plans = [...backward.calls, call].map((each) => ({
          plan: made.planOf(each),
          premise: each === call ? premise : leads.premises.get(each),
        }));
        return true;
      };
      if (plans === undefined)
        search.effort.within(IMITATION.steps, () => backward.run(pose, IMITATION.bounds[round], found));
    }
    if (plans === undefined) return false;
    const after = Math.max(-1, ...[...counterparts.facts.values()].map((fact) => fact.after));
    const cost = Math.min(
      IMITATION.cost + IMITATION.costPerDeparture * (this.departures + round / 2),
      IMITATION.mostCost,
    );
    const all = made.imitate(
      plans.map(({ plan }) => plan),
      cost,
      after,
      round === 0,
    );
    if (all === undefined) return false;
    for (const { plan, premise } of plans) {
      const [values, { family, slots }] = [all.get(plan), plan.callee];
      const args = values?.filter((_, slot) => slots[slot].position >= 0);
      if (args && premise) counterparts.pairArguments(conclusion(premise), constant(family, args), 'output');
    }
    backward.moves.forget();
    return true;
  }
}
