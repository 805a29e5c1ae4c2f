import type { Adapter } from '../command.js';

export const refute: Adapter = {};
