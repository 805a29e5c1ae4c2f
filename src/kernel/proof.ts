// The checker of one claim's proof. Each step is checked in the case that the steps above it have led to.
import { Case, type Setting } from './cases.js';
import type { Claim } from './claim.js';
import { decode } from './decode.js';
import { Heights, type Inequality } from './height.js';
import type { Call, Code, Id, Inclusion, InstanceInput, Proof, Reason } from './input.js';
import { compareAt, inequalityOf, withPromises, type Fact, type Measure, type Use } from './measure.js';
import { itemAt, refuse } from './refusal.js';
import { NONE, substitute, type Constant, type Telescope, type Term, type Variable } from './term.js';
import { checkReadings, type Reading } from './worlds.js';

/** What a proof may mention. */
export interface Library {
  constant(id: Id): Constant;
  /** Returns a claim that is established already. */
  theorem(id: Id): Claim;
  /** The claims that are being proved together. */
  readonly group: ReadonlyMap<Id, { readonly claim: Claim; readonly measure: Measure }>;
}

export class ProofChecker {
  private readonly case: Case;
  private readonly reachable = new Set<Claim>();

  constructor(
    private readonly setting: Setting,
    private readonly library: Library,
    private readonly claim: Claim,
    private readonly measure: Measure,
    private readonly inclusions: readonly Inclusion[],
  ) {
    this.case = new Case(setting, claim);
  }

  /** Returns only if the claim holds in the present case, given the facts. */
  check(proof: Proof | undefined, facts: readonly Fact[] = NONE): void {
    this.setting.typing.tick();
    switch (proof?.step) {
      case 'split':
        return this.split(itemAt(this.case.variables, proof.variable, 'no such variable is there'), proof.cases, facts);
      case 'call':
        return this.call(proof, facts);
      case 'either':
        return factAt(facts, proof.fact).forEach((each, at) => this.check(proof.cases[at], [...facts, [each]]));
      case 'cycle':
        return this.cycle(proof.instances);
      case 'return':
        return this.finish(proof.outputs, proof.reasons, facts);
      default:
        refuse('a case has no proof');
    }
  }

  /** Rule Split. */
  private split(variable: Variable, proofs: readonly Proof[], facts: readonly Fact[]): void {
    const mark = this.case.mark();
    let used = 0;
    for (const beginning of this.case.beginningsOf(variable)) {
      if (this.case.begin(variable, beginning)) this.check(proofs[used++], facts);
      this.case.undo(mark);
    }
  }

  /** Rule Call. */
  private call(call: Call, facts: readonly Fact[]): void {
    const { typing } = this.setting;
    const recursive = call.descent && (this.library.group.get(call.claim) ?? refuse('a callee is not in the group'));
    const callee = recursive?.claim ?? this.library.theorem(call.claim);
    this.checkInclusion(callee);

    const hypotheses = this.decode(call.hypotheses);
    const readings = this.readings(call.instances, callee, this.case.variables);
    if (hypotheses.length > 0 || readings.length > 0) {
      typing.checkTelescope(hypotheses);
      checkReadings(typing, hypotheses, [...hypotheses.keys()], readings);
    }

    const inputs = this.decode(call.inputs);
    const given = { claim: callee, hypotheses, values: this.fill(callee, true, inputs, NONE, hypotheses) };
    if (call.descent && recursive) this.checkDescent({ ...given, measure: recursive.measure }, call.descent, facts);

    const mark = this.case.mark();
    const values = this.case.receive(callee, hypotheses, inputs);
    if (values !== undefined) this.check(call.next, withPromises(facts, { claim: callee, hypotheses, values }));
    this.case.undo(mark);
  }

