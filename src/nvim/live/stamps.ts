// Notices files that other programs change. It is in the host, since a verdict must be outdated even without a server.
import { stampOf, statOf } from '../../project/disk.js';

function presentStamp(file: string): string | undefined {
  const stats = statOf(file);
  return stats && stampOf(stats);
}

/** Polling sees what a watcher misses: network disks, files replaced by renaming, and folders that come and go. */
export class Stamps {
  private readonly stamps = new Map<string, string | undefined>();

  /** Returns those that were not known. */
  add(files: string[]): string[] {
    const added = files.filter((file) => !this.stamps.has(file));
    for (const file of added) this.stamps.set(file, presentStamp(file));
    return added;
  }

  /** The files that have been written, made or removed since they were last asked about. */
  changes(files = [...this.stamps.keys()]): string[] {
    return files.filter((file) => {
      const before = this.stamps.get(file);
      const now = presentStamp(file);
      this.stamps.set(file, now);
      return now !== before;
    });
  }
}
