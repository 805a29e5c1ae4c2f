import { readFileSync, symlinkSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';
import { asker, rewritten } from './support.js';

async function expectRenamings(kind: Parameters<typeof asker>[0], rows: [string, string, string | RegExp][]) {
  const ask = asker(kind);
  for (const [fixture, name, expected] of rows) {
    const { result, refusal, text, here } = await ask('rename', fixture, { name });
    const outcome = refusal ?? rewritten(text, here(result.edits), (_, edit) => edit.text);
    if (typeof expected === 'string') expect(outcome, fixture).toBe(expected);
    else expect(refusal ?? '', `${fixture} to ${name}`).toMatch(expected);
  }
}

test('what changes no meaning is allowed', () =>
  expectRenamings('twelf', [
    ['a : le $0z z -> {z} le z z.', '∅', 'a : le ∅ ∅ -> {z} le z z.'],
    ['a : le $0z z -> {x} le x x.', 'x', 'a : le x x -> {x} le x x.'],
    ['a : {$0x} le x x.', 'z', 'a : {z} le z z.'],
    ['a : ({$0x} le x x) -> le N N.', 'N', 'a : ({N} le N N) -> le N N.'],
    ['a : le $0N N. b : le N M.', 'M', 'a : le M M. b : le N M.'],
    ['%mode le +$0X -1Y.', 'In', '%mode le +In -1Y.'],
    ['a : le M M. $0N : nat. b : le N N.', 'M', 'a : le M M. M : nat. b : le M M.'],
    ['- : nat. - : nat. $0a : le z z.', '-', '- : nat. - : nat. - : le z z.'],
    ['a : le ($0z z.', 'o', 'a : le (o o.'],
  ]));

test('what would change a meaning is refused, with the place', () =>
  expectRenamings('twelf', [
    ['a : {x} le $0z x.', 'x', 'At main.elf:1.12, the constant z would become the bound variable x'],
    ['a : {$0x} le z x.', 'z', 'At main.elf:1.12, the constant z would become the bound variable x'],
    ['a : {$0x} {y} le x y.', 'y', /1\.16, the bound variable x would become the bound variable y/],
    ['a : {$0x} le x N.', 'N', /the free variable N would become the bound variable x/],
    ['a : le $0N M.', 'M', /the free variable M would become the free variable N/],
    ['K : nat. a : le $0N N.', 'K', /the free variable N would become the constant K/],
    ['$0K : nat. a : le N N.', 'N', /the free variable N would become the constant K/],
    ['a : le $0z one.', 'one', /the undeclared name one would become the constant z/],
    ['- : nat. - : nat. a : le $0z z.', '-', /the constant z would become the constant -/],
    ['%total X (le $0X Y).', 'Y', /Y would become the free variable X/],
    ['a : le $0N N.', 'n', /n would be read as a constant/],
    ['a : le $0z z.', 'Zero', /look like a variable/],
    ['$0a : le z z.', 's', 's is already declared, at prelude.elf:1.22'],
    ['$0a : nat. %use equality/rationals. b : le a a.', 'rational', /already declared, by a %use/],
    ['a : le $0one z.', 'two', 'one is not declared'],
    ['+ : nat -> nat. %prefix 1 +. a : {$0x} le x x.', '+', /an operator cannot be/],
    ['$0+ : nat -> nat. %prefix 1 +. a : {x} le x x.', 'x', /an operator cannot be/],
    ...['', 'a b', 'a.b', '(a', '->', '=', 'type', '_', '%a', '"a"', 'a%', 'a\u00a0'].map(
      (name): [string, string, RegExp] => ['$0a : nat.', name, /cannot be a name/],
    ),
  ]));

test("Elf's quotes stay, and its = and sigma are not taken over", async () => {
  await expectRenamings('elf', [
    [
      "$0+ : nat -> nat -> nat.\n%infix left 1 +\na : le (z + z) ('+' z z).",
      '⊕',
      "⊕ : nat -> nat -> nat.\n%infix left 1 ⊕\na : le (z ⊕ z) ('⊕' z z).",
    ],
    [
      '$0= : nat -> nat -> type. %infix none 1 =. a : z = z.',
      'eq',
      'eq : nat -> nat -> type. %infix none 1 eq. a : z eq z.',
    ],
    ['$0eq : nat -> type. d : nat = z.', '=', /would change how main.elf:1\.\d+ is parsed/],
    ['$0a : nat.', "'b'", /cannot be a name/],
  ]);
  await expectRenamings('query', [['sigma [X:nat] le X ($0s X).', 'sigma', /would change how/]]);
});

test('a configuration is renamed whole or not at all', async () => {
  const path = folderWith({ 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': 'o : type.\n' });
  const server = sharedServer();
  const rename = (config: string) =>
    server.request('rename', {
      file: path('a.elf'),
      buffers: [{ file: path('sources.cfg'), text: config }],
      range: marked('$0').range,
      name: 'prop',
    });
  expect((await rename('a.elf\nb.elf\n')).failure.message).toMatch(/Not every file can be changed.*b\.elf/);
  symlinkSync(path('a.elf'), path('b.elf'));
  expect((await rename('a.elf\nb.elf\n')).result.edits.map(({ file }) => basename(file))).toEqual(['a.elf']);
});

test('a warning names what a neighbouring configuration still uses', async () => {
  const path = folderWith({
    'sources.cfg': 'a.elf\n',
    'test.cfg': 'sources.cfg\nuses.elf\nshadows.elf\n',
    'a.elf': 'o : type.\n',
    'uses.elf': 'c : o.\n',
    'shadows.elf': 'o : type. d : o.\n',
  });
  const server = sharedServer();
  const request = { file: path('a.elf'), range: marked('$0').range, name: 'prop' };
  expect((await server.ask('rename', request)).warning).toBe('Another configuration still uses o, in uses.elf.');
  const { edits, warning } = await server.ask('rename', { ...request, config: path('test.cfg') });
  expect([edits.length, warning]).toEqual([2, undefined]);
});

test.each(['twelf/sources.cfg', 'elf/CONFIG'])(
  'any renaming in %s is refused, or checks and can be undone',
  async (name) => {
    const server = sharedServer();
    const config = resolve('examples', name);
    const { files } = await server.ask('project', { file: config });
    const original = files.map(({ file }) => ({ file, text: readFileSync(file, 'utf8') }));
    const places = [];
    for (const { file } of original) {
      for (const [line, column] of await server.ask('highlights', { file }))
        places.push({ file, start: { line, column } });
    }
    const words = [
      ...new Set(original.flatMap(({ text }) => text.match(/(?<=[[{(\s])[A-Za-z]\w?(?=[\s:\])])/g) ?? [])),
    ];
    const applied = (buffers, edits) =>
      buffers.map(({ file, text }) => ({
        file,
        text: rewritten(
          text,
          edits.filter((edit) => edit.file === file),
          (_, edit) => edit.text,
        ),
      }));
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(
      fc.constantFrom(...places),
      fc.constantFrom('fresh', 'Fresh', ...words),
      async ({ file, start }, word) => {
        const { result, failure } = await server.request('rename', { file, range: { start, end: start }, name: word });
        outcomes.add(failure?.reason ?? 'renamed');
        if (failure || result.edits.length === 0) return;
        const buffers = applied(original, result.edits);
        expect((await server.ask('live', { file, buffers })).problems).toEqual([]);
        const [first] = result.edits;
        const range = { start: first.start, end: first.start };
        const { references } = await server.ask('references', { file: first.file, buffers, range });
        expect(
          applied(
            buffers,
            references.map((place) => ({ ...place, text: result.name })),
          ),
        ).toEqual(original);
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 60 });
    expect([...outcomes].sort()).toEqual(['refused', 'renamed']);
  },
);
