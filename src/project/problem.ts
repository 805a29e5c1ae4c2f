import type { Caveat as UnplacedCaveat } from '../check/caveat.js';
import type { Diagnostic, DiagnosticKind } from '../syntax/diagnostic.js';
import type { Document, Location } from './document.js';

/** A detail is a part of an error, placed in the present text. The editors mark its `location`. */
export interface Detail {
  readonly label: string;
  readonly text: string;
  readonly location?: Location;
}

export interface Problem extends Location {
  kind: DiagnosticKind;
  message: string;
  parts: Detail[];
  /** The type that is wanted, if the problem is an unfilled hole. */
  hole?: string;
}

export interface Caveat extends Location, Pick<UnplacedCaveat, 'kind' | 'message' | 'isCutShort'> {}

export function problemOf({ kind, span, message, parts, hole }: Diagnostic, document: Document, shift = 0): Problem {
  const details = parts.map(({ label, text }) => ({ label, text }));
  return { ...document.locate(span, shift), kind, message, parts: details, ...(hole && { hole }) };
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
