// This is the one place where bytes become text.
import { isUtf8 } from 'node:buffer';

type Encoding = 'utf-8' | 'latin-1' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

// UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
const MARKS: [Encoding, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Source text is mostly ASCII, so UTF-16 without a mark shows as a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  const pairs = Math.min(bytes.length >> 1, 2048);
  const zeros = [0, 0];
  for (let index = 0; index < 2 * pairs; index++) if (bytes[index] === 0) zeros[index & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] < pairs / 8) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] < pairs / 8) return 'utf-16be';
  return undefined;
}

export function encodingOf(bytes: Buffer): Encoding {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  return marked?.[0] ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'latin-1');
}

/** A UTF-8 file with a Latin-1 comment pasted in keeps its names: only the stray bytes are read as Latin-1. */
function decodeLatin1(bytes: Buffer): string {
  const multibyte = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
  return bytes.toString('latin1').replace(multibyte, (sequence) => {
    const raw = Buffer.from(sequence, 'latin1');
    return isUtf8(raw) ? raw.toString() : sequence;
  });
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = view.getUint32(4 * index, littleEndian);
    return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }).join('');
}

/** Returns the characters as they are stored, with any byte-order mark and the original line ends. */
export function decodeVerbatim(bytes: Buffer, encoding = encodingOf(bytes)): string {
  switch (encoding) {
    case 'utf-8':
      return bytes.toString();
    case 'latin-1':
      return decodeLatin1(bytes);
    case 'utf-16le':
      return bytes.toString('utf16le');
    case 'utf-16be':
      return Buffer.from(bytes.subarray(0, bytes.length & ~1))
        .swap16()
        .toString('utf16le');
    default:
      return decodeUtf32(bytes, encoding === 'utf-32le');
  }
}

/** Encodes text that is to be appended to a file in that encoding. */
export function encode(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case 'utf-8':
    case 'latin-1':
      return Buffer.from(text, encoding === 'latin-1' && /^[\0-\xff]*$/.test(text) ? 'latin1' : 'utf8');
    case 'utf-16le':
      return Buffer.from(text, 'utf16le');
    case 'utf-16be':
      return Buffer.from(text, 'utf16le').swap16();
    default: {
      const bytes = Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0).buffer);
      return encoding === 'utf-32le' ? bytes : bytes.swap32();
    }
  }
}

/** A lone CR ends a line only in a file without LFs: elsewhere Vim shows it inside the line, and so do we. */
export function lineEndIn(text: string): RegExp {
  const firstFeed = text.indexOf('\n');
  const last = text.length - (text.endsWith('\x1a') ? 2 : 1);
  return firstFeed < 0 || firstFeed === last ? /\r\n?|\n/ : /\r*\n/;
}

/** Drops a byte-order mark and DOS's end-of-file mark, and ends every line in LF. */
export function normalize(text: string): string {
  const body = text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
  // A replacement would give a rope, which is slow to read.
  return body.includes('\r') ? body.split(lineEndIn(text)).join('\n') : body;
}

/** Returns undefined for a binary file. */
export function decode(bytes: Buffer): string | undefined {
  const text = decodeVerbatim(bytes);
  return text.includes('\0') ? undefined : normalize(text);
}
