// Problems and caveats as plain text, the same in every front end.
import type { Findings } from '../project/findings.js';
import type { Part } from '../syntax/diagnostic.js';
import type { Caveat, Location, Problem } from './protocol.js';

const FEW_CAVEATS = 10;

const RESERVATIONS: Record<Caveat['kind'], string> = {
  'not-checked': 'not checked',
  'rests-on-failure': 'resting on a failure',
  trusted: 'trusted',
  'rests-on-trust': 'resting on trust',
};

/** How a file is named to the user; by default, by its absolute path. */
export type FileNamer = (file: string) => string;

export function layOutLocation({ file, start, end }: Location, nameOf: FileNamer = String): string {
  return `${nameOf(file)}:${start.line}.${start.column}-${end.line}.${end.column}`;
}

/** Indented lines, with the texts aligned after their labels. */
export function layOutParts(parts: readonly Part[]): string[] {
  const column = Math.max(0, ...parts.map(({ label }) => label.length + 2));
  return parts.flatMap(({ label, text }) =>
    text.split('\n').map((line, index) => `  ${(index === 0 && label ? `${label}:` : '').padEnd(column)}${line}`),
  );
}

/** `file:line.col-line.col Error: message`, then the parts. No final newline. */
export function layOutProblem(problem: Problem, nameOf?: FileNamer): string {
  return [`${layOutLocation(problem, nameOf)} Error: ${problem.message}`, ...layOutParts(problem.parts)].join('\n');
}

export function layOutCaveat(caveat: Caveat, nameOf?: FileNamer): string {
  return `${layOutLocation(caveat, nameOf)} Warning: ${caveat.message}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The verdict in one line. It says OK only if everything was checked, and nothing rests on trust. */
export function summarize(counts: Findings['counts']): string {
  const reservations = Object.entries(RESERVATIONS)
    .filter(([kind]) => counts[kind as Caveat['kind']] > 0)
    .map(([kind, words]) => `${counts[kind as Caveat['kind']]} ${words}`);
  const scope = `${counted(counts.declarations, 'declaration')} in ${counted(counts.files, 'file')}`;
  if (counts.errors > 0) return `${[counted(counts.errors, 'error'), ...reservations].join(', ')}: ${scope}`;
  return `${reservations.length > 0 ? `No errors, but ${reservations.join(', ')}` : 'OK'}: ${scope}`;
}

/** How an answer ends, after that many solutions. */
export function closingWords(solutions: number, exhausted: boolean): string {
  return !exhausted ? 'yes' : solutions > 0 ? 'no more solutions' : 'no';
}

/** Enough to show what kind they are, where a long list would bury the errors. */
export function fewCaveats({ caveats }: Pick<Findings, 'caveats'>, layOut: (caveat: Caveat) => string): string[] {
  const shown = caveats.slice(0, FEW_CAVEATS).map(layOut);
  return caveats.length > FEW_CAVEATS ? [...shown, 'More warnings are left out.'] : shown;
}
