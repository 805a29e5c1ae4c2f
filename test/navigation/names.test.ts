import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ARITHMETIC, folderWith, marked, SPIN } from '../support/files.js';
import { frameServer } from '../support/programs.js';
import { asker, rewritten } from './support.js';

/** Each fixture has its mentions of one thing in «». They must be found from every one of them. */
async function expectMentions(kind: Parameters<typeof asker>[0], fixtures: string[]) {
  const ask = asker(kind);
  for (const fixture of fixtures) {
    for (const { index } of fixture.matchAll(/«/g)) {
      const cursor = `${fixture.slice(0, index)}$0${fixture.slice(index)}`.replace(/[«»]/g, '');
      const { result, refusal, text, here } = await ask('references', cursor);
      expect(refusal ?? rewritten(text, here(result.references), (old) => `«${old}»`), cursor).toBe(fixture);
    }
  }
}

describe('references', () => {
  test.each(['twelf', 'elf'] as const)('respect scope and shadowing, in %s', (dialect) =>
    expectMentions(dialect, [
      'a : le «z» «z». z : nat. b : le z z.',
      'a : le z z. «z» : le z z -> nat. b : le («z» a) z2.',
      'a : {z:le «z» «z»} le z z -> le z z. b : le «z» «z».',
      'a : ({«x»:nat} le «x» (([x] x) «x»)) -> {x} le x x.',
      'a : le «N» «N» -> ({N} le N N) -> le «N» z. b : le N N.',
      'a : le N N. «N» : nat. b : le «N» «N».',
      'f : le «X» «X» -> le «X» «X» = [d:le «X» «X»] d.',
      '«ℕ» : type. %{ ℕ 𝔸 }% 𝔸 : «ℕ» -> «ℕ». % ℕ',
      '«p» : type. p/p : «p». pp : type. a-p : pp. -p : pp.',
    ]),
  );

  test('cover every directive', () =>
    expectMentions('twelf', [
      `«p» : nat -> type. %name «p» P p. %prefix 3 «p». %mode «p» +X. %mode +{p:nat} le p p. %mode +{X:nat} «p» X.
       %covers «p» +X. %unique «p» -1X. %worlds () («p» _). %total X («p» X). %terminates X («p» X).
       %reduces X <= X («p» X). %freeze le «p». %thaw «p». %deterministic «p». %tabled «p». %keepTable «p».
       %subord (nat «p»). %query 1 * «p» z. %querytabled 1 * «p» z. %define n = N %solve d : «p» N.
       %block b : some {n:nat} block {u:«p» n}. %theorem t : forall {D:«p» z} true. %prove 1 X («p» X).
       %establish 1 X («p» X). %assert («p» _). %trustme %total X («p» X). %abbrev q = «p». %clause c : «p» z = d.`,
      '%block «b» : block {b:nat}. %block c = («b» | «b»). %worlds («b» | c) (le _ _).',
      '%block b : some {«T»:nat} block {u:le «T» «T»}. a : le T T.',
      '%theorem t : forallG (some {N:nat} pi {u:le N N}) forall* {«N»:nat} forall {D:le «N» z} exists {E:le z «N»} true.',
      '%theorem «t» : exists {N:nat} true. %prove 2 {} («t» _).',
      '%define «n» = N %solve d : le N z. a : le «n» «n».',
      '%define n = «N» %solve d : le «N» z.',
      'X : nat. %mode le +«X» -Y. %total X (le X _).',
      'X : nat. %reduces {«X» Y} < {Y «X»} (le «X» Y).',
      '«X» : nat. %query 1 * X : le «X» z.',
    ]));

  test("know Elf's syntax", async () => {
    await expectMentions('elf', [
      "«+» : nat -> nat -> nat. - : nat -> nat -> nat.\n%infix left 5 - «+»\na : le (z «+» z) ('«+»' z z).",
      'd : nat = z. «=» : nat -> nat -> type. %infix none 1 «=»\nrefl : N «=» N.',
    ]);
    await expectMentions('query', [
      'sigma [«z»:nat] le «z» «z». le z z.',
      '«D» : le z z. le D z.',
      'le «z» N. le «z» «z».',
    ]);
  });

  test('are found in text that does not parse', () =>
    expectMentions('twelf', [
      'a : le («z» N.\nb : le «z» «z».',
      'a : ({«z»} le «z» «z») -> le (z z.',
      'a : ({z:le «z» N} le z z) -> le («z».',
      'a : le «N» (s «N».\nb : le N N.',
      '«a» : le (.\nb : le «a» z.',
      '%total {X Y} («le» X Y.\n%mode «le» +X y.',
      'a : le «z» z2\nb : le «z» z2',
    ]));
});

