import type { NameKind } from '../../project/outline.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { AT, type AtItem, isString, TARGET } from '../shapes.js';
import type { SubtermInfo } from '../types/index.js';
import type { Completion } from './completions.js';

export const requests = {
  /** Lists the terms whose type fits in the place of the subterm at the range. */
  completions: request<AtItem, SubtermInfo & { candidates: Completion[] }>('question', AT),
  /** Lists the declared names that start with `prefix`. */
  names: request<Target & { prefix: string }, { name: string; kind: NameKind }[]>('question', {
    ...TARGET,
    prefix: isString,
  }),
};
