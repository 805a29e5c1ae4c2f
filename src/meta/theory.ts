import type { Constant } from '../core/constant.js';
import { ListTable, sameElements, Table } from '../core/ledger.js';
import type { Signature } from '../core/signature.js';
import type { Pi } from '../core/term.js';
import type { Mode } from '../syntax/tree.js';
import { Theorems } from './prover/theorems.js';
import { Subordination } from './subordination.js';

/** `some {X:A} block {x:B}`: one telescope, whose first `some` binders are the variables to instantiate. */
export interface Block {
  readonly name: string;
  readonly binders: readonly Pi[];
  readonly some: number;
}

/** A number is the position of an argument. */
export type Order<Leaf = number> =
  | { readonly tag: 'argument'; readonly argument: Leaf }
  | { readonly tag: 'lexicographic' | 'simultaneous'; readonly orders: readonly Order<Leaf>[] };

export interface Termination {
  readonly order: Order;
  /** The families declared together. A call to an earlier one may keep the measure; any other must lower it. */
  readonly group: readonly Constant[];
}

export interface Comparison<Leaf = number> {
  readonly smaller: Order<Leaf>;
  readonly relation: '<' | '<=' | '=';
  readonly larger: Order<Leaf>;
}

/** Something about a family that was not verified. Whatever is proved above the family rests on it. */
export interface Doubt {
  readonly family: Constant;
  /** `incomplete`: one of its clauses failed, so it lacks a case that its author meant it to have. */
  readonly cause: 'incomplete' | 'failed' | 'trusted';
}

function sameData(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** What has been declared and proved about the families of a signature. */
export class Theory {
  readonly subordination: Subordination;
  /** For every argument, the implicit ones too. */
  readonly modes: Table<Constant, readonly Mode[]>;
  readonly uniqueModes: Table<Constant, readonly Mode[]>;
  /** What a block's name stands for: one block, or those of a union. */
  readonly blocks: Table<Constant, readonly Block[]>;
  readonly worlds: Table<Constant, readonly Block[]>;
  readonly terminations: Table<Constant, Termination>;
  readonly reductions: Table<Constant, Comparison>;
  readonly total: Table<Constant, true>;
  /** The families that a definition of a type ends in. */
  readonly aliased: ListTable<undefined, Constant>;
  /** Clauses already reported as ill moded. */
  readonly illModed: Table<Constant, true>;
  /** Families whose lack of a directive is already accounted for by an error. */
  readonly knownLacking: Table<Constant, true>;
  /** Every family that has had a `%unique`. */
  readonly uniqueFamilies: ListTable<undefined, Constant>;
  readonly theorems: Theorems;
  private readonly doubts: ListTable<undefined, Doubt>;
  private readonly incomplete: Table<Constant, true>;

  constructor(readonly signature: Signature) {
    this.subordination = new Subordination(signature);
    this.modes = new Table(signature, sameElements);
    this.uniqueModes = new Table(signature, sameElements);
    this.blocks = new Table(signature, sameElements);
    this.worlds = new Table(signature, sameElements);
    this.terminations = new Table(
      signature,
      (one, other) => sameData(one.order, other.order) && sameElements(one.group, other.group),
    );
    this.reductions = new Table<Constant, Comparison>(signature, sameData);
    this.total = new Table(signature);
    this.aliased = new ListTable(signature);
    this.illModed = new Table(signature);
    this.knownLacking = new Table(signature);
    this.uniqueFamilies = new ListTable(signature);
    this.theorems = new Theorems(signature);
    this.doubts = new ListTable(signature);
    this.incomplete = new Table(signature);
  }

  /** Without those whose error has been reported, which would only fail again. */
  wellModedClauses(family: Constant): Constant[] {
    return this.signature.clauses.get(family).filter((clause) => !this.illModed.get(clause));
  }

  doubt(family: Constant, cause: Doubt['cause']): void {
    this.doubts.add(undefined, { family, cause });
    if (cause === 'incomplete') this.incomplete.set(family, true);
  }

  /** The doubts about these families and all that they depend on. */
  doubtsUnder(families: readonly Constant[]): Doubt[] {
    const isUnder = ({ family }: Doubt): boolean => families.some((top) => this.subordination.isAtOrBelow(family, top));
    return this.doubts.get(undefined).filter(isUnder);
  }

  isIncomplete(family: Constant): boolean {
    return this.incomplete.get(family) === true;
  }

  hasFailures(): boolean {
    return this.signature.summarise(() => this.doubts.get(undefined).some(({ cause }) => cause !== 'trusted'));
  }

  /** Those of the listed families that `top` is or depends on. */
  listedUnder(list: ListTable<undefined, Constant>, top: Constant): Constant[] {
    const isUnder = (family: Constant): boolean => this.subordination.isAtOrBelow(family, top);
    return this.signature.summarise(() => list.get(undefined).filter(isUnder), sameElements);
  }
}
