// A long clause often has a twin: the case of a like rule, or the same case of a like lemma. The search makes that clause's
// calls one by one, on the facts that correspond to its variables, and departs from it where the types demand.
import { conclusion, familyOf, isDerivation, telescope } from '../../lf/normalise.js';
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

const LAST_ROUND = IMITATION.bounds.length - 1;
/** The last round is dear, so it tries only so many lemmas besides those that go by the model's name. */
const LEMMAS_IN_LAST_ROUND = 1;

/** A call, and the premise of the model that it follows. */
interface Following {
  readonly plan: Plan;
  readonly premise: Term | undefined;
}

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
          .slice(0, at === LAST_ROUND ? named + LEMMAS_IN_LAST_ROUND : undefined)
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
    const { backward, made, counterparts } = this;
    const calls = this.findCall(premise, lemma, round, isNamed);
    if (calls === undefined) return false;
    const after = Math.max(-1, ...[...counterparts.facts.values()].map((fact) => fact.after));
    const departures = this.departures + round / 2;
    const cost = Math.min(IMITATION.cost + IMITATION.costPerDeparture * departures, IMITATION.mostCost);
    const plans = calls.map(({ plan }) => plan);
    const all = made.imitate(plans, cost, after, round === 0);
    if (all === undefined) return false;
    for (const { plan, premise } of calls) {
      const { family, slots } = plan.callee;
      const args = all.get(plan)?.filter((_, slot) => slots[slot].position >= 0);
      if (args && premise) counterparts.pairArguments(conclusion(premise), constant(family, args), 'output');
    }
    backward.moves.forget();
    return true;
  }

  /** Returns the call of the lemma last, after those that give its inputs. */
  private findCall(premise: Term, lemma: Lemma, round: number, isNamed: boolean): Following[] | undefined {
    const { search, backward, made, leads } = this;
    const families = telescope(premise).binders.map(({ domain }) => familyOf(domain));
    const callee = search.library.calleeUnder(lemma, families);
    if (callee === undefined || search.banned.has(callee)) return undefined;
    let calls: Following[] | undefined;
    let call: OpenCall;
    const found = (): boolean => {
      if (call.isCircular || !this.isFaithful(call, conclusion(premise), round, isNamed)) return false;
      const helpers = backward.calls.map((each) => ({ plan: made.planOf(each), premise: leads.premises.get(each) }));
      calls = [...helpers, { plan: made.planOf(call), premise }];
      return true;
    };
    backward.moves.mode = round === LAST_ROUND ? 'goals' : 'facts';
    for (const demands of lemma.demands) {
      const pose = (later: Goal[]): Goal[] => {
        call = new OpenCall(search.unifier, callee, 0);
        const goals = call.pose(demands, undefined, later);
        leads.leadInputs(callee, call.inputs, premise);
        return goals;
      };
      if (!calls) search.effort.within(IMITATION.steps, () => backward.run(pose, IMITATION.bounds[round], found));
    }
    return calls;
  }

  /**
   * A call that takes none of the derivations that the model passes has nothing to do with the model. A lemma of another
   * name must take them all, but for one in each later round.
   */
  private isFaithful(call: OpenCall, { head, args }: ConstantRoot, round: number, isNamed: boolean): boolean {
    const modes = this.search.library.context.theory.modes.get(head) ?? [];
    const passed = args
      .flatMap((arg, at) => (at >= head.implicit && modes[at] === 'input' ? visibleVariables(arg) : []))
      .filter(({ type }) => isDerivation(type));
    const used = call.inputs.flatMap((goal) => goal?.facts() ?? []).filter(({ type }) => isDerivation(type));
    if (passed.length === 0) return true;
    if (isNamed && round < LAST_ROUND) return used.length + this.backward.calls.length > 0;
    const meant = passed.flatMap((each) => this.counterparts.facts.get(each) ?? []);
    const lacking = meant.filter((fact) => !used.includes(fact)).length;
    return lacking < meant.length && (isNamed || lacking <= round);
  }
}
