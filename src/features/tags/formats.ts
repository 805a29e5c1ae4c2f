import { STRAY } from '../../project/decode.js';
import type { Document } from '../../project/document.js';
import type { Declared, NameKind } from '../../project/outline.js';

export interface TaggedFile {
  /** Relative to the tags file. */
  path: string;
  document: Document;
  declared: readonly Declared[];
  /** Whether the lines in Vim's buffer will be the document's, so that a pattern can find them. */
  fitsPatterns: boolean;
}

const LETTERS: Record<NameKind, string> = {
  family: 'f',
  constant: 'c',
  definition: 'd',
  abbreviation: 'a',
  block: 'b',
  theorem: 't',
};
const MAX_PATTERN = 200;

/** The line that says what a tags file was made from, so that a refresh replaces no other. */
export function makerLine(subject: string): string {
  return `!_TAG_PROGRAM_NAME\telf\t/${encodeURIComponent(subject)}/`;
}

/** The characters that Vim expands in a tag's file name. lua/elf/definition.lua spells them alike. */
const WILDCARDS = /[*?[{}'$~`\\\p{Cc}]/gu;

/**
 * No backslash protects a wildcard, but a collection that holds just that character does. Vim matches such a name from
 * its working folder, and not from that of the tags file, so the path must then be absolute.
 */
function nameForVim({ path, document }: TaggedFile): string {
  if (path.search(WILDCARDS) < 0) return path;
  return document.file.replace(WILDCARDS, (character) => `[\\d${character.charCodeAt(0)}]`);
}

/** A pattern survives edits above it, but finds only the first line that reads so. Other lines go by number. */
function addresser(document: Document): (line: number) => string {
  const firstLines = new Map<string, number>();
  for (let line = document.lineCount; line >= 1; line--) firstLines.set(document.lineText(line), line);
  return (line) => {
    const text = document.lineText(line);
    const isPlain = text.length <= MAX_PATTERN && !/[^\P{Cc}\t]|;"/u.test(text) && firstLines.get(text) === line;
    return isPlain && !text.includes(STRAY) ? `/^${text.replace(/[\\/]/g, '\\$&')}$/` : String(line);
  };
}

/** Sorted by bytes, which is the order that a binary search of the file assumes. */
export function vimTags(files: readonly TaggedFile[], subject: string): Buffer {
  const lines = [
    '!_TAG_FILE_ENCODING\tutf-8\t//',
    '!_TAG_FILE_FORMAT\t2\t/extended format/',
    '!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/',
    makerLine(subject),
  ];
  const tags: { key: string; line: string }[] = [];
  for (const file of files) {
    const { document, declared, fitsPatterns } = file;
    const [path, addressOf] = [nameForVim(file), fitsPatterns ? addresser(document) : String];
    for (const { name, kind, start } of declared) {
      const number = document.lineAt(start);
      const line = `${name}\t${path}\t${addressOf(number)};"\t${LETTERS[kind]}\tline:${number}`;
      tags.push({ key: Buffer.from(name).toString('latin1'), line });
    }
  }
  tags.sort((one, other) => (one.key < other.key ? -1 : Number(one.key > other.key)));
  return Buffer.from(`${lines.concat(tags.map(({ line }) => line)).join('\n')}\n`);
}

export function emacsTags(files: readonly TaggedFile[]): Buffer {
  const sections = files.map(({ path, document, declared }) => {
    let [counted, bytes] = [0, 0];
    const entries = declared.map(({ name, start, end }) => {
      const line = document.lineAt(start);
      const lineStart = document.lineSpan(line).start;
      bytes += Buffer.byteLength(document.slice({ start: counted, end: lineStart }));
      counted = lineStart;
      const [prefix] = document
        .slice({ start: lineStart, end: Math.min(end, lineStart + MAX_PATTERN) })
        .split(/[^\P{Cc}\t]/u);
      return `${prefix}\x7f${name}\x01${line},${bytes}\n`;
    });
    const body = entries.join('');
    return `\f\n${path},${Buffer.byteLength(body)}\n${body}`;
  });
  return Buffer.from(sections.join(''));
}
