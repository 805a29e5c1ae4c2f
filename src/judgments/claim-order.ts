// The claims of termination and reduction stand in an order, which decides what an assumption may rely on.
import type { DependencyLog } from '../lf/dependency-log.js';
import { ListTable } from '../lf/tables.js';
import type { Constant } from '../lf/term.js';

type Kind = 'terminates' | 'reduces';

/** Names the first `%terminates` of a family, or its `%reduces` at `index`. */
export interface ClaimName {
  readonly kind: Kind;
  readonly family: Constant;
  readonly index: number;
}

export const firstTermination = (family: Constant): ClaimName => ({ kind: 'terminates', family, index: 0 });

export class ClaimOrder {
  /** Each directive's kind is followed by its families. Equal directives thus add equal entries. */
  private readonly entries: ListTable<undefined, Kind | Constant>;

  constructor(private readonly log: DependencyLog) {
    this.entries = new ListTable(log);
  }

  add(kind: Kind, families: readonly Constant[]): void {
    for (const entry of [kind, ...families]) this.entries.add(undefined, entry);
  }

  /** Both claims must have been made. Of two in one directive, neither is earlier. */
  isEarlier(one: ClaimName, other: ClaimName): boolean {
    return this.log.summarise(() => this.placeOf(one) < this.placeOf(other));
  }

  /** Tells whether a `%reduces` stands after the one claim and before the other. */
  hasReductionBetween(one: ClaimName, other: ClaimName): boolean {
    return this.log.summarise(() =>
      this.entries.get(undefined).slice(this.placeOf(one), this.placeOf(other)).includes('reduces'),
    );
  }

  private placeOf({ kind, family, index }: ClaimName): number {
    const entries = this.entries.get(undefined);
    for (let at = 0, start = 0; at < entries.length; at++) {
      if (typeof entries[at] === 'string') start = at;
      else if (entries[at] === family && entries[start] === kind && index-- === 0) return start;
    }
    return Infinity;
  }
}
