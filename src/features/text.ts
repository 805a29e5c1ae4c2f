// Small operations on text that the features and the front ends share.
import { basename } from 'node:path';
import type { Location } from '../project/document.js';
import type { Detail } from '../project/problem.js';

/** Gives the name under which a file is shown to the user. */
export type FileNamer = (file: string) => string;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Joins the lines of a text, for a menu or a list that has one line for each entry. */
export function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ');
}

export function layOutLocation({ file, start, end }: Location, nameOf: FileNamer = String): string {
  return `${nameOf(file)}:${start.line}.${start.column}-${end.line}.${end.column}`;
}

/** The text, after the place that it speaks of. */
export function layOutDetail({ text, location }: Detail, nameOf: FileNamer = basename): string {
  return location ? `${layOutLocation(location, nameOf)} ${text}` : text;
}

/** Indented lines, with the texts aligned after their labels. */
export function layOutParts(parts: readonly Detail[], nameOf?: FileNamer): string[] {
  const column = Math.max(0, ...parts.map(({ label }) => label.length + 2));
  return parts.flatMap((part) =>
    layOutDetail(part, nameOf)
      .split('\n')
      .map((line, index) => `  ${(index === 0 && part.label ? `${part.label}:` : '').padEnd(column)}${line}`),
  );
}
