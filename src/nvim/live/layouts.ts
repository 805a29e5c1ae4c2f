// Notices when a file's project comes to consist of other files, though none of its own has been written.
import { isDeepStrictEqual } from 'node:util';
import { foldersAbove } from '../../project/discover.js';
import { Files } from '../../project/files.js';
import { configurationOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import { filesOf, type Subject } from '../preferences.js';
import { Stamps } from './stamps.js';

interface Layout {
  /** The real paths of the file, of its configurations, and of what those list. */
  members: string[];
  /** The members stay the same for as long as these paths do. A path is as it was spelt, so its links count. */
  clues: string[];
}

function layoutOf(subject: Subject): Layout {
  const files = new Files();
  const listing = unlessThrown([Refusal], () => configurationOf(subject, files))?.listing;
  const members = [subject.file, ...(listing ? filesOf(listing) : [])];
  return {
    members: members.map((file) => files.identity(file)),
    clues: [...foldersAbove(subject.file, files), ...files.consulted],
  };
}

/** A link may be pointed elsewhere, and a configuration may come or go. */
export class WatchedLayout {
  private readonly stamps = new Stamps();
  private layout: Layout;

  constructor(readonly subject: Subject) {
    this.layout = layoutOf(subject);
  }

  /** Returns the old members and the new ones, if they have changed since the last call. */
  change(): { before: string[]; after: string[] } | undefined {
    const { members: before, clues } = this.layout;
    // A clue without a stamp counts as changed, since it may have changed just after it was read.
    if (this.stamps.changes(clues).length === 0) return undefined;
    this.layout = layoutOf(this.subject);
    const after = this.layout.members;
    return isDeepStrictEqual(before, after) ? undefined : { before, after };
  }
}
