import type { Position, Range } from '../../project/document.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { isRange, optional, TARGET } from '../shapes.js';

export interface Hint {
  /** The end of the name that the hint is about. */
  position: Position;
  name: string;
  /** The label is `: A` for the type of a variable, and `{X = M}` for the implicit arguments of a constant. */
  label: string;
  kind: 'type' | 'arguments';
}

export const requests = {
  /** Lists what reconstruction has found in the items that touch `range`, or without it in the whole file. */
  hints: request<Target & { range?: Range }, Hint[]>('question', { ...TARGET, range: optional(isRange) }),
  /** The same for far more than a screen, which must not hold up a live check. */
  manyHints: request<Target & { range: Range }, Hint[]>('patient', { ...TARGET, range: isRange }),
};
