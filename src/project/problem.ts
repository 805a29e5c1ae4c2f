import type { Caveat as UnplacedCaveat } from '../check/caveat.js';
import type { Diagnostic, DiagnosticKind, Part } from '../syntax/diagnostic.js';
import type { Document, Location } from './document.js';

export interface Problem extends Location {
  kind: DiagnosticKind;
  message: string;
  parts: Part[];
  /** The type that is wanted, if the problem is an unfilled hole. */
  hole?: string;
}

export interface Caveat extends Location, Pick<UnplacedCaveat, 'kind' | 'message'> {}

export function problemOf({ kind, span, message, parts, hole }: Diagnostic, document: Document, shift = 0): Problem {
  return { ...document.locate(span, shift), kind, message, parts: [...parts], ...(hole && { hole }) };
}

/** Returns those of `all` that are not among the `known`. */
export function problemsBeyond(known: readonly Problem[], all: readonly Problem[]): Problem[] {
  const keyOf = ({ file, start, message }: Problem): string => [file, start.line, start.column, message].join('\0');
  const keys = new Set(known.map(keyOf));
  return all.filter((problem) => !keys.has(keyOf(problem)));
}

export function fileProblem(location: Location, message: string): Problem {
  return { ...location, kind: 'file', message, parts: [] };
}

export function startOf(file: string): Location {
  return { file, start: { line: 1, column: 1 }, end: { line: 1, column: 1 } };
}
