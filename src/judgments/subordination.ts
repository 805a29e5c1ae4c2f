// Which families' terms can occur in which others', and which families may no longer grow.
import type { Constant } from '../lf/constant.js';
import { ListTable, Table, type Ledger, type Step } from '../lf/dependency-log.js';
import { expose, familyOf } from '../lf/normalise.js';
import { Tag, type Term } from '../lf/term.js';

export interface Dependency {
  readonly below: Constant;
  readonly above: Constant;
}

/** What a type implies: each domain can occur in what it leads to. For a kind, `owner` is the family. */
export function dependenciesOf(type: Term, owner = familyOf(type), found: Dependency[] = []): Dependency[] {
  for (let rest = expose(type); rest.tag === Tag.Pi; rest = expose(rest.body)) {
    const below = familyOf(rest.domain);
    let known = found.length - 1;
    while (known >= 0 && (found[known].below !== below || found[known].above !== owner)) known--;
    if (known < 0) found.push({ below, above: owner });
    if (rest.domain.tag !== Tag.Constant || rest.domain.head.definition) dependenciesOf(rest.domain, below, found);
  }
  return found;
}

export function underlying(family: Constant): Constant {
  return family.definition ? familyOf(family.definition.value) : family;
}

class Answer implements Step {
  recordedIn = 0;

  constructor(
    private readonly relation: Subordination,
    private readonly question: Dependency,
    readonly holds: boolean,
  ) {}

  repeat(): boolean {
    return this.relation.isBelow(this.question.below, this.question.above) === this.holds;
  }
}

/** All that lies below a frozen family was frozen no later, and cannot change. */
interface Frost {
  /** The ledger's mark. */
  readonly since: number;
  /** What has been asked so far, by the lower family. */
  readonly answers: Map<Constant, Answer>;
}

/** Only its answers are recorded, so a change to the graph disturbs just those to whom it makes a difference. */
export class Subordination {
  private readonly directlyBelow: ListTable<Constant, Constant>;
  private readonly frozen: Table<Constant, Frost>;

  constructor(private readonly ledger: Ledger) {
    this.directlyBelow = new ListTable(ledger);
    this.frozen = new Table(ledger);
  }

  isFrozen(family: Constant): boolean {
    return this.ledger.summarise(() => this.frozen.peek(underlying(family)) !== undefined);
  }

  /** Rule Frozen. Returns the first that would make a frozen family depend on something new. Any such is left out. */
  add(dependencies: readonly Dependency[]): Dependency | undefined {
    if (dependencies.length === 0) return undefined;
    return this.ledger.summarise(() => {
      let refused: Dependency | undefined;
      for (const dependency of dependencies) {
        const { below, above } = dependency;
        if (this.frozen.peek(above) === undefined) this.directlyBelow.addOnce(above, below);
        else if (!this.isBelow(below, above)) refused ??= dependency;
      }
      return refused;
    });
  }

  /** Whether a term of `below` can be a proper part of a term of `above`, or of its type. */
  isBelow(below: Constant, above: Constant): boolean {
    const answer =
      this.frozen.peek(above)?.answers.get(below) ?? this.ledger.unrecorded(() => this.search(below, above));
    this.ledger.note(answer);
    return answer.holds;
  }

  isAtOrBelow(below: Constant, above: Constant): boolean {
    return below === above || this.isBelow(below, above);
  }

  freeze(families: readonly Constant[]): void {
    this.ledger.summarise(() => {
      const since = this.ledger.mark();
      const waiting = families.map(underlying);
      for (let family; (family = waiting.pop());) {
        if (this.frozen.peek(family)) continue;
        this.frozen.set(family, { since, answers: new Map() });
        for (const below of this.directlyBelow.get(family)) waiting.push(below);
      }
    });
  }

  /** The caller thaws all that lies above the family too. */
  thaw(family: Constant): void {
    this.frozen.set(family, undefined);
  }

  private search(below: Constant, top: Constant): Answer {
    const settle = (above: Constant, holds: boolean): Answer => {
      const answer = new Answer(this, { below, above }, holds);
      this.frozen.peek(above)?.answers.set(below, answer);
      return answer;
    };
    const earliest = this.frozen.peek(below)?.since ?? Infinity;
    const visited = new Set([top]);
    for (const family of visited) {
      for (const next of this.directlyBelow.get(family)) {
        const frost = this.frozen.peek(next);
        if (frost !== undefined && frost.since < earliest) continue;
        const leadsThere = next === below || frost?.answers.get(below)?.holds;
        if (leadsThere) return settle(top, true);
        if (leadsThere === undefined) visited.add(next);
      }
    }
    return [...visited].map((family) => settle(family, false))[0];
  }
}
