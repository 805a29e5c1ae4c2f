import { Document } from '../../src/project/document.js';
import { Draft } from '../../src/project/draft.js';

/** Returns the text of `file` after those of the edits that are its own. */
export function edited(file: string, text: string, edits) {
  const document = new Document(file, text);
  const own = edits.filter((edit) => edit.file === file).map((edit) => ({ ...document.spanOf(edit), text: edit.text }));
  return Draft.ofWhole(text, own).text;
}

export const add = (position: number, type: string) => ({ action: 'add', position, type });
export const remove = (position: number) => ({ action: 'remove', position });
export const move = (position: number, to: number) => ({ action: 'move', position, to });

export function inverseOf({ action, position, to }: { action: string; position: number; to?: number }) {
  return action === 'add' ? remove(position) : move(to as number, position);
}
