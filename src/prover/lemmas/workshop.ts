// The workshop holds what the proofs of one theorem share: the lemmas at hand, those invented so far, and the budget.
// The workshop writes into the theory as it goes, so its user must take the signature back afterwards.
import { calleesOf } from '../../judgments/call-graph.js';
import type { Block, Order } from '../../judgments/claims.js';
import { dependenciesOf } from '../../judgments/subordination.js';
import type { Theory, TheoryContext } from '../../judgments/theory.js';
import { unsubsumedBlock } from '../../judgments/worlds.js';
import { chargingLongSteps, hasRunOut, OutOfSteps, pollingWalks } from '../../lf/budget.js';
import type { Poll } from '../../lf/interrupt.js';
import { remembered } from '../../lf/lists.js';
import type { Mode } from '../../lf/mode.js';
import { asVariable, conclusion, dependsOn, familyOf, telescope } from '../../lf/normalise.js';
import { BUILT_IN } from '../../lf/provenance.js';
import { Constant, Tag, TYPE, type Pi, type Term } from '../../lf/term.js';
import { decidedBy, isProposition, listsAlternatives } from '../clauses/library.js';

export type World = readonly Block[];

/** A family read as a theorem. */
export interface Theorem {
  readonly family: Constant;
  readonly modes: readonly Mode[];
  readonly binders: readonly Pi[];
}

export function theoremOf(family: Constant, modes: readonly Mode[]): Theorem {
  return { family, modes, binders: telescope(family.type).binders };
}

/** The proof of theorems that may call each other. */
export interface Proof {
  /** A member may call an earlier one without getting smaller. */
  readonly members: readonly Member[];
  readonly world: World;
  /** The new clauses of all members, closed. */
  readonly clauses: readonly Term[];
}

export interface Member {
  readonly theorem: Theorem;
  /** The arguments that the induction is on, in lexicographic order. */
  readonly measure: readonly number[];
  /** The order on those that the user has written. */
  readonly order?: Order;
}

export function orderOf({ measure, order }: Member): Order {
  const orders = measure.map((argument): Order => ({ tag: 'argument', argument }));
  return order ?? (orders.length === 1 ? orders[0] : { tag: 'lexicographic', orders });
}

/** Gives the theorems their directives, which is where the checks of one clause read them. */
export function install(theory: Theory, members: readonly Member[], world: World): void {
  const group = members.map(({ theorem }) => theorem.family);
  for (const member of members) {
    const { family, modes } = member.theorem;
    theory.modes.set(family, modes);
    theory.worlds.set(family, world);
    theory.declareTermination(family, orderOf(member), group);
    theory.firstTerminations.set(family, theory.terminations.get(family));
    theory.total.set(family, true);
  }
}

/** A test has `stalled` if it could not decide even its first case, as is common where the conjecture is false. */
export type Verdict = 'passed' | 'stalled' | 'refuted';

interface Surroundings extends TheoryContext {
  /** The theorems that are proved already, and that a new clause may call. */
  readonly library: readonly Constant[];
  /** Tells whether a new clause may name the constant. */
  isInView(constant: Constant): boolean;
  /**
   * Looks briefly for inputs that have no outputs, for `care` times as long as usual, and says what `share` of a usual test that took. `isStale` says that the
   * signature has gained a type.
   */
  test(theorem: Theorem, world: World, isStale: boolean, care: number): { verdict: Verdict; share: number };
  /** Is told of each step, and may throw. */
  tick(steps: number): void;
}

export class Workshop implements TheoryContext {
  readonly theory: Theory;
  readonly poll: Poll;
  /** The lemmas that have been invented, each after those that it calls. */
  readonly proofs = new Map<Constant, Proof>();
  /** The types that have been invented, with their constructors. */
  readonly types = new Map<Constant, readonly Constant[]>();
  /** The block that each new block was made from, by adding an assumption or leaving some out. */
  readonly origins = new Map<Block, Block>();
  steps = 0;
  /** An attempt has run out of steps, so that more might help. */
  wasCutShort = false;
  private readonly byOutput = new Map<Constant, Theorem[]>();
  private readonly byInput = new Map<Constant, Theorem[]>();
  private readonly rules = new Map<Constant, Constant[]>();
  private readonly fitting = new Map<World, Map<Constant, boolean>>();
  private limits: { readonly end: number }[] = [];
  private nearestEnd = Infinity;
  private hasNewType = false;

