import { expect, test } from 'vitest';
import { replaced, sitesOf } from './edits.js';
import { EXAMPLES, MIXED, MemoryProject } from './memory-project.js';

function loaded(texts) {
  const project = new MemoryProject();
  const check = (edited) => {
    const { counts } = project.load(edited).findings();
    return { checked: project.checked, flaws: counts.errors + counts['rests-on-failure'] };
  };
  check(texts);
  return { project, check };
}

const edit = (texts, from, to) => texts.map((text) => text.replace(from, to));
/** A `%use` makes new constants whenever it is checked. */
const keptSites = (texts) => sitesOf(texts).filter(({ text }) => !/^%(use|prove)/.test(text));

test.each([[MIXED], [EXAMPLES]])('a comment inside any item has only that item checked (%#)', (texts) => {
  const { check } = loaded(texts);
  for (const site of keptSites(texts)) {
    const commented = site.text.replace(' ', ' %{ note }% ');
    expect(check(replaced(texts, site, commented))).toEqual({ checked: [commented], flaws: 0 });
    expect(check(texts)).toEqual({ checked: [], flaws: 0 });
  }
});

test('after a typo in any item, or its removal, only a repair in other words is checked', () => {
  const { check } = loaded(MIXED);
  for (const site of keptSites(MIXED)) {
    expect(check(replaced(MIXED, site, site.text.replace(/\.$/, ' typo.'))).flaws).toBeGreaterThan(0);
    check(replaced(MIXED, site, ''));
    const repaired = site.text.replace(' ', '  ');
    expect(check(replaced(MIXED, site, repaired))).toEqual({ checked: [repaired], flaws: 0 });
    expect(check(MIXED)).toEqual({ checked: [], flaws: 0 });
  }
});

test('a declaration that is deleted and typed again, key by key, leaves its users as they were', () => {
  const { check } = loaded(MIXED);
  const written = 's : nat -> nat.';
  for (let length = 0; length < written.length; length++) check(edit(MIXED, written, written.slice(0, length)));
  expect(check(MIXED)).toEqual({ checked: [], flaws: 0 });
});

test('a comment that is left open for a while costs nothing once it is closed', () => {
  const { check } = loaded(MIXED);
  expect(check(edit(MIXED, 'z : nat.', '%{ z : nat.')).flaws).toBeGreaterThan(0);
  expect(check(edit(MIXED, 'z : nat.', '%{ zero }% z : nat.'))).toEqual({ checked: [], flaws: 0 });
});

test('while a typo is being typed, the items that it blocks are not checked again', () => {
  const { check } = loaded(MIXED);
  check(edit(MIXED, 'nat : type', 'nat : typ'));
  expect(check(edit(MIXED, 'nat : type', 'nat : ty')).checked).toEqual(['nat : ty.']);
});

test('a copy of a declaration is another constant', () => {
  const texts = ['a : type.\nx : a.\n', 'p : a -> type.\nq : p x.\n'];
  const { check } = loaded(texts);
  check(edit(texts, 'a : type.', 'a :  type.'));
  expect(check(edit(texts, 'a : type.\nx : a.', 'a :  type.\nx : a.\na : type.')).flaws).toBe(1);
});

test('an error inside a clause follows the text of that clause', () => {
  const texts = ['n : type. z : n.\np : n -> type.\nc : p X.\n', '%mode p -X.'];
  const { project } = loaded(texts);
  const { problems } = project.load(edit(texts, 'c : p X', 'c :\n  p   X')).findings();
  expect(problems).toMatchObject([{ file: '/none/0.elf', start: { line: 4, column: 7 }, end: { column: 8 } }]);
});

test('a file keeps a bounded number of versions, and they keep no others alive', () => {
  const { project, check } = loaded(MIXED);
  const seen = new Set();
  for (let count = 0; count < 200; count++) {
    const texts = edit(MIXED, 'nat -> nat.', `{x${count}:nat} nat.`);
    expect(check(texts).flaws).toBe(0);
    for (const { entries } of project.load(texts).development.units) for (const entry of entries) seen.add(entry);
  }
  const recorded = [...seen].filter(({ itemRecord }) => itemRecord !== undefined);
  expect(seen.size).toBeGreaterThan(2000);
  expect(recorded.length).toBeLessThanOrEqual(3 * sitesOf(MIXED).length + 100 * MIXED.length);
});

test('after a comment inside a declaration, the items of later files are not even visited', () => {
  const uses = 'c : a.\n'.repeat(500);
  const { project } = loaded(['a : type.', uses]);
  const visits = (first) => {
    project.polls = 1e6;
    expect(project.load([first, uses]).earlyFindings().problems).toEqual([]);
    expect(project.checked).toEqual([first.split('\n').at(-1)]);
    return 1e6 - project.polls;
  };
  expect(visits('a : %{ note }% type.')).toBeLessThan(10);
  expect(visits('a : type.\nb : type.')).toBeGreaterThanOrEqual(500);
});
