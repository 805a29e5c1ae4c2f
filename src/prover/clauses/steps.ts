// Making a move unifies its conclusion with the goal, and leaves new goals.
import type { Theory } from '../../judgments/theory.js';
import { Clause, ClauseInstance } from '../../lf/clause.js';
import { dependsOn, familyOf, forEachVariable, isJudgment } from '../../lf/normalise.js';
import { ruleOf } from '../../lf/rule.js';
import { apply, functionBody } from '../../lf/substitute.js';
import { constant, free, Variable, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Demand } from '../demands.js';
import type { Callee } from './callee.js';
import type { Call } from './facts.js';
import { Goal, valuesOf, type CallMove, type Move } from './goal.js';
import { isUnknown, mix } from './patterns.js';

/** A call in the making has unknowns for its inputs, and parameters for its results. */
export class OpenCall implements Call {
  readonly instance: ClauseInstance;
  readonly results: Variable[] = [];
  /** Indexed by the slot. */
  readonly inputs: (Goal | undefined)[] = [];

  /** Calls that are open together differ in `serial`. */
  constructor(
    unifier: Unifier,
    readonly callee: Callee,
    serial: number,
  ) {
    const instance = (this.instance = new ClauseInstance(callee.telescope, unifier, 0));
    callee.slots.forEach(({ isOutput, isIndex }, slot) => {
      if (!isOutput) return void (isIndex && instance.valueAt(slot));
      const result = new Variable(false, 0, mix(mix(callee.key, serial), slot), undefined, instance, slot);
      this.results.push(result);
      instance.values[slot] = free(result);
    });
  }

  /** Tells whether unification has made an input depend on a result. */
  get isCircular(): boolean {
    let isCircular = false;
    this.callee.slots.forEach(({ isOutput, isIndex }, slot) => {
      if (isIndex && !isOutput)
        forEachVariable(this.instance.values[slot], (each) => (isCircular ||= this.results.includes(each)));
    });
    return isCircular;
  }

  /** Tells whether the call is under a block that none of its inputs has a use for. */
  get hasIdleBlock(): boolean {
    const { blocks, slots } = this.callee;
    if (blocks.length === 0) return false;
    const idle = new Set(blocks.keys());
    this.values().forEach((value, slot) => {
      const { isOutput, position, members } = slots[slot];
      if (isOutput || position < 0) return;
      const body = members.reduce(functionBody, value);
      members.forEach(({ block }, at) => dependsOn(body, members.length - 1 - at) && idle.delete(block));
    });
    return idle.size > 0;
  }

  values(): Term[] {
    return valuesOf(this.instance, this.inputs);
  }

  /** Sets a goal for each input. Those that unification may yet solve are added to `later`. */
  pose(demands: readonly Demand[], above: Goal | undefined, later: Goal[]): Goal[] {
    const { callee, instance } = this;
    const goals: Goal[] = [];
    callee.slots.forEach(({ isOutput, isIndex, position }, slot) => {
      if (isOutput) return;
      const demand = demands.find(({ lower }) => lower === position);
      const term = isIndex ? instance.valueAt(slot) : undefined;
      const goal = new Goal(instance.typeAt(slot), above, {
        term,
        parent: callee.family,
        position,
        demand,
        call: this,
      });
      const isEvidence = isJudgment(goal.target.head) && position >= callee.family.implicit;
      (isIndex && !demand && !isEvidence ? later : goals).push((this.inputs[slot] = goal));
    });
    return goals;
  }
}

interface Begun {
  readonly head: Term;
  readonly instance: ClauseInstance;
  readonly call: OpenCall | undefined;
}

/** The caller wakes the constraints, and unwinds the trail. */
export function begin(unifier: Unifier, goal: Goal, move: Move, serial: number): Begun | undefined {
  const { hypotheses, target, term } = goal;
  let head: Term;
  let clause: Clause;
  let call: OpenCall | undefined;
  if (move.kind === 'rule') [head, clause] = [constant(move.rule), ruleOf(move.rule)];
  else if (move.kind === 'fact') [head, clause] = [move.fact.term, move.fact.rule];
  else if (move.kind === 'hypothesis')
    [head, clause] = [free(hypotheses[move.index]), new Clause(hypotheses[move.index].type)];
  else {
    call = new OpenCall(unifier, move.callee, serial);
    [head, clause] = [call.instance.values[move.slot], new Clause(call.instance.typeAt(move.slot))];
  }
  const instance = new ClauseInstance(clause, unifier, hypotheses.length);
  if (move.kind === 'call' && !passHypotheses(unifier, instance, move, hypotheses)) return undefined;
  const fits =
    clause.head.head === target.head
      ? instance.matchAll(clause.head.args, target.args)
      : unifier.equate(instance.build(clause.head), target);
  return fits && !call?.isCircular && (!term || unifier.equate(term, apply(head, instance.allValues())))
    ? { head, instance, call }
    : undefined;
}

function passHypotheses(
  unifier: Unifier,
  instance: ClauseInstance,
  move: CallMove,
  given: readonly Variable[],
): boolean {
  return move.hypotheses.every((index, slot) => {
    if (index < 0 || slot >= instance.values.length) return true;
    instance.values[slot] = free(given[index]);
    return unifier.equate(instance.typeAt(slot), given[index].type);
  });
}

/** Records the step in the goal, and returns the goals that it leaves. Those that can wait are added to `later`. */
export function subgoalsOf(
  theory: Theory,
  unifier: Unifier,
  goal: Goal,
  move: Move,
  begun: Begun,
  later: Goal[],
  isForward: boolean,
): Goal[] {
  const { head, instance, call } = begun;
  const { binders } = instance.clause;
  const goals = call && move.kind === 'call' ? call.pose(move.demands, goal, later) : [];
  const subgoals: (Goal | undefined)[] = [];
  for (let slot = 0; slot < binders.length; slot++) {
    if (move.kind === 'call' && move.hypotheses[slot] >= 0) continue;
    const { dependent, domain } = binders[slot];
    // A function stays as small as it was only if it is applied to hypotheses, or to what cannot hold a measure.
    const isMeasured =
      goal.demand !== undefined && theory.subordination.isAtOrBelow(goal.target.head, familyOf(domain));
    const term = dependent || goal.term ? instance.valueAt(slot) : undefined;
    if (term && !isMeasured && !isUnknown(unifier, term)) continue;
    const options = { term, position: slot, demand: isMeasured ? ('hypothesis' as const) : undefined };
    const subgoal = new Goal(
      instance.typeAt(slot),
      goal,
      move.kind === 'rule' ? { ...options, parent: move.rule } : options,
    );
    subgoal.isInstance = dependent && move.kind !== 'rule';
    subgoals[slot] = subgoal;
  }
  goal.step = { move, head, instance, subgoals, inputs: call?.inputs ?? [] };
  goal.lead?.follow(goal.step);
  subgoals.forEach((subgoal, slot) => {
    if (subgoal === undefined) return;
    const isAtHand =
      subgoal.isInstance &&
      !isForward &&
      (subgoal.lead !== undefined || goal.hypotheses.some(({ type }) => familyOf(type) === subgoal.target.head));
    (binders[slot].dependent && !subgoal.demand && !isAtHand ? later : goals).push(subgoal);
  });
  return goals;
}
