// Which families' terms can occur in which others', and which families may no longer grow.
import type { Constant } from '../core/constant.js';
import { ListTable, Table, type Ledger } from '../core/ledger.js';
import { expose, familyOf } from '../core/normalise.js';
import { Tag, type Term } from '../core/term.js';

export interface Dependency {
  readonly below: Constant;
  readonly above: Constant;
}

/** What a type implies: each domain can occur in what it leads to. For a kind, `owner` is the family. */
export function dependenciesOf(type: Term, owner = familyOf(type), found: Dependency[] = []): Dependency[] {
  for (let rest = expose(type); rest.tag === Tag.Pi; rest = expose(rest.body)) {
    const below = familyOf(rest.domain);
    if (!found.some((known) => known.below === below && known.above === owner)) found.push({ below, above: owner });
    dependenciesOf(rest.domain, below, found);
  }
  return found;
}

export function underlying(family: Constant): Constant {
  return family.definition ? familyOf(family.definition.value) : family;
}

export class Subordination {
  private readonly directlyBelow: ListTable<Constant, Constant>;
  /** All that lies below a frozen family is frozen. */
  private readonly frozen: Table<Constant, true>;
  /** By the lower family, then the upper. Only for a frozen upper one, below which nothing can change. */
  private readonly settled = new Map<Constant, Map<Constant, boolean>>();
  private settledEpoch = 0;

  constructor(private readonly ledger: Ledger) {
    this.directlyBelow = new ListTable(ledger);
    this.frozen = new Table(ledger);
  }

  isFrozen(family: Constant): boolean {
    return this.frozen.get(underlying(family)) === true;
  }

  /** Returns false, and changes nothing, if it would make a frozen family depend on something new. */
  add({ below, above }: Dependency): boolean {
    return this.frozen.get(above) ? this.isBelow(below, above) : this.directlyBelow.addOnce(above, below);
  }

  /** Whether a term of `below` can be a proper part of a term of `above`, or of its type. */
  isBelow(below: Constant, above: Constant): boolean {
    const { ledger } = this;
    if (ledger.steps === undefined) return this.reaches(above, below);
    const answer = ledger.recording(undefined, () => this.reaches(above, below));
    ledger.steps.push(() => this.isBelow(below, above) === answer);
    return answer;
  }

  isAtOrBelow(below: Constant, above: Constant): boolean {
    return below === above || this.isBelow(below, above);
  }

  freeze(families: readonly Constant[]): void {
    const waiting = families.map(underlying);
    for (let family; (family = waiting.pop());) {
      if (this.isFrozen(family)) continue;
      this.frozen.set(family, true);
      for (const below of this.directlyBelow.get(family)) waiting.push(below);
    }
  }

  /** The caller thaws all that lies above the family too. */
  thaw(family: Constant): void {
    this.frozen.set(family, undefined);
    this.ledger.invalidate();
  }

  private reaches(above: Constant, below: Constant): boolean {
    if (this.settledEpoch !== this.ledger.epoch) this.settled.clear();
    this.settledEpoch = this.ledger.epoch;
    let known = this.settled.get(below);
    if (known === undefined) this.settled.set(below, (known = new Map()));
    const answer = known.get(above);
    if (answer !== undefined) return answer;
    const visited = new Set([above]);
    for (const family of visited) {
      for (const next of this.directlyBelow.get(family)) {
        const leadsThere = next === below || known.get(next);
        if (leadsThere === undefined) visited.add(next);
        else if (leadsThere) {
          if (this.frozen.get(above)) known.set(above, true);
          return true;
        }
      }
    }
    for (const family of visited) if (this.frozen.get(family)) known.set(family, false);
    return false;
  }
}
