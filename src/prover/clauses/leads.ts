// A term of a like clause leads the search for its counterpart. Where the term is the result of a premise, the search
// may make that call again, so that the goal decides what the call's own inputs leave open.
import { asVariable, conclusion, familyOf, telescope, whnf } from '../../lf/normalise.js';
import { Constant, free, isRoot, Tag, Variable, type Term } from '../../lf/term.js';
import { argumentFamiliesOf } from '../../writing/terms.js';
import type { Renaming } from './analogy.js';
import type { Callee } from './callee.js';
import { arityOf, type Counterparts } from './counterparts.js';
import type { Call } from './facts.js';
import type { CallMove, Costed, Goal, Lead, Move, Step } from './goal.js';
import type { SearchContext } from './moves.js';
import { IMITATION } from './weights.js';

/** The hypothesis that stands for each binder around a term of the model. The innermost is last. */
type Hypotheses = readonly (Variable | undefined)[];

/** The premise returns a variable at this position. `order` sorts the variable's arguments as their binders stand. */
interface Source {
  readonly premise: Term;
  readonly position: number;
  readonly order: readonly number[];
}

/** A term of the model, as its head and what that is applied to. A bound variable is its hypothesis, if it has one. */
interface Place {
  readonly head: Constant | Variable | undefined;
  readonly terms: readonly Term[];
  readonly around: Hypotheses;
}

interface Argument {
  readonly family: Constant;
  readonly term: Term;
}

export class Leads {
  /** The premise that each open call follows. */
  readonly premises = new WeakMap<Call, Term>();
  /** The premise that each move follows, if the move makes one of the model's calls again. */
  private readonly followed = new WeakMap<Move, Term>();
  private readonly sources = new Map<Place['head'], Source>();

  constructor(
    private readonly search: SearchContext,
    private readonly counterparts: Counterparts,
    private readonly rename: Renaming,
  ) {}

  /** From now on, the results of the premise may be asked for. */
  pass(premise: Term): void {
    const { head, args } = conclusion(premise);
    const modes = this.search.library.context.theory.modes.get(head) ?? [];
    args.forEach((arg, position) => {
      while (!isRoot(arg)) arg = arg.body;
      if (modes[position] === 'input' || arg.tag !== Tag.Free || this.sources.has(arg.head)) return;
      const indices = arg.args.map((each) => Number(asVariable(each)));
      const order = [...indices.keys()].sort((one, other) => indices[other] - indices[one]);
      this.sources.set(arg.head, { premise, position, order });
    });
  }

  /** Leads the inputs of a call that follows the premise. */
  leadInputs(callee: Callee, inputs: readonly (Goal | undefined)[], premise: Term): void {
    const { binders, target } = telescope(premise);
    const positions = this.counterparts.positions(target.head, callee.family);
    inputs.forEach((goal, slot) => {
      if (goal === undefined) return;
      const { position, members, shownAt } = callee.slots[slot];
      const shown = shownAt && binders.at(shownAt.member);
      const term: Term | undefined = shown
        ? conclusion(shown.domain).args.at(shownAt.index)
        : target.args[positions[position]];
      const spare = goal.hypotheses.slice(0, members.length);
      const around = binders.slice(0, shown && shownAt.member).map(({ domain }) => {
        const at = spare.findIndex(({ type }) => familyOf(type) === familyOf(domain));
        return at < 0 ? undefined : spare.splice(at, 1)[0];
      });
      goal.lead = term && this.leadOf(term, around, goal.hypotheses.slice(members.length));
      this.premises.set(goal.call as Call, premise);
    });
  }

  /** `outer` stand for the binders around the term, and `own` for those of the function that it is. */
  leadOf(written: Term, outer: Hypotheses, own: readonly Variable[]): Lead | undefined {
    const around = [...outer];
    const extra: Term[] = [];
    let term = whnf(written);
    for (const hypothesis of own) {
      if (term.tag === Tag.Lambda) {
        around.push(hypothesis);
        term = whnf(term.body);
      } else extra.push(free(hypothesis));
    }
    for (; term.tag === Tag.Lambda; term = whnf(term.body)) around.push(undefined);
    if (!isRoot(term)) return undefined;
    const head = term.tag === Tag.Bound ? around[around.length - 1 - term.head] : term.head;
    const place = { head, terms: [...term.args, ...extra], around };
    return { choose: (goal, usual) => this.choose(place, goal, usual), follow: (step) => this.follow(place, step) };
  }

