import { CHECKER_DEFAULTS, type Settings as CheckerSettings } from '../check/settings.js';

export interface Settings {
  /** Elf's level 0 prints errors and file notes, 1 also the files that a search uses, and 2 also each declaration. */
  chatter: number;
  /** The levels run from 0 to 5. */
  trace: number;
  unsafe: boolean;
  doubleCheck: boolean;
  /** The line width for printed terms. */
  width: number;
  /** The user did not ask for the work, so each item has a budget. */
  unasked?: boolean;
}

export type EngineSettings = Readonly<CheckerSettings>;

export const DEFAULT_SETTINGS: Settings = { chatter: 0, trace: 0, unsafe: false, doubleCheck: false, width: 80 };

export function settingsOf(given: Partial<Settings> = {}): Settings {
  const present = Object.entries(given).filter(([, value]) => value !== undefined && value !== null);
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(present) };
}

/** The steps that an item gets if the user did not ask for the work. They take some tenths of a second. */
const UNASKED_BUDGET = 2_000_000;

export function forChecking({ chatter, trace, unsafe, doubleCheck, width, unasked }: Settings): EngineSettings {
  const echoes = { echoDeclarations: chatter >= 2, echoAnswers: !unasked };
  const itemBudget = unasked ? UNASKED_BUDGET : Infinity;
  return { ...CHECKER_DEFAULTS, unsafe, doubleCheck, width, trace, ...echoes, itemBudget };
}

/** A question needs the signature only, and must not wait for a `%query` that never ends. */
export function forAsking(settings: Settings): EngineSettings {
  return { ...forChecking(settings), runQueries: false };
}
