// Runs a certificate as a function on ground terms, and has LF's type checker verify what each call returns.
//
// A certificate names its variables and cases by the kernel's numbers, so a `Case` follows the run. Values never come
// from its unifier: they are parts of the inputs or results of calls, and each variable that it solves is held to them.
import { Case } from '../../../src/kernel/cases.js';
import type { Claim } from '../../../src/kernel/claim.js';
import { decode } from '../../../src/kernel/decode.js';
import type { Call, Certificate, Code, Id, InstanceInput, Proof, ProvedClaim } from '../../../src/kernel/input.js';
import type { Kernel } from '../../../src/kernel/kernel.js';
import { Refusal } from '../../../src/kernel/refusal.js';
import {
  endOf,
  Form,
  openType,
  substitute,
  Variable,
  type Constant,
  type Root,
  type Term,
} from '../../../src/kernel/term.js';
import { Typing } from '../../../src/kernel/typing.js';
import {
  bound,
  functionOf,
  heightOf,
  Hypothesis,
  meter,
  normal,
  under,
  visiblePositions,
  type Instance,
} from './ground.js';
import type { Problem } from './inputs.js';

const FUEL = 50_000;

/** The certificate is no proof. */
export class Wrong extends Error {}
/** The run has reached a claim that is only assumed. */
export class Assumed extends Error {}

function wrong(reason: string): never {
  throw new Wrong(reason);
}

interface Program {
  readonly kernel: Kernel;
  /** The certificate with which each claim was established. */
  readonly certificates: ReadonlyMap<Id, Certificate>;
}

/** Returns a value for each binder of the claim. May throw `OutOfFuel`. */
export function run(program: Program, certificate: Certificate, claim: Id, problem: Problem): Term[] {
  return new Frame(program, meter(FUEL), certificate, claim, problem).result();
}

