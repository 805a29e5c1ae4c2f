import type { Adapter } from '../command.js';

export const hints: Adapter = {};
