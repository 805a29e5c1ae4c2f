// Has the kernel rule on a development's items: beside the check if the development is large, and else after it.
import type { Deadline } from '../certify/docket.js';
import type { Statement } from '../certify/statement.js';
import type { Poll } from '../lf/interrupt.js';
import { Hearing } from './hearing.js';
import { KernelLost, linkInThisThread, type KernelLink } from './kernel-link.js';
import type { Source } from './source.js';
import { statusOf, Verdicts, type Checked, type Verdict } from './verdict.js';

/** Below so many characters of text, the kernel is done before a thread would have started. */
const THREAD_WORTHY = 200_000;

export interface KernelHost {
  /** May throw to end the work. */
  readonly poll: Poll;
  readonly deadline?: Deadline;
  /** May throw to let other work pass. It is called where no work would be lost. */
  pause?(): void;
  /** Returns undefined if a thread cannot start, or would not help. */
  startKernelThread?(): KernelLink | undefined;
}

/** The kernel has ruled on the item and on all before it, and left out no declaration. `end` counts their ids. */
interface Settled extends Pick<Checked, 'caveat'> {
  readonly item: Checked;
  readonly end: number;
}

export class Certification {
  private hearing: Hearing | undefined;
  private isThreaded = false;
  private hasTriedThread = false;
  /** The first items of the signature that the hearing had last. */
  private readonly settled: Settled[] = [];
  private readonly objections = new WeakMap<Checked, Verdict>();

  constructor(private readonly host: KernelHost) {}

  /** Returns a function that takes each item as soon as it is checked, if a second thread can use the head start. */
  headStart(sources: readonly Source[]): ((item: Checked) => void) | undefined {
    const hearing = this.begin(sources, Infinity, 0);
    return this.isThreaded ? (item) => submit(hearing, item, () => {}) : undefined;
  }

  /**
   * `items` are all those of a signature, in order. The first `unwanted` may be left without a verdict. An interrupt
   * keeps what the kernel has ruled so far.
   */
  verdicts(sources: readonly Source[], items: readonly Checked[], budget: number, unwanted = 0): Verdicts {
    const { host } = this;
    const hearing = this.begin(sources, budget, this.countSettled(items, unwanted));
    const { settled } = this;
    const heard: { item: Checked; statement: Statement; place: number }[] = [];
    const added: Settled[] = [];
    try {
      let end = settled.at(-1)?.end ?? 0;
      for (const item of items.slice(settled.length)) {
        host.poll();
        submit(hearing, item, (statement, place) => {
          heard.push({ item, statement, place });
          end = place + 1;
        });
        if (unwanted > 0) added.push({ item, caveat: item.caveat, end });
      }
      hearing.finish(() => (host.poll(), host.pause?.()));
    } catch (error) {
      hearing.cancel();
      if (!(error instanceof KernelLost)) throw error;
      this.drop();
      return this.verdicts(sources, items, budget);
    }
    const verdicts = new Verdicts();
    const { rulings } = hearing;
    let next = settled.at(-1)?.end ?? 0;
    let soundEnd = next;
    for (const { item, statement, place } of heard) {
      // A halt at one of the statement's literals is a halt at the statement.
      const isLast = next < rulings.length && rulings.length <= place;
      verdicts.enter(item, statement, isLast ? rulings.at(-1) : rulings.at(place));
      const isSound = soundEnd === next && !verdicts.hasOmissions && (rulings.at(place)?.tag ?? 'halted') !== 'halted';
      next = place + 1;
      if (isSound) soundEnd = next;
      const objection = verdicts.objections.get(item);
      if (objection) this.objections.set(item, objection);
      else this.objections.delete(item);
    }
    for (const each of added) if (each.end <= soundEnd) settled.push(each);
    return verdicts;
  }

  /** Returns the check's verdict, with what the kernel last had against the item, so that no error flickers. */
  pending(item: Checked): Verdict {
    return (statusOf(item) === 'proved' && this.objections.get(item)) || item;
  }

  cancel(): void {
    this.hearing?.cancel();
  }

  /** Lets go of the kernel and its thread. The next use starts another. */
  close(): void {
    this.drop();
    this.hasTriedThread = false;
  }

  private drop(): void {
    this.hearing?.link.close();
    this.hearing = undefined;
    this.isThreaded = false;
  }

  private countSettled(items: readonly Checked[], limit: number): number {
    const { settled } = this;
    const most = Math.min(limit, settled.length);
    let count = 0;
    while (count < most && settled[count].item === items[count] && settled[count].caveat === items[count].caveat)
      count++;
    return count;
  }

  /** The signature begins with `kept` of the settled items, unless the kernel is a new one. */
  private begin(sources: readonly Source[], budget: number, kept: number): Hearing {
    const last = this.hearing;
    if (this.hearing?.isCluttered) this.close();
    const size = sources.reduce((sum, { document }) => sum + document.text.length, 0);
    if (!this.hasTriedThread && size >= THREAD_WORTHY) {
      this.hasTriedThread = true;
      const link = this.host.startKernelThread?.();
      if (link) [this.hearing, this.isThreaded] = [new Hearing(link, this.host.deadline), true];
    }
    this.hearing ??= new Hearing(
      linkInThisThread(() => this.host.poll()),
      this.host.deadline,
    );
    this.settled.length = this.hearing === last ? kept : 0;
    this.hearing.begin(budget, this.settled.at(-1)?.end ?? 0);
    return this.hearing;
  }
}

/** A claim that rests on a failure is left out. Whatever is declared goes in, since later items may mention it. */
function submit(hearing: Hearing, item: Checked, placed: (statement: Statement, place: number) => void): void {
  const status = item.caveat && statusOf(item);
  for (const statement of item.statements) {
    if (status !== 'unproved' || !('claims' in statement))
      placed(statement, hearing.add(statement, status === 'trusted'));
  }
}
