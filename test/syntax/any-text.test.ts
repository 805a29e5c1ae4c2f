import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readConfiguration } from '../../src/project/config.js';
import { decode } from '../../src/project/decode.js';
import { Files } from '../../src/project/files.js';
import { syntaxErrorOf } from '../../src/project/source.js';
import { KEYWORDS } from '../../src/syntax/keywords.js';
import { Lexer } from '../../src/syntax/lexer.js';
import { readItems } from '../../src/syntax/parser.js';
import { folderWith } from '../support/files.js';

const SEEDED = { seed: 1991, numRuns: 600 };
const WORDS = [
  ...[...KEYWORDS].map((keyword) => `%${keyword}`),
  ...'type _ -> <- = : . ( ) [ ] { } % %% %{ }% %. " \' a B +X -Y * 0 10 left none some pi forall exists true ℕ 𝕚'.split(
    ' ',
  ),
  ...['\n', '\n', '\t', '\u00a0', '\u0001'],
];
const EXAMPLES = ['twelf/nat.elf', 'twelf/progress.elf', 'twelf/queries.elf', 'elf/formulas.elf', 'elf/examples.quy'];

const word = fc.constantFrom(...WORDS);
const soup = fc
  .array(fc.tuple(word, fc.constantFrom('', ' ', ' ')), { size: 'medium' })
  .map((all) => all.flat().join(''));
const bytes = fc.uint8Array({ min: 1, size: 'medium' }).map((values) => decode(Buffer.from(values)) ?? '');
const damaged = fc
  .tuple(
    fc.constantFrom(...EXAMPLES.map((name) => readFileSync(`examples/${name}`, 'utf8'))),
    fc.array(fc.tuple(fc.nat(), fc.nat(20), word), { minLength: 1, maxLength: 5 }),
  )
  .map(([example, edits]) =>
    edits.reduce(
      (text, [at, cut, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
      example,
    ),
  );
const anyText = fc.oneof(soup, bytes, damaged);
const anyDialect = fc.constantFrom('elf', 'twelf');

function tokensOf(text: string, dialect) {
  const tokens = [];
  for (const lexer = new Lexer(text, dialect); lexer.kind !== 'end'; lexer.advance()) {
    const { start, end } = lexer;
    if (start < (tokens.at(-1)?.end ?? 0) || end <= start || end > text.length) expect.fail(`token at ${start}-${end}`);
    tokens.push({ start, end });
  }
  return tokens;
}

test('any text is read to its end, as items in order that hold every token', () => {
  const property = fc.property(anyText, anyDialect, fc.boolean(), (text, dialect, queries) => {
    const items = [];
    for (const item of readItems(text, { dialect, queries })) {
      if (item.start < (items.at(-1)?.end ?? 0) || item.end <= item.start) expect.fail(`item at ${item.start}`);
      items.push(item);
    }
    const errors = items.flatMap((item) => syntaxErrorOf(item) ?? []);
    const isHeld = (token) => items.some(({ start, end }) => start <= token.start && token.end <= end);
    expect(tokensOf(text, dialect).filter((token) => !isHeld(token))).toEqual([]);
    expect(errors.filter(({ span, message }) => !message || span.end < span.start || span.end > text.length)).toEqual(
      [],
    );
  });
  fc.assert(property, SEEDED);
});

test('any text is a configuration, each of whose lines lists a file or is an error', () => {
  const file = folderWith()('sources.cfg');
  const line = fc.tuple(fc.constantFrom('', '-static ', '-query', '..\\', '/'), fc.oneof(soup, bytes));
  const property = fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
    const text = lines.map((parts) => parts.join('')).join('\n');
    const files = new Files([{ file, text }]);
    const { listings, badLines } = readConfiguration(file, files);
    const meant = files
      .read(file)
      .text.split('\n')
      .filter((written) => /^[^%]/.test(written.trim()));
    expect(listings.length + badLines.length).toBeLessThanOrEqual(meant.length);
    expect(listings.length + badLines.length > 0).toBe(meant.length > 0);
  });
  fc.assert(property, { ...SEEDED, numRuns: 150 });
});
