import type { Block, Order } from '../judgments/claims.js';
import type { DependencyLog } from '../lf/dependency-log.js';
import type { Mode } from '../lf/mode.js';
import { perSignature } from '../lf/per-signature.js';
import { ListTable, sameData, sameElements, Table } from '../lf/tables.js';
import type { Constant } from '../lf/term.js';

export const NO_ORDER: Order = { tag: 'lexicographic', orders: [] };

/** For all inputs of the family there are outputs, in every context made of its blocks. Its clauses play no part. */
export interface Statement {
  readonly family: Constant;
  readonly modes: readonly Mode[];
  readonly order: Order;
}

/** A theorem has the statements that are proved together. */
export interface Theorem {
  readonly statements: readonly Statement[];
  readonly blocks: readonly Block[];
  /** The greatest height of a term that filling builds. */
  readonly depth: number;
  /** Present if the theorem has no proof, and is used all the same. */
  readonly assumed?: 'asserted' | 'failed';
}

function isSameTheorem(one: Theorem, other: Theorem): boolean {
  const families = ({ statements }: Theorem): Constant[] => statements.map(({ family }) => family);
  const data = ({ statements, depth, assumed }: Theorem): unknown => [
    statements.map(({ modes, order }) => [modes, order]),
    depth,
    assumed,
  ];
  return (
    sameElements(families(one), families(other)) &&
    sameElements(one.blocks, other.blocks) &&
    sameData(data(one), data(other))
  );
}

/** What the prover knows. */
class Theorems {
  /** The `forallG` of each `%theorem`. */
  readonly contexts: Table<Constant, readonly Block[]>;
  /** Later proofs may use these, which are listed oldest first. */
  readonly lemmas: ListTable<undefined, Theorem>;

  constructor(log: DependencyLog) {
    this.contexts = new Table(log, sameElements);
    this.lemmas = new ListTable(log, isSameTheorem);
  }
}

export const theoremsOf = perSignature((log) => new Theorems(log));
