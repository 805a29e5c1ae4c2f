// A long clause often has a twin: the case of a like rule, or the same case of a like lemma. The search makes that clause's
// calls one by one, on the facts that correspond to its variables, and departs from it where the types demand.
import { conclusion, familyOf, telescope, whnf } from '../../lf/normalise.js';
import {
  constant,
  free,
  isRoot,
  Tag,
  type Constant,
  type ConstantRoot,
  type Term,
  type Variable,
} from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { visibleVariables } from '../../writing/naming.js';
import { headOf } from '../../writing/terms.js';
import { nameSimilarity, type Model } from './analogy.js';
import type { Backward } from './backward.js';
import type { Callee } from './callee.js';
import type { Fact } from './facts.js';
import type { Goal, Lead, Move } from './goal.js';
import type { Lemma } from './library.js';
import type { MadeCalls, Plan } from './made-calls.js';
import type { SearchContext } from './moves.js';
import { rootOf } from './patterns.js';
import { OpenSketch } from './splitting.js';
import { OpenCall } from './steps.js';
import { IMITATION } from './weights.js';

/** For each binder around a term of the model, this has the hypothesis that stands for it. The innermost is last. */
type Hypotheses = readonly (Variable | undefined)[];

const MAX_OTHER_LEMMAS = 4;

function explicitArgs({ head, args }: ConstantRoot): readonly Term[] {
  return args.slice(head.implicit);
}

function arityOf({ type, implicit }: Constant): number {
  return telescope(type).binders.length - implicit;
}

export class Imitation {
  private readonly clause: OpenSketch;
  /** The fact that each variable of the model stands for. */
  private readonly facts = new Map<Variable, Fact>();
  private departures = 0;

  constructor(
    private readonly search: SearchContext,
    private readonly backward: Backward,
    private readonly made: MadeCalls,
    private readonly model: Model,
    private readonly head: ConstantRoot,
  ) {
    this.clause = new OpenSketch(model.type, new Unifier(search.library.context.poll));
    this.pairArguments(this.clause.head, head, 'input');
  }

  get length(): number {
    return this.clause.premises.length;
  }

  /** Makes the model's calls for as long as they mostly fit the case. */
  makeCalls(): void {
    for (const [made, premise] of this.clause.premises.entries()) {
      if (this.departures > IMITATION.spareDepartures + made / 2) return;
      const lemmas = this.lemmasFor(conclusion(premise));
      const round = IMITATION.bounds.findIndex((bound, at) =>
        lemmas.some((lemma) => this.makeCall(premise, lemma, bound, at)),
      );
      this.departures += round < 0 ? IMITATION.bounds.length : round;
    }
  }

  /** Leads a goal that is an argument of the head. */
  leadOutput(goal: Goal): void {
    const { head, clause } = this;
    const rank = this.argumentsOf(head, 'output').indexOf(goal.position);
    const position = goal.parent === head.head ? this.argumentsOf(clause.head, 'output')[rank] : undefined;
    if (position !== undefined) goal.lead = this.leadOf(clause.head.args[position], [], goal.ownHypotheses);
  }

  private modesOf(family: Constant): string | undefined {
    return this.search.library.context.theory.modes.get(family)?.slice(family.implicit).join();
  }

  private argumentsOf({ head }: ConstantRoot, side: 'input' | 'output'): number[] {
    const modes = this.search.library.context.theory.modes.get(head) ?? [];
    return [...modes.keys()].filter((at) => at >= head.implicit && (modes[at] === 'input') === (side === 'input'));
  }

  /** Arguments correspond by their places, and else the variables in them by their families. */
  private pairArguments(theirs: ConstantRoot, ours: ConstantRoot, side: 'input' | 'output'): void {
    const [left, right] = [theirs, ours].map((atom) => this.argumentsOf(atom, side).map((at) => atom.args[at]));
    if (left.length !== right.length) return this.pair(left, right);
    left.forEach((arg, at) => this.pair([arg], [right[at]]));
  }