  constructor(private readonly surroundings: Surroundings) {
    this.theory = surroundings.theory;
    this.poll = chargingLongSteps(this, surroundings.poll, (steps) => this.limits.length > 0 && this.spend(steps));
    for (const family of surroundings.library) {
      const modes = this.theory.modes.get(family);
      if (modes && !modes.includes('ignored')) this.offer(theoremOf(family, modes));
    }
  }

  /** Derivations and members of an empty type have to be proved. Any other term is data, and any will do. */
  isEvidence(family: Constant): boolean {
    return isProposition(this, family);
  }

  listsAlternatives(family: Constant): boolean {
    return listsAlternatives(this, family);
  }

  isInView(constant: Constant): boolean {
    return constant.provenance === BUILT_IN || this.surroundings.isInView(constant);
  }

  rulesOf(family: Constant): readonly Constant[] {
    return remembered(this.rules, family, () =>
      this.theory.signature.clauses.get(family).filter((rule) => this.isInView(rule)),
    );
  }

  /** Lists the lemmas that give a derivation of the family, and that may be called in the world. The latest is first. */
  lemmasGiving(family: Constant, world: World): Theorem[] {
    return (this.byOutput.get(family) ?? []).filter((lemma) => this.fits(lemma.family, world));
  }

  /** Works as `lemmasGiving` does, for the lemmas whose first derivation is of the family. */
  lemmasTaking(family: Constant, world: World): Theorem[] {
    return (this.byInput.get(family) ?? []).filter((lemma) => this.fits(lemma.family, world));
  }

  /** Lists the lemmas that tell which alternative holds of some data, where one brings a derivation of the family. */
  lemmasDeciding(family: Constant, world: World): Theorem[] {
    const brings = (answer: Constant): boolean =>
      this.rulesOf(answer).some(({ type }) => calleesOf(type).includes(family));
    return [...this.byOutput.keys()]
      .filter((answer) => this.listsAlternatives(answer) && brings(answer))
      .flatMap((answer) => this.lemmasGiving(answer, world))
      .filter((lemma) => lemma.family.implicit === 0 && decidedBy(this, lemma.family).length > 0);
  }

  fits(lemma: Constant, world: World): boolean {
    const known = this.fitting.get(world) ?? new Map<Constant, boolean>();
    this.fitting.set(world, known);
    if (!known.has(lemma)) {
      const allowed = this.theory.worlds.get(lemma);
      known.set(lemma, allowed !== undefined && !unsubsumedBlock(this, world, lemma, allowed));
    }
    return known.get(lemma) as boolean;
  }

  /** Returns undefined if the declaration would make a frozen family depend on something new. */
  declare(name: string, type: Term, implicit: number): Constant | undefined {
    const isFamily = conclusion(type) === TYPE;
    const constant = new Constant(name, isFamily ? 'family' : 'object', type, implicit, undefined, BUILT_IN);
    const refused = this.theory.subordination.add(dependenciesOf(type, isFamily ? constant : undefined));
    return refused ? undefined : constant;
  }

  addType(family: Constant, constructors: readonly Constant[]): void {
    const { signature } = this.theory;
    for (const constant of [family, ...constructors]) signature.declare(constant);
    for (const constructor of constructors) signature.clauses.add(family, constructor);
    this.types.set(family, constructors);
    this.hasNewType = true;
  }

  /** Only a lemma that `isEager` is called before a goal asks for it. */
  addLemma(proof: Proof, isEager: boolean): void {
    for (const clause of proof.clauses) this.theory.subordination.add(dependenciesOf(clause));
    for (const { theorem } of proof.members) {
      this.proofs.set(theorem.family, proof);
      if (!isDerivedRule(proof, this.proofs)) this.offer(theorem, isEager);
    }
  }

  test(theorem: Theorem, world: World, care = 1): Verdict {
    const isStale = this.hasNewType;
    this.hasNewType = false;
    const { verdict, share } = this.surroundings.test(theorem, world, isStale, care);
    this.spend(STEPS_FOR_TEST.least + Math.round(share * STEPS_FOR_TEST.full));
    return verdict;
  }

