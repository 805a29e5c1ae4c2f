// A project that is checked as it changes.
import { readConfiguration } from '../../project/config.js';
import { identityOf } from '../../project/disk.js';
import { Files } from '../../project/files.js';
import { Unreadable } from '../../project/refusal.js';
import type { Problem, ProjectInfo } from '../protocol.js';
import type { Findings, Subject } from './request.js';

function includedBy(config: string): string[] {
  try {
    return readConfiguration(config, new Files()).included;
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

/** The real paths that a check of `file` in its project reads. */
export function basisOf(file: string, { config, files }: Pick<ProjectInfo, 'config' | 'files'>): string[] {
  const configs = config ? [config, ...includedBy(config)] : [];
  return [...new Set([...configs, ...files.map((listed) => listed.file), file].map(identityOf))];
}

export class Followed {
  /** The request for the whole project, which all the files of a configuration share. */
  subject: Subject;
  /** By real path. */
  files: string[];
  /** The file that was edited or opened last, until its own findings are out. */
  edited: string | undefined;
  /** The follow-ups begin in this file. */
  lastEdited: string | undefined;
  /** What was last said of the whole project, unless that may be out of date. */
  latest: Findings | undefined;
  /** The problems of `latest` that the follow-ups have yet to look at. */
  unexplained: Problem[] = [];

  constructor({ file }: Subject, project: Pick<ProjectInfo, 'config' | 'files'>) {
    const { config } = project;
    const identity = identityOf(file);
    const isListed = project.files.some((listed) => identityOf(listed.file) === identity);
    this.subject = { file: config && isListed ? config : file, config };
    this.files = basisOf(file, project);
    this.edited = identity;
  }

  /** The key is the same however the paths are spelt. */
  get key(): string {
    const { file, config } = this.subject;
    return `${identityOf(file)}\0${config && identityOf(config)}`;
  }
}
