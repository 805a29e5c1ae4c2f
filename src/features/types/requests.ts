import type { Location, Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { AT, type AtItem, isRange, isString, optional, TARGET } from '../shapes.js';
import type { ConstantInfo } from './constant.js';
import type { SubtermInfo } from './subterms.js';

export const requests = {
  /** Describes the smallest subterm that encloses the range, and then each term around it. */
  typeAt: request<AtItem, { subterms: SubtermInfo[]; problems: Problem[] }>('question', AT),
  /** Finds the declaration of the family that the subterm at the range belongs to. */
  familyAt: request<AtItem, Location>('question', AT),
  /** Describes a hole in the place of the subterm at the range. */
  expectedType: request<AtItem, SubtermInfo>('question', AT),
  /** Describes the constant of that name as seen from the range, or else the one at the range. */
  constant: request<Target & { range?: Range; name?: string }, ConstantInfo>('question', {
    ...TARGET,
    range: optional(isRange),
    name: optional(isString),
  }),
};
