// The functions of lua/elf that the debugger calls.
import type { Breakpoint, Row } from '../features/debug/index.js';
import type { Location, Position } from '../server/protocol.js';
import type { Place } from './invocation.js';

/** Unless the stop is late, the cursor `enters` the debugger, or else stays there with its keys on loan. */
export interface Opening {
  enters: boolean;
  width: number;
}

export interface DebugCalls {
  /** Says whether the keys work at the cursor. Without `opening`, it does nothing if the user has closed the debugger. */
  'debug.show': [{ rows: (Row & { where?: Location & { buf?: number } })[]; opening?: Opening; place: Place }, boolean];
  'debug.depth': [object, number | undefined];
  'debug.close': [{ place?: Place }, undefined];
  'breakpoints.list': [object, Breakpoint[]];
  'breakpoints.toggle': [Position & { name: string; file: string; buf?: number }, boolean];
  'breakpoints.clear': [object, number];
}
