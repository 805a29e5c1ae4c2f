import type { Dialect } from '../../lf/provenance.js';
import type { FileKind } from '../../project/config.js';
import type { Caveat, Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { AT, type AtItem, isFlag, isString, TARGET } from '../shapes.js';
import type { ItemReport } from './check-item.js';

export interface ProjectInfo {
  /** Absent for a file that is checked alone. */
  config?: string;
  /** For such a file, the nearest configuration, to which it could be added. */
  nearestConfig?: { file: string; dialect: Dialect };
  dialect: Dialect;
  files: { file: string; kind: FileKind }[];
  problems: Problem[];
}

export interface CheckReport {
  project: ProjectInfo;
  problems: Problem[];
  caveats: Caveat[];
  files: number;
  declarations: number;
  /** The verdict in one line, the same in every front end. */
  summary: string;
}

/** The errors that a check has found before the kernel has ruled. Its report has them again. */
export interface EarlyErrors extends Pick<CheckReport, 'problems' | 'caveats'> {
  type: 'errors';
}

export interface LiveReport extends Pick<CheckReport, 'project' | 'problems' | 'caveats'> {
  /** The files that it speaks for. */
  checked: string[];
}

export const requests = {
  project: request<Target, ProjectInfo>('in-order', TARGET),
  /**
   * Checks the whole configuration, or with `upToFile` what precedes the target's file and the file itself.
   * `quiet` runs each `%query` without printing its answers. `early` asks for an `errors` event.
   */
  check: request<Target & { upToFile?: boolean; quiet?: boolean; early?: boolean }, CheckReport>('pausable', {
    ...TARGET,
    upToFile: isFlag,
    quiet: isFlag,
    early: isFlag,
  }),
  /** Checks as `check` does, but in silence and with a small budget for each search. Only `certify` asks the kernel. */
  live: request<Target & { upToFile?: boolean; certify?: boolean }, LiveReport>('yielding', {
    ...TARGET,
    upToFile: isFlag,
    certify: isFlag,
  }),
  /** Checks the item at the cursor where it stands, and leaves the signature as it was. */
  checkItem: request<AtItem, ItemReport>('in-order', AT),
  /** Does the same for an item that is given as text, at the end of the target. */
  checkText: request<Target & { text: string; query: boolean }, ItemReport>('in-order', {
    ...TARGET,
    text: isString,
    query: isFlag,
  }),
};
