import type { Location } from '../../project/document.js';
import type { Caveat, Problem } from '../../project/problem.js';
import type { Part } from '../../syntax/diagnostic.js';
import { request } from '../request.js';
import { isPath, listOf, optional } from '../shapes.js';

/** No other word contains `proved`, so a search for it cannot be fooled. docs/audit.md explains each. */
export type AuditRuling =
  'proved' | 'failed' | 'trusted' | 'uncertified' | 'missing' | 'differs' | 'refused' | 'stopped';

export interface AuditJudgment {
  verdict: AuditRuling;
  /** Why the theorem is not proved, and where. */
  reason?: string;
  at?: Location;
  parts?: Part[];
  /** The families that are taken on trust beneath the theorem. */
  trusts?: string[];
}

export interface Stated {
  family: string;
  /** The lines of the statement, in words. */
  statement: string[];
}

export type Audited = Stated & AuditJudgment;

export interface AuditReport {
  theorems: Audited[];
  /** The errors and warnings of the audited development. */
  problems: Problem[];
  caveats: Caveat[];
}

/** Sent as the clock starts, so that a client can give each theorem a verdict even if the worker is lost. */
export interface AuditBegun {
  type: 'audit-begun';
  theorems: Stated[];
}

export interface AuditParams {
  /** As on a command line. Both they and `task` may be relative to `cwd`. */
  paths: string[];
  cwd: string;
  task?: string;
  seconds?: number;
}

export const requests = {
  audit: request<AuditParams, AuditReport>('in-order', {
    paths: listOf(isPath),
    cwd: isPath,
    task: optional(isPath),
    seconds: optional((value) => typeof value === 'number' && value > 0),
  }),
};
