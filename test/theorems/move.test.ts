import { expect, test } from 'vitest';
import { ARITHMETIC } from '../find/support.js';
import { startNvim } from '../support/nvim.js';

const theorem = (name: string, calls = name) => `% About ${name}.
${name} : {N} plus N z N -> type.
%mode ${name} +N -D.
- : ${name} z plus/z.
- : ${name} (s N) (plus/s D) <- ${calls} N D.
%worlds () (${name} _ _).
%total N (${name} N _). % Done.
`;

async function moved(texts: string[], at: string) {
  const [first, second = ''] = texts;
  const files = { 'b.elf': first, 'c.elf': second, 'a.elf': ARITHMETIC, 'sources.cfg': 'a.elf\nb.elf\nc.elf\n' };
  const nvim = await startNvim(files, { vimrc: 'set hidden' });
  await nvim.goTo(at, 3);
  const message = await nvim.run('ElfMoveUp');
  await nvim.ex('wall');
  return { nvim, message, texts: [nvim.read('b.elf'), nvim.read('c.elf')] };
}

test('a theorem moves with what it needs, from any file, and the rest stays', async () => {
  const [main, lemma, helper, other] = [
    theorem('main', 'lemma'),
    theorem('lemma', 'helper'),
    theorem('helper'),
    theorem('other'),
  ];
  const { nvim, message, texts } = await moved(
    [`${main}\n${helper}`, `%{ Head.\n\n}%\n${lemma}\n${other}`],
    '<- lemma',
  );
  expect(message).toMatch(/Moved lemma above its use, with helper/);
  expect(texts).toEqual([`${helper}\n%{ Head.\n\n}%\n${lemma}\n${main}`, other]);
  expect(await nvim.run('ElfCheckConfig')).toMatch(/OK/);
  expect(await nvim.run('ElfMoveUp')).toMatch(/Nothing here is declared later/);
});

test('of theorems that call each other, the statement moves', async () => {
  const clauses = (name: string, calls: string) => theorem(name, calls).split('%worlds')[0];
  const claim = '%worlds () (even _ _) (odd _ _).\n%total (M N) (even M _) (odd N _).\n';
  const { nvim, message } = await moved([clauses('even', 'odd') + clauses('odd', 'even') + claim], '<- odd');
  expect(message).toMatch(/Moved the statement of odd/);
  expect(await nvim.run('ElfCheckConfig')).toMatch(/OK/);
});

test('the directives of a theorem come along from a later file', async () => {
  const [clauses, claim] = theorem('lemma').split(/(?=%worlds)/);
  const { nvim } = await moved([theorem('main', 'lemma') + clauses, claim], '<- lemma');
  expect(await nvim.run('ElfCheckConfig')).toMatch(/OK/);
});

test('theorems that call each other but are claimed apart are told what is left to do', async () => {
  const { message } = await moved([theorem('even', 'odd') + theorem('odd', 'even')], '<- odd');
  expect(message).toMatch(/odd needs this theorem too. Give both one %worlds and one %total/);
});

test('moved lines keep their ends in a file that mixes them', async () => {
  const [main, lemma] = [theorem('main', 'lemma'), theorem('lemma').replaceAll('\n', '\r\n')];
  const { texts } = await moved([`${main}${lemma}% End.\n`], '<- lemma');
  expect(texts[0]).toBe(`${lemma}\n${main}% End.\n`);
});

test.each([
  ['captures a name', 'a : plus two z z.\nb : one == one.\none = z.\ntwo = s one.\n', /what one means/],
  ['captures a variable', 'a : plus two z z.\nb : N == N.\nN = z.\ntwo = s N.\n', /what N means/],
  ['lets a namesake take over', 'a : plus two z z.\nx = z.\nx = one.\ntwo = s x.\nb : x == x.\n', /what x means/],
  [
    'regroups an operator',
    '& : nat -> nat -> nat. %infix left 9 &.\na = two & z & z.\n%infix right 9 &.\ntwo = z & z.\n',
    /how & is read/,
  ],
  ['needs its use', 'a = s two.\ntwo = s a.\n', /needs this declaration/],
])('a move that %s is refused', async (_, text, reason) => {
  const { message, texts } = await moved([text], 'two');
  expect(message).toMatch(reason);
  expect(texts[0]).toBe(text);
});
