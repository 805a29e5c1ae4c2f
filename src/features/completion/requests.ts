import type { Span } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import type { NameKind } from '../../project/outline.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { AT, type At, type AtItem, isString, TARGET } from '../shapes.js';
import type { SubtermInfo } from '../types/index.js';
import type { Completion } from './completions.js';

export interface Suggestion {
  label: string;
  /** The name in the suggestion that the typed word begins. */
  word: string;
  /** The text that replaces the typed word. */
  insert: string;
  /** As `insert`, with fields to fill in, if it has any. */
  snippet?: string;
  /** The type of a term or variable, and otherwise a few words. */
  detail: string;
  kind: 'term' | 'variable' | 'directive' | NameKind;
}

export interface Suggestions {
  /** The typed word, up to the cursor. */
  range: Range;
  items: Suggestion[];
}

export interface Call {
  /** The constant as `c : A`, on one line. */
  label: string;
  /** The places of the explicit arguments in the label. */
  parameters: Span[];
  /** The cursor is at this one, counted from 0. */
  active: number;
}

export const requests = {
  /** Gives the type of the constant whose arguments the cursor is among. */
  call: request<At, { call?: Call }>('question', AT),
  /** Lists what the word before the cursor could become, the likeliest first. */
  suggestions: request<AtItem, Suggestions>('question', AT),
  /** Lists the terms whose type fits in the place of the subterm at the range. */
  completions: request<AtItem, SubtermInfo & { candidates: Completion[] }>('question', AT),
  /** Lists the declared names that start with `prefix`. */
  names: request<Target & { prefix: string }, { name: string; kind: NameKind }[]>('question', {
    ...TARGET,
    prefix: isString,
  }),
};
