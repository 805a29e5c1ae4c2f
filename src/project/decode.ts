// The one place where bytes become text.
import { isUtf8 } from 'node:buffer';
import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

/** Stands in the text for bytes that are not valid in the file's encoding. The lexer allows it in comments only. */
export const STRAY = '\ufffd';

/** The Encoding Standard's "decode": UTF-8, unless a byte-order mark says UTF-16. Line ends stay as they are stored. */
export function decodeVerbatim(bytes: Buffer): string {
  return legacyHookDecode(bytes);
}

export function isUtf16(bytes: Buffer): boolean {
  return getBOMEncoding(bytes)?.startsWith('utf-16') === true;
}

/** Whether a file that is read as UTF-8 has other bytes, such as a comment in Latin-1. */
export function hasStrayBytes(bytes: Buffer): boolean {
  return !isUtf16(bytes) && !isUtf8(bytes);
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

export function decode(bytes: Buffer): string {
  return normalize(decodeVerbatim(bytes));
}
