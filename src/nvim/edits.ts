// Edits from the server on their way into buffers. Files are never written: a file that is not open gets a buffer.
import { Refusal } from '../project/refusal.js';
import type { Location, TextEdit } from '../server/protocol.js';
import type { BufferState } from './invocation.js';
import type { Change } from './navigation-calls.js';
import type { Run } from './requests.js';

function filesOf(edits: readonly TextEdit[]): string[] {
  return [...new Set(edits.map(({ file }) => file))];
}

/**
 * Positions fit a buffer only if the server has read the buffer's own text. If it has edited others, they are
 * loaded and it is asked again.
 */
export async function askOfBuffers<T>(run: Run, ask: () => Promise<T>, editsOf: (answer: T) => TextEdit[]): Promise<T> {
  const unseen = (answer: T): string[] =>
    filesOf(editsOf(answer)).filter((file) => run.bufferOf(file)?.text === undefined);
  const first = await ask();
  const files = unseen(first).map((file) => ({ file, buf: run.bufferOf(file)?.buf }));
  if (files.length === 0) return first;
  const loaded = await run.editor.call('edits.load', { files, place: run.place });
  run.buffers = [...loaded, ...run.buffers.filter(({ buf }) => !loaded.some((other) => other.buf === buf))];
  const second = await ask();
  if (unseen(second).length === 0 && editsOf(second).length === editsOf(first).length) return second;
  throw new Refusal('Nothing was changed: a file has changed on disk, or Neovim reads it in another encoding.');
}

/** For edits from `askOfBuffers`. It holds only while every buffer that the server may have read is unchanged. */
export function changeOf(run: Run, edits: readonly TextEdit[], cursor?: Location): Change {
  const bufferOf = (file: string): number => (run.bufferOf(file) as BufferState).buf;
  const buffers = filesOf(edits).map((file) => ({
    buf: bufferOf(file),
    edits: edits
      .filter((edit) => edit.file === file)
      .sort((one, other) => one.start.line - other.start.line || one.start.column - other.start.column)
      .map(({ start, end, text }) => ({ start, end, lines: text.split('\n') })),
  }));
  return {
    versions: run.buffers.filter(({ text }) => text !== undefined).map(({ buf, file, tick }) => ({ buf, file, tick })),
    buffers,
    cursor: cursor && { ...cursor.start, buf: bufferOf(cursor.file), win: run.source.win },
  };
}
