import type { Adapter } from '../command.js';

export const goals: Adapter = {};
