// The moves that fit a goal are found once for each shape of goal. A move costs more the less likely it is.
import { candidatesAmong } from '../../lf/clause-index.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import type { Constant } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Callee } from './callee.js';
import type { Effort } from './effort.js';
import { satisfies, type Call, type Fact, type Facts } from './facts.js';
import type { CallMove, Costed, Goal, LemmaChoice, Move } from './goal.js';
import type { Lemma, LemmaArgument, Library } from './library.js';
import { agreement, Fingerprint, isUnknown, mix } from './patterns.js';
import type { Supplier } from './profile.js';
import { begin } from './steps.js';
import type { Odds } from './usage.js';
import { MOVE } from './weights.js';

/** All that the search of one case works with. */
export interface SearchContext {
  readonly library: Library;
  readonly odds: Odds;
  readonly unifier: Unifier;
  readonly facts: Facts;
  readonly effort: Effort;
  /** The calls and callees that led to a clause that the checks refused. */
  readonly banned: Set<Call | Callee>;
  /** Tells whether the clause may mention the constant. */
  allows(constant: Constant): boolean;
}

interface Fitting {
  readonly move: Move | LemmaChoice;
  readonly source: Supplier;
  /** A factor on the odds of the source. */
  readonly factor: number;
}

interface Shape {
  readonly moves: Fitting[];
  factsSeen: number;
  hasCalls: boolean;
}

/** What the search knows of a goal in one place. */
export interface Choices {
  /** The cheapest move is first. */
  readonly moves: Costed[];
  /** The share of the odds that is left, now that some lemmas have turned out not to fit. */
  share: number;
  readonly key: number;
  readonly isGround: boolean;
  /** The share of the goal's arguments that are unknown. */
  readonly vagueness: number;
  /** No solution costs this or less. */
  failedAt: number;
  /** The first move solved the goal within this cost. */
  solvedAt: number;
}

const MAX_ASSIGNMENTS = 4;

/** A conclusion that has the goal's own constants is likelier than one that would fit anything. */
export function specificity(agreeing: number): number {
  return 3 ** Math.min(agreeing - 1, 2);
}

function sourceOf(library: Library, lemma: Lemma): Supplier {
  return lemma.family === library.family ? 'induction' : lemma.family;
}

export class Moves {
  /**
   * `goals` allows every move, and `facts` every move but calls. The other two are the same for forward search, which
   * has no goal to say what a function should be applied to, and so applies it only to hypotheses.
   */
  mode: 'goals' | 'facts' | 'forward' | 'forward with calls' = 'goals';
  private readonly shapes = new Map<number, Shape>();
  private readonly choicesByKey = new Map<number, Choices>();

  constructor(private readonly search: SearchContext) {}

  get isForward(): boolean {
    return this.mode === 'forward' || this.mode === 'forward with calls';
  }

  private get mayCall(): boolean {
    return this.mode === 'goals' || this.mode === 'forward with calls';
  }

  /** Call after any change to the facts or to what is banned. */
  forget(): void {
    this.choicesByKey.clear();
  }

  fingerprint({ hypotheses, target, term }: Goal): Fingerprint {
    const print = new Fingerprint(this.search.unifier).add(target);
    for (const { type } of hypotheses) print.add(type);
    return term ? print.add(term) : print;
  }

  choices(goal: Goal): Choices {
    const usual = this.usualChoices(goal);
    const { lead } = goal;
    if (lead === undefined) return usual;
    const moves = lead.choose(goal, usual.moves);
    return { ...usual, moves: moves.sort((one, other) => one.cost - other.cost), failedAt: -1, solvedAt: -1 };
  }

