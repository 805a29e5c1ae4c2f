// Which families' terms can occur in which others', and which families may no longer grow.
import type { DependencyLog, Step } from '../lf/dependency-log.js';
import { expose, familyOf } from '../lf/normalise.js';
import { ListTable, Table } from '../lf/tables.js';
import { Tag, type Constant, type Term } from '../lf/term.js';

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
interface Freezing {
  /** The log's mark. */
  readonly since: number;
  /** What has been asked so far, by the lower family. */
  readonly answers: Map<Constant, Answer>;
}

/** Only its answers are recorded, so a change to the graph disturbs just those to whom it makes a difference. */
export class Subordination {
  private readonly directlyBelow: ListTable<Constant, Constant>;
  private readonly frozen: Table<Constant, Freezing>;

  constructor(private readonly log: DependencyLog) {
    this.directlyBelow = new ListTable(log);
    this.frozen = new Table(log);
  }

  isFrozen(family: Constant): boolean {
    return this.log.summarise(() => this.frozen.peek(underlying(family)) !== undefined);
  }

  /** Rule Frozen. Returns the first that would make a frozen family depend on something new. Any such is left out. */
  add(dependencies: readonly Dependency[]): Dependency | undefined {
    if (dependencies.length === 0) return undefined;
    return this.log.summarise(() => {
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
    const answer = this.frozen.peek(above)?.answers.get(below) ?? this.log.unrecorded(() => this.search(below, above));
    this.log.note(answer);
    return answer.holds;
  }

  isAtOrBelow(below: Constant, above: Constant): boolean {
    return below === above || this.isBelow(below, above);
  }

  freeze(families: readonly Constant[]): void {
    this.log.summarise(() => {
      const since = this.log.mark();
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
        const freezing = this.frozen.peek(next);
        if (freezing !== undefined && freezing.since < earliest) continue;
        const leadsThere = next === below || freezing?.answers.get(below)?.holds;
        if (leadsThere) return settle(top, true);
        if (leadsThere === undefined) visited.add(next);
      }
    }
    return [...visited].map((family) => settle(family, false))[0];
  }
}
