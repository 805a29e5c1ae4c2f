import type { TextEdit } from '../navigation/index.js';
import { request } from '../request.js';
import { AT, type At, isInteger, isString, oneOf, record } from '../shapes.js';
import type { ArgumentChange } from './change.js';

export interface Rearrangement {
  name: string;
  edits: TextEdit[];
  /** Counts the `_` that an addition wrote in terms. */
  holes: number;
  /** What the edits leave undone. */
  warnings: string[];
}

const isChange = (value: unknown): boolean =>
  record({ action: oneOf('add'), position: isInteger, type: isString })(value) ||
  record({ action: oneOf('remove'), position: isInteger })(value) ||
  record({ action: oneOf('move'), position: isInteger, to: isInteger })(value);

export const requests = {
  /** Gives the edits that would change the arguments of the name at the range. Nothing is written. */
  changeArgument: request<At & { change: ArgumentChange }, Rearrangement>('pausable', { ...AT, change: isChange }),
};
