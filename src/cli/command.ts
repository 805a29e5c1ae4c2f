import type { Engine } from '../server/engine.js';
import type { Settings } from '../server/protocol.js';

export const STATUS = { fine: 0, errors: 1, usage: 2, noSolution: 3, interrupted: 130, brokenPipe: 141 } as const;

export class UsageError extends Error {}

export interface Option {
  type: 'string' | 'boolean';
  short?: string;
  /** What the help calls its value. */
  value?: string;
  help: string;
}

export type Values = Record<string, unknown>;

/** Returns the exit status. */
export type Run = (engine: Engine, positionals: string[], values: Values) => Promise<number>;

export interface Command {
  takes: string;
  summary: string;
  details: string;
  options: Record<string, Option>;
  /** A command's code is loaded only when it runs. */
  load(): Promise<Run>;
}

export const HIGHEST = { chatter: 2, trace: 5 };

export function levelOf(name: keyof typeof HIGHEST, text: unknown = '0'): number {
  if (/^\d$/.test(String(text)) && Number(text) <= HIGHEST[name]) return Number(text);
  throw new UsageError(`${name} is a number from 0 to ${HIGHEST[name]}`);
}

/** -1 for all. */
export function countOf(text: unknown): number {
  if (text === 'all' || text === '-1') return -1;
  if (/^[1-9]\d*$/.test(String(text))) return Number(text);
  throw new UsageError('the number of solutions is 1 or more, or "all"');
}

export function secondsFrom({ seconds }: Values): number | undefined {
  if (seconds === undefined) return undefined;
  if (/^(\d+\.?\d*|\.\d+)$/.test(String(seconds)) && Number(seconds) > 0) return Number(seconds);
  throw new UsageError('--seconds is a number above 0');
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The timer does not keep the program running. */
export function abortAfter(seconds: number, controller: AbortController): void {
  setTimeout(() => controller.abort(), Math.min(1000 * seconds, LONGEST_TIMER_MS)).unref();
}

export function settingsFrom(values: Values): Settings {
  return {
    chatter: levelOf('chatter', values.chatter),
    trace: levelOf('trace', values.trace),
    unsafe: values.unsafe === true,
    doubleCheck: values['double-check'] === true,
    width: Math.max(process.stdout.columns || 80, 40),
  };
}
