// Questions while a check or a search runs.
import { expect, test } from 'vitest';
import { folderWith, marked, NAT, PLUS, SPIN } from '../support/files.js';
import { eventually as soon, startNvim } from '../support/nvim.js';
import { eventually, frameServer } from '../support/programs.js';

/** The query fails, as it says that it will, after trying two to the `size` ways. */
const slowQuery = (size: number) => `%query 0 * slow${size}.\n`;
const slow = (size: number) => `slow${size} : type. - : slow${size} ${'<- any _ '.repeat(size)}<- never.\n`;

test.each([
  ['many items', slow(13) + slowQuery(13).repeat(150)],
  ['one long item', slow(22) + slowQuery(22)],
])('a question passes a check of %s, whose verdict and output stay the same', async (_, queries) => {
  const text = `${SPIN}${NAT}${PLUS}early : z.\n${queries}late : plus z z (s z) = plus/z.\n`;
  const file = folderWith({ 'a.elf': text })('a.elf');
  const server = frameServer();
  const check = server.start('check', { file, settings: { chatter: 2 } });
  let isDone = false;
  void check.done.then(() => (isDone = true));
  const output = () => check.events.map((event) => event.text ?? '').join('');
  await eventually(() => output().includes('plus/s'));

  // Each is about a text of its own, in which both errors are mended.
  for (const name of ['one', 'two']) {
    const edited = marked(text.replace('early : z.', `${name} : nat = $0s z.`).replace('z z (s z)', 'z z z'));
    const buffers = [{ file, text: edited.text }];
    const { subterms } = await server.ask('typeAt', { file, buffers, range: edited.range });
    expect([subterms[0].type, isDone]).toEqual(['nat -> nat', false]);
  }

  const { result } = await check.done;
  expect(result.problems.map(({ start }) => text.split('\n')[start.line - 1].split(' ')[0])).toEqual(['early', 'late']);
  const again = await server.request('check', { file, settings: { chatter: 2 } });
  expect(output()).toBe(again.events.map((event) => event.text ?? '').join(''));
});

test('in Neovim, K and completion answer during an endless check', async () => {
  const nvim = await startNvim({ 'a.elf': `${SPIN}${NAT}%query 1 * spin.\none : nat = s z.\n` });
  await nvim.goTo('s z.');
  await nvim.ex('ElfCheckFile');
  await nvim.press('K');
  expect(await nvim.float()).toContain('s : nat -> nat');
  await nvim.keys('Gotwo : nat = on<C-x><C-o>');
  await soon(async () => expect((await nvim.lines()).at(-1)).toBe('two : nat = one'));
  expect(await nvim.doneCount()).toBe(1);
});
