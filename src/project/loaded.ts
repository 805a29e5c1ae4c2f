import { countWhile } from '../lf/lists.js';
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
    return this.verdictsFrom(0, 0, next);
  }

  /** Spares the walk over the items before that offset of that source. No `%total` among them may count as proved. */
  verdictsFrom(from: number, offset: number, next?: Checked): Verdicts {
    const { development, sequence, point } = this;
    const { sources } = sequence;
    const lists = sources.map((_, index) => development.entriesOf(index, sources.length, point));
    const before = lists.slice(0, from).reduce((sum, { length }) => sum + length, 0);
    const unwanted = before + countWhile(lists.at(from) ?? [], ({ end }) => end <= offset);
    const items = ([] as Checked[]).concat(...lists, next ?? []);
    return development.certification.verdicts(sources, items, KERNEL_SHARE * (point.budget ?? Infinity), unwanted);
  }

  /** `from` leaves out the sources before that index, and `offset` the items of that one which end within it. */
  findings(verdicts = this.verdicts(), from = 0, offset = 0): Findings {
    return findingsOf(
      this.development,
      this.sequence,
      this.point,
      this.placer,
      (entry) => verdicts.of(entry),
      from,
      offset,
    );
  }

  /** Does not wait for the kernel, so a lack of findings does not mean OK. */
  earlyFindings(from = 0, offset = 0): Pick<Findings, 'problems' | 'caveats'> {
    const { development, sequence, point, placer } = this;
    return findingsOf(development, sequence, point, placer, (entry) => entry, from, offset);
  }

  /** Works as `earlyFindings` does, but keeps what the kernel last said against each item that is unchanged. */
  pendingFindings(): Pick<Findings, 'problems' | 'caveats'> {
    const { development, sequence, point, placer } = this;
    return findingsOf(development, sequence, point, placer, (entry) => development.certification.pending(entry));
  }
}
