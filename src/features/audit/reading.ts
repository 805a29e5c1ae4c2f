// Checks a development, and notes what each `%total` claims, whether or not it holds.
import type { Outcome } from '../../check/checker.js';
import type { Block } from '../../judgments/claims.js';
import { underlying } from '../../judgments/subordination.js';
import type { Poll } from '../../lf/interrupt.js';
import { append } from '../../lf/lists.js';
import type { Mode } from '../../lf/mode.js';
import type { Constant } from '../../lf/term.js';
import { Development, type Monitor } from '../../project/development.js';
import type { Location } from '../../project/document.js';
import { Entry } from '../../project/entry.js';
import { Placer } from '../../project/findings.js';
import { Loaded } from '../../project/loaded.js';
import type { Problem } from '../../project/problem.js';
import type { Sequence } from '../../project/project.js';
import { forAsking, settingsOf } from '../../project/settings.js';
import { statusOf, tagOf } from '../../project/verdict.js';
import { conclusionOf, familyNamesIn, namesIn, untrusted } from '../../syntax/structure.js';
import type { Declaration, DeclarationOf, Item } from '../../syntax/tree.js';
import { Appeals } from './appeals.js';
import type { Clock } from './clock.js';

export interface TotalClaim {
  readonly family: Constant;
  readonly modes: readonly Mode[];
  readonly world: readonly Block[];
}

/** One family of one `%total`. */
export interface Total {
  readonly name: string;
  readonly entry: Entry;
  /** Absent unless the name is a family with a `%mode` and a `%worlds`. */
  readonly claim: TotalClaim | undefined;
  readonly trusts: readonly Constant[];
}

/** The task's errors are mostly its open proofs. A hand-in has no unsafe mode. */
type Role = 'task' | 'hand-in' | 'alone';

export function locationOfEntry({ unit, span }: Entry): Location {
  return unit.document.locate(span);
}

export class AuditReading {
  readonly loaded: Loaded;
  readonly poll: Poll;
  readonly totals: Total[] = [];
  /** The rules that have an error of their own, which may have kept them out of the signature. */
  readonly failedRules = new Map<Constant, Entry>();
  /** The first directive about each family that has an error, or item that names it and cannot be parsed. */
  readonly faults = new Map<Constant, Entry>();
  /** Each `%mode` and `%worlds` that failed and declared nothing. One that only a clause breaks is not among them. */
  readonly lostDirectives: Entry[] = [];
  /** Why a listed file was not read, if one was not. */
  readonly unread: Problem | undefined;
  readonly entries: Entry[] = [];
  readonly appeals = new Appeals();
  private readonly development: Development;

  constructor(
    sequence: Sequence,
    private readonly role: Role,
    monitor: Monitor,
    clock: Clock,
  ) {
    this.unread = sequence.gaps.at(0)?.problem;
    this.poll = () => (monitor.poll(), clock.poll());
    this.development = new Development({
      poll: this.poll,
      deadline: clock.deadline,
      output() {},
      progress: (file, index, total) => monitor.progress(file, index, total),
      startKernelThread: monitor.startKernelThread,
      supervise: (item, source, check) => {
        const before = this.declaredBy(item);
        const outcome = clock.share(() => monitor.supervise?.(item, source, check) ?? check());
        const isLost = this.declaredBy(item).some((declared, at) => declared === before[at]);
        if (isLost && statusOf(outcome as Outcome) !== 'proved') this.lostDirectives.push(source.origin as Entry);
        return this.note(untrusted(item.declaration), source.origin as Entry, outcome as Outcome) as typeof outcome;
      },
    });
    const settings = forAsking(settingsOf({ unsafe: role !== 'hand-in' }));
    try {
      const point = this.development.load(sequence.sources, settings, { final: true, certifies: role !== 'task' });
      this.loaded = new Loaded(this.development, sequence, point, new Placer(sequence.sources));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get checker(): Development['checker'] {
    return this.development.checker;
  }

  /** Ends the kernel's thread. */
  close(): void {
    this.development.certification.close();
  }

  /** Returns the `%total`s of each family, in the order of the text. */
  theorems(): Total[][] {
    const groups = new Map<Constant | string, Total[]>();
    for (const total of this.totals) append(groups, total.claim?.family ?? total.name, total);
    return [...groups.values()];
  }

  /** Returns the present modes or world of each family that a `%mode` or `%worlds` names. */
  private declaredBy(item: Item): unknown[] {
    const { modes, worlds } = this.checker.theory;
    const tag = tagOf(item);
    if (tag !== 'mode' && tag !== 'worlds') return [];
    return familyNamesIn(item.declaration).map(({ text }) => {
      const family = this.familyNamed(text);
      return family && (tag === 'mode' ? modes : worlds).get(family);
    });
  }

  private note(declaration: Declaration, entry: Entry, outcome: Outcome): Outcome {
    this.entries.push(entry);
    if (declaration.tag === 'constant' && declaration.type && !declaration.value && declaration.name.text !== '_') {
      const hasFailed = outcome.diagnostics.length > 0 || outcome.statements.length === 0;
      const names = hasFailed ? namesIn(conclusionOf([declaration.type])) : [];
      const family = names.map(({ text }) => this.familyNamed(text)).find(Boolean);
      if (family && !this.failedRules.has(family)) this.failedRules.set(family, entry);
    }
    if (declaration.tag === 'total') this.noteTotal(declaration, entry, outcome);
    else if (outcome.diagnostics.length > 0) {
      for (const { text } of declaration.tag === 'malformed' ? declaration.mentions : familyNamesIn(declaration)) {
        const family = this.familyNamed(text);
        if (family && !this.faults.has(family)) this.faults.set(family, entry);
      }
    }
    return this.role === 'hand-in' ? this.appeals.hear(this.checker, entry, outcome) : outcome;
  }

  private noteTotal({ patterns }: DeclarationOf<'total'>, entry: Entry, { statements, caveat }: Outcome): void {
    const stated = statements.flatMap((statement) => (statement.tag === 'total' ? statement.claims : []));
    for (const name of new Set(patterns.map(({ family }) => family.text))) {
      const claim = stated.find(({ family }) => family.name === name) ?? this.claimOf(name);
      const doubts = claim && caveat ? this.checker.unverified.under([claim.family]) : [];
      const trusts = doubts.filter(({ cause }) => cause === 'trusted').map(({ family }) => family);
      this.totals.push({ name, entry, claim, trusts });
    }
  }

  private familyNamed(name: string): Constant | undefined {
    const constant = this.checker.signature.lookup(name);
    return constant?.role === 'family' ? underlying(constant) : undefined;
  }

  /** A `%total` that fails leaves no statement, so its claim is read from the directives above it. */
  private claimOf(name: string): TotalClaim | undefined {
    const { theory, signature } = this.checker;
    const family = signature.lookup(name);
    const [modes, world] = [family && theory.modes.get(family), family && theory.worlds.get(family)];
    return family && modes && world && { family, modes, world };
  }
}
