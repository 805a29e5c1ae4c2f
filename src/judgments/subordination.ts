// Subordination says which families' terms can occur in which others'. Freezing keeps that from changing.
import type { DependencyLog, Step } from '../lf/dependency-log.js';
import { expose, familyOf } from '../lf/normalise.js';
import { ListTable, Table } from '../lf/tables.js';
import { Tag, type Constant, type Term } from '../lf/term.js';

export interface Dependency {
  readonly below: Constant;
  readonly above: Constant;
}

/** Rule Subordination. Each domain can occur in what it leads to. For a kind, `owner` is the family. */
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
    private readonly below: Constant,
    private readonly above: Constant,
    readonly holds: boolean,
  ) {}

  repeat(): boolean {
    return this.relation.isBelow(this.below, this.above) === this.holds;
  }
}

/** Nearly every declaration has such a step, so it is kept small. It holds while none of them is refused. */
class Admission implements Step {
  recordedIn = 0;

  constructor(
    private readonly relation: Subordination,
    /** Each lower family is followed by its upper one. */
    private readonly families: readonly Constant[],
  ) {}

  repeat(): boolean {
    const { relation, families } = this;
    for (let i = 0; i < families.length; i += 2) if (!relation.admit(families[i], families[i + 1])) return false;
    return true;
  }
}

/** All that lies below a frozen family was frozen no later, and cannot change. */
interface Freezing {
  /** The log's mark when the family was frozen. */
  readonly since: number;
  /** The key is the lower family. An answer becomes a step when it is first recorded. */
  readonly answers: Map<Constant, Answer | boolean>;
}

/** Only its answers are recorded, so a change to the graph disturbs just those to whom it makes a difference. */
export class Subordination {
  private readonly directlyBelow: ListTable<Constant, Constant>;
  private readonly frozen: Table<Constant, Freezing>;

  constructor(private readonly log: DependencyLog) {
    this.directlyBelow = new ListTable(log);
    // Only whether a family is frozen is ever recorded.
    this.frozen = new Table(log, () => true);
  }

  isFrozen(family: Constant): boolean {
    return this.frozen.get(underlying(family)) !== undefined;
  }

  /** Rule Frozen. Returns the first that would make a frozen family depend on something new. Any such is left out. */
  add(dependencies: readonly Dependency[]): Dependency | undefined {
    const { log } = this;
    if (dependencies.length === 0) return undefined;
    const [refused] = log.unrecorded(() => dependencies.filter(({ below, above }) => !this.admit(below, above)));
    if (refused !== undefined) log.discardRecording();
    else if (log.isRecording) log.note(new Admission(this, flattened(dependencies)));
    return refused;
  }

  /** Adds one dependency, unless it is refused. Only `add` and its step call this, while nothing is recorded. */
  admit(below: Constant, above: Constant): boolean {
    if (this.frozen.peek(above) !== undefined) return this.isBelow(below, above);
    this.directlyBelow.addOnce(above, below);
    return true;
  }

  /** Rule Subordination. Tells whether a term of `below` can be a proper part of a term of `above`, or of its type. */
  isBelow(below: Constant, above: Constant): boolean {
    const answers = this.frozen.peek(above)?.answers;
    let answer = answers?.get(below) ?? this.search(below, above);
    if (typeof answer === 'boolean') {
      if (!this.log.isRecording) return answer;
      answer = new Answer(this, below, above, answer);
      answers?.set(below, answer);
    }
    this.log.note(answer);
    return answer.holds;
  }

  isAtOrBelow(below: Constant, above: Constant): boolean {
    return below === above || this.isBelow(below, above);
  }

  /** Returns these families and all that are below them. */
  closureOf(families: readonly Constant[]): Set<Constant> {
    const reached = new Set(families);
    for (const family of reached) for (const below of this.directlyBelow.get(family)) reached.add(below);
    return reached;
  }

  /** Tells whether a constraint domain's value can occur in a term of the type. */
  reachesDomain(type: Term): boolean {
    const families = [familyOf(type), ...dependenciesOf(type).map(({ below }) => below)];
    return [...this.closureOf(families)].some(({ solver }) => solver !== undefined);
  }

  /** Rule Freezing. */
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

  private search(below: Constant, top: Constant): boolean {
    const earliest = this.frozen.peek(below)?.since ?? Infinity;
    const visited = new Set([top]);
    for (const family of visited) {
      for (const next of this.directlyBelow.peek(family)) {
        const freezing = this.frozen.peek(next);
        if (freezing !== undefined && freezing.since < earliest) continue;
        const known = next === below || freezing?.answers.get(below);
        if (known === undefined) visited.add(next);
        else if (typeof known === 'boolean' ? known : known.holds) {
          this.frozen.peek(top)?.answers.set(below, true);
          return true;
        }
      }
    }
    for (const family of visited) this.frozen.peek(family)?.answers.set(below, false);
    return false;
  }
}

function flattened(dependencies: readonly Dependency[]): Constant[] {
  const families = new Array<Constant>(2 * dependencies.length);
  dependencies.forEach(({ below, above }, index) => {
    families[2 * index] = below;
    families[2 * index + 1] = above;
  });
  return families;
}
