// The shape of each request, so that a client's slip gets a message that names the field.
import { MOVES } from './debug/requests.js';
import type { Method, Readings } from '../server/protocol.js';

type Test = (value: unknown) => boolean;
type Shape = Record<string, Test>;

const isString: Test = (value) => typeof value === 'string';
const isBoolean: Test = (value) => typeof value === 'boolean';
const isPath: Test = (value) => typeof value === 'string' && value !== '' && !value.includes('\0');
const isInteger: Test = Number.isInteger;

function optional(test: Test): Test {
  return (value) => value === undefined || test(value);
}

function oneOf(...words: string[]): Test {
  return (value) => words.includes(value as string);
}

function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

function firstMisfit(shape: Shape, value: unknown): string | undefined {
  return Object.keys(shape).find((field) => !shape[field](Object(value)[field]));
}

function record(shape: Shape): Test {
  return (value) => typeof value === 'object' && firstMisfit(shape, value) === undefined;
}

const isKind = oneOf('static', 'dynamic', 'query', 'twelf');
const isPosition = record({ line: isInteger, column: isInteger });
const isRange = record({ start: isPosition, end: isPosition });
const isQuery: Test = (value) => isString(value) || isRange(value);
const isCursor = record({ file: isPath, line: isInteger, column: isInteger });
const isPairOfLines: Test = (value) => listOf(isInteger)(value) && (value as number[]).length === 2;
const [number, flag] = [optional(isInteger), optional(isBoolean)];

const TARGET: Shape = {
  file: isPath,
  config: optional(isPath),
  files: optional(listOf(record({ file: isPath, kind: optional(isKind) }))),
  buffers: optional(listOf(record({ file: isPath, text: isString }))),
  settings: optional(record({ chatter: number, trace: number, width: number, unsafe: flag, doubleCheck: flag })),
};
const AT: Shape = { ...TARGET, range: isRange, query: flag };

const READINGS: Record<keyof Readings, Shape> = {
  definition: { ...AT, name: optional(isString) },
  references: { ...AT, name: optional(isString) },
  rename: { ...AT, name: isString },
  symbols: { ...TARGET, everywhere: flag },
  highlights: { ...TARGET, lines: optional(listOf(isPairOfLines)) },
  singletons: TARGET,
};

const SHAPES: Record<Method, Shape> = {
  ...READINGS,
  project: TARGET,
  check: { ...TARGET, upToFile: flag, quiet: flag },
  live: { ...TARGET, upToFile: flag },
  checkItem: AT,
  checkText: { ...TARGET, text: isString, query: flag },
  solve: { ...TARGET, query: isQuery, count: isInteger, explain: flag },
  batch: { ...TARGET, queries: isPath },
  more: { count: isInteger },
  stop: {},
  debug: { ...TARGET, query: isQuery },
  step: {
    buffers: TARGET.buffers,
    move: oneOf(...MOVES),
    breakpoints: optional(listOf(record({ name: isString, file: optional(isPath), line: number }))),
    cursor: optional(isCursor),
  },
  value: { buffers: TARGET.buffers, variable: (value) => isString(value) || isCursor(value), depth: number },
  typeAt: AT,
  expectedType: AT,
  constant: { ...TARGET, range: optional(isRange), name: optional(isString) },
  completions: AT,
  missingCases: AT,
  split: AT,
  fill: AT,
  print: { ...TARGET, what: oneOf('signature', 'program') },
  names: { ...TARGET, prefix: isString },
  tags: { ...TARGET, onlyIfPresent: flag, etags: flag },
  addFile: { ...TARGET, config: isPath, kind: isKind },
};

export function isReading(method: unknown): method is keyof Readings {
  return typeof method === 'string' && Object.hasOwn(READINGS, method);
}

export function complaintAbout(method: unknown, params: unknown): string | undefined {
  if (typeof method !== 'string' || !Object.hasOwn(SHAPES, method)) return `Unknown method ${String(method)}`;
  const field = firstMisfit(SHAPES[method as Method], params);
  return field && `The request ${method} lacks a valid "${field}"`;
}
