// An argument that is a new variable can fail no equation, so it needs no unknown: the rule that takes the goal returns
// its value. A plan says which arguments those are, for one way of calling a rule. No `%mode` is needed, or trusted.
import { Clause, type ClauseInstance } from '../lf/clause.js';
import { familyOf } from '../lf/normalise.js';
import type { Rule } from '../lf/rule.js';
import { sameElements } from '../lf/tables.js';
import { bound, free, isRoot, Tag, TYPE, Variable, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';

/** A set of argument positions, as bits. */
export type Outputs = number;
const MAX_POSITIONS = 30;
/** Targets that leave each output in its own place. */
export const IN_ORDER = Array.from({ length: MAX_POSITIONS }, (_, at) => at);

/** Stands in a goal for each output. To an index it is an unknown, but nothing is ever unified with it. */
export const WANTED = free(new Variable(true, 0, 0, TYPE, undefined, 0));

export interface Premise {
  readonly slot: number;
  readonly outputs: Outputs;
  /** The slots that take the outputs, in order. */
  readonly targets: readonly number[];
  /** The rule has nothing to do after the premise, whose outputs are the rule's own results. */
  readonly isTail: boolean;
  /** The premise is an atom, and each variable in its inputs has a value by then. */
  readonly isDirect: boolean;
  /** In a premise with hypotheses, each of these arguments is a new variable, applied to all of the parameters. */
  readonly functions: Outputs;
}

/** A plan as compile.ts turns it into JavaScript. */
export interface Code {
  /** Does what `matchAll` does for the inputs of the head. */
  match(args: readonly Term[], use: ClauseInstance, unifier: Unifier): boolean;
  /** Each does what `current` does for the premise in its slot. */
  readonly premises: readonly ((use: ClauseInstance) => Term)[];
  results(use: ClauseInstance, destination: Term[], targets: readonly number[]): void;
}

export class Plan {
  /** The arguments of the head that are returned, in order. */
  readonly results: readonly Term[];
  /** False if the head must be unified with unknowns after all. */
  readonly canReturn: boolean;
  readonly premises: readonly Premise[];
  readonly isDirect: boolean;
  /** The slots that take the outputs of all the premises. */
  readonly targets: readonly number[];
  /** Null if the rule is not to be compiled. An assumption seldom lasts long enough for that to pay. */
  code: Code | null | undefined;

  constructor(
    readonly rule: Rule,
    readonly outputs: Outputs,
    /** The rule's plan for some other outputs. */
    readonly other: Plan | undefined,
  ) {
    const { head, binders } = rule;
    this.code = rule.proof.tag === Tag.Constant ? undefined : null;
    this.results = head.args.filter((_, at) => isOutput(outputs, at));
    const met = new Array<number>(binders.length).fill(0);
    head.args.forEach((arg, at) => isOutput(outputs, at) || meet(arg, binders.length, met));
    // A domain orders its unknowns by age, and works out an operator when the head is unified.
    const isLate = (slot: number): boolean => met[slot] === 0 && isOfDomain(rule, slot);
    this.canReturn = outputs === 0 || !(this.results.some(hasOperator) || rule.slots.some(isLate));
    const filled = met.slice();
    // The type of an unknown is worked out once, so it must not depend on a slot that backtracking fills again.
    binders.forEach(({ domain, dependent }, slot) => dependent && meet(domain, slot, met));
    this.premises = rule.premises.map((slot) => this.premise(slot, met, filled));
    this.isDirect = this.premises.every(({ isDirect }) => isDirect);
    this.targets = this.premises.flatMap(({ targets }) => targets);
  }

  /** `met` and `filled` count the occurrences of each slot so far, with and without those in types. */
  private premise(slot: number, met: number[], filled: number[]): Premise {
    const { rule, results } = this;
    const { domain } = rule.binders[slot];
    meet(domain, slot, met);
    let outputs = 0;
    const targets: number[] = [];
    (domain.tag === Tag.Constant ? domain.args.slice(0, MAX_POSITIONS) : []).forEach((arg, at) => {
      const target = slotOf(arg, slot);
      if (target === undefined || met[target] > 1 || isOfDomain(rule, target)) return;
      outputs |= 1 << at;
      targets.push(target);
    });
    const passesOn =
      results.length === targets.length &&
      results.every((each, at) => slotOf(each, rule.binders.length) === targets[at]);
    const isTail = slot === rule.premises.at(-1) && (results.length === 0 || passesOn);
    const isDirect =
      domain.tag === Tag.Constant && slotsIn(domain, slot).every((each) => filled[each] > 0 || targets.includes(each));
    meet(domain, slot, filled);
    return { slot, outputs, targets, isTail, isDirect, functions: this.functionsIn(domain, slot, met) };
  }

  private functionsIn(premise: Term, slot: number, met: readonly number[]): Outputs {
    if (premise.tag !== Tag.Pi) return 0;
    const { binders, head } = new Clause(premise);
    const parameters = binders.flatMap(({ dependent }, at) => (dependent ? bound(binders.length - 1 - at) : []));
    let functions = 0;
    head.args.slice(0, MAX_POSITIONS).forEach((arg, at) => {
      if (arg.tag !== Tag.Bound || arg.head < binders.length || !sameElements(arg.args, parameters)) return;
      const target = slot - 1 - (arg.head - binders.length);
      if (met[target] === 1 && !isOfDomain(this.rule, target)) functions |= 1 << at;
    });
    return functions;
  }
}

export function planOf(rule: Rule, outputs: Outputs): Plan {
  let plan = rule.plans as Plan | undefined;
  while (plan !== undefined && plan.outputs !== outputs) plan = plan.other;
  return plan ?? (rule.plans = new Plan(rule, outputs, rule.plans as Plan | undefined));
}

export function isOutput(outputs: Outputs, position: number): boolean {
  return position < MAX_POSITIONS && (outputs & (1 << position)) !== 0;
}

/** Returns the slot of a bare variable that lies under the first `count` binders. */
export function slotOf(template: Term, count: number): number | undefined {
  return template.tag === Tag.Bound && template.args.length === 0 ? count - 1 - template.head : undefined;
}

/** Lists the slot of each occurrence of a variable in a template that lies under the first `count` binders. */
export function slotsIn(template: Term, count: number, slots: number[] = [], depth = 0): number[] {
  if (template.loose <= depth) return slots;
  if (template.tag === Tag.Pi) slotsIn(template.domain, count, slots, depth);
  if (!isRoot(template)) return slotsIn(template.body, count, slots, depth + 1);
  if (template.tag === Tag.Bound && template.head >= depth) slots.push(count - 1 - (template.head - depth));
  for (const arg of template.args) slotsIn(arg, count, slots, depth);
  return slots;
}

function meet(template: Term, count: number, met: number[]): void {
  for (const slot of slotsIn(template, count)) met[slot]++;
}

export function isOfDomain({ binders }: Rule, slot: number): boolean {
  return binders[slot].dependent && familyOf(binders[slot].domain).solver !== undefined;
}

function hasOperator(template: Term): boolean {
  if (template.loose === 0) return false;
  if (!isRoot(template)) return hasOperator(template.body);
  return (template.tag === Tag.Constant && template.head.interpreter !== undefined) || template.args.some(hasOperator);
}
