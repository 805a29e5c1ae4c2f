import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, normalize } from '../../src/project/decode.js';
import { Document } from '../../src/project/document.js';
import { revised } from '../../src/project/revise.js';

const SEEDED = { seed: 1, numRuns: 300 };
const TEXT = '% café\nℕ : type.\n\t𝟘 : ℕ.\n';

describe('decoding', () => {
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
});

describe('carrying an edit over to the stored bytes', () => {
  const chunk = fc.constantFrom('a', 'bc', ' ', '.', 'ℕ', '𝟘', '\n', '\r\n').map((text) => Buffer.from(text));
  const stray = fc.constantFrom([0xe9], [0xfc], [0xe9, 0xbb]).map((bytes) => Buffer.from([...bytes, 0x20]));
  const stored = fc.array(fc.oneof(chunk, chunk, stray)).map((chunks) => Buffer.concat(chunks));

  test('an insertion leaves every other byte, on its own line too', () => {
    fc.assert(
      fc.property(stored, stored, (before, after) => {
        const text = `${decode(before)}<new ⊢>${decode(after)}`;
        expect(revised('f', Buffer.concat([before, Buffer.from('<>'), after]), text)).toEqual(
          Buffer.concat([before, Buffer.from('<new ⊢>'), after]),
        );
      }),
      SEEDED,
    );
  });

  test('an edit that would have to spell a stray byte anew is refused', () => {
    const bytes = Buffer.from('a. % é\n', 'latin1');
    expect(() => revised('f', bytes, decode(bytes).repeat(2))).toThrow('f has bytes that are not UTF-8');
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
