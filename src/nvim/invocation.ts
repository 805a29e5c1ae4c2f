// What lua/elf/context.lua records of the editor at the moment that a command is given.
import type { Range } from '../server/protocol.js';

/** A buffer's text at one moment. An unnamed buffer goes by a made-up file in the working directory. */
export interface Version {
  buf: number;
  file: string;
  tick: number;
}

export interface BufferState extends Version {
  modified: boolean;
  /** It has a file to be saved to. */
  writable: boolean;
  /** The disk does not hold its text. */
  unsaved: boolean;
  /** Present for unsaved Elf buffers and for the source. */
  text?: string;
}

/** The Elf buffer that a command is about. */
export interface Source extends Version {
  win: number;
  isConfig: boolean;
  /** It holds a file as of another revision, as a buffer of fugitive does. */
  isOtherRevision: boolean;
  /** The selection, or the cursor as an empty range. */
  range: Range;
}

/** Where the user is, which may be another window than the source's. lua/elf/idle.lua tells by it if a result is late. */
export interface Place {
  win: number;
  buf: number;
  cursor: [line: number, offset: number];
  /** How many keys they had typed. */
  keys: number;
}

export interface Invocation {
  id: number;
  name: string;
  argument: string;
  bang: boolean;
  count?: number;
  cwd: string;
  columns: number;
  place: Place;
  source?: Source;
  buffers: BufferState[];
  /** The `unknown` ones are whatever the user assigned. */
  options: {
    solveDefault?: unknown;
    chatter?: unknown;
    serverProgram?: unknown;
    jumpToError: boolean;
    unsafe: boolean;
  };
}
