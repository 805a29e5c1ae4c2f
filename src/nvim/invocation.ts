// What lua/elf/context.lua records of the editor at the moment that a command is given.
import { isAbsolute, relative } from 'node:path';
import { identityOf } from '../project/disk.js';
import type { UnsavedText } from '../project/files.js';
import { Refusal } from '../project/refusal.js';
import type { Range } from '../server/protocol.js';

/** A version identifies a buffer's text at one moment. An unnamed buffer goes by a made-up file in the working directory. */
export interface Version {
  buf: number;
  file: string;
  tick: number;
}

export interface BufferState extends Version {
  modified: boolean;
  /** The buffer has a file to be saved to. */
  writable: boolean;
  /** The disk does not hold its text. */
  unsaved: boolean;
  /** The text is present for unsaved Elf buffers and for the source. */
  text?: string;
}

/** The source is the Elf buffer that a command is about. */
export interface BufferSource extends Version {
  win: number;
  isConfig: boolean;
  /** The buffer holds a file as of another revision, as a buffer of fugitive does. */
  isOtherRevision: boolean;
  /** The selection, or the cursor as an empty range. */
  range: Range;
}

/** The user may be in another window than the source's. lua/elf/idle.lua tells by their place if a result is late. */
export interface Place {
  win: number;
  buf: number;
  cursor: [line: number, offset: number];
  /** The user had typed this many keys. */
  keys: number;
}

export interface Invocation {
  id: number;
  name: string;
  argument: string;
  /** The argument with the blanks around it, which count in a pattern or a file's name. */
  rawArgument: string;
  bang: boolean;
  count?: number;
  cwd: string;
  columns: number;
  place: Place;
  source?: BufferSource;
  /** A command that has waited may replace these by their present states. */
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

/** The part of the editor's state that decides which server runs, and how it checks. */
export type EditorSetting = Pick<Invocation, 'cwd' | 'columns' | 'options'>;

export function sourceOf({ source, name }: Invocation): BufferSource {
  if (source) return source;
  throw new Refusal(`:${name} needs an Elf buffer. If this is one, :set filetype=twelf`);
}

/** Returns the source for a command that needs it to hold terms. */
export function signatureOf(invocation: Invocation): BufferSource {
  const source = sourceOf(invocation);
  if (!source.isConfig) return source;
  throw new Refusal(`:${invocation.name} works in a signature or a query file, not in a configuration.`);
}

/** Returns the open buffers of these real paths. */
export function buffersOf({ buffers }: Pick<Invocation, 'buffers'>, identities: string[]): BufferState[] {
  const wanted = new Set(identities);
  return buffers.filter(({ file }) => wanted.has(identityOf(file)));
}

export function bufferOf(invocation: Invocation, file: string): BufferState | undefined {
  return invocation.buffers.find((buffer) => buffer.file === file) ?? buffersOf(invocation, [identityOf(file)]).at(0);
}

/** The server reads these texts in the place of their files. */
export function textsOf({ buffers }: Invocation): UnsavedText[] {
  return buffers.flatMap(({ file, text }) => (text === undefined ? [] : [{ file, text }]));
}

/** Names a file on one line, and relative to the working directory if it is below that. */
export function nameOf({ cwd }: Invocation, file: string): string {
  const path = relative(cwd, file);
  return (path.startsWith('..') || isAbsolute(path) ? file : path).replace(/[\n\r]/g, '?');
}

/** Terms are printed to the width that fits in a float, beside a label. */
export function widthFor(columns: number): number {
  return Math.max(40, Math.min(100, columns - 8));
}