  private pair(theirs: readonly Term[], ours: readonly Term[]): void {
    const { facts } = this.search;
    const [left, right] = [theirs, ours].map((terms) => [...new Set(terms.flatMap((term) => visibleVariables(term)))]);
    const whole =
      theirs.length === 1 && ours.length === 1 && headOf(theirs[0]) === left[0] ? facts.find(ours[0]) : undefined;
    const spare = new Set(right);
    for (const [at, variable] of left.entries()) {
      const family = familyOf(variable.type);
      const isLike = ({ type }: Variable): boolean => [family, this.model.rename(family)].includes(familyOf(type));
      const twin = [...spare].find(isLike) ?? (left.length === right.length ? right[at] : undefined);
      const fact = whole ?? (twin && (facts.find(free(twin)) ?? facts.ofType(twin.type)));
      if (twin) spare.delete(twin);
      if (fact === undefined || this.facts.has(variable)) continue;
      this.facts.set(variable, fact);
      this.pairTypes(variable.type, fact.type);
    }
  }

  private pairTypes(written: Term, own: Term): void {
    const [theirs, ours] = [written, own].map((type) => telescope(type));
    this.pairIndices(theirs.target, ours.target);
    if (theirs.binders.length === ours.binders.length)
      theirs.binders.forEach(({ domain }, at) => this.pairTypes(domain, ours.binders[at].domain));
  }

  private pairIndices(written: Term, own: Term): void {
    const [theirs, ours] = [written, own].map(rootOf);
    if (theirs.tag === Tag.Free) {
      const term = ours.tag === Tag.Free ? free(ours.head) : own;
      const fact = term.loose === 0 && !this.facts.has(theirs.head) ? this.search.facts.find(term) : undefined;
      if (fact) this.facts.set(theirs.head, fact);
    } else if (theirs.tag === Tag.Constant && ours.tag === Tag.Constant && theirs.args.length === ours.args.length) {
      theirs.args.forEach((arg, at) => this.pairIndices(arg, ours.args[at]));
    }
  }

  /** Lists the lemmas that may stand for the one of this call, the likeliest first. */
  private lemmasFor(atom: ConstantRoot): Lemma[] {
    const { library, allows } = this.search;
    const meant = atom.head === this.clause.head.head ? library.family : this.model.rename(atom.head);
    const named = [meant, atom.head].flatMap((family) => library.lemmaOf(family) ?? []);
    const others = explicitArgs(atom).flatMap((arg, at) => {
      const fact = this.facts.get(headOf(arg) as Variable);
      return (fact ? library.inputsOf(fact.rule.head.head) : [])
        .filter(
          ({ lemma, position }) =>
            position - lemma.family.implicit === at && this.modesOf(lemma.family) === this.modesOf(atom.head),
        )
        .map(({ lemma }) => ({ lemma, likeness: nameSimilarity(meant.name, lemma.family.name) }));
    });
    const alike = others.filter(({ likeness }) => likeness > 0).sort((one, other) => other.likeness - one.likeness);
    const lemmas = new Set([...named, ...alike.map(({ lemma }) => lemma)]);
    return [...lemmas]
      .filter((lemma) => allows(lemma.family) && library.fits(lemma))
      .slice(0, named.length + MAX_OTHER_LEMMAS);
  }

