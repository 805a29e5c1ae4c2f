// The steps that every certificate is made of. Each goes through the kernel's own cases, so that the variables have the
// numbers that the kernel will give them, and leaves the case as it found it. Undefined means that no proof was found.
import { Case, type Setting } from '../../kernel/cases.js';
import type { Claim } from '../../kernel/claim.js';
import { Heights, type Inequality } from '../../kernel/height.js';
import type { Inclusion, Proof, Reason } from '../../kernel/input.js';
import { compareAt, inequalityOf, withPromises, type Fact, type Measure, type Use } from '../../kernel/measure.js';
import { familyOf, NONE, type Instance, type Telescope, type Term, type Variable } from '../../kernel/term.js';
import { encode } from './encode.js';
import { findInstances } from './instances.js';

/** The claims that are being proved together, with their measures. */
export type Group = ReadonlyMap<Claim, Measure>;

/** A call that may be made. The inputs lie under the hypotheses. */
export interface Appeal {
  readonly callee: Claim;
  readonly hypotheses: Telescope;
  readonly inputs: readonly Term[];
}

/** Gives the calls whose promises may help, one at a time, since each may need a certificate of its own. */
export type Appeals = readonly (() => Appeal | undefined)[];

/** The search gives up after so many dead ends. A proof that has passed the checks meets few or none. */
const MAX_DEAD_ENDS = 300;

export class Steps {
  readonly case: Case;
  readonly inclusions: Inclusion[] = [];
  /** Says what the first dead end was. */
  obstacle: string | undefined = undefined;
  /** So many splits have been tried that no pattern asked for. */
  blindSplits = 0;
  private facts: readonly Fact[] = NONE;
  private readonly reachable = new Map<Claim, boolean>();
  private deadEnds = 0;

  constructor(
    readonly setting: Setting,
    readonly claim: Claim,
    private readonly group: Group,
  ) {
    this.case = new Case(setting, claim);
  }

  get isHopeless(): boolean {
    return this.deadEnds > MAX_DEAD_ENDS;
  }

  fail(obstacle: string): undefined {
    this.obstacle ??= obstacle;
    this.deadEnds++;
    return undefined;
  }

  /** `prove` is called in each case. */
  split(variable: Variable, prove: () => Proof | undefined): Proof | undefined {
    if (familyOf(variable.type).isDomain) return undefined;
    const cases: Proof[] = [];
    const mark = this.case.mark();
    for (const beginning of this.case.beginningsOf(variable)) {
      const proof = this.case.begin(variable, beginning) ? (this.cycle() ?? prove()) : null;
      this.case.undo(mark);
      if (proof === undefined) return undefined;
      if (proof !== null) cases.push(proof);
    }
    return { step: 'split', variable: variable.number, cases };
  }

  /** Tells whether every context of this claim's world is one of the callee's. */
  reaches(callee: Claim): boolean {
    let isReachable = this.reachable.get(callee);
    if (isReachable === undefined) this.reachable.set(callee, (isReachable = this.include(callee)));
    return isReachable;
  }

  /** Makes the call, if the callee's world and the measure allow it, and otherwise goes on with `instead`. */
  call(
    appeal: Appeal,
    helps: () => Appeals,
    next: (values: readonly Term[]) => Proof | undefined,
    instead: (obstacle: string) => Proof | undefined = (obstacle) => this.fail(obstacle),
  ): Proof | undefined {
    const { callee, hypotheses, inputs } = appeal;
    const positions = hypotheses.map((_, at) => at);
    const instances = this.reaches(callee) && findInstances(this.case, callee, hypotheses, positions);
    if (!instances) return instead(`a call of ${callee.family.name} is outside its world`);
    const make = (descent: Reason | undefined): Proof | undefined => {
      const mark = this.case.mark();
      const values = this.case.receive(callee, hypotheses, inputs);
      const goOn = (): Proof | undefined => (callee.equations.length > 0 && this.cycle()) || next(values as Term[]);
      const proof = values && this.knowing(withPromises(this.facts, { claim: callee, hypotheses, values }), goOn);
      this.case.undo(mark);
      if (values !== undefined && proof === undefined) return undefined;
      return {
        step: 'call',
        claim: callee.id,
        hypotheses: encode(hypotheses),
        instances,
        inputs: encode(inputs),
        descent,
        next: proof,
      };
    };
    if (!this.group.has(callee)) return make(undefined);
    const stop = (): Proof | undefined => instead(`a call of ${callee.family.name} is not smaller`);
    return this.justify(() => this.descent(appeal), helps, make, stop);
  }

