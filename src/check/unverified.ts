// Something failed or was taken on trust in each of these families. Whatever is proved above one rests on it.
import type { Theory } from '../judgments/theory.js';
import { ListTable, Table } from '../lf/tables.js';
import type { Constant } from '../lf/term.js';

interface Unverified {
  readonly family: Constant;
  /** With `incomplete`, one of its clauses failed, so it lacks a case that its author meant it to have. */
  readonly cause: 'incomplete' | 'failed' | 'trusted';
}

const FEW = 20;

export class UnverifiedFamilies {
  /** The families whose lack of a directive or a case has been reported already. */
  readonly knownLacking: Table<Constant, true>;
  /** The places, among a family's reductions, of those whose `%reduces` failed. */
  readonly refusedReductions: ListTable<Constant, number>;
  private readonly all: ListTable<undefined, Unverified>;
  private readonly incomplete: Table<Constant, true>;

  constructor(private readonly theory: Theory) {
    this.knownLacking = new Table(theory.signature);
    this.refusedReductions = new ListTable(theory.signature);
    this.all = new ListTable(theory.signature);
    this.incomplete = new Table(theory.signature);
  }

  add(family: Constant, cause: Unverified['cause']): void {
    this.all.add(undefined, { family, cause });
    if (cause === 'incomplete') this.incomplete.set(family, true);
  }

  /** Returns the unverified ones among these families and all that they depend on. */
  under(families: readonly Constant[]): Unverified[] {
    const { subordination } = this.theory;
    const all = this.all.get(undefined);
    // The answers about a few families are remembered, but an error near the root leaves thousands unverified.
    if (all.length <= FEW)
      return all.filter(({ family }) => families.some((top) => subordination.isAtOrBelow(family, top)));
    const below = subordination.closureOf(families);
    return all.filter(({ family }) => below.has(family));
  }

  isIncomplete(family: Constant): boolean {
    return this.incomplete.get(family) === true;
  }

  hasFailures(): boolean {
    return this.theory.signature.summarise(() => this.all.get(undefined).some(({ cause }) => cause !== 'trusted'));
  }
}
