// What is carried over from one version of a text to the next must equal what is worked out afresh.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document } from '../../src/project/document.js';
import { declarationsOf, outlineOf } from '../../src/project/outline.js';
import { statusOf } from '../../src/project/verdict.js';
import { EXAMPLES, MIXED, MemoryProject } from './memory-project.js';

const PIECES = ['', '.', ' ', '\n', '%{', '}%', '% ', '%.', '(', '"', ' : ', 'a : type.\n', '%block ', '%solve ', '%x'];

test('the outline of an edited text is that of the same text read for the first time', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(30), fc.constantFrom(...PIECES), fc.boolean());
  const texts = fc.constantFrom(MIXED.join('\n'), ...EXAMPLES);
  fc.assert(
    fc.property(texts, fc.constantFrom('twelf', 'dynamic'), fc.array(edit), (original, kind, edits) => {
      const lineage = {};
      let text = original;
      for (const [place, length, piece, startsOver] of edits) {
        if (startsOver) text = original;
        const start = place % (text.length + 1);
        text = text.slice(0, start) + piece + text.slice(start + length);
        const source = { document: new Document('a.elf', text, false, lineage), kind };
        const fresh = outlineOf({ document: new Document('a.elf', text), kind });
        expect(outlineOf(source)).toEqual(fresh);
        const name = fresh.at(-1)?.name ?? 'a';
        expect(declarationsOf(source, name)).toEqual(fresh.filter((each) => each.name === name));
      }
    }),
    { seed: 1, numRuns: Number(process.env.ELF_TEST_RUNS ?? 60), unbiased: true },
  );
});

test('the kernel rules on the later items alike, whether or not it is asked about the earlier ones', () => {
  const total = (name, body) =>
    `${name} : nat -> type. %mode ${name} +N. ${body} %worlds () (${name} _). ${
      body ? '' : '%trustme'
    } %total {} (${name} _).\n`;
  const firsts = [total('p', 'p/ : p N.'), total('p', ''), total('p', 'p/z : p z.')];
  const middles = ['', '%use equality/integers. one : integer = 1.\n', total('q', 'q/ : q N <- p N.')];
  const lasts = [
    total('r', 'r/ : r N <- p N.'),
    total('r', 'r/ : r N.'),
    `two : integer = 1. ${total('r', 'r/ : r N.')}`,
  ];
  const statuses = (project, parts, from) => {
    const loaded = project.load(['nat : type. z : nat. s : nat -> nat.', ...parts], { unsafe: true });
    const verdicts = loaded.verdictsFrom(from, 0);
    return loaded.development.units[3].entries.map((entry) => statusOf(verdicts.of(entry)));
  };
  const version = fc.tuple(...[firsts, middles, lasts].map((choices) => fc.constantFrom(...choices)));
  const seen = new Set();
  fc.assert(
    fc.property(fc.array(fc.tuple(version, fc.nat(3))), (steps) => {
      const warm = new MemoryProject();
      for (const [parts, from] of steps) {
        const expected = statuses(new MemoryProject(), parts, 0);
        expect(statuses(warm, parts, from)).toEqual(expected);
        seen.add(expected.at(-1));
      }
    }),
    { seed: 1, numRuns: 20 },
  );
  expect([...seen].sort()).toEqual(['proved', 'trusted', 'unproved']);
});
