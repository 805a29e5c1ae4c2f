import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { isFlag, TARGET } from '../shapes.js';
import type { TagsReport } from './tags.js';

export const requests = {
  /** With `onlyIfPresent`, a tags file that does not exist stays so, and one made for something else is left alone. */
  tags: request<Target & { onlyIfPresent?: boolean; etags?: boolean }, TagsReport>('writing', {
    ...TARGET,
    onlyIfPresent: isFlag,
    etags: isFlag,
  }),
};
