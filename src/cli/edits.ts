// The edits of one run of a command. All are written together at its end, or printed as one diff.
import { decode } from '../project/decode.js';
import { identityOf, readBytes } from '../project/disk.js';
import type { UnsavedText } from '../project/files.js';
import { Refusal } from '../project/refusal.js';
import { revised } from '../project/revise.js';
import { type Rewrite, writeFiles } from '../project/write.js';
import { unifiedDiff } from './patch.js';
import { type Reporter, shortName } from './reporter.js';

/** `before` is the text that the server computed `after` from. */
interface Revision {
  file: string;
  before: string;
  after: string;
}

function rewriteOf({ file, before, after }: Revision): Rewrite {
  const old = readBytes(file);
  if (decode(old) !== before) throw new Refusal(`${file} has changed meanwhile, so no edit is made. Run this again`);
  return { file, old, next: revised(file, old, after) };
}

export class Edits {
  /** By the file's real path. */
  private readonly revisions = new Map<string, Revision>();

  /** What the next request must read in the place of the disk. */
  get texts(): UnsavedText[] {
    return [...this.revisions.values()].map(({ file, after }) => ({ file, text: after }));
  }

  /** The revisions come from a request that was given `texts`. */
  add(revisions: readonly Revision[]): void {
    for (const revision of revisions) {
      const key = identityOf(revision.file);
      this.revisions.set(key, { ...(this.revisions.get(key) ?? revision), after: revision.after });
    }
  }

  write(reporter: Reporter): void {
    const rewrites = this.rewrites();
    writeFiles(rewrites);
    for (const { file } of rewrites) reporter.say(`Wrote ${shortName(file)}`);
  }

  print(reporter: Reporter): void {
    const { diff, notes } = unifiedDiff(this.rewrites());
    if (diff.length > 0) process.stdout.write(diff);
    for (const note of notes) reporter.say(note, 'yellow');
  }

  private rewrites(): Rewrite[] {
    return [...this.revisions.values()].filter(({ before, after }) => before !== after).map(rewriteOf);
  }
}
