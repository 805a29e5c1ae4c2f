import type { Poll } from '../lf/interrupt.js';
import type { Mode } from '../lf/mode.js';
import type { Signature } from '../lf/signature.js';
import { ListTable, sameData, sameElements, Table } from '../lf/tables.js';
import type { Constant } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import { ClaimOrder } from './claim-order.js';
import type { Block, Comparison, Order, Termination } from './claims.js';
import { Subordination, underlying } from './subordination.js';

function sameTermination(one: Termination, other: Termination): boolean {
  return sameData(one.order, other.order) && sameElements(one.group, other.group);
}

/** Every check needs these. */
export interface TheoryContext {
  readonly theory: Theory;
  readonly poll: Poll;
}

/** Returns a unifier that loses no solution, as whoever concludes something from its failure needs. */
export function completeUnifier({ theory, poll }: TheoryContext, unifier = new Unifier(poll)): Unifier {
  unifier.mayHoldOperator = (type) => theory.subordination.reachesDomain(type);
  return unifier;
}

/** A theory holds what has been declared and proved about the families of a signature. */
export class Theory {
  readonly subordination: Subordination;
  /** There is a mode for every argument, the implicit ones too. */
  readonly modes: Table<Constant, readonly Mode[]>;
  /** A later `%mode` replaced these while a clause of another family relied on them, so they stay in force. */
  readonly replacedModes: ListTable<Constant, readonly Mode[]>;
  readonly uniqueModes: Table<Constant, readonly Mode[]>;
  /** A block's name stands for one block, or those of a union. */
  readonly blocks: Table<Constant, readonly Block[]>;
  readonly worlds: Table<Constant, readonly Block[]>;
  /** A clause must obey the latest order of its family, and an assumption the first. */
  readonly terminations: Table<Constant, Termination>;
  readonly firstTerminations: Table<Constant, Termination>;
  readonly reductions: Table<Constant, readonly Comparison[]>;
  readonly total: Table<Constant, true>;
  /** A definition of a type ends in each of these families. */
  readonly aliased: ListTable<undefined, Constant>;
  /** The clauses that have been reported as ill moded. */
  readonly illModed: Table<Constant, true>;
  /** Every family that has had a `%unique`. */
  readonly uniqueFamilies: ListTable<undefined, Constant>;
  /** The families that have had two different `%unique`s. Their callers may rely on either. */
  readonly uniqueTwice: Table<Constant, true>;
  readonly claimOrder: ClaimOrder;
  /** Each family has the callees of its assumptions that were checked for termination. */
  readonly assumedCalls: ListTable<Constant, Constant>;
  /** Some assumption calls a family that was shown to terminate later than its own. */
  readonly hasLateCall: Table<undefined, true>;

  constructor(readonly signature: Signature) {
    this.subordination = new Subordination(signature);
    this.modes = new Table(signature, sameElements);
    this.uniqueModes = new Table(signature, sameElements);
    this.blocks = new Table(signature, sameElements);
    this.worlds = new Table(signature, sameElements);
    this.replacedModes = new ListTable(signature);
    this.terminations = new Table(signature, sameTermination);
    this.firstTerminations = new Table(signature, sameTermination);
    this.claimOrder = new ClaimOrder(signature);
    this.assumedCalls = new ListTable(signature);
    this.hasLateCall = new Table(signature);
    this.uniqueTwice = new Table(signature);
    this.reductions = new Table<Constant, readonly Comparison[]>(signature, sameData);
    this.total = new Table(signature);
    this.aliased = new ListTable(signature);
    this.illModed = new Table(signature);
    this.uniqueFamilies = new ListTable(signature);
  }

  declareTermination(family: Constant, order: Order, group: readonly Constant[]): void {
    const termination = { order, group };
    this.terminations.set(family, termination);
    if (this.firstTerminations.get(family) !== undefined) return;
    this.firstTerminations.set(family, termination);
    this.claimOrder.add('terminates', [family]);
  }

  declareReduction(family: Constant, reduction: Comparison): void {
    this.declareReductions([{ family, reduction }]);
  }

  /** The claims come from one directive, and may rely on each other. */
  declareReductions(claims: readonly { family: Constant; reduction: Comparison }[]): void {
    const families: Constant[] = [];
    for (const { family, reduction } of claims) {
      const known = this.reductions.get(family) ?? [];
      if (known.some((other) => sameData(other, reduction))) continue;
      this.reductions.set(family, [...known, reduction]);
      families.push(family);
    }
    this.claimOrder.add('reduces', families);
  }

  declareUniqueness(family: Constant, modes: readonly Mode[]): void {
    if (!sameElements(this.uniqueModes.get(family) ?? modes, modes)) this.uniqueTwice.set(family, true);
    this.uniqueModes.set(family, modes);
    this.uniqueFamilies.addOnce(undefined, family);
  }

  /** Rule Worlds. A clause is listed under the name that it ends in, which may be defined as the family. */
  clausesBehind(family: Constant): readonly Constant[] {
    const { signature } = this;
    if (!signature.summarise(() => this.aliased.get(undefined).includes(family))) return signature.clauses.get(family);
    const isName = (name: Constant): boolean => name.role === 'family' && underlying(name) === family;
    return signature.constants().flatMap((name) => (isName(name) ? signature.clauses.get(name) : []));
  }

  /** Leaves out those whose error has been reported, which would only fail again. */
  wellModedClauses(family: Constant): Constant[] {
    return this.signature.clauses.get(family).filter((clause) => !this.illModed.get(clause));
  }

  /** Returns those of the listed families that `top` is or depends on. */
  listedUnder(list: ListTable<undefined, Constant>, top: Constant): Constant[] {
    const isUnder = (family: Constant): boolean => this.subordination.isAtOrBelow(family, top);
    return this.signature.summarise(() => list.get(undefined).filter(isUnder), sameElements);
  }
}
