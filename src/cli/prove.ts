import type { Run } from './command.js';

export const prove: Run = async () => 0;