  private makeCall(premise: Term, lemma: Lemma, bound: number, departures: number): boolean {
    const { search, backward, made } = this;
    const { binders, target } = telescope(premise);
    const families = binders.map(({ domain }) => familyOf(domain));
    const callee = search.library.calleeUnder(lemma, families);
    if (callee === undefined || search.banned.has(callee)) return false;
    // A call that takes none of the facts that the model passes has nothing to do with the model.
    const meant = explicitArgs(target)
      .flatMap((arg) => visibleVariables(arg))
      .flatMap((each) => this.facts.get(each) ?? []);
    let plan: Plan | undefined;
    backward.moves.mode = 'facts';
    for (const demands of lemma.demands) {
      let call: OpenCall;
      const pose = (later: Goal[]): Goal[] => {
        call = new OpenCall(search.unifier, callee, 0);
        const goals = call.pose(demands, undefined, later);
        call.inputs.forEach((goal, slot) => goal && this.leadInput(goal, callee, slot, premise));
        return goals;
      };
      const isFaithful = (): boolean =>
        meant.length === 0 || call.inputs.some((goal) => goal?.facts().some((fact) => meant.includes(fact)));
      if (plan === undefined)
        backward.run(pose, bound, () => !call.isCircular && isFaithful() && (plan = made.planOf(call)) !== undefined);
    }
    const after = Math.max(-1, ...[...this.facts.values()].map((fact) => fact.after));
    const cost = Math.min(
      IMITATION.cost + IMITATION.costPerDeparture * (this.departures + departures),
      IMITATION.mostCost,
    );
    const values = plan && made.imitate(plan, cost, after, departures === 0);
    if (values === undefined) return false;
    const args = lemma.modes.map((_, position) => values[callee.slotOf(position)]);
    this.pairArguments(target, constant(lemma.family, args), 'output');
    backward.moves.forget();
    return true;
  }

  private leadInput(goal: Goal, callee: Callee, slot: number, premise: Term): void {
    const { position, members, shownAt } = callee.slots[slot];
    const { binders, target } = telescope(premise);
    const shown = shownAt && binders.at(shownAt.member);
    const term = shown
      ? conclusion(shown.domain).args.at(shownAt.index)
      : position < callee.family.implicit
        ? undefined
        : explicitArgs(target).at(position - callee.family.implicit);
    const families = binders.slice(0, shown && shownAt.member).map(({ domain }) => familyOf(domain));
    const spare = goal.hypotheses.slice(0, members.length);
    const around = families.map((family) => {
      const at = spare.findIndex(({ type }) => familyOf(type) === family);
      return at < 0 ? undefined : spare.splice(at, 1)[0];
    });
    goal.lead = term && this.leadOf(term, around, goal.hypotheses.slice(members.length));
  }

  private leadOf(written: Term, outer: Hypotheses, own: readonly Variable[]): Lead | undefined {
    const around = [...outer];
    const extra: Term[] = [];
    let term = whnf(written);
    for (const hypothesis of own) {
      if (term.tag !== Tag.Lambda) extra.push(free(hypothesis));
      else [term, around[around.length]] = [whnf(term.body), hypothesis];
    }
    if (!isRoot(term)) return undefined;
    const head = term.tag === Tag.Bound ? around[around.length - 1 - term.head] : term.head;
    const rule = term.tag === Tag.Constant ? term.head : undefined;
    const args = [...term.args.slice(rule?.implicit), ...extra];
    const costOf = (move: Move, { hypotheses }: Goal): number | undefined => {
      if (move.kind === 'hypothesis') return hypotheses[move.index] === head ? 0 : undefined;
      if (move.kind === 'fact') return this.facts.get(head as Variable) === move.fact ? 0 : undefined;
      if (move.kind === 'call' || rule === undefined) return undefined;
      if (move.rule === this.model.rename(rule)) return 0;
      return move.rule === rule
        ? IMITATION.sameRule
        : arityOf(move.rule) === args.length
          ? IMITATION.otherRule
          : undefined;
    };
    return {
      costOf,
      inner: (goal, move, fromEnd, subgoal) => {
        const isTaken =
          costOf(move, goal) !== undefined && (move.kind !== 'rule' || arityOf(move.rule) === args.length);
        const arg = isTaken && fromEnd <= args.length ? args[args.length - fromEnd] : undefined;
        return arg && this.leadOf(arg, around, subgoal.ownHypotheses);
      },
    };
  }
}
