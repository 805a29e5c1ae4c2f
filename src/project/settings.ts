import { CHECKER_DEFAULTS, type Settings as CheckerSettings } from '../check/settings.js';

export interface Settings {
  /** Elf's level 0 prints errors and file notes, 1 also the files that a search uses, and 2 also each declaration. */
  chatter: number;
  /** The levels run from 0 to 5. */
  trace: number;
  unsafe: boolean;
  doubleCheck: boolean;
  /** This is the line width for printed terms. */
  width: number;
}

export type EngineSettings = Readonly<CheckerSettings>;

export const DEFAULT_SETTINGS: Settings = { chatter: 0, trace: 0, unsafe: false, doubleCheck: false, width: 80 };

export function settingsOf(given: Partial<Settings> = {}): Settings {
  const present = Object.entries(given).filter(([, value]) => value !== undefined && value !== null);
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(present) };
}

export function forChecking({ chatter, trace, unsafe, doubleCheck, width }: Settings): EngineSettings {
  return { ...CHECKER_DEFAULTS, unsafe, doubleCheck, width, trace, echoDeclarations: chatter >= 2, echoAnswers: true };
}

/** A question needs the signature only, and must not wait for a `%query` that never ends. */
export function forAsking(settings: Settings): EngineSettings {
  return { ...forChecking(settings), runQueries: false };
}
