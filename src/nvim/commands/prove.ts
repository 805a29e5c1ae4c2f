// :ElfProve.
import type { Adapter } from '../command.js';
import { applyFirst } from './proof-help.js';

export const prove: Adapter = { background: { ElfProve: applyFirst('prove', 'proving') } };
