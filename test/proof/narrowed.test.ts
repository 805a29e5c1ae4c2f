// A clause or a block that is narrower than it looks: the error, the marks, the panel, and the mends.
import { describe, expect, test } from 'vitest';
import { goals } from '../goals/support.js';
import { folderWith, textAt } from '../support/files.js';
import { eventually, startNvim } from '../support/nvim.js';
import { elf, sharedServer } from '../support/programs.js';
import { NUMBERS } from './support.js';

const PRELUDE = `${NUMBERS}same : nat -> nat -> type. same/i : same K K.
le : nat -> nat -> type. le/z : le z N. le/s : le (s M) (s N) <- le M N.
tm : type. lam : (tm -> tm) -> tm.
`;

function theorem(name: string, type: string, modes: string, clauses: string) {
  const blanks = ' _'.repeat(modes.split(' ').length - 1);
  return `${name} : ${type} -> type.\n%mode ${name} ${modes}.\n${clauses}\n%worlds () (${name} _${blanks}).\n%total A (${name} A${blanks}).\n`;
}

const unique = (clause: string) =>
  theorem('uniq', 'plus M N P -> plus M N Q -> same P Q', '+A +B -C', `uniq/z : uniq plus/z plus/z same/i.\n${clause}`);
const trans = (clause: string) =>
  theorem('trans', 'le L M -> le M N -> le L N', '+A +B -C', `trans/z : trans le/z _ le/z.\n${clause}`);
const size = (clause: string) =>
  `size : tm -> nat -> type.\n%mode size +E -N.\n${clause}\n%block b : block {x:tm} {_:size x z}.\n%worlds (b) (size _ _).\n%total E (size E _).\n`;
const sum = (premise: string) =>
  theorem(
    'sum',
    '{M} {N} plus M N P',
    '+M +N -D',
    `sum/z : sum z _ plus/z.\nsum/s : sum (s M) N (plus/s D) <- ${premise}.`,
  );

const UNIQUE = unique('uniq/s : uniq (plus/s A) (plus/s B) «same/i» <- uniq A B same/i.');
const TRANS = trans('trans/s : trans (le/s A) (le/s B) (le/s C) <- trans A B C.');
const SIZE = size('size/lam : size (lam [x] E x) (s N) <- ({x} size x z -> size (E x) N).');

/** The blamed subterm stands in «». Each has its words, and the text that a mend gives, if one does. */
const CASES: Record<string, [text: string, words: string, mended?: string]> = {
  'an output': [
    UNIQUE,
    'uniq/s covers this only if P = Q, since same/i has the type same K K',
    unique('uniq/s : uniq (plus/s A) (plus/s B) _ <- uniq A B _.'),
  ],
  'an ascription': [
    trans('trans/s : trans (le/s (A : le «z» _)) (le/s B) (le/s C) <- trans A B C.'),
    'since A is given the type le z _',
    TRANS,
  ],
  'a repeated variable': [
    theorem('pick', 'le K L -> le M N -> le K L', '+A +B -C', 'pick/ : pick A «A» A.'),
    'since A is written more than once',
    theorem('pick', 'le K L -> le M N -> le K L', '+A +B -C', 'pick/ : pick A _ A.'),
  ],
  'a repeated variable that the premises use': [
    trans('trans/s : trans (le/s A) (le/s «A») (le/s C) <- trans A A C.'),
    'since A is written more than once',
    trans('trans/s : trans (le/s A) (le/s A1) (le/s C) <- trans A A1 C.'),
  ],
  'a premise': [
    trans('trans/s : trans (le/s A) (le/s B) (le/s C) <- trans A «A» C.'),
    'since the type of A must fit argument 2 of trans',
    TRANS,
  ],
  'a lost dependence': [
    size('size/lam : size (lam [x] «E») (s N) <- ({x} size x z -> size E N).'),
    'only if E x does not depend on x, since E is not applied to x',
    SIZE,
  ],
  'quantified variables': [
    trans('trans/s : {A:le «z» M} {B} trans (le/s A) (le/s B) (le/s C) <- trans A B C.'),
    'since A is given the type le z M',
  ],
  'the outputs of a premise': [
    sum('sum M N (D : plus _ _ («s _»))'),
    'the premise accepts this only with s _ in place of z',
    sum('sum M N D'),
  ],
  'a some variable': [
    'any : tm -> nat -> type.\n%mode any +E +N.\nany/ : any (lam _) _.\n%block b : some {N:nat} block {x:tm} {_:any x «N»}.\n%worlds (b) (any _ _).\n%total {} (any _ _).\n',
    'since N is a some variable',
  ],
  'a block that a call nearly fits': [
    'of : tm -> nat -> type.\nof/ : of (lam E) N <- ({x} of x N -> of (E x) N).\n%block b : block {x:tm} {_:of x «z»}.\n%worlds (b) (of _ _).\n',
    'the block b allows this only if N = z',
  ],
  'a block that nearly subsumes another': [
    'two : tm -> nat -> nat -> type.\n%block b : some {N} block {x:tm} {_:two x N «N»}.\n%worlds (b) (two _ _ _).\n%block c : some {M} {N} block {x:tm} {_:two x M N}.\nuse : type.\nuse/ : use <- two E z z.\n%worlds (c) (use).\n',
    'since N is a some variable',
  ],
  'a some variable that should be quantified': [
    'of : tm -> nat -> type.\nof/ : of (lam E) z <- ({x} ({n} of x n) -> of (E x) z).\n%block b : some {N} block {x:tm} {_:of x «N»}.\n%worlds (b) (of _ _).\n',
    'since N is a some variable',
  ],
};