  /** Ends the proof with these outputs. */
  finish(outputs: readonly Term[], helps: () => Appeals = () => NONE): Proof | undefined {
    const { claim } = this;
    const use = { claim, hypotheses: NONE, values: this.case.inputs };
    const findReasons = (): Reason[] | undefined => {
      const reasons = claim.promises.map((alternatives) =>
        this.reason(alternatives.length, (choice, facts) => {
          const goal = inequalityOf(use, alternatives[choice]);
          return new Heights(this.setting, goal.floor).follows(goal, facts);
        }),
      );
      return reasons.includes(undefined) ? undefined : (reasons as Reason[]);
    };
    const make = (reasons: Reason[]): Proof => ({ step: 'return', outputs: encode(outputs), reasons });
    return this.justify(findReasons, helps, make, () => this.fail('a reduction does not follow'));
  }

  /** Finds reasons, first with the facts at hand, then with further promises, and last by cases on their alternatives. */
  private justify<T>(
    find: () => T | undefined,
    helps: () => Appeals,
    make: (found: T) => Proof | undefined,
    stop: () => Proof | undefined,
    firstUnsplit = 0,
  ): Proof | undefined {
    const found = find();
    if (found !== undefined) return make(found);
    const [help, ...others] = helps();
    if (help !== undefined) {
      const goOn = (): Proof | undefined => this.justify(find, () => others, make, stop);
      const appeal = help();
      return appeal ? this.call(appeal, () => NONE, goOn, goOn) : goOn();
    }
    const fact = this.facts.findIndex((alternatives, at) => at >= firstUnsplit && alternatives.length > 1);
    if (fact < 0 || this.isHopeless) return stop();
    const cases: Proof[] = [];
    for (const alternative of this.facts[fact]) {
      const proof = this.knowing([...this.facts, [alternative]], () =>
        this.justify(find, () => NONE, make, stop, fact + 1),
      );
      if (proof === undefined) return undefined;
      cases.push(proof);
    }
    return { step: 'either', fact, cases };
  }

  private knowing<T>(facts: readonly Fact[], work: () => T): T {
    const before = this.facts;
    this.facts = facts;
    const result = work();
    this.facts = before;
    return result;
  }

  private descent({ callee, hypotheses, inputs }: Appeal): Reason | undefined {
    const measured = (use: Use): Use & { measure: Measure } => ({
      ...use,
      measure: this.group.get(use.claim) as Measure,
    });
    let given = 0;
    const values = callee.isInput.map((isInput) => (isInput ? inputs[given++] : undefined)) as Term[];
    const lower = measured({ claim: callee, hypotheses, values });
    const upper = measured({ claim: this.claim, hypotheses: NONE, values: this.case.inputs });
    const holds = (place: number, isStrict: boolean, facts: readonly Inequality[]): boolean =>
      compareAt(this.setting, place, isStrict, lower, upper, facts);
    return this.reason(
      upper.measure.length,
      (choice, facts) =>
        holds(choice, true, facts) && upper.measure.every((_, place) => place >= choice || holds(place, false, facts)),
    );
  }

  /** A chain may need the facts in any order, so they are offered once, then twice over, and so on. */
  private reason(
    choices: number,
    holds: (choice: number, facts: readonly Inequality[]) => boolean,
  ): Reason | undefined {
    const plain = this.facts.flatMap((alternatives, at) => (alternatives.length === 1 ? at : []));
    for (let rounds = 0, facts: number[] = []; rounds <= plain.length; rounds++, facts = [...facts, ...plain]) {
      const known = facts.map((at) => this.facts[at][0]);
      for (let choice = 0; choice < choices; choice++) if (holds(choice, known)) return { choice, facts };
    }
    return undefined;
  }

  private include(callee: Claim): boolean {
    const { view, blocks } = this.setting;
    if (!view.isAtOrBelow(callee.family, this.claim.family)) return false;
    return this.claim.world.every((written) => {
      if (callee.world.includes(written)) return true;
      const block = blocks.of(written, this.claim.family);
      const visible = blocks.membersFor(block, callee.family);
      if (visible.length === 0) return true;
      // A block's instances are described without the variables of any case.
      const instances = findInstances(
        new Case(this.setting, { ...callee, binders: NONE }),
        callee,
        block.binders,
        visible,
      );
      if (instances) this.inclusions.push({ block: written.id, callee: callee.id, instances });
      return instances !== undefined;
    });
  }

  /** Closes the case if its instances cannot be put in any order. */
  private cycle(): Proof | undefined {
    const { instances } = this.case;
    if (instances.length === 0) return undefined;
    const path: Instance[] = [];
    const leadsBack = (from: Instance): boolean => {
      path.push(from);
      const follows = (next: Instance): boolean => this.case.precedes(from, next);
      if (follows(path[0]) || instances.some((next) => !path.includes(next) && follows(next) && leadsBack(next)))
        return true;
      path.pop();
      return false;
    };
    if (!instances.some(leadsBack)) return undefined;
    return { step: 'cycle', instances: path.map((instance) => instances.indexOf(instance)) };
  }
}
