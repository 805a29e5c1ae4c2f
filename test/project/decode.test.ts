import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, encode, normalize } from '../../src/project/decode.js';
import { Document } from '../../src/project/document.js';

const SEEDED = { seed: 1, numRuns: 300 };
const TEXT = '% café\nℕ : type.\n\t𝟘 : ℕ.\n';

describe('decoding', () => {
  test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'] as const)('%s with a mark', (encoding) => {
    expect(decode(encode(`\ufeff${TEXT}`, encoding))).toBe(TEXT);
  });

  test.each(['utf-16le', 'utf-16be'] as const)('%s without a mark', (encoding) => {
    expect(decode(encode(TEXT, encoding))).toBe(TEXT);
  });

  test('a Latin-1 comment leaves the UTF-8 names of the file as they are', () => {
    const bytes = Buffer.concat([Buffer.from('% café\n', 'latin1'), Buffer.from('ℕ : type.\n\t𝟘 : ℕ.\n')]);
    expect(decode(bytes)).toBe(TEXT);
  });

  test.each([
    ['a\r\nb\r\n', 'a\nb\n'],
    ['a\rb\r', 'a\nb\n'],
    ['a\rb\n', 'a\nb\n'],
    ['a\r\r\nb\nc\r\n', 'a\nb\nc\n'],
    ['a\rb\nc\n', 'a\rb\nc\n'],
    ['a\r\n\x1a', 'a\n'],
  ])('the line ends of %j', (saved, clean) => {
    expect(normalize(saved)).toBe(clean);
  });

  test('any bytes give text without a zero, or are called binary', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => !decode(Buffer.from(bytes))?.includes('\0')),
      SEEDED,
    );
  });
});

describe('positions', () => {
  test('columns count bytes', () => {
    const document = new Document('f', TEXT);
    expect(document.positionAt(TEXT.lastIndexOf('ℕ'))).toEqual({ line: 3, column: 9 });
  });

  test('a position inside a character, past a line or past the end is moved to a boundary', () => {
    const document = new Document('f', 'ℕx\nab');
    const offsets = [
      [1, 2],
      [1, 99],
      [9, 1],
      [0, 0],
    ].map(([line, column]) => document.offsetAt({ line, column }));
    expect(offsets).toEqual([0, 2, 5, 0]);
  });

  test('an offset survives the way there and back', () => {
    const text = fc.string({ unit: fc.constantFrom('a', '\n', '\t', 'é', 'ℕ', '𝟘') });
    fc.assert(
      fc.property(text, text, (before, after) => {
        const document = new Document('f', before + after);
        expect(document.offsetAt(document.positionAt(before.length))).toBe(before.length);
      }),
      SEEDED,
    );
  });
});
