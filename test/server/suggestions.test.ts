// What is offered while a word is being typed.
import { expect, test } from 'vitest';
import { readItems } from '../../src/syntax/parser.js';
import { folderWith, marked, NAT, PLUS } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

const PRELUDE = `${NAT}${PLUS}+ : nat -> nat -> nat. %infix left 5 +.
le : nat -> nat -> type.
le/z : le z N.
le/trans : le A B -> le B C -> le A C.
le/zero : le A B -> le z B.
le/s : le A B -> le (s A) (s B).
le/plus : plus A B C -> le (s A) (s C).
le/all : ({x} le x x) -> le (s A) (s A).
lemma-plus : plus A B C -> le A C -> type.
lemma-le : le A B -> le A (s B) -> type.
lemma-one : le A B -> type.
`;

async function offered(fixture: string, prelude = PRELUDE) {
  const file = folderWith()('a.elf');
  const { text, range } = marked(prelude + fixture);
  const params = { file, buffers: [{ file, text }], range, query: false };
  return (await sharedServer().ask('suggestions', params)).items;
}

test.each([
  ['d : le (s z) (s z) = le/$0 le/z.', ['le/s', 'le/trans', 'le/plus', 'le/all']],
  ['d : le (s z) (s z) = le/$0 plus/z.', ['le/plus', 'le/trans', 'le/s', 'le/all']],
  ['d : le z z = le/$0 (le/z : le z z) le/z.', ['le/trans']],
  ['d : le z z = le/$0 (le/z : le z z)', ['le/zero', 'le/trans']],
  ['- : lemma-one (le/$0 (D : le z z) : le (s z) (s z)).', ['le/s', 'le/trans', 'le/plus', 'le/all']],
  ['d : ({y} le y y) -> le (s z) (s z) = [f] le/$0 [x] f x.', ['le/all', 'le/trans', 'le/s', 'le/plus']],
  ['- : lemma-one (le/s D)\n  <- lemma-$0 D\n', ['lemma-one', 'lemma-le', 'lemma-plus']],
  ['- : lemma-one (le/plus D) <- lemma-$0 D E.', ['lemma-plus', 'lemma-le']],
  ['d : le (s z) (s z) = le/s (le/$0).', ['le/z', 'le/trans _ _', 'le/zero _']],
  ['d : le (s z) (s z) = le/trans le/$0 D.', ['(le/trans _ _)', '(le/s _)', '(le/plus _)', '(le/all _)']],
  ['d : nat = z + s$0 z + z.', ['s']],
])('the terms that fit come first, at the head of an application too: %j', async (fixture, expected) => {
  const items = await offered(fixture);
  expect(items.filter(({ kind }) => kind === 'term').map(({ insert }) => insert)).toEqual(expected);
  expect(items.slice(0, expected.length).map(({ insert }) => insert)).toEqual(expected);
});

test('a variable can be a head, and the holes of a term are fields', async () => {
  const [variable] = await offered('d : (nat -> le z z) -> le z z = [left] le$0 z.');
  expect(variable).toMatchObject({ insert: 'left', kind: 'variable' });
  const [term] = await offered('d : le z z = le/t$0.');
  expect(term.snippet).toBe('le/trans ${1:_} ${2:_}');
});

test('the directives are written for the family above, and each can be read', async () => {
  const items = await offered('%$0', NAT + PLUS);
  for (const { insert, word } of items.filter(({ word }) => word !== 'define')) {
    const read = [...readItems(`%${insert}`, { dialect: 'twelf', queries: false })];
    expect(
      read.map(({ declaration }) => declaration.tag === 'malformed'),
      word,
    ).toEqual([false]);
  }
  const file = folderWith()('a.elf');
  const text =
    NAT +
    PLUS +
    items
      .slice(0, 3)
      .map(({ insert }) => `%${insert}\n`)
      .join('');
  expect(text).toContain('%mode plus +X1 +X2 -X3.\n%worlds () (plus _ _ _).\n%total D (plus D _ _).');
  expect((await sharedServer().ask('check', { file, buffers: [{ file, text }] })).summary).toMatch(/^OK/);
});

test('a directive is not filled in for a definition, or for a family without arguments', async () => {
  const data = 'bool : type. true : bool. b : bool = true.\n%to$0';
  expect((await offered(data, '')).map(({ insert }) => insert)).toEqual(['total D (family D _).']);
  expect((await offered(data, 'n : type. even : n -> type.\n'))[0].insert).toBe('total D (even D).');
});

test('a directive is offered only where one can start, and a name in it stays text', async () => {
  const snippets = async (fixture: string) => (await offered(fixture, NAT)).map(({ snippet }) => snippet);
  expect(await snippets('a$x\\ : nat -> type. %fr$0\nb : type.')).toEqual(['freeze ${1:a\\$x\\\\}.']);
  for (const fixture of ['%%$0', '% 100 %$0', 'a : %$0']) expect(await snippets(fixture)).toEqual([]);
});

test.each([
  ['- : lemma-le $0', 'lemma-le : ‹le A B› -> le A (s B) -> type'],
  ['- : lemma-le (le/s D) $0.', 'lemma-le : le A B -> ‹le A (s B)› -> type'],
  ['- : lemma-le (le/s D) (le/tr$0', 'lemma-le : le A B -> ‹le A (s B)› -> type'],
  ['- : lemma-one D <- {x:nat} lemma-one (le/trans D$0 E).', 'le/trans : ‹le A B› -> le B C -> le A C'],
  ['d = le/all $0', 'le/all : ‹({x:nat} le x x)› -> le (s A) (s A)'],
  ['p : {n:nat} le n n -> type. - : p $0', 'p : ‹{n:nat}› le n n -> type'],
  ['- : le (z + s $0', 's : ‹nat› -> nat'],
  ['- : lemma-one D <- lem$0', undefined],
])('the argument that is being typed is marked in the type of its constant: %j', async (fixture, expected) => {
  const file = folderWith()('a.elf');
  const { text, range } = marked(PRELUDE + fixture);
  const { call } = await sharedServer().ask('call', { file, buffers: [{ file, text }], range });
  const { start, end } = call?.parameters[call.active] ?? {};
  expect(call && `${call.label.slice(0, start)}‹${call.label.slice(start, end)}›${call.label.slice(end)}`).toBe(
    expected,
  );
});
