// The functions of lua/elf that the debugger calls.
import type { Row } from '../server/debug/layout.js';
import type { Breakpoint } from '../server/debug/protocol.js';
import type { Location, Position } from '../server/protocol.js';
import type { Place } from './invocation.js';

/** If the user is still at `place`, the cursor `enters` the debugger, or else stays there with its keys on loan. */
export interface Opening {
  place: Place;
  enters: boolean;
  width: number;
}

export interface DebugCalls {
  /** Says where the keys work. Without `opening`, it does nothing if the user has closed the debugger. */
  'debug.show': [
    { rows: (Row & { where?: Location & { buf?: number } })[]; opening?: Opening },
    'here' | 'there' | undefined,
  ];
  'debug.depth': [object, number | undefined];
  'debug.close': [object, undefined];
  'breakpoints.list': [object, Breakpoint[]];
  'breakpoints.toggle': [Position & { name: string; file: string; buf?: number }, boolean];
  'breakpoints.clear': [object, number];
}
