// Reads the numbers that govern checking and solving from arguments and options.
import { statOf } from '../project/disk.js';
import { Refusal } from '../project/refusal.js';
import type { ProjectInfo, Settings } from '../server/protocol.js';
import type { Invocation } from './invocation.js';
import type { Preferences } from './preferences.js';

const CHATTER_LEVELS: [number, number] = [0, 2];

/** Past this, printing every declaration is slow, and most of them would fall out of the server's buffer. */
const MOST_BYTES_ECHOED = 200_000;

export function integerIn(value: unknown, [lowest, highest]: [number, number], complaint: string): number {
  const number = /^-?\d+$/.test(String(value).trim()) ? Number(value) : NaN;
  if (number >= lowest && number <= highest) return number;
  throw new Refusal(`${complaint}, not ${JSON.stringify(value)}.`);
}

export function verbosity(
  { options }: Invocation,
  { chatter, trace = 0 }: Preferences,
  project: ProjectInfo,
): Pick<Settings, 'chatter' | 'trace'> {
  const bytes = project.files.reduce((sum, { file }) => sum + (statOf(file)?.size ?? 0), 0);
  const level = chatter ?? options.chatter ?? (bytes > MOST_BYTES_ECHOED ? 1 : 2);
  return { chatter: integerIn(level, CHATTER_LEVELS, 'g:elf_chatter must be 0, 1 or 2'), trace };
}

export function chatterArgument({ argument }: Invocation): number {
  return integerIn(argument, CHATTER_LEVELS, 'Chatter is 0, 1 or 2');
}

export function traceArgument({ argument }: Invocation): number {
  return integerIn(argument, [0, 5], 'The trace level is from 0 to 5');
}

export function solveCount({ argument, count, options }: Invocation): number {
  const given = argument || count;
  const complaint = `${given === undefined ? 'g:elf_solve_default' : 'The count'} must be a number, 0 to ask, or -1 for all`;
  return integerIn(given ?? options.solveDefault ?? 1, [-1, Number.MAX_SAFE_INTEGER], complaint);
}
