import type { Run } from './command.js';

export const doc: Run = async () => 0;
