// An activation is a clause in use by the search machine. It takes short cuts that give the same solutions.
import { ClauseInstance, solution } from '../lf/clause.js';
import { asPi } from '../lf/normalise.js';
import { abstractOver } from '../lf/substitute.js';
import {
  constant,
  free,
  identitySpine,
  pi,
  Tag,
  type ConstantRoot,
  type FreeRoot,
  type Term,
  type Variable,
} from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { applyLazily } from './closure.js';
import { compile } from './compile.js';
import { isOutput, WANTED, type Plan, type Premise } from './plan.js';
import { USES_BEFORE_COMPILING } from './thresholds.js';

/** Under fewer parameters than this, terms are seldom deep enough for closures to pay. */
const DEEP_LEVEL = 12;
const NO_VALUES: Term[] = [];
const NO_TARGETS: readonly number[] = [];

/** Says which unknowns backtracking can lead back to. Only those need the trail, which keeps its entries alive. */
export interface Ages {
  /** What the next serial was when the newest choice point was made. */
  newestChoice: number;
  /** Backtracking leads to no unknown from this serial on. */
  unreachableFrom: number;
}

/** Results go into `destination`, mostly the values of a waiting activation, at the places `targets`. */
export interface Destination {
  destination: Term[];
  targets: readonly number[];
}

export class Activation extends ClauseInstance implements Destination {
  destination: Term[] = NO_VALUES;
  targets: readonly number[] = NO_TARGETS;
  private readonly firstSerial: number;

  constructor(
    readonly plan: Plan,
    unifier: Unifier,
    level: number,
    private readonly ages: Ages,
  ) {
    super(plan.rule, unifier, level);
    this.firstSerial = unifier.nextSerial++;
    if (plan.code === undefined && ++plan.rule.uses >= USES_BEFORE_COMPILING) plan.code = compile(plan);
  }

  protected get takesShortCuts(): boolean {
    return true;
  }

  /** Unifies the head with a goal's inputs. The caller wakes constraints afterwards. */
  matchHead(args: readonly Term[]): boolean {
    const { code, outputs, rule } = this.plan;
    if (code) return code.match(args, this, this.unifier);
    const templates = rule.head.args;
    for (let at = 0; at < args.length; at++)
      if (!isOutput(outputs, at) && !this.match(templates[at], args[at])) return false;
    return true;
  }

  /** Returns the premise in a slot, with the solutions found so far put in. */
  premise(slot: number): Term {
    const { code } = this.plan;
    return code ? code.premises[slot](this) : this.current(this.clause.binders[slot].domain, slot);
  }

  /** Works as `premise` does, with `WANTED` for each output, whatever an earlier solution left in its slot. */
  call({ slot, targets }: Premise): Term {
    for (let i = 0; i < targets.length; i++) this.values[targets[i]] = WANTED;
    return this.premise(slot);
  }

  /** Puts unknowns into a goal that `call` has made, which turns out to need them. */
  withUnknowns(goal: ConstantRoot, { outputs, targets, isTail }: Premise): ConstantRoot {
    const args = goal.args.slice();
    for (let at = 0, next = 0; next < targets.length; at++) {
      if (!isOutput(outputs, at)) continue;
      const target = targets[next++];
      args[at] = this.values[target] = free(this.unknownAt(target));
    }
    if (isTail) this.finish();
    return constant(goal.head, args);
  }

  /** Tells `callee` where the outputs of a premise go. Those of a tail call go straight to whoever waits for the results. */
  delegate({ targets, isTail }: Premise, callee: Destination): void {
    const passesOn = isTail && this.plan.outputs !== 0;
    callee.destination = passesOn ? this.destination : this.values;
    callee.targets = passesOn ? this.targets : targets;
    if (isTail) this.release();
  }

  /** Returns the results. */
  finish(): true {
    const { destination, targets, plan } = this;
    if (plan.code) plan.code.results(this, destination, targets);
    else for (let i = 0; i < plan.results.length; i++) destination[targets[i]] = this.current(plan.results[i]);
    this.release();
    return true;
  }

  /** Drops the outputs of the premises. V8 keeps whatever an old activation points to, even once that is dead. */
  private release(): void {
    if (this.firstSerial < this.ages.newestChoice) return;
    const { targets } = this.plan;
    for (let i = 0; i < targets.length; i++) this.values[targets[i]] = WANTED;
  }

