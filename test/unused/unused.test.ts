import { expect, test } from 'vitest';
import { ARITHMETIC, LEMMAS } from '../find/support.js';
import { folderWith, marked } from '../support/files.js';
import { eventually, startNvim } from '../support/nvim.js';
import { elf, sharedServer } from '../support/programs.js';

const proof = (clauses: string) => `${ARITHMETIC}${LEMMAS}main : {N} plus N z N -> type.
%mode main +N -D.
${clauses}
%worlds () (main _ _).
%total N (main N _).
`;
const NEEDED = '- : main N D <- plus-zero N D.';
const WASTEFUL = proof('main/z : main z plus/z.\n- : main N D\n   <- plus-zero N D % Kept.\n   <- plus-succ D E.');
const UNCALLED = ['Nothing calls plus-succ', 'Nothing calls main'];

test('elf check --unused lists premises, clauses and lemmas, and changes no verdict', async () => {
  const cwd = folderWith({ 'a.elf': WASTEFUL })();
  const [plain, listing] = [await elf(cwd, ['check', 'a.elf']), await elf(cwd, ['check', '--unused', 'a.elf'])];
  expect(listing).toEqual({
    ...plain,
    stdout: `a.elf:23.1-23.5 Unused: Nothing calls main
a.elf:25.1-25.24 Unused: Coverage does not need the clause main/z
a.elf:28.4-28.20 Unused: Nothing needs the result of the premise plus-succ
${plain.stdout}`,
  });
  const [first] = (await elf(cwd, ['check', '--unused', '--json', 'a.elf'])).stdout.split('\n');
  expect(JSON.parse(first)).toMatchObject({ severity: 'hint', kind: 'unused-lemma' });
});

test.each([
  ['a proof with nothing to spare', proof(NEEDED), UNCALLED],
  ['two equal clauses', proof(`a${NEEDED}\nb${NEEDED}`), [...UNCALLED, 'Coverage does not need the clause b-']],
  ['a proof that a query runs', `${WASTEFUL}%query 2 * main z D.`, []],
  ['a proof that a theorem is about', `${WASTEFUL}about : main N D -> type.`, []],
  ['a proof with an error', WASTEFUL.replace('main z plus/z', 'main z plus-succ'), []],
  [
    'a relation, which means what its clauses say',
    'nat : type. z : nat. p : nat -> type. %mode p +N. a : p z. b : p N. %worlds () (p _). %total N (p N).',
    [],
  ],
  [
    'a premise that only a %reduces needs',
    `${ARITHMETIC}less : {N} {M} N == s M -> type. %mode less +N +M +Q. - : less (s M) M refl.
%worlds () (less _ _ _). %total {} (less _ _ _). %reduces M < N (less N M _).
idle : N == s M -> type. %mode idle +Q. - : idle Q <- less N M Q.
%worlds () (idle _). %total {} (idle _).
busy : {N} {M} N == s M -> type. %mode busy +N +M +Q. - : busy N M Q <- less N M Q.
%worlds () (busy _ _ _). %total {} (busy _ _ _). %reduces M < N (busy N M _).`,
    ['Nothing calls idle', 'Nothing needs the result of the premise less', 'Nothing calls busy'],
  ],
])('%s', async (_, text, wanted) => {
  const found = await sharedServer().ask('unused', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(found.map(({ message }) => message)).toEqual(wanted);
});

test('a removal leaves the layout and the comments around it', async () => {
  const nvim = await startNvim({ 'a.elf': WASTEFUL });
  for (const [before, after] of [
    ['- : main N D $0<- plus-zero N E <- plus-zero N D.', NEEDED],
    ['- : main N D\n  <- plus-zero N D\n  $0<- plus-zero N E.', '- : main N D\n  <- plus-zero N D.'],
    ['- : main N D\n$0  <- plus-zero N E\n  <- plus-zero N D.', '- : main N D\n  <- plus-zero N D.'],
    ['- : $0plus-succ D E -> plus-zero N D -> main N D.', '- : plus-zero N D -> main N D.'],
    [`${NEEDED.slice(0, -1)}\n  $0<- %{ A }% plus-zero N % B\n  E.`, `${NEEDED.slice(0, -1)}\n  %{ A }%  % B\n  .`],
    [`$0- : main z % Zero.\n  plus/z.\n${NEEDED}`, `% Zero.\n${NEEDED}`],
    [`% Zero.\n$0- : main z\n  plus/z.\n${NEEDED}`, `% Zero.\n${NEEDED}`],
  ]) {
    const { text, range } = marked(proof(before));
    await nvim.lua('vim.api.nvim_buf_set_lines(0, 0, -1, true, ...)', text.trimEnd().split('\n'));
    await nvim.call('cursor', range.start.line, range.start.column);
    expect(await nvim.run('ElfRemoveUnused')).toMatch(/Removed/);
    expect(`${(await nvim.lines()).join('\n')}\n`).toBe(proof(after));
  }
});

test('live checking dims what is unused, until it is removed', async () => {
  const nvim = await startNvim({ 'a.elf': WASTEFUL });
  const marks = "return vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace('elf.unused'), 0, -1, {})";
  const dimmed = (lines: number[]) =>
    eventually(async () => expect((await nvim.lua(marks)).map(([, row]) => row + 1)).toEqual(lines));
  await dimmed([25, 28]);
  expect(await nvim.run('ElfUnused')).toMatch(/Unused: 1 premise, 1 clause, 1 lemma/);
  expect(await nvim.run('ElfRemoveUnused')).toMatch(/No unused premise or clause/);
  await nvim.call('cursor', 28, 1);
  await nvim.run('ElfRemoveUnused');
  expect((await nvim.lines()).slice(26, 28)).toEqual(['   <- plus-zero N D % Kept.', '   .']);
  await dimmed([25]);
  expect(await nvim.run('ElfCheckFile')).toMatch(/OK/);
});