  private usualChoices(goal: Goal): Choices {
    const { hash, unknowns } = this.fingerprint(goal);
    const { parent, position, demand, before, only, target } = goal;
    let key = mix(mix(mix(hash, parent?.hash ?? 0), position), Math.min(before, 1000) * 2 + Number(this.mayCall));
    if (goal.isInstance && this.isForward) key = mix(key, 2);
    if (demand)
      key = mix(
        key,
        demand === 'hypothesis' ? 1 : mix(demand.upper, demand.relation.charCodeAt(0) + demand.relation.length),
      );
    let choices = only ? undefined : this.choicesByKey.get(key);
    if (choices === undefined) {
      const vague = target.args.filter((arg) => isUnknown(this.search.unifier, arg)).length;
      const moves = only ? [{ move: { kind: 'fact', fact: only } as const, cost: 0 }] : this.ranked(goal, hash);
      const vagueness = vague / Math.max(target.args.length, 1);
      choices = { moves, share: 1, key: hash, isGround: unknowns.length === 0, vagueness, failedAt: -1, solvedAt: -1 };
      if (!only) this.choicesByKey.set(key, choices);
    }
    return choices;
  }

  private ranked(goal: Goal, hash: number): Choices['moves'] {
    const { odds, facts } = this.search;
    const { parent, position, target } = goal;
    const usable = this.shapeOf(goal, hash).moves.filter(({ move }) => this.isUsable(goal, move));
    const weights = usable.map(({ move, source, factor }) => {
      const absurdity = move.kind === 'lemma' && move.argument.lemma.absurdity;
      const isAbsurd = absurdity && facts.of(absurdity).length > 0;
      return factor * odds.ofSource(parent, position, target.head, source) + (isAbsurd ? MOVE.absurdity : 0);
    });
    const total = weights.reduce((sum, weight) => sum + weight, MOVE.doubt);
    return usable
      .map(({ move }, at) => ({ move, cost: MOVE.leastCost + Math.log(total / weights[at]) }))
      .sort((one, other) => one.cost - other.cost);
  }

  private isUsable({ demand, before, isInstance }: Goal, move: Move | LemmaChoice): boolean {
    const { banned } = this.search;
    if (demand === 'hypothesis' || (isInstance && this.isForward)) return move.kind === 'hypothesis';
    if (move.kind !== 'fact') return !demand && (move.kind !== 'lemma' || (this.mayCall && move.calls?.length !== 0));
    const { after, call, bounds } = move.fact;
    return (
      after < before && !(call && banned.has(call)) && (!demand || satisfies(bounds.get(demand.upper), demand.relation))
    );
  }

  private shapeOf(goal: Goal, hash: number): Shape {
    const { library, facts, unifier, allows } = this.search;
    const { target, hypotheses } = goal;
    let shape = this.shapes.get(hash);
    if (shape === undefined) {
      this.shapes.set(hash, (shape = { moves: [], factsSeen: 0, hasCalls: false }));
      for (const [index, { type }] of hypotheses.entries()) {
        if (familyOf(type) === target.head) this.offer(shape, goal, { kind: 'hypothesis', index }, 'parameter', 1);
      }
      for (const { proof, head } of candidatesAmong(library.rulesOf(target.head), target.args, unifier)) {
        const rule = proof.head as Constant;
        const isOtherTerm = goal.term && (rule.definition || agreement(unifier, proof, goal.term) < 0);
        const agreeing = isOtherTerm ? -1 : agreement(unifier, head, target);
        if (agreeing >= 0 && allows(rule)) this.offer(shape, goal, { kind: 'rule', rule }, rule, specificity(agreeing));
      }
    }
    const known = facts.of(target.head);
    while (shape.factsSeen < known.length) this.offerFact(shape, goal, known[shape.factsSeen++]);
    if (this.mayCall && !goal.demand && !shape.hasCalls) {
      shape.hasCalls = true;
      for (const argument of library.outputsOf(target.head)) this.offerLemma(shape, goal, argument);
    }
    return shape;
  }

  private offerFact(shape: Shape, goal: Goal, fact: Fact): void {
    const agreeing = agreement(this.search.unifier, fact.rule.head, goal.target);
    if (agreeing < 0) return;
    const share = fact.cost < 0 ? MOVE.factBonusShare : MOVE.factCostShare;
    const factor = 2 * specificity(agreeing) * Math.exp(-share * fact.cost) + MOVE.anyFact;
    this.offer(shape, goal, { kind: 'fact', fact }, fact.source, factor);
  }

