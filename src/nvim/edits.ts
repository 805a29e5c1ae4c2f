// Prepares the server's edits for buffers. No file is written: one that is not open gets a buffer.
import { Refusal } from '../project/refusal.js';
import type { Location, TextEdit } from '../server/protocol.js';
import type { CommandContext } from './command.js';
import type { BufferChange } from './editor.js';
import { type BufferState, type Invocation, bufferOf, sourceOf } from './invocation.js';

function filesOf(edits: readonly TextEdit[]): string[] {
  return [...new Set(edits.map(({ file }) => file))];
}

/** A listed file may be open under another filetype, and its unsaved text would go unseen. */
export async function includeForeignBuffers({ invocation, server, editor }: CommandContext): Promise<void> {
  if (!invocation.buffers.some(({ modified, text }) => modified && text === undefined)) return;
  for (const { file } of (await server.project()).files) {
    const buffer = bufferOf(invocation, file);
    if (buffer?.modified) buffer.text ??= (await editor.call('buffer.lines', { buf: buffer.buf })).join('\n');
  }
}

/**
 * Positions fit a buffer only if the server has read the buffer's own text. If it has edited others, they are
 * loaded and it is asked again.
 */
export async function askOfBuffers<T>(
  { invocation, editor }: CommandContext,
  ask: () => Promise<T>,
  editsOf: (answer: T) => TextEdit[],
): Promise<T> {
  const unseen = (answer: T): string[] =>
    filesOf(editsOf(answer)).filter((file) => bufferOf(invocation, file)?.text === undefined);
  const first = await ask();
  const files = unseen(first).map((file) => ({ file, buf: bufferOf(invocation, file)?.buf }));
  if (files.length === 0) return first;
  const loaded = await editor.call('edits.load', { files, place: invocation.place });
  invocation.buffers = [
    ...loaded,
    ...invocation.buffers.filter(({ buf }) => !loaded.some((other) => other.buf === buf)),
  ];
  const second = await ask();
  if (unseen(second).length === 0 && editsOf(second).length === editsOf(first).length) return second;
  throw new Refusal('Nothing was changed: a file has changed on disk, or Neovim reads it in another encoding.');
}

/** Takes edits from `askOfBuffers`. The change holds only while every buffer that the server may have read is unchanged. */
export function changeOf(invocation: Invocation, edits: readonly TextEdit[], cursor?: Location): BufferChange {
  const numberOf = (file: string): number => (bufferOf(invocation, file) as BufferState).buf;
  const buffers = filesOf(edits).map((file) => ({
    buf: numberOf(file),
    edits: edits
      .filter((edit) => edit.file === file)
      .sort((one, other) => one.start.line - other.start.line || one.start.column - other.start.column)
      .map(({ start, end, text }) => ({ start, end, lines: text.split('\n') })),
  }));
  return {
    versions: invocation.buffers
      .filter(({ text }) => text !== undefined)
      .map(({ buf, file, tick }) => ({ buf, file, tick })),
    buffers,
    cursor: cursor && { ...cursor.start, buf: numberOf(cursor.file), win: sourceOf(invocation).win },
  };
}
