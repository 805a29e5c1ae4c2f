import type { Run } from './command.js';

export const refute: Run = async () => 0;
