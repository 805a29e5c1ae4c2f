// :ElfMoveUp.
import type { Adapter } from '../command.js';
import { applyFirst } from './proof-help.js';

export const theorems: Adapter = { commands: { ElfMoveUp: applyFirst('moveUp', 'moving') } };