  /** Rule Inclusion. Every context of the claim's world is a context of the callee's. */
  private checkInclusion(callee: Claim): void {
    const { typing, view, blocks } = this.setting;
    if (this.reachable.has(callee)) return;
    if (!view.isAtOrBelow(callee.family, this.claim.family)) refuse(`${callee.family.name} is not below its caller`);
    for (const written of this.claim.world) {
      if (callee.world.includes(written)) continue;
      const block = blocks.of(written, this.claim.family);
      const visible = blocks.membersFor(block, callee.family);
      const inclusion = this.inclusions.find((each) => each.block === written.id && each.callee === callee.id);
      if (visible.length === 0 && inclusion === undefined) continue;
      const readings = this.readings(inclusion?.instances ?? NONE, callee, NONE);
      checkReadings(typing, block.binders, visible, readings);
    }
    this.reachable.add(callee);
  }

  private readings(instances: readonly InstanceInput[], callee: Claim, variables: readonly Variable[]): Reading[] {
    return instances.map(({ block: id, members, some }) => {
      const block = callee.world.find((each) => each.id === id) ?? refuse("a block is not in the callee's world");
      return { block: this.setting.blocks.of(block, callee.family), members, some: this.decode(some, variables) };
    });
  }

  /** Rule Descent. The measure is lower at the chosen place, and no higher before it. */
  private checkDescent(callee: Use & { measure: Measure }, reason: Reason, facts: readonly Fact[]): void {
    const caller = { claim: this.claim, hypotheses: NONE, values: this.case.inputs, measure: this.measure };
    const known = chosenFacts(facts, reason);
    for (let place = 0; ; place++) {
      const isChosen = place === reason.choice;
      if (!compareAt(this.setting, place, isChosen, callee, caller, known)) refuse('a recursive call is not smaller');
      if (isChosen) return;
    }
  }

  /** Rule Order. */
  private cycle(numbers: readonly number[]): void {
    const instances = Array.from(numbers, (at) => itemAt(this.case.instances, at, 'no such instance is there'));
    const isCycle = instances.every((each, at) => this.case.precedes(each, instances[(at + 1) % instances.length]));
    if (instances.length === 0 || !isCycle) refuse('the instances do not form a cycle');
  }

  /** Rule Return. */
  private finish(outputs: Code, reasons: readonly Reason[], facts: readonly Fact[]): void {
    const { claim, setting } = this;
    const values = this.fill(claim, false, this.decode(outputs), this.case.inputs, NONE);
    for (const [left, right] of claim.equations) {
      if (!setting.typing.equal(values[left], values[right])) refuse('a promised equation does not hold');
    }
    claim.promises.forEach((alternatives, at) => {
      const comparison = itemAt(alternatives, reasons[at]?.choice, 'a promise has no reason');
      const goal = inequalityOf({ claim, hypotheses: NONE, values }, comparison);
      if (!new Heights(setting, goal.floor).follows(goal, chosenFacts(facts, reasons[at])))
        refuse('a promise is not kept');
    });
  }

  /** Checks `terms` against the claim's inputs, or against its outputs, and returns them among the `known` values. */
  private fill(claim: Claim, areInputs: boolean, terms: Term[], known: readonly Term[], context: Telescope): Term[] {
    const values = known.slice();
    const scope = context.slice();
    let used = 0;
    for (let at = 0; at < claim.binders.length; at++) {
      if (claim.isInput[at] !== areInputs) continue;
      values[at] = terms[used++] ?? refuse('an argument is missing');
      this.setting.typing.check(values[at], substitute(claim.binders[at], values, at), scope);
    }
    return values;
  }

  private decode(code: Code, variables: readonly Variable[] = this.case.variables): Term[] {
    return code.length === 0 ? [] : decode(code, this.library.constant, variables);
  }
}

function factAt(facts: readonly Fact[], number: number): Fact {
  return itemAt(facts, number, 'no such fact is known');
}

function chosenFacts(facts: readonly Fact[], reason: Reason): Inequality[] {
  return reason.facts.map((number) => {
    const alternatives = factAt(facts, number);
    return alternatives.length === 1 ? alternatives[0] : refuse('a fact with alternatives is used before it is split');
  });
}