const plain = (text: string) => text.replace(/[«»]/g, '');
const onTotal = (text: string) => plain(text).replace('%total', '$0%total');
const help = (method: string, fixture: string) => goals(PRELUDE).help(method, fixture);
const faults = (text: string) => goals(PRELUDE).faults(text);
const panel = (fixture: string, width: number) => goals(PRELUDE).panel(fixture, width);

async function narrowedIn(fixture: string) {
  const [file, text] = [folderWith()('a.elf'), PRELUDE + plain(fixture)];
  const { problems } = await sharedServer().ask('check', { file, buffers: [{ file, text }] });
  return problems.flatMap(({ parts }) => parts.filter(({ label }) => label === 'narrowed'));
}

describe.each(Object.entries(CASES))('%s', (_, [fixture, words, mended]) => {
  test('is blamed', async () => {
    const [{ text, location }, ...others] = await narrowedIn(fixture);
    const before = (PRELUDE + fixture).split('«')[0].split('\n');
    expect(location.start).toEqual({ line: before.length, column: before.at(-1).length + 1 });
    expect(textAt(PRELUDE + plain(fixture), location)).toBe(/«(.*)»/.exec(fixture)[1]);
    expect([text, others]).toEqual([expect.stringContaining(words), []]);
  });

  if (mended === undefined) return;
  test('is mended, and gets no twin', async () => {
    const { text, titles } = await help('missingCases', onTotal(fixture));
    expect([text, titles]).toEqual([mended, [expect.stringMatching(/^Generalise \S+$/)]]);
  });

  test('is mended and finished by search', async () => {
    const { text } = await help('prove', onTotal(fixture));
    const clauses = (proof: string) => proof.match(/^(uniq|trans|pick|size|sum)\//gm);
    expect([await faults(text), clauses(text)]).toEqual([[], clauses(fixture)]);
  });
});

describe.each([
  ['a subterm', sum('sum M N (D : plus _ _ (s % one\n  %{ two }% _))')],
  ['an ascription', sum('sum M N (D %{ one }% : % two:\n  plus _ _ (s _))')],
  ['the line before a colon', sum('sum M N (D % one\n  : plus _ _ %{ two }% (s _))')],
  ['parentheses', unique('uniq/s : uniq (plus/s A) (plus/s B) (%{ one }% same/i) <- uniq A B ( % two\n  same/i).')],
])('comments in %s', (_, fixture) => {
  test.each(['missingCases', 'prove'])('outlast %s', async (method) => {
    const { text } = await help(method, onTotal(fixture));
    expect(text.match(/% one|% two:?|%\{ \w+ \}%/g)).toEqual(fixture.match(/% one|% two:?|%\{ \w+ \}%/g));
    expect([text === fixture, await narrowedIn(text)]).toEqual([false, []]);
    if (method === 'prove') expect(await faults(text)).toEqual([]);
  });

  test('are not quoted', async () => {
    expect(await narrowedIn(fixture)).toMatchObject([{ text: expect.not.stringContaining('%') }]);
  });
});

test.each([
  ['fill', 'trans/s : trans (le/s A) (le/s B) ($0_ %{ why }%) <- trans A B C.'],
  ['prove', 'trans/s : trans (le/s A) (le/s B) ( % why\n  $0_) <- trans A B C.'],
  ['split', 'trans/s : trans (le/s A) ($0B %{ why }%) _.'],
  ['split', 'trans/s : {B : le % why\n  _ _} trans (le/s A) $0B _.'],
])('%s keeps the comment in %j', async (method, clause) => {
  const { text } = await help(method, trans(clause));
  expect(text).toMatch(/\(le\/s B\w*\)/);
  expect(text).not.toBe(trans(clause).replace('$0', ''));
  expect(text).toMatch(/% why\n|%\{ why \}%/);
});

test('a case that is simply missing blames no clause', async () => {
  expect(await narrowedIn(trans(''))).toEqual([]);
});

test.each([
  ['a case chosen by its ascription', theorem('low', 'le M N -> le M M', '+A -B', 'low/z : low (A : le z _) le/z.')],
  ['a case chosen by its output', theorem('sum', '{M} {N} plus M N P', '+M +N -D', 'sum/z : sum _ _ plus/z.')],
  ['a program that tests for equality', theorem('eq?', 'nat -> nat -> nat', '+M +N -B', 'yes : eq? N N z.')],
  [
    'a program that passes on what is equal',
    theorem('both', 'nat -> nat -> nat', '+A +B -C', 'both/s : both (s N) N (s P) <- both N N P.'),
  ],
  ['a program that tests for a constant', size('size/lam : size (lam [x] E) z.')],
])('%s is left as it is, and the other cases are added', async (_, fixture) => {
  const { text, titles } = await help('missingCases', onTotal(fixture));
  expect(titles).toEqual([expect.stringMatching(/^Add /)]);
  expect(text).toContain(fixture.split('\n')[2]);
});

test('search on the clause itself mends it', async () => {
  const { text } = await help('prove', plain(CASES['a premise'][0]).replace('trans/s', '$0trans/s'));
  expect(text).toBe(TRANS);
});

test('the shell shows just enough of the implicit arguments, and the place in another file', async () => {
  const [clauses, claim] = (PRELUDE + plain(UNIQUE)).split(/(?=%worlds)/);
  const folder = folderWith({ 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': clauses, 'b.elf': claim });
  expect((await elf(folder(), ['check'])).stdout).toMatch(
    /missing: +uniq \(plus\/s \w+ : plus _ _ \(s P\)\) \(plus\/s \w+ : plus _ _ \(s Q\)\) _\n {2}narrowed: a\.elf:14\.37-14\.43 uniq\/s/,
  );
});

test('the panel says the same of the clause and of its family', async () => {
  const ofClause = await panel(plain(UNIQUE).replace('uniq/s', '$0uniq/s'), 200);
  expect(ofClause).toMatch(/missing: .*\n +narrowed: 14\.37 uniq\/s covers this only if P = Q/);
  expect(ofClause).not.toContain('nothing is owed');
  expect(await panel(onTotal(UNIQUE), 200)).toContain('narrowed: 14.37 uniq/s covers this only if P = Q');
});

test('Neovim marks the subterm as it is typed, and the mark follows it until it is mended', async () => {
  const nvim = await startNvim({ 'a.elf': PRELUDE + TRANS });
  const marks = (...expected: number[][]) =>
    eventually(async () => {
      const all = await nvim.lua('return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })');
      expect(all.map(({ lnum, col }) => [lnum + 1, col + 1])).toEqual(expected);
    });
  await nvim.open('a.elf');
  await nvim.setLine(14, 'trans/s : trans (le/s A) (le/s B) (le/s C) <- trans A A C.');
  await marks([14, 55]);
  await nvim.setLine(14, 'trans/s :   trans (le/s A) (le/s B) (le/s C) <- trans A A C.');
  await marks([14, 57]);
  await nvim.ex('14');
  await nvim.run('ElfMissingCases');
  await marks();
  expect(await nvim.eval('getline(14)')).toContain('trans A B C.');
});
