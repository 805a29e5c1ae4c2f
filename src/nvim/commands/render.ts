import type { Adapter } from '../command.js';

export const render: Adapter = {};