  /** A slot stays filled after backtracking, so a choice point that holds this activation leads to the unknown too. */
  protected override unknownAt(slot: number): Variable {
    const unknown = super.unknownAt(slot);
    if (this.firstSerial < this.ages.newestChoice) this.ages.unreachableFrom = this.unifier.nextSerial;
    return unknown;
  }

  /** An unknown takes a definition as it takes any other constant, folded. */
  override match(template: Term, term: Term): boolean {
    if (template.tag === Tag.Constant && template.head.rigidHead !== undefined && !template.head.isRigid) {
      term = solution(term);
      if (term.tag === Tag.Free && term.head.flexible && term.args.length === 0 && term.head.level >= this.level)
        return this.assign(template, term);
    }
    return super.match(template, term);
  }

  protected override assign(template: ConstantRoot, flexible: FreeRoot): boolean {
    const { head: unknown, args } = flexible;
    if (unknown.level < this.level) {
      const canNarrow = this.takesShortCuts && this.hasOnlyNewVariables(template) && isRisingPattern(flexible);
      if (canNarrow) return this.assignNarrow(template, flexible);
    } else if (args.length === 0 && !template.open && this.hasOnlyGroundValues()) {
      // The solution is made of ground terms and new unknowns, so it needs no occurs check.
      this.unifier.bind(unknown, this.build(template));
      return true;
    }
    return super.assign(template, flexible);
  }

  protected override apply(value: Term, args: readonly Term[]): Term {
    const isDeep = this.level >= DEEP_LEVEL && args.every(({ loose }) => loose === 0);
    return isDeep ? applyLazily(value, args) : super.apply(value, args);
  }

  private hasOnlyGroundValues(): boolean {
    const { values } = this;
    for (let slot = 0; slot < values.length; slot++) if (values[slot]?.open) return false;
    return true;
  }

  /**
   * To solve `U x y = c A B` for new A and B, unification would make them here, and then narrow each to what U can
   * see. This makes the narrow ones at once.
   */
  private assignNarrow(template: ConstantRoot, { head: unknown, args }: FreeRoot): true {
    const { values, unifier } = this;
    const spine = identitySpine(args.length);
    const parts = template.args.slice();
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (part.tag !== Tag.Bound) continue;
      const slot = values.length - 1 - part.head;
      const { domain } = this.clause.binders[slot];
      const type = args.length === 0 ? domain : withTarget(unknown.type, args.length, domain);
      const narrow = unifier.unknown(type, unknown.level);
      parts[i] = free(narrow, spine);
      values[slot] = args.length === 0 ? parts[i] : free(narrow, args);
    }
    unifier.bind(unknown, abstractOver(args.length, constant(template.head, parts)));
    return true;
  }

  /** Tells whether each argument is ground, or is a variable of ground type that occurs here for the first time. */
  private hasOnlyNewVariables({ args }: ConstantRoot): boolean {
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (isGround(arg)) continue;
      if (arg.tag !== Tag.Bound || arg.args.length > 0) return false;
      const slot = this.values.length - 1 - arg.head;
      if (this.values[slot] !== undefined || !isGround(this.clause.binders[slot].domain)) return false;
      for (let j = 0; j < i; j++) if (args[j].loose === arg.loose) return false;
    }
    return true;
  }
}

function isGround({ loose, open }: Term): boolean {
  return loose === 0 && !open;
}

/** Unification raises over parameters in the order of their levels, so only that order gives the same result. */
function isRisingPattern({ head, args }: FreeRoot): boolean {
  let { level } = head;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.tag !== Tag.Free || arg.head.flexible || arg.args.length > 0 || arg.head.level <= level) return false;
    level = arg.head.level;
  }
  return true;
}

/** Puts the ground type `target` under the first `count` binders of `type`. Returns `type` if that changes nothing. */
function withTarget(type: Term, count: number, target: Term): Term {
  if (count === 0) return target;
  const { name, domain, body } = asPi(type);
  const inner = withTarget(body, count - 1, target);
  return inner === body ? type : pi(name, domain, inner, true);
}
