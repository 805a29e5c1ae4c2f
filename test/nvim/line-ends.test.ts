// In a file with mixed line ends, each line that an edit leaves alone keeps its own end.
import { describe, expect, test } from 'vitest';
import { codeActionsOn } from '../support/code-actions.js';
import { eventually, nvimHas, startNvim } from '../support/nvim.js';

const PRELUDE = `nat : type.
z : nat.
s : nat -> nat.
le : nat -> nat -> type.
le/z : le z N.
le/s : le (s M) (s N) <- le M N.
refl : {N:nat} le N N -> type.
`;
const MODE = '%mode refl +N -D.\n';
const BASE = 'refl/z : refl z le/z.\n';
const STEP = 'refl/s : refl (s N) (le/s D)\n   <- refl N D.\n';
const TOTAL = '%worlds () (refl _ _).\n%total N (refl N _).\n';
const USE = 'two : le (s z) (s z) = le/s first.\n';

/** Each has the text, the place of the cursor, the command, and the start of the code action's title. */
const EDITS = [
  [PRELUDE + MODE + BASE + TOTAL, '%total', 'ElfMissingCases', 'Add'],
  [PRELUDE + MODE + BASE, 'refl/z', 'ElfMissingCases', 'Add'],
  [PRELUDE + BASE + STEP, 'refl :', 'ElfDirectives', 'Write'],
  [PRELUDE + MODE + BASE + TOTAL, '%total', 'ElfProve', 'Finish'],
  [`${PRELUDE + MODE + BASE + STEP}spare : refl z le/z.\n${TOTAL}`, 'spare', 'ElfRemoveUnused', 'Remove'],
  [`${PRELUDE + USE}last : type.\nfirst : le z z = le/z.\n`, 'first', 'ElfMoveUp', 'Move'],
] as const;
const CASES = EDITS.flatMap((edit) => [0, 1].map((parity) => [edit[2], parity, edit] as const));

const linesOf = (text: string) => text.split(/(?<=\n)/);
const mixed = (text: string, parity: number) =>
  linesOf(text)
    .map((line, at) => (at % 2 === parity ? line.replace('\n', '\r\n') : line))
    .join('');

function expectKept(before: string, after: string) {
  const bare = (line: string) => line.trimEnd();
  expect(linesOf(after).map(bare)).not.toEqual(linesOf(before).map(bare));
  const kept = linesOf(before).filter(
    (line) => !line.startsWith('first') && linesOf(after).map(bare).includes(bare(line)),
  );
  expect(linesOf(after)).toEqual(expect.arrayContaining(kept));
  expect(after).not.toMatch(/\r(?!\n)/);
}

test.each(CASES)(':%s, with parity %i', async (command, parity, [text, place]) => {
  const nvim = await startNvim({ 'a.elf': mixed(text, parity) });
  await nvim.goTo(place);
  await nvim.run(command);
  await nvim.ex('silent write');
  expectKept(mixed(text, parity), nvim.read('a.elf'));
});

test.each(CASES)('the code action for :%s, with parity %i', async (_, parity, [text, place, , title]) => {
  const client = await codeActionsOn(mixed(text, parity));
  await client.choose((await client.offeredAt(place)).find((action) => action.title.startsWith(title)));
  expectKept(mixed(text, parity), client.edited);
});

describe.skipIf(!nvimHas('0.11'))("Neovim's client, which ends every new line in LF", () => {
  test.each(CASES)('the code action for :%s, with parity %i', async (_, parity, [text, place, , title]) => {
    const nvim = await startNvim({ 'a.elf': mixed(text, parity) });
    await eventually(async () => expect(await nvim.lua('return #vim.lsp.get_clients({ bufnr = 0 })')).toBe(1));
    await nvim.goTo(place);
    const filter = `function(action) return vim.startswith(action.title, '${title}') end`;
    await nvim.lua(`vim.lsp.buf.code_action({ apply = true, filter = ${filter} })`);
    await eventually(async () => expect(await nvim.eval('&modified')).toBe(1));
    await nvim.ex('silent write');
    expectKept(mixed(text, parity), nvim.read('a.elf'));
  });
});
