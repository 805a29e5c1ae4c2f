import type { Location, Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { isRange, isString, listOf, optional, TARGET } from '../shapes.js';

export type MatchRole = 'gives' | 'rule' | 'takes';

/** The location is that of the name. */
export interface Match extends Location {
  name: string;
  role: MatchRole;
  /** On one line, and with the name. */
  statement: string;
  /** Each says why a proof at the cursor could not use it as it stands. */
  marks: string[];
}

export interface Found {
  /** The patterns, or the type of the hole. */
  sought: string;
  /** The closest come first. */
  matches: Match[];
  /** The errors in the patterns. Nothing is looked for if there is one. */
  problems: Problem[];
  /** The files have so many errors, and a declaration that failed is never found. */
  errors: number;
}

/** The marks come before the statement, since a narrow window cuts the end of the line. */
export function describeMatch({ role, marks, statement }: Match): string {
  return `${role.padEnd(5)} ${marks.length > 0 ? `[${marks.join(', ')}] ` : ''}${statement}`;
}

export const requests = {
  /** Finds what fits all the `patterns`, or without any, the hole at the range. A period also ends a pattern. */
  find: request<Target & { patterns: string[]; range?: Range }, Found>('in-order', {
    ...TARGET,
    patterns: listOf(isString),
    range: optional(isRange),
  }),
};