test('a definition is the declaration in force, the binder, or the first mention', async () => {
  const ask = asker();
  const rows = [
    ['a : le $0z z.', 'prelude.elf:1.13'],
    ['a : le z$0 z.', 'prelude.elf:1.13'],
    ['a : le z $0(s z).', 'prelude.elf:1.22'],
    ['% see $0le', 'prelude.elf:2.1'],
    ['ø : nat. z : nat. a : le $0z z. z : nat.', 'main.elf:1.11'],
    ['a : {z} le $0z z.', 'main.elf:1.6'],
    ['a : le N $0N.', 'main.elf:1.8'],
    ['%total $0X (le X _).', 'main.elf:1.14'],
    ['a : le $0one z.\none : nat.', 'main.elf:2.1'],
    ['a : le $0none z.', ''],
    ['a : le z z $0-> le z z.', '-> is not a constant or a variable'],
    ['a : le z z.\n$0\n', 'The cursor is not on a name'],
  ];
  const places = ({ locations }) =>
    locations.map(({ file, start }) => `${basename(file)}:${start.line}.${start.column}`).join(' ');
  for (const [fixture, expected] of rows) {
    const { result, refusal } = await ask('definition', fixture);
    expect(refusal ?? places(result), fixture).toBe(expected);
  }
  const { result } = await ask('definition', 'z : nat.\n$0\nz : nat.', { name: 'z' });
  expect(places(result)).toBe('main.elf:1.1 prelude.elf:1.13 main.elf:3.1');
});

test('highlights say what each name is', async () => {
  const ask = asker();
  const fixture = `Ø : nat. one = s Ø. N : nat.
%abbrev zero = [n:nat] le n z. %abbrev fn = nat -> nat. id = [n:nat] n.
a : {X} zero X -> le N M -> unknown.
%block b : block {x:nat}. %worlds (b) (le Y _).`;
  const roles = async (lines?: number[][]) =>
    (await ask('highlights', `$0${fixture}`, { lines })).result.map(([line, from, to, role, introduces]) => {
      const name = Buffer.from(fixture.split('\n')[line - 1]).subarray(from - 1, to - 1);
      return `${name}${introduces ? '!' : ''}=${role}`;
    });
  expect((await roles([[3, 3]])).join(' ')).toBe(
    'a!=constructor X!=bound zero=family X=bound le=family N=constructor M!=free',
  );
  expect(await roles()).toEqual(
    expect.arrayContaining(['Ø=constructor', 'one!=definition', 'fn!=family', 'id!=definition', 'b=block', 'Y!=free']),
  );
});

test('a very long line is highlighted only at its start', async () => {
  const { result } = await asker()('highlights', `$0${'a : nat.  '.repeat(20_000)}\nb : nat.`);
  expect(result.length).toBe(601 + 2);
});

test('a free variable used once is found, in declarations only', async () => {
  const fixture =
    'ø : le «N» (s «M»). b : le N N -> le _K _ -> {X} le z z. %query 1 * le A B. %mode le +A +B. c : le (K.';
  const { result, text } = await asker()('singletons', `$0${fixture.replace(/[«»]/g, '')}`);
  expect(rewritten(text, result, (old) => `«${old}»`)).toBe(fixture);
});

test('symbols are those of the file, or of the whole project', async () => {
  const ask = asker();
  const fixture = '$0a : le z % why\n  z. %mode le +A +B. %theorem t : true. _ = z.';
  const shown = ({ result }) => result.map(({ name, role, detail }) => `${role} ${name} ${detail}`);
  expect(shown(await ask('symbols', fixture))).toEqual(['constructor a : le z z.', 'family t : true.']);
  expect((await ask('symbols', fixture, { everywhere: true })).result.map(({ name }) => name).join(' ')).toBe(
    'nat z s le a t',
  );
});

test('names are answered while a search runs', async () => {
  const path = folderWith({ ...ARITHMETIC, 'spin.elf': SPIN });
  const server = frameServer();
  const search = server.start('solve', { file: path('spin.elf'), query: 'spin.', count: 1 });
  const { range } = marked('plus : $0nat');
  const { locations } = await server.ask('definition', { file: path('plus.elf'), range });
  expect(locations).toMatchObject([{ file: path('nat.elf'), start: { line: 1, column: 1 } }]);
  server.send({ interrupt: true });
  expect((await search.done).failure.reason).toBe('interrupted');
});
