import type { Diagnostic, DiagnosticKind, Part } from '../syntax/diagnostic.js';
import type { Document, Location } from './document.js';

export interface Problem extends Location {
  kind: DiagnosticKind;
  message: string;
  parts: Part[];
}

/** A caveat marks an item that is neither right nor wrong: it was not verified, or rests on something that was not. */
export interface Caveat extends Location {
  kind: 'not-checked' | 'rests-on-failure' | 'trusted' | 'rests-on-trust';
  message: string;
}

export function problemOf({ kind, span, message, parts }: Diagnostic, document: Document, shift = 0): Problem {
  return { ...document.locate(span, shift), kind, message, parts: [...parts] };
}

export function fileProblem(location: Location, message: string): Problem {
  return { ...location, kind: 'file', message, parts: [] };
}

export function startOf(file: string): Location {
  return { file, start: { line: 1, column: 1 }, end: { line: 1, column: 1 } };
}
