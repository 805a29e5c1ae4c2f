// What a check found, in the terms of vim.diagnostic.
import { identityOf } from '../../project/disk.js';
import { marksOf, messageOf } from '../../server/problem-text.js';
import type { Caveat, CheckReport, Location, Problem, Range } from '../../server/protocol.js';
import { onOneLine } from '../problems.js';

/** Lines and byte columns count from 0. */
export interface VimDiagnostic {
  lnum: number;
  col: number;
  end_lnum: number;
  end_col: number;
  severity: number;
  message: string;
  source: 'elf';
  /** The kind of the problem or caveat. */
  code: string;
  /** `summary` is an error's text in the quickfix list, by which its entry there is found. */
  user_data?: { summary: string } & Pick<Problem, 'hole'>;
}

export type Found = Pick<CheckReport, 'problems' | 'caveats'>;

export const ERROR = 1;
export const WARNING = 2;
export const INFO = 3;
/** What only rests on a failure or on trust is left out: its cause is marked, and one mistake would fill the screen. */
const SEVERITY_OF_CAVEAT: Partial<Record<Caveat['kind'], number>> = {
  trusted: WARNING,
  'not-checked': INFO,
  'not-certified': INFO,
};
/** Neovim draws them all again after each edit. */
export const MAX_PER_FILE = 200;

export function placeOf({ start, end }: Range): Pick<VimDiagnostic, 'lnum' | 'col' | 'end_lnum' | 'end_col'> {
  return { lnum: start.line - 1, col: start.column - 1, end_lnum: end.line - 1, end_col: end.column - 1 };
}

/** By real path. */
export function diagnosticsOf({ problems, caveats }: Found): Record<string, VimDiagnostic[]> {
  const found: Record<string, VimDiagnostic[]> = {};
  const identities = new Map<string, string>();
  const add = (
    { file, start, end, kind }: Location & { kind: string },
    severity: number,
    message: string,
    user_data?: VimDiagnostic['user_data'],
  ): void => {
    const identity = identities.get(file) ?? identityOf(file);
    identities.set(file, identity);
    if ((found[identity] ??= []).length < MAX_PER_FILE)
      found[identity].push({
        ...placeOf({ start, end }),
        severity,
        message,
        source: 'elf',
        code: kind,
        user_data,
      });
  };
  for (const problem of problems) {
    const { hole } = problem;
    add(problem, ERROR, messageOf(problem), { summary: onOneLine(problem), ...(hole && { hole }) });
    for (const mark of marksOf(problem)) add({ ...mark, kind: 'narrowed' }, WARNING, mark.message);
  }
  for (const caveat of caveats) {
    const severity = SEVERITY_OF_CAVEAT[caveat.kind];
    if (severity) add(caveat, severity, caveat.message);
  }
  return found;
}