  private offerLemma(shape: Shape, goal: Goal, argument: LemmaArgument): void {
    const { library, unifier, allows } = this.search;
    const { lemma, type } = argument;
    const agreeing = agreement(unifier, type, goal.target);
    if (agreeing < 0 || !allows(lemma.family) || !library.fits(lemma)) return;
    const factor = specificity(agreeing);
    shape.moves.push({ move: { kind: 'lemma', argument }, source: sourceOf(library, lemma), factor });
  }

  /** Lists the calls of the lemma that fit the goal, the cheapest first. */
  callsOf(goal: Goal, choice: LemmaChoice): readonly Costed<CallMove>[] {
    if (choice.calls) return choice.calls;
    const { library, odds } = this.search;
    const { lemma, position } = choice.argument;
    const families = goal.hypotheses.map((each) => familyOf(each.type));
    const found: Costed<CallMove>[] = [];
    for (const callee of new Set([...library.calleesOf(lemma, families), library.calleeUnder(lemma, families)])) {
      if (callee === undefined) continue;
      const slot = callee.slotOf(position);
      const familiarity = callee.blocks.length === 0 || odds.knowsContext(callee.key) ? 1 : MOVE.unfamiliarContext;
      const { members } = callee.slots[slot];
      for (const hypotheses of assignments(callee, slot, families)) {
        const passed = hypotheses.filter((index) => index >= 0);
        const lacking = members.filter((_, at) => hypotheses[at] < 0).length;
        const isPermuted = passed.some((index, at) => index < passed[at - 1]);
        const mismatch = Math.min(families.length - passed.length, 2) + 2 * lacking + Number(isPermuted);
        const cost = -Math.log(familiarity * MOVE.contextMismatch ** mismatch);
        const calls = lemma.demands.map(
          (demands) => ({ kind: 'call', lemma, callee, demands, slot, hypotheses }) as const,
        );
        if (this.fits(goal, calls[0])) found.push(...calls.map((move) => ({ move, cost })));
      }
    }
    return (choice.calls = found
      .sort((one, other) => one.cost - other.cost)
      .map(({ move, cost }, rank) => ({
        move,
        cost: cost + MOVE.perLogOfContexts * Math.log(1 + Math.floor(rank / lemma.demands.length)),
      })));
  }

  private offer(shape: Shape, goal: Goal, move: Move, source: Supplier, factor: number): void {
    if (this.fits(goal, move)) shape.moves.push({ move, source, factor });
  }

  private fits(goal: Goal, move: Move): boolean {
    const { unifier, effort } = this.search;
    const mark = unifier.mark();
    effort.count();
    const fits = begin(unifier, goal, move, 0) !== undefined;
    unifier.undo(mark);
    return fits;
  }
}

/** Lists the ways to pass hypotheses of these families to a result that is a function, with one for each block. */
function assignments(callee: Callee, slot: number, families: readonly Constant[]): number[][] {
  const { members } = callee.slots[slot];
  const { binders } = telescope(callee.telescope.binders[slot].domain);
  const found: number[][] = [];
  const extend = (chosen: readonly number[]): void => {
    if (found.length >= MAX_ASSIGNMENTS) return;
    if (chosen.length === binders.length) {
      const isUsed = (block: number): boolean =>
        members.some((member, at) => member.block === block && chosen[at] >= 0);
      if (callee.blocks.every((_, block) => isUsed(block))) found.push([...chosen]);
      return;
    }
    const family = familyOf(binders[chosen.length].domain);
    const spare = [...families.keys()].filter((index) => families[index] === family && !chosen.includes(index));
    for (const index of spare.length > 0 ? spare : [-1]) extend([...chosen, index]);
  };
  extend([]);
  return found;
}