  private choose(place: Place, goal: Goal, usual: readonly Costed[]): Costed[] {
    const source = this.sources.get(place.head);
    const calls = source && !goal.demand && !goal.term ? this.callsFor(goal, source, place) : [];
    return [...usual.map((each) => ({ move: each.move, cost: this.costOf(place, goal, each) })), ...calls];
  }

  private costOf({ head }: Place, { hypotheses }: Goal, { move, cost }: Costed): number {
    const aside = IMITATION.otherFact + IMITATION.usualShare * cost;
    if (move.kind === 'hypothesis') return hypotheses[move.index] === head ? 0 : aside;
    if (move.kind === 'fact') return this.counterparts.facts.get(head as Variable) === move.fact ? 0 : aside;
    if (move.kind !== 'rule' || !(head instanceof Constant)) return cost + IMITATION.departure;
    if (move.rule === this.rename(head)) return 0;
    if (move.rule === head) return IMITATION.sameRule;
    return arityOf(move.rule) === arityOf(head)
      ? IMITATION.otherRule + IMITATION.usualShare * cost
      : cost + IMITATION.departure / 2;
  }

  private follow(place: Place, { move, instance, subgoals, inputs }: Step): void {
    const { head, terms, around } = place;
    const premise = this.followed.get(move);
    if (premise && move.kind === 'call') this.leadInputs(move.callee, inputs, premise);
    let leading: (Term | undefined)[] = [];
    if (move.kind !== 'rule') {
      const args = this.argumentsAt(place);
      const ours = instance.clause.binders.map(({ domain }) => familyOf(domain));
      const theirs = args.map(({ family }) => family);
      leading = this.counterparts.places(theirs, ours).map((at) => args[at]?.term);
    } else if (head instanceof Constant) leading = this.counterparts.positions(head, move.rule).map((at) => terms[at]);
    subgoals.forEach((subgoal, slot) => {
      const term = leading[slot];
      if (subgoal && term) subgoal.lead = this.leadOf(term, around, subgoal.ownHypotheses);
    });
  }

  /** Lists what a variable is applied to. For a result, the order is that of the binders of its premise. */
  private argumentsAt({ head, terms }: Place): Argument[] {
    const binders = head instanceof Variable ? telescope(head.type).binders : [];
    const order = this.sources.get(head)?.order ?? [];
    return binders
      .map((_, at) => order[at] ?? at)
      .flatMap((at) => (at < terms.length ? { family: familyOf(binders[at].domain), term: terms[at] } : []));
  }

  /** Lists the calls that follow the premise, and return the goal under the hypotheses that the model passes. */
  private callsFor(goal: Goal, { premise, position }: Source, place: Place): Costed<CallMove>[] {
    const { around } = place;
    const { library, banned } = this.search;
    const { binders, target } = telescope(premise);
    const { lemmas, named } = this.counterparts.lemmasFor(conclusion(premise));
    return lemmas.flatMap((lemma, rank) => {
      const own = this.counterparts.positions(target.head, lemma.family).indexOf(position);
      if (own < 0 || argumentFamiliesOf(lemma.family)[own] !== goal.target.head) return [];
      const callee = library.calleeUnder(
        lemma,
        binders.map(({ domain }) => familyOf(domain)),
      );
      if (callee === undefined || banned.has(callee)) return [];
      const slot = callee.slotOf(own);
      const spare = this.argumentsAt(place);
      const hypotheses = telescope(callee.telescope.binders[slot].domain).binders.map(({ domain }) => {
        const at = spare.findIndex(({ family }) => family === familyOf(domain));
        const passed = at < 0 ? undefined : asVariable(spare.splice(at, 1)[0].term);
        return goal.hypotheses.indexOf(
          (typeof passed === 'number' ? around[around.length - 1 - passed] : passed) as Variable,
        );
      });
      const cost = IMITATION.callAgain + (rank < named ? 0 : IMITATION.otherLemma);
      return lemma.demands.map((demands) => {
        const move: CallMove = { kind: 'call', lemma, callee, demands, slot, hypotheses };
        this.followed.set(move, premise);
        return { move, cost };
      });
    });
  }
}
