// Tests for the parameters of a request, so that a client's mistake gets a message that names the field.
import type { Range } from '../project/document.js';
import type { Target } from '../project/workspace.js';

type Test = (value: unknown) => boolean;
export type Shape<Field extends PropertyKey = string> = Record<Field, Test>;

export const isString: Test = (value) => typeof value === 'string';
export const isPath: Test = (value) => typeof value === 'string' && value !== '' && !value.includes('\0');
export const isInteger: Test = Number.isInteger;
/** A flag may be left out, and is then false. */
export const isFlag: Test = optional((value) => typeof value === 'boolean');

export function optional(test: Test): Test {
  return (value) => value === undefined || test(value);
}

export function oneOf(...words: string[]): Test {
  return (value) => words.includes(value as string);
}

export function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

export function firstInvalidField(shape: Shape, value: unknown): string | undefined {
  return Object.keys(shape).find((field) => !shape[field](Object(value)[field]));
}

export function record(shape: Shape): Test {
  return (value) => typeof value === 'object' && firstInvalidField(shape, value) === undefined;
}

const isPosition = record({ line: isInteger, column: isInteger });
const isLevel = optional(isInteger);
export const isRange = record({ start: isPosition, end: isPosition });
export const isFileKind = oneOf('static', 'dynamic', 'query', 'twelf');
/** A query is given as text, or by its place in the target's file. */
export const isQuery: Test = (value) => isString(value) || isRange(value);

export const TARGET: Shape<keyof Target> = {
  file: isPath,
  config: optional(isPath),
  files: optional(listOf(record({ file: isPath, kind: optional(isFileKind) }))),
  buffers: optional(listOf(record({ file: isPath, text: isString }))),
  settings: optional(
    record({ chatter: isLevel, trace: isLevel, width: isLevel, unsafe: isFlag, doubleCheck: isFlag, unasked: isFlag }),
  ),
};

/** A place in the target's file. An empty range is the cursor, and any other is a selection. */
export type At = Target & { range: Range };
/** With `query`, a bare `A.` at that place is read as a query, whatever the kind of the file. */
export type AtItem = At & { query: boolean };
export const AT: Shape<keyof AtItem> = { ...TARGET, range: isRange, query: isFlag };
