// The assumptions in force form a list, newest first. A long list is indexed, so that a goal skips those that clash.
import { rigidHeadOf, type RigidHead, type Rule } from '../lf/rule.js';
import type { Constant, Term } from '../lf/term.js';
import { lookUp, withEntry, type Trie } from './trie.js';

/** A list that is no longer than this is quicker to read through than to index. */
const SHORT_LIST = 12;

/** The assumptions that may apply to a goal, the newest first. */
export interface Candidates {
  readonly rule: Rule;
  /** The number of assumptions that were in force with this one, which orders those of different lists. */
  readonly position: number;
  readonly earlier: Candidates | undefined;
}

/** One argument of one family sorts its assumptions by their rigid heads there. */
interface ArgumentIndex {
  readonly byHead: Trie<RigidHead, Candidates>;
  readonly headless: Candidates | undefined;
}

interface FamilyIndex {
  readonly all: Candidates;
  readonly byArgument: readonly ArgumentIndex[];
}

export class Assumption implements Candidates {
  readonly position: number;
  /** The index of all assumptions from here on. Contexts share it, so it is persistent and needs no undoing. */
  private index: Trie<Constant, FamilyIndex> = undefined;

  constructor(
    readonly rule: Rule,
    readonly earlier: Assumption | undefined,
  ) {
    this.position = (earlier?.position ?? 0) + 1;
  }

  /** Returns a part of this list that has all which may match the goal, whose arguments are in head normal form. */
  candidatesFor(family: Constant, args: readonly Term[]): Candidates | undefined {
    return this.position <= SHORT_LIST ? this : this.fromIndex(family, args);
  }

  /** Returns the one assumption that may match the goal, or null if there are several. */
  onlyMatch(family: Constant, args: readonly Term[]): Rule | null | undefined {
    let only: Rule | undefined;
    for (let next = this.candidatesFor(family, args); next !== undefined; next = next.earlier) {
      if (next.rule.head.head !== family || !next.rule.mayMatch(args)) continue;
      if (only !== undefined) return null;
      only = next.rule;
    }
    return only;
  }

  private fromIndex(family: Constant, args: readonly Term[]): Candidates | undefined {
    const known = lookUp(this.indexed(), family, family.hash);
    let [best, fewest] = [known?.all, Infinity];
    known?.byArgument.forEach(({ byHead, headless }, at) => {
      const head = rigidHeadOf(args[at]);
      if (head === undefined) return;
      const same = lookUp(byHead, head, hashOf(head));
      const count = lengthOf(same) + lengthOf(headless);
      if (count < fewest) [best, fewest] = [merged(same, headless), count];
    });
    return best;
  }

  private indexed(): Trie<Constant, FamilyIndex> {
    const waiting: Assumption[] = [];
    let next = this as Assumption | undefined;
    for (; next !== undefined && next.index === undefined; next = next.earlier) waiting.push(next);
    let index = next?.index;
    while ((next = waiting.pop())) index = next.index = withAssumption(index, next);
    return index;
  }
}

/** A parameter's level is its place in the context, so it tells those in one list apart. */
function hashOf(head: RigidHead): number {
  return 'hash' in head ? head.hash : head.level;
}

class Link implements Candidates {
  readonly rule: Rule;
  readonly position: number;
  readonly length: number;

  constructor(
    { rule, position }: Candidates,
    readonly earlier: Candidates | undefined,
  ) {
    this.rule = rule;
    this.position = position;
    this.length = lengthOf(earlier) + 1;
  }
}

function lengthOf(list: Candidates | undefined): number {
  return (list as Link | undefined)?.length ?? 0;
}

function withAssumption(index: Trie<Constant, FamilyIndex>, assumption: Assumption): Trie<Constant, FamilyIndex> {
  const { head: family, args } = assumption.rule.head;
  const known = lookUp(index, family, family.hash);
  const byArgument = args.map((_, at): ArgumentIndex => {
    const { byHead, headless } = known?.byArgument[at] ?? { byHead: undefined, headless: undefined };
    const head = assumption.rule.headOfArgument(at);
    if (head === undefined) return { byHead, headless: new Link(assumption, headless) };
    const same = lookUp(byHead, head, hashOf(head));
    return { byHead: withEntry(byHead, head, hashOf(head), new Link(assumption, same)), headless };
  });
  return withEntry(index, family, family.hash, { all: new Link(assumption, known?.all), byArgument });
}

/** Merges only as far as the result is read, since most goals take their first candidate. */
function merged(one: Candidates | undefined, other: Candidates | undefined): Candidates | undefined {
  if (one === undefined || other === undefined) return one ?? other;
  const [newer, older] = one.position > other.position ? [one, other] : [other, one];
  return new Merge(newer.rule, newer.position, newer.earlier, older);
}

class Merge implements Candidates {
  constructor(
    readonly rule: Rule,
    readonly position: number,
    private readonly one: Candidates | undefined,
    private readonly other: Candidates,
  ) {}

  get earlier(): Candidates | undefined {
    return merged(this.one, this.other);
  }
}
