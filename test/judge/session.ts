// A signature that grows by the declarations which the checks accept. The judge then tries to refute its claims.
import { Checker } from '../../src/check/checker.js';
import { Interrupt } from '../../src/lf/interrupt.js';
import { familyOf } from '../../src/lf/normalise.js';
import { readItems } from '../../src/syntax/parser.js';
import type { Item } from '../../src/syntax/tree.js';
import { refutationOf, SOURCE } from './verdict.js';

/** The kinds that count. `%mode` and `%worlds` are judged too, but are so easily had that they would pad the count. */
const COUNTED = ['total', 'terminates', 'reduces', 'covers', 'unique'];
const MAX_POLLS = 20;
/** Parentheses and spaces are left out, so that they make no claim distinct. */
const TOKEN = /[^\s()[\]{}:.+*-]+|[[{+*-]/g;

export interface Failure {
  readonly lines: readonly string[];
  /** The claim that was accepted and is false, or the declaration that broke the checker. */
  readonly claim: string;
  readonly reason: string;
}

/** What the sessions of one run have seen. */
export class Tally {
  offered = 0;
  accepted = 0;
  /** The number of accepted claims of each kind, each once whatever its names. */
  readonly distinct: Record<string, number> = {};
  readonly seen = new Set<number>();
  readonly failures: Failure[] = [];

  /** The judge gets `steps` for each claim. With none, the claims are only counted. */
  constructor(readonly steps: number) {}

  get claims(): number {
    return COUNTED.reduce((sum, kind) => sum + (this.distinct[kind] ?? 0), 0);
  }
}

interface Entry {
  readonly item: Item;
  readonly words: readonly string[];
  /** The declaration bears on whatever depends on one of these names. */
  readonly about: readonly string[];
}

export class Session {
  private polls = 0;
  private readonly checker = new Checker({
    output: () => {},
    poll: () => {
      if (++this.polls > MAX_POLLS) throw new Interrupt();
    },
  });
  private readonly entries: Entry[] = [];
  /** The claims before this entry have been judged, and nothing since can have changed their meaning. */
  private judged = 0;

  constructor(private readonly tally: Tally) {}

  get lines(): string[] {
    return this.entries.map(({ item }) => item.text);
  }

  /** Adds the declaration if the checks accept it. */
  offer(text: string): boolean {
    const { checker, tally } = this;
    const [item] = readItems(text, { dialect: 'twelf', queries: false });
    if (item === undefined || item.declaration.tag === 'malformed') return false;
    const mark = checker.signature.mark();
    const isCounted = COUNTED.includes(item.declaration.tag);
    if (isCounted) tally.offered++;
    this.polls = 0;
    try {
      const { diagnostics, caveat, declared } = checker.check(item, SOURCE);
      const crash = diagnostics.find(({ kind }) => kind === 'internal');
      if (crash) tally.failures.push({ lines: [...this.lines, text], claim: text, reason: crash.message });
      // A claim is read again when it is judged, so its names must keep their meaning.
      const shadows = declared.some(({ name }) => this.entries.some(({ about }) => about[0] === name));
      if (diagnostics.length === 0 && caveat === undefined && !shadows) {
        const families = declared.flatMap(({ role, type }) => (role === 'object' ? familyOf(type).name : []));
        this.add(item, [...declared.map(({ name }) => name), ...families]);
        if (isCounted) tally.accepted++;
        return true;
      }
    } catch (error) {
      if (!(error instanceof Interrupt)) throw error;
    }
    checker.signature.rewind(mark);
    return false;
  }

  private add(item: Item, names: readonly string[]): void {
    const { declaration } = item;
    const words = item.text.match(TOKEN) ?? [];
    let about = names;
    if (declaration.tag === 'worlds') about = declaration.patterns.map(({ family }) => family.text);
    if (declaration.tag === 'mode') about = words.filter((word) => /^[a-z]/.test(word));
    const isOld = (name: string): boolean => this.entries.slice(0, this.judged).some((old) => old.about.includes(name));
    if (this.judged > 0 && about.some(isOld)) this.judged = 0;
    this.entries.push({ item, words, about });
  }

  /** Runs `work`, and takes back what it added. */
  tentatively<T>(work: () => T): T {
    const { entries, judged } = this;
    const [mark, length] = [this.checker.signature.mark(), entries.length];
    const result = work();
    this.checker.signature.rewind(mark);
    entries.length = length;
    this.judged = judged;
    return result;
  }

  /** Judges the claims that are new, and returns how many counted ones there were. */
  judge(): number {
    const { tally } = this;
    const entries = this.entries.slice(this.judged);
    this.judged = this.entries.length;
    for (const entry of entries) {
      const { item } = entry;
      const { tag } = item.declaration;
      if (!COUNTED.includes(tag) && tag !== 'mode' && tag !== 'worlds') continue;
      const key = this.keyOf(entry);
      if (tally.seen.has(key)) continue;
      tally.seen.add(key);
      tally.distinct[tag] = (tally.distinct[tag] ?? 0) + 1;
      if (tally.steps === 0) continue;
      const reason = this.refutationOf(item, COUNTED.includes(tag) ? tally.steps : tally.steps / 4);
      if (reason !== undefined) tally.failures.push({ lines: this.lines, claim: item.text, reason });
    }
    return entries.filter(({ item }) => COUNTED.includes(item.declaration.tag)).length;
  }

  /** A crash of the judge is a failure too, so that it is shrunk and shown. */
  private refutationOf(item: Item, steps: number): string | undefined {
    try {
      return refutationOf(this.checker, item, steps);
    } catch (error) {
      return `the judge crashed: ${String(error)}`;
    }
  }

  /** Returns a hash of the claim and of all that gives it its meaning, with the names numbered in order. */
  private keyOf(claim: Entry): number {
    const needed = new Set(claim.words);
    const used = new Set<Entry>();
    for (let before = -1; before < used.size;) {
      before = used.size;
      for (const entry of this.entries.toReversed()) {
        if (used.has(entry) || !entry.about.some((name) => needed.has(name))) continue;
        used.add(entry);
        for (const word of entry.words) needed.add(word);
      }
    }
    const numbers = new Map<string, number>();
    let [low, high] = [0, 0];
    for (const entry of [...this.entries.filter((each) => used.has(each)), claim]) {
      for (const word of entry.words) {
        let code = /^[A-Za-z]/.test(word) ? numbers.get(word) : -word.charCodeAt(word.length >> 1) * word.length;
        if (code === undefined) numbers.set(word, (code = numbers.size));
        low = Math.imul(low ^ code, 0x01000193) + 1;
        high = Math.imul(high + code + (low >>> 15), 0x5bd1e995);
      }
    }
    return (high >>> 12) * 2 ** 32 + (low >>> 0);
  }
}
