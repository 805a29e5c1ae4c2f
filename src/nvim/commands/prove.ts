import type { Adapter } from '../command.js';

export const prove: Adapter = {};
