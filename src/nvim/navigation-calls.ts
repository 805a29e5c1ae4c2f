// The functions of lua/elf that navigation and the proof help call.
import type { Position, Range } from '../server/protocol.js';
import type { QuickfixItem } from './editor.js';
import type { BufferState, Version } from './invocation.js';

/** Edits to several buffers, made all together or not at all. */
export interface Change {
  /** Nothing is changed unless each of these buffers is still as it was. */
  versions: Version[];
  /** A buffer's edits are in the order of its text. */
  buffers: { buf: number; edits: (Range & { lines: string[] })[] }[];
  /** Where the cursor goes afterwards, if `win` shows that buffer. */
  cursor?: Position & { buf: number; win: number };
}

export interface NavigationCalls {
  'edits.load': [{ files: { file: string; buf?: number }[] }, BufferState[]];
  'edits.apply': [Change, undefined];
  'edits.offer': [{ id: number; prompt: string; choices: { title: string; change: Change }[] }, boolean];
  'edits.explain': [{ win: number; lines: string[] }, undefined];
  'outline.show': [{ win: number; title: string; items: QuickfixItem[]; current: number }, undefined];
}
