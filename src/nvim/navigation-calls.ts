// The functions of lua/elf that navigation and the proof help call.
import type { Position, Range } from '../server/protocol.js';
import type { QuickfixItem } from './editor.js';
import type { BufferState, Place, Version } from './invocation.js';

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
  'edits.load': [{ files: { file: string; buf?: number }[]; place: Place }, BufferState[]];
  'edits.apply': [{ change: Change; place: Place }, ticks: number[]];
  'edits.offer': [{ id: number; prompt: string; choices: { title: string; change: Change }[]; place: Place }, boolean];
  'edits.explain': [{ lines: string[]; place: Place }, undefined];
  'outline.show': [{ win: number; title: string; items: QuickfixItem[]; current: number; place: Place }, boolean];
}
