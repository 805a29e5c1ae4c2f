// A project that a command has used, and the state in which the disk last had its files.
import { readConfiguration } from '../../project/config.js';
import { identityOf, stampOf, statOf } from '../../project/disk.js';
import { Files } from '../../project/files.js';
import { Unreadable } from '../../project/refusal.js';
import type { ProjectInfo } from '../../server/protocol.js';
import { membersOf, type Subject } from '../preferences.js';

function includedBy(config: string | undefined): string[] {
  try {
    return config ? readConfiguration(config, new Files()).included.map(identityOf) : [];
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

function presentStamp(file: string): string | undefined {
  const stats = statOf(file);
  return stats && stampOf(stats);
}

export class Followed {
  /** Its diagnostics may be out of date. */
  due = true;
  /** The file that was edited last, until its own diagnostics are out. */
  edited: string | undefined;
  /** That of the commands: the server shares results only between checks at one level. */
  chatter = 0;
  /** By real path. */
  private stamps = new Map<string, string | undefined>();

  /** `subject` asks for the whole of it. */
  constructor(readonly subject: Subject) {}

  get files(): string[] {
    return [...this.stamps.keys()];
  }

  has(file: string): boolean {
    return this.stamps.has(file);
  }

  /** Takes the list of files from `project`. Returns whether that is another list than before. */
  update(project: ProjectInfo): boolean {
    const files = new Set([...membersOf(project), ...includedBy(project.config), identityOf(this.subject.file)]);
    const before = this.stamps;
    this.stamps = new Map([...files].map((file) => [file, before.has(file) ? before.get(file) : presentStamp(file)]));
    return files.size !== before.size || [...files].some((file) => !before.has(file));
  }

  /** The files that have been written, made or removed since the last call. */
  changesOnDisk(): string[] {
    return this.files.filter((file) => {
      const before = this.stamps.get(file);
      const now = presentStamp(file);
      this.stamps.set(file, now);
      return now !== before;
    });
  }
}

/** The one subject for all the files of a configuration. A file that it does not list stays its own. */
export function subjectOf(subject: Subject, project: ProjectInfo): Subject {
  const { config } = project;
  if (config && membersOf(project).includes(identityOf(subject.file))) return { file: config, config };
  return { file: subject.file, config };
}
