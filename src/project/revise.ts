// Edits are made to decoded text with LF line ends. `revised` carries them over to the file as it is stored.
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { diffArrays } from 'diff';
import { decode, lineEndIn, STRAY } from './decode.js';
import { Refusal } from './refusal.js';

/** Shows a file as a string of its code units, which loses nothing even where the units are not valid text. */
interface Codec {
  readonly mark: string;
  unitsIn(bytes: Buffer): string;
  bytesOf(units: string): Buffer;
  textOf(units: string): string;
  unitsOf(text: string): string;
}

const UTF8: Codec = {
  mark: '\xef\xbb\xbf',
  unitsIn: (bytes) => bytes.toString('latin1'),
  bytesOf: (units) => Buffer.from(units, 'latin1'),
  textOf: (units) => Buffer.from(units, 'latin1').toString(),
  unitsOf: (text) => Buffer.from(text).toString('latin1'),
};

function utf16(reorder: (bytes: Buffer) => Buffer): Codec {
  return {
    mark: '\ufeff',
    unitsIn: (bytes) => reorder(bytes).toString('utf16le'),
    bytesOf: (units) => reorder(Buffer.from(units, 'utf16le')),
    textOf: (units) => Buffer.from(units).toString(),
    unitsOf: (text) => text,
  };
}

const CODECS = {
  'utf-8': UTF8,
  'utf-16le': utf16((bytes) => bytes),
  'utf-16be': utf16((bytes) => Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16()),
};

/** A line or a word, as the engine reads it and as the file has it. */
interface Piece {
  readonly text: string;
  readonly units: string;
}

/** A stretch outside ASCII stays whole, since a decoder may take several of its units for one character. */
const WORD = /\P{ASCII}+|\w+|[^]/gu;

/** Keeps the units of each old piece that `texts` still has. `replace` gives the units for each stretch that differs. */
function merged<P extends Piece>(
  old: readonly P[],
  texts: string[],
  replace: (removed: P[], added: string, at: number) => string,
): string {
  let [units, added, at, from] = ['', '', 0, 0];
  const settle = (): void => {
    if (added !== '') units += replace(old.slice(from, at), added, from);
    added = '';
  };
  const oldTexts = old.map(({ text }) => text);
  for (const change of diffArrays(oldTexts, texts)) {
    if (change.added) added += change.value.join('');
    else if (change.removed) at += change.count;
    else {
      settle();
      for (from = at + change.count; at < from; at++) units += old[at].units;
    }
  }
  settle();
  return units;
}

/**
 * Returns bytes that decode to `text`. What the edit left alone keeps its very bytes, even within a changed line, and a
 * new line ends as its neighbour does. Throws a `Refusal` if there are no such bytes.
 */
export function revised(file: string, bytes: Buffer, text: string): Buffer {
  const codec = CODECS[getBOMEncoding(bytes) ?? 'utf-8'];
  const whole = codec.unitsIn(bytes);
  const mark = whole.startsWith(codec.mark) ? codec.mark : '';
  const close = whole.endsWith('\x1a') ? '\x1a' : '';
  const parts = whole.slice(mark.length, whole.length - close.length).split(new RegExp(`(${lineEndIn(whole).source})`));
  const lines = Array.from({ length: (parts.length + 1) / 2 }, (_, index) => {
    const [body, end = ''] = parts.slice(2 * index, 2 * index + 2);
    return { body, end, text: codec.textOf(body) + (end && '\n'), units: body + end };
  });
  const refusal = new Refusal(`${file} has bytes that are not UTF-8 where it would change. Save it as UTF-8 first`);

  const body = merged(lines, text.split(/(?<=\n)/), (removed, added, at) => {
    const end = (lines[at - 1] ?? lines[0]).end || '\n';
    const words = removed.flatMap((line) => [
      ...(line.body.match(WORD) ?? []).map((units) => ({ text: codec.textOf(units), units })),
      ...(line.end ? [{ text: '\n', units: line.end }] : []),
    ]);
    return merged(words, added.match(WORD) ?? [], (_, fresh) => {
      if (fresh.includes(STRAY)) throw refusal;
      return codec.unitsOf(fresh).replaceAll('\n', end);
    });
  });
  const result = codec.bytesOf(mark + body + close);
  if (decode(result) !== text)
    throw new Refusal(`The line ends of ${file} cannot be kept. Save it with LF or CRLF first`);
  return result;
}
