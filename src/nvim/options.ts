// The numbers that govern checking and solving, from arguments and options.
import { statOf } from '../project/disk.js';
import type { ProjectInfo, Settings } from '../server/protocol.js';
import { integerIn, type Run } from './requests.js';

const CHATTER_LEVELS: [number, number] = [0, 2];

/** Past this, printing every declaration is slow, and most of them would fall out of the server's buffer. */
const MOST_BYTES_ECHOED = 200_000;

export function verbosity(run: Run, project: ProjectInfo): Pick<Settings, 'chatter' | 'trace'> {
  const { memory } = run.session;
  const bytes = project.files.reduce((sum, { file }) => sum + (statOf(file)?.size ?? 0), 0);
  const chatter = memory.chatter ?? run.invocation.options.chatter ?? (bytes > MOST_BYTES_ECHOED ? 1 : 2);
  return { chatter: integerIn(chatter, CHATTER_LEVELS, 'g:elf_chatter must be 0, 1 or 2'), trace: memory.trace ?? 0 };
}

export function chatterArgument(run: Run): number {
  return integerIn(run.argument, CHATTER_LEVELS, 'Chatter is 0, 1 or 2');
}

export function traceArgument(run: Run): number {
  return integerIn(run.argument, [0, 5], 'The trace level is from 0 to 5');
}

export function solveCount({ argument, invocation: { count, options } }: Run): number {
  const given = argument || count;
  const complaint = `${given === undefined ? 'g:elf_solve_default' : 'The count'} must be a number, 0 to ask, or -1 for all`;
  return integerIn(given ?? options.solveDefault ?? 1, [-1, Number.MAX_SAFE_INTEGER], complaint);
}