class Frame {
  private readonly claim: Claim;
  private readonly member: ProvedClaim;
  private readonly case: Case;
  private readonly typing: Typing;
  private readonly values = new Map<Variable, Term>();
  private readonly audited = new Set<Variable>();
  /** Which alternative of each fact is true. */
  private readonly facts: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly tick: () => void,
    private readonly certificate: Certificate,
    id: Id,
    private readonly problem: Problem,
  ) {
    this.claim = program.kernel.state(id);
    this.member = certificate.find(({ claim }) => claim === id) ?? wrong('a callee is not in the certificate');
    this.case = new Case(program.kernel.newSetting(), this.claim);
    this.typing = new Typing(tick);
    this.case.inputs.forEach((input, at) => this.assign(input, problem.inputs[at]));
  }

  result(): Term[] {
    const { binders, isInput, equations } = this.claim;
    const outputs = this.follow(this.member.proof);
    const values = binders.map(
      (_, at) => (isInput[at] ? this.problem.inputs[at] : outputs.shift()) ?? wrong('an argument is missing'),
    );
    try {
      binders.forEach((type, at) => this.typing.check(values[at], substitute(type, values, at), []));
    } catch (error) {
      throw error instanceof Refusal ? new Wrong(`a result is ill typed: ${error.message}`) : error;
    }
    if (!equations.every(([left, right]) => this.typing.equal(values[left], values[right])))
      wrong('a promised equation is false');
    this.trueAlternatives(this.claim, values);
    return values;
  }

  private follow(proof: Proof | undefined): Term[] {
    this.tick();
    switch (proof?.step) {
      case 'return':
        return this.evaluate(proof.outputs);
      case 'split':
        return this.follow(proof.cases[this.split(this.case.variables[proof.variable])]);
      case 'call':
        this.call(proof);
        return this.follow(proof.next);
      case 'either':
        this.facts.push(0);
        return this.follow(proof.cases[this.facts[proof.fact]]);
      default:
        return wrong('a case was reached that the certificate rules out');
    }
  }

  /** Goes into the case that the value's head selects, and returns its number. */
  private split(variable: Variable): number {
    const binders = openType(variable.type).domains.length;
    const { head, args } = under(binders, this.valueOf(variable)) as Root;
    const isHead = (value: Term): boolean => value.form === Form.Root && value.head === head;
    const holder = this.problem.context.find(({ block, values }) => values.slice(block.some).some(isHead));
    const visible = holder ? this.visibleValues(holder, this.claim) : [];
    const mark = this.case.mark();
    let number = 0;
    for (const beginning of this.case.beginningsOf(variable)) {
      const isMember = typeof beginning === 'object' && 'block' in beginning;
      const isActual = isMember
        ? beginning.block.id === holder?.block.id && beginning.position === visible.findLastIndex(isHead)
        : beginning === head;
      const isPossible = this.case.begin(variable, beginning);
      if (isActual && isPossible) {
        const instance = isMember ? this.case.instances.at(-1) : undefined;
        const parts = instance ? [...instance.some, ...instance.members.map(({ atom }) => atom)] : [];
        parts.forEach((part, at) => this.assign(part, visible[at]));
        endOf(variable.value as Term).args.forEach((arg, at) => this.assign(arg, args[at]));
        this.audit();
        return number;
      }
      if (isPossible) number++;
      this.case.undo(mark);
    }
    return wrong('a split has lost a case');
  }

  private call(call: Call): void {
    const { kernel, certificates } = this.program;
    const callee = kernel.state(call.claim);
    const certificate = call.descent ? this.certificate : certificates.get(callee.id);
    if (certificate === undefined)
      throw kernel.assumptionsOf(callee) ? new Assumed() : new Wrong('a callee is not established');

    const [hypotheses, atoms]: [Hypothesis[], Term[]] = [[], []];
    for (const type of this.evaluate(call.hypotheses)) {
      hypotheses.push(new Hypothesis(substitute(type, atoms)));
      atoms.push(hypotheses[atoms.length].atom);
    }
    const inherited = this.problem.context.flatMap((instance) => {
      if (callee.world.includes(instance.block)) return instance;
      const inclusion = this.member.inclusions.find(
        (each) => each.block === instance.block.id && each.callee === callee.id,
      );
      return this.read(inclusion?.instances ?? [], callee, this.visibleValues(instance, this.claim));
    });
    const context = [...inherited, ...this.read(call.instances, callee, atoms)];
    const given = this.evaluate(call.inputs).map((input) => substitute(input, atoms));
    const inputs = callee.isInput.map((isInput) => isInput && given.shift()) as Term[];
    const frame = new Frame(this.program, this.tick, certificate, callee.id, { context, inputs });
    if (call.descent && !isLower(frame.measure(), this.measure())) wrong('a measure does not fall');

    const results = frame.result();
    const received = this.case.receive(callee, this.decode(call.hypotheses), this.decode(call.inputs));
    for (const [at, part] of (received ?? wrong("a callee's equations were said to have no solution")).entries())
      if (!callee.isInput[at]) this.assign(part, bound(results[at], hypotheses));
    this.audit();
    this.facts.push(...this.trueAlternatives(callee, results));
  }

  /** Makes the instances that the readings find among the hypotheses `around`. */
  private read(readings: readonly InstanceInput[], callee: Claim, around: readonly Term[]): Instance[] {
    return readings.map(({ block: id, members, some }) => {
      const block = callee.world.find((each) => each.id === id) ?? wrong("a block is not in the callee's world");
      const given = [
        ...this.evaluate(some).map((value) => substitute(value, around, members[0])),
        ...members.map((at) => around[at]),
      ];
      const values: Term[] = [];
      for (const at of visiblePositions(block, callee.family, this.program.kernel.signature))
        values[at] = given.shift() ?? wrong('an instance is incomplete');
      return { block, values };
    });
  }

  private visibleValues({ block, values }: Instance, { family }: Claim): Term[] {
    return visiblePositions(block, family, this.program.kernel.signature).map((at) => values[at]);
  }

  /** `part` is a new variable, applied to bound ones. */
  private assign(part: Term, value: Term): void {
    const { head, args } = part as Root;
    const fn = functionOf(args, value);
    if (fn !== undefined) this.values.set(head as Variable, fn);
  }

  /** Gives a pruned variable's value to the one that replaces it, and then tests each solution that is new. */
  private audit(): void {
    const solved = this.case.variables.filter((variable) => variable.value && !this.audited.has(variable));
    for (let known = -1; known < this.values.size;) {
      known = this.values.size;
      for (const variable of solved.filter((each) => this.values.has(each))) {
        let [part, value] = [variable.value as Term, this.valueOf(variable)];
        while (part.form !== Form.Root) [part, value] = [part.body, under(1, value)];
        if (part.head instanceof Variable && !this.values.has(part.head)) this.assign(part, value);
      }
    }
    for (const variable of solved) {
      if (!this.typing.equal(this.normal(variable.value as Term), this.valueOf(variable)))
        wrong('unification has lost a solution');
      this.audited.add(variable);
    }
  }

  /** The kernel strengthens some variables as it makes them, and only those have no value of their own. */
  private valueOf(variable: Variable): Term {
    return this.values.get(variable) ?? this.normal(variable.value ?? wrong('a variable has no value'));
  }

  private normal(term: Term): Term {
    return normal(term, (variable) => this.valueOf(variable), this.tick);
  }

  private decode(code: Code): Term[] {
    return decode(code, (id) => this.constant(id), this.case.variables);
  }

  private evaluate(code: Code): Term[] {
    return this.decode(code).map((term) => this.normal(term));
  }

  private constant(id: Id): Constant {
    return this.program.kernel.constant(id) ?? wrong('an id stands for nothing');
  }

  private height(claim: Claim, values: readonly Term[], at: number, floor: Constant): number {
    const { signature } = this.program.kernel;
    return heightOf(values[at], claim.binders[at], (family) => {
      this.tick();
      return !family.isDomain && signature.isAtOrBelow(floor, family);
    });
  }

  private measure(): number[] {
    return this.member.measure.map((place) =>
      typeof place === 'number'
        ? place
        : this.height(this.claim, this.problem.inputs, place.input, this.constant(place.floor)),
    );
  }

  private trueAlternatives(claim: Claim, values: readonly Term[]): number[] {
    return claim.promises.map((alternatives) => {
      const first = alternatives.findIndex(({ smaller, larger, isStrict, floor }) => {
        const [low, high] = [smaller, larger].map((at) => this.height(claim, values, at, floor));
        return isStrict ? low < high : low <= high;
      });
      return first >= 0 ? first : wrong('a promised comparison is false');
    });
  }
}

function isLower(one: readonly number[], other: readonly number[]): boolean {
  const place = one.findIndex((number, at) => number !== other[at]);
  return one[place] < other[place];
}
