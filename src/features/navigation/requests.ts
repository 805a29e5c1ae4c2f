import type { Location } from '../../project/document.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { AT, type At, isFlag, isInteger, isPath, isRange, isString, listOf, optional, TARGET } from '../shapes.js';
import type { Highlight, Lines, Singleton } from './highlights.js';
import type { NameInfo, Reference } from './references.js';
import type { Renaming } from './rename.js';
import type { Rows } from './rows.js';
import type { SymbolInfo } from './symbols.js';

/** Means the name at the range, or the constant `name` as seen from there. */
type AtName = At & { name?: string };
const AT_NAME = { ...AT, name: optional(isString) };

const isLocation = (value: unknown): boolean => isRange(value) && isPath((value as Location).file);
const isPairOfLines = (value: unknown): boolean => listOf(isInteger)(value) && (value as number[]).length === 2;

export const requests = {
  definition: request<AtName, NameInfo & { locations: Location[] }>('syntax', AT_NAME),
  references: request<AtName, NameInfo & { references: Reference[] }>('syntax', AT_NAME),
  /** Gives the same places as a list for the editor, each with its line. */
  referenceRows: request<AtName, NameInfo & { rows: Rows }>('syntax', AT_NAME),
  /** Lists the constructors or clauses of the family that is declared at `family`. */
  members: request<Target & { family: Location }, Location[]>('syntax', { ...TARGET, family: isLocation }),
  /** Gives the edits that would rename the name at the range. Nothing is written. */
  rename: request<At & { name: string }, Renaming>('syntax', { ...AT, name: isString }),
  /** Lists what the target's file declares, or with `everywhere` what its whole project does. */
  symbols: request<Target & { everywhere?: boolean }, SymbolInfo[]>('syntax', { ...TARGET, everywhere: isFlag }),
  /** Gives the file's symbols as a list for the editor. `current` is the row at or above the range, from 1. */
  symbolRows: request<At, { rows: Rows; current: number }>('syntax', AT),
  /** Gives the role of each name in `lines`, or without them in the whole file. */
  highlights: request<Target & { lines?: Lines[] }, Highlight[]>('syntax', {
    ...TARGET,
    lines: optional(listOf(isPairOfLines)),
  }),
  /** Lists the free variables that are used only once. */
  singletons: request<Target, Singleton[]>('syntax', TARGET),
};
