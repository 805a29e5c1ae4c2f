import type { Location, Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import {
  AT,
  isFlag,
  isPath,
  isRange,
  isString,
  listOf,
  oneOf,
  optional,
  record,
  TARGET,
  type AtItem,
} from '../shapes.js';
import type { Tree } from './model/tree.js';

/** Rules or derivations in plain text, which a front end lays out for its own width. */
export interface Drawing {
  /** A figure's `notes` stand above its trees. A step's `rule` is an index into `constants`. */
  figures: { notes: string[]; trees: Tree<number>[] }[];
  /** The constants that the trees mention. One of a constraint domain has no location. */
  constants: { name: string; location?: Location }[];
}

export interface PublishParams {
  /** The developments share one index. With `upToFile`, one ends at its `file`. */
  targets: (Target & { upToFile?: boolean })[];
  format: 'html' | 'latex';
  /** The folder is made if it is missing. */
  out: string;
}

export interface Published {
  /** The name of the file to open or compile. */
  start: string;
  files: number;
  errors: number;
  /** The first place in each file that has bytes which are not UTF-8. The pages cannot show them. */
  strayBytes: Location[];
}

export const requests = {
  /** Draws the constant of that name, or else the one at the cursor, as a rule. A family has all its rules. */
  rule: request<Target & { range?: Range; name?: string }, Drawing>('question', {
    ...TARGET,
    range: optional(isRange),
    name: optional(isString),
  }),
  /** Draws the definition at the cursor, or the first solution of the query there, unless that has `problems`. */
  derivation: request<AtItem, { drawing?: Drawing; problems: Problem[] }>('in-order', AT),
  /** Checks developments, and writes them as web pages or as LaTeX. */
  publish: request<PublishParams, Published>('writing', {
    targets: listOf(record({ ...TARGET, upToFile: isFlag })),
    format: oneOf('html', 'latex'),
    out: isPath,
  }),
};
