// The request with which a front end has files checked as they change.
import { isInteger, isPath, listOf, optional, record, type Shape, TARGET } from '../../features/shapes.js';
import type { Unused } from '../../features/unused/index.js';
import type { Caveat, Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';

export type Subject = Pick<Target, 'file' | 'config' | 'settings'>;

export interface FollowParams {
  /** The projects of these files are checked. A file in several of them has the findings of the first. */
  subjects: Subject[];
  buffers?: Target['buffers'];
  /** The real paths that have changed since the last request, the latest last. Without it, any may have. */
  changed?: string[];
  /** The number of the last findings that the client has shown. Later ones are made again. */
  seen: number;
  /** The real paths whose unused parts are wanted, once all else is done. */
  dimmed?: string[];
}

export const FOLLOW: Shape<keyof FollowParams> = {
  subjects: listOf(record(TARGET)),
  buffers: TARGET.buffers,
  changed: optional(listOf(isPath)),
  seen: isInteger,
  dimmed: optional(listOf(isPath)),
};

export interface Findings {
  type: 'findings';
  number: number;
  /** The real paths in which the findings replace all earlier ones. They say nothing of any other file. */
  files: string[];
  problems: Problem[];
  caveats: Caveat[];
  /** If the whole project was checked, these are the real paths that its verdict rests on. */
  basis?: string[];
  /** The kernel has yet to rule on the project, so it is not OK. Later findings will say what it is. */
  awaitsKernel?: boolean;
  /** The project could not be checked, for this reason. */
  failure?: string;
  /** A follow-up repeats the last findings, with more parts in a problem. */
  isFollowUp?: boolean;
}

/** The unused parts replace all earlier ones in the real paths `files`. */
export interface UnusedParts {
  type: 'unused';
  files: string[];
  parts: Unused[];
}

/** The request sends `Findings`, and ends when nothing is left to check, with the real paths of all that it follows. */
export interface Follow {
  params: FollowParams;
  result: { files: string[] };
}
