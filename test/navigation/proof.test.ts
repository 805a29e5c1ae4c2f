// The proof help as a user meets it, in Neovim.
import { expect, test } from 'vitest';
import { eventually, type Nvim, startNvim } from '../support/nvim.js';
import { elf } from '../support/programs.js';

const LANGUAGE = `tp : type.  %name tp T.
bool : tp.
arr : tp -> tp -> tp.

exp : type.  %name exp E x.
yes : exp.
no : exp.
if : exp -> exp -> exp -> exp.
lam : tp -> (exp -> exp) -> exp.
app : exp -> exp -> exp.

of : exp -> tp -> type.  %name of P u.
of/yes : of yes bool.
of/no : of no bool.
of/if : of E bool -> of E1 T -> of E2 T -> of (if E E1 E2) T.
of/lam : ({x} of x T1 -> of (E x) T2) -> of (lam T1 E) (arr T1 T2).
of/app : of E1 (arr T1 T2) -> of E2 T1 -> of (app E1 E2) T2.

step : exp -> exp -> type.  %name step S.
step/yes : step (if yes E1 E2) E1.
step/no : step (if no E1 E2) E2.
step/if : step E E' -> step (if E E1 E2) (if E' E1 E2).
step/β : step (app (lam T E1) E2) (E1 E2).
step/app : step E1 E1' -> step (app E1 E2) (app E1' E2).

steps : exp -> exp -> type.  %name steps R.
steps/done : steps E E.
steps/more : step E E' -> steps E' E'' -> steps E E''.
`;

const STATEMENTS = `pres : step E E' -> of E T -> of E' T -> type.
%mode pres +S +P -P'.
%worlds () (pres _ _ _).
%total S (pres S _ _).

pres* : steps E E' -> of E T -> of E' T -> type.
%mode pres* +R +P -P'.
%worlds () (pres* _ _ _).
%total R (pres* R _ _).
`;

/** Puts the cursor on a word of the first line that holds `text`, after that text. */
async function goToWord(nvim: Nvim, text: string, word: string) {
  await nvim.goTo(text);
  expect(
    await nvim.call('search', `[ (]\\zs${word}\\ze[ ).]\\|[ (]\\zs${word}$`, 'W', await nvim.call('line', '.')),
  ).not.toBe(0);
}

test('type preservation is proved from its statement, with only the appeals typed in', async () => {
  const nvim = await startNvim({
    'proof.elf': STATEMENTS,
    'language.elf': LANGUAGE,
    'sources.cfg': 'language.elf\nproof.elf\n',
  });
  const on = async (clause: string, word: string, keys: string) => {
    await goToWord(nvim, clause, word);
    expect(await nvim.press(keys), `${keys} on ${word} in ${clause}`).toMatch(/^Elf: (Split|Fill)/);
  };
  const appeal = async (clause: string, ...premises: string[]) => {
    await nvim.goTo(clause);
    await nvim.call('feedkeys', `$i${premises.map((premise) => `\r<- ${premise}`).join('')}\x1b`, 'tx');
  };

  expect(await nvim.press('\\M')).toMatch(/1 missing case of pres/);
  await on('pres S P', 'S', '\\S');
  for (const rule of ['step/yes', 'step/no', 'step/if', 'step/β', 'step/app']) await on(rule, 'P', '\\S');
  await on('step/β', 'P1', '\\S');
  await appeal('step/if', 'pres S P1 Q');
  await appeal('step/app', 'pres S P1 Q');
  for (const rule of ['step/yes', 'step/no', 'step/if', 'step/β', 'step/app']) await on(rule, '_', '1\\F');

  await nvim.goTo('%total R');
  expect(await nvim.press('\\M')).toMatch(/1 missing case of pres\*/);
  await on('pres* R P', 'R', '\\S');
  await appeal('steps/more', 'pres S P Q', 'pres* R Q Q2');
  for (const rule of ['steps/done', 'steps/more']) await on(rule, '_', '1\\F');

  await nvim.ex('silent write');
  expect(await nvim.run('ElfCheckConfig')).toMatch(/^Elf: OK/);
  expect(await elf(nvim.folder, ['check', '--double-check'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^OK/),
  });
  expect(nvim.read('proof.elf')).toContain('pres step/β (of/app (of/lam P1) P2) (P1 _ P2).');
});

