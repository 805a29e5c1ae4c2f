import { expect, test } from 'vitest';
import { excerpt } from '../../src/cli/excerpt.js';
import { Document } from '../../src/project/document.js';
import { marked } from '../support/files.js';

function show(fixture: string) {
  const { text, range } = marked(fixture);
  return excerpt(new Document('f', text), range, String, (_, piece) => piece);
}

test('the carets stand under the range, after tabs and wide characters', () => {
  expect(show('a.\n\t数 : $0ℕ x$1.')).toEqual(['  2 |     数 : ℕ x.', '    |          ^^^']);
});

test('each line of a range is marked, without its indentation', () => {
  expect(show('c : $0f\n  x$1.')).toEqual(['  1 | c : f', '    |     ^', '  2 |   x.', '    |   ^']);
});

test('a long line is cut around the range', () => {
  const [line] = show(`${'a'.repeat(500)} $0x$1 ${'b'.repeat(500)}`);
  expect(line).toBe(`  1 | ...${'a'.repeat(59)} x ${'b'.repeat(59)}...`);
});
