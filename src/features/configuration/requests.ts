import type { FileKind } from '../../project/config.js';
import type { Target } from '../../project/workspace.js';
import type { ProjectInfo } from '../checking/index.js';
import { request } from '../request.js';
import { isFileKind, isPath, TARGET } from '../shapes.js';

export const requests = {
  /** Appends the target's file to `config`. */
  addFile: request<Target & { config: string; kind: FileKind }, ProjectInfo>('writing', {
    ...TARGET,
    config: isPath,
    kind: isFileKind,
  }),
};
