// Small operations on text that the features and the front ends share.
import type { Span } from '../lf/provenance.js';
import { isNameCharacter } from '../syntax/lexer.js';

/** Gives the name under which a file is shown to the user. */
export type FileNamer = (file: string) => string;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Joins the lines of a text, for a menu or a list that has one line for each entry. */
export function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ');
}

/** The name that the offset is in, or just after. */
export function wordAt(text: string, offset: number): Span {
  let [start, end] = [offset, offset];
  while (isNameCharacter(text.charCodeAt(start - 1))) start--;
  while (isNameCharacter(text.charCodeAt(end))) end++;
  return { start, end };
}