const COPY = `bit : type. ∅ : bit. i : bit.
copy : bit -> bit -> type. %mode copy +B -C.
copy/∅ : copy ∅ _.
`;

test('each edit is one undo step of its own, at the end of a file too', async () => {
  const nvim = await startNvim({ 'copy.elf': COPY });
  const texts = [await nvim.lines()];
  await nvim.goTo('copy :');
  await nvim.run('ElfMissingCases');
  texts.push(await nvim.lines());
  expect(texts[1].at(-1)).toBe('copy/i : copy i _.');
  await nvim.run('ElfFill 2');
  expect((await nvim.lines()).at(-1)).toMatch(/^copy\/i : copy i (∅|i)\.$/);
  for (const text of texts.reverse()) {
    await nvim.ex('undo');
    expect(await nvim.lines()).toEqual(text);
  }
});

test(':ElfFill offers several terms, and ends once', async () => {
  const nvim = await startNvim({ 'copy.elf': COPY }, { vimrc: 'set nomore' });
  await nvim.goTo('_');
  expect(await nvim.run('ElfFill 3')).toBe('Elf: Pick a term from 1 to 2, not "3".');
  await nvim.ex('ElfFill');
  await nvim.untilPrompt();
  await nvim.keys('1<CR>');
  await eventually(async () => expect((await nvim.lines())[2]).toMatch(/^copy\/∅ : copy ∅ (∅|i)\.$/));
  await nvim.run('ElfServer');
  expect(await nvim.doneCount()).toBe(3);
});

test('nothing is applied to text that has changed since', async () => {
  const nvim = await startNvim({ 'copy.elf': COPY });
  const changed = 'Elf: Nothing was changed: copy.elf has changed meanwhile.';
  await nvim.goTo('copy :');
  expect(await nvim.during(() => nvim.lua("vim.cmd('ElfMissingCases') vim.fn.append(0, '')"))).toBe(changed);

  await nvim.lua('vim.ui.select = function(items, _, choose) pick = function() choose(items[1]) end end');
  await nvim.goTo('_');
  await nvim.run('ElfFill');
  await nvim.lua("vim.fn.append(0, '') pick()");
  expect((await nvim.messages()).at(-1)).toBe(changed);
  expect((await nvim.lines()).join('\n')).toBe(`\n\n${COPY.trimEnd()}`);
});

test('cases go into the file that has the clauses, open or not', async () => {
  const claims = '%worlds () (copy _ _).\n%total B (copy B _).\n';
  const nvim = await startNvim({ 'claims.elf': claims, 'copy.elf': COPY, 'sources.cfg': 'copy.elf\nclaims.elf\n' });
  await nvim.goTo('%total');
  expect(await nvim.run('ElfMissingCases')).toMatch(/1 missing case of copy, in copy.elf/);
  expect(await nvim.here()).toBe('claims.elf:2:1');
  expect(await nvim.call('getbufline', 'copy.elf', '$')).toEqual(['copy/i : copy i _.']);
  expect(nvim.read('copy.elf')).toBe(COPY);
});

test('a remark of several lines shows in a float', async () => {
  const text = `${COPY}copy/i : copy i i.\n%block b : block {x:bit}.\n%worlds (b) (copy _ _).\n%total B (copy B _).\n`;
  const nvim = await startNvim({ 'copy.elf': text.replace('∅ _', '∅ ∅') });
  await nvim.goTo('%total');
  await nvim.run('ElfMissingCases');
  expect(await nvim.float()).toMatch(/\n +copy x _/);
  expect(await nvim.eval('&modified')).toBe(0);
});