  spend(steps = 1): void {
    this.surroundings.tick(steps);
    if ((this.steps += steps) > this.nearestEnd)
      throw new OutOfSteps(this.limits.find(({ end }) => this.steps > end) as object);
  }

  /** Tells whether the family is a theorem whose proof has been begun here, and is not done. */
  isUnproved(family: Constant): boolean {
    return !!this.theory.total.get(family) && !this.proofs.has(family) && !this.surroundings.library.includes(family);
  }

  /** Lists the families that the clause calls, and those that the invented lemmas among them call in their turn. */
  calleesBehind(clause: Term): Constant[] {
    const callees = new Set(calleesOf(clause));
    for (const callee of callees)
      for (const next of this.proofs.get(callee)?.clauses.flatMap(calleesOf) ?? []) callees.add(next);
    return [...callees];
  }

  /** Works as `within` does, for a whole proof. */
  attempt<T>(steps: number, work: () => T): T | undefined {
    const outcome = this.within(steps, () => ({ found: work() }));
    this.wasCutShort ||= outcome === undefined;
    return outcome?.found;
  }

  get stepsLeft(): number {
    return this.nearestEnd - this.steps;
  }

  /** Returns undefined if the work needs more steps. */
  within<T>(steps: number, work: () => T): T | undefined {
    const { limits, nearestEnd } = this;
    const limit = { end: this.steps + steps };
    this.limits = [...limits, limit];
    this.nearestEnd = Math.min(nearestEnd, limit.end);
    try {
      return limits.length > 0 ? work() : pollingWalks(this.poll, work);
    } catch (error) {
      if (hasRunOut(limit, error)) return undefined;
      throw error;
    } finally {
      this.limits = limits;
      this.nearestEnd = nearestEnd;
    }
  }

  private offer(lemma: Theorem, isEager = true): void {
    const { family, modes, binders } = lemma;
    const judgments = (isInput: boolean): Constant[] =>
      binders
        .filter((_, at) => at >= family.implicit && (modes[at] === 'input') === isInput)
        .map(({ domain }) => familyOf(domain))
        .filter((each) => this.isEvidence(each));
    const add = (index: Map<Constant, Theorem[]>, key: Constant): unknown =>
      index.set(key, [lemma, ...(index.get(key) ?? [])]);
    for (const given of new Set(judgments(false))) add(this.byOutput, given);
    if (isEager && judgments(false).length > 0 && !buildsOnInputs(lemma))
      for (const taken of judgments(true).slice(0, 1)) add(this.byInput, taken);
  }
}

/** A search for a counterexample takes about as long as so many steps of the prover. */
const STEPS_FOR_TEST = { least: 30, full: 300 };

/** A lemma whose results are about larger terms than its inputs could be applied for ever, so only a goal calls for it. */
function buildsOnInputs({ binders, modes }: Theorem): boolean {
  return binders.some(({ domain }, at) => {
    const { binders: own, target } = telescope(domain);
    const hasInput = (term: Term): boolean =>
      modes.some((mode, input) => input < at && mode === 'input' && dependsOn(term, at + own.length - 1 - input));
    const builds = (index: Term): boolean => index.tag === Tag.Constant && hasInput(index);
    return modes[at] !== 'input' && target.args.slice(target.head.implicit).some(builds);
  });
}

/** A proof of one clause that splits nothing, and calls at most one invented lemma, is no help: the search finds it as easily. */
function isDerivedRule({ members: [{ theorem }], clauses }: Proof, invented: ReadonlyMap<Constant, Proof>): boolean {
  if (clauses.length !== 1) return false;
  const { binders, target } = telescope(clauses[0]);
  const inputs = target.args.filter((_, at) => theorem.modes[at] === 'input').map(asVariable);
  const callees = binders.filter(({ dependent }) => !dependent).map(({ domain }) => domain);
  return (
    callees.length <= 1 &&
    callees.every((premise) => premise.tag === Tag.Constant && invented.has(premise.head)) &&
    inputs.every((each, at) => each !== undefined && inputs.indexOf(each) === at)
  );
}
