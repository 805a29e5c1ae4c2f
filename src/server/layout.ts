// Problems and caveats as plain text, the same in every front end.
import type { Part } from '../syntax/diagnostic.js';
import type { Caveat, Location, Problem } from './protocol.js';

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
