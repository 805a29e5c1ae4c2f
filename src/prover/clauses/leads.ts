// A term of a like clause leads the search for its counterpart. Where the term is the result of a premise, the search
// may make that call again, so that the goal decides what the call's own inputs leave open.
import { asVariable, conclusion, familyOf, telescope, whnf } from '../../lf/normalise.js';
import { free, isRoot, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { argumentFamiliesOf } from '../../writing/terms.js';
import type { Renaming } from './analogy.js';
import type { Callee } from './callee.js';
import type { Counterparts } from './counterparts.js';
import type { Call } from './facts.js';
import type { CallMove, Costed, Goal, Lead, Move, Step } from './goal.js';
import type { SearchContext } from './moves.js';
import { IMITATION } from './weights.js';

/** For each binder around a term of the model, this has the hypothesis that stands for it. The innermost is last. */
type Hypotheses = readonly (Variable | undefined)[];

/** The premise returns a variable at this position. `order` sorts the variable's arguments as their binders stand. */
interface Source {
  readonly premise: Term;
  readonly position: number;
  readonly order: readonly number[];
}

interface Argument {
  readonly family: Constant;
  readonly term: Term;
}

export class Leads {
  /** The premise that each open call follows. */
  readonly premises = new WeakMap<Call, Term>();
  private readonly sources = new Map<Variable, Source>();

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

  leadOf(written: Term, outer: Hypotheses, own: readonly Variable[]): Lead | undefined {
    const around = [...outer];
    const extra: Term[] = [];
    let term = whnf(written);
    for (const hypothesis of own) {
      if (term.tag !== Tag.Lambda) extra.push(free(hypothesis));
      else [term, around[around.length]] = [whnf(term.body), hypothesis];
    }
    for (; term.tag === Tag.Lambda; term = whnf(term.body)) around.push(undefined);
    if (!isRoot(term)) return undefined;
    const head = term.tag === Tag.Bound ? around[around.length - 1 - term.head] : term.head;
    const rule = term.tag === Tag.Constant ? term.head : undefined;
    const variable = rule ? undefined : (head as Variable | undefined);
    const source = variable && this.sources.get(variable);
    const terms = [...term.args, ...extra];
    const again: Move[] = [];
    const args = (): Argument[] => {
      const families = variable ? telescope(variable.type).binders.map(({ domain }) => familyOf(domain)) : [];
      const order = source?.order ?? [];
      return terms
        .slice(0, families.length)
        .map((_, at) => ({ family: families[order[at] ?? at], term: terms[order[at] ?? at] }))
        .filter(({ term }) => term !== undefined);
    };
    const costOf = ({ move, cost }: Costed, { hypotheses }: Goal): number => {
      const aside = IMITATION.otherFact + IMITATION.usualShare * cost;
      if (move.kind === 'hypothesis') return hypotheses[move.index] === head ? 0 : aside;
      if (move.kind === 'fact') return variable && this.counterparts.facts.get(variable) === move.fact ? 0 : aside;
      if (move.kind !== 'rule' || rule === undefined) return cost + IMITATION.departure;
      if (move.rule === this.rename(rule)) return 0;
      if (move.rule === rule) return IMITATION.sameRule;
      return arityOf(move.rule) === arityOf(rule)
        ? IMITATION.otherRule + IMITATION.usualShare * cost
        : cost + IMITATION.departure / 2;
    };
    const choose = (goal: Goal, usual: readonly Costed[]): Costed[] => {
      const calls = source && !goal.demand && !goal.term ? this.callsFor(goal, source, args(), around) : [];
      again.push(...calls.map(({ move }) => move));
      return [...usual.map((each) => ({ move: each.move, cost: costOf(each, goal) })), ...calls];
    };
    const follow = (_: Goal, { move, instance, subgoals, inputs }: Step): void => {
      if (move.kind === 'call' && source && again.includes(move)) this.leadInputs(move.callee, inputs, source.premise);
      let leading: (Term | undefined)[] = [];
      if (move.kind === 'rule')
        leading = rule ? this.counterparts.positions(rule, move.rule).map((at) => terms[at]) : [];
      else {
        const theirs = args();
        const ours = instance.clause.binders.map(({ domain }) => familyOf(domain));
        const families = theirs.map(({ family }) => family);
        leading = this.counterparts.places(families, ours).map((place) => theirs[place]?.term);
      }
      subgoals.forEach((subgoal, slot) => {
        const arg = leading[slot];
        if (subgoal && arg) subgoal.lead = this.leadOf(arg, around, subgoal.ownHypotheses);
      });
    };
    return { choose, follow };
  }

  /** Lists the calls that follow the premise, and return the goal under the hypotheses that the model passes. */
  private callsFor(
    goal: Goal,
    { premise, position }: Source,
    args: readonly Argument[],
    around: Hypotheses,
  ): Costed<CallMove>[] {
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
      const spare = [...args];
      const hypotheses = telescope(callee.telescope.binders[slot].domain).binders.map(({ domain }) => {
        const at = spare.findIndex(({ family }) => family === familyOf(domain));
        const passed = at < 0 ? undefined : asVariable(spare.splice(at, 1)[0].term);
        return goal.hypotheses.indexOf(
          (typeof passed === 'number' ? around[around.length - 1 - passed] : passed) as Variable,
        );
      });
      const cost = IMITATION.callAgain + (rank < named ? 0 : IMITATION.otherLemma);
      return lemma.demands.map((demands) => ({
        move: { kind: 'call', lemma, callee, demands, slot, hypotheses } as const,
        cost,
      }));
    });
  }
}

function arityOf({ type, implicit }: Constant): number {
  return telescope(type).binders.length - implicit;
}
