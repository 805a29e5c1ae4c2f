import type { Development, Point } from './development.js';
import { type Findings, findingsOf, type Placer } from './findings.js';
import type { Sequence } from './project.js';
import type { Checked, Verdicts } from './verdict.js';

/** Where an item has a budget, the kernel gets so many times as much, since a `%total` brings all its clauses. */
const KERNEL_SHARE = 10;

/** A signature as far as some point, and what was found on the way there. It is valid until the next load. */
export class Loaded {
  constructor(
    readonly development: Development,
    readonly sequence: Sequence,
    readonly point: Point,
    readonly placer: Placer,
  ) {}

  /** Waits for the kernel. `next` is an item that was checked at the point, but is not in the signature. */
  verdicts(next?: Checked): Verdicts {
    const { development, sequence, point } = this;
    const { sources } = sequence;
    const items: Checked[] = [];
    for (let index = 0; index < sources.length; index++)
      for (const entry of development.entriesOf(index, sources.length, point)) items.push(entry);
    if (next) items.push(next);
    return development.certification.verdicts(sources, items, KERNEL_SHARE * (point.budget ?? Infinity));
  }

  /** `from` leaves out the sources before that index. */
  findings(verdicts = this.verdicts(), from = 0): Findings {
    return findingsOf(this.development, this.sequence, this.point, this.placer, (entry) => verdicts.of(entry), from);
  }

  /** Does not wait for the kernel, so a lack of findings does not mean OK. */
  earlyFindings(from = 0): Pick<Findings, 'problems' | 'caveats'> {
    const { development, sequence, point, placer } = this;
    return findingsOf(development, sequence, point, placer, (entry) => entry, from);
  }

  /** Works as `earlyFindings` does, but keeps what the kernel last said against each item that is unchanged. */
  pendingFindings(): Pick<Findings, 'problems' | 'caveats'> {
    const { development, sequence, point, placer } = this;
    return findingsOf(development, sequence, point, placer, (entry) => development.certification.pending(entry));
  }
}
