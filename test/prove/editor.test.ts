import { expect, test } from 'vitest';
import { codeActionsOn } from '../support/code-actions.js';
import { eventually, NOTHING_ON_OPENING, startNvim } from '../support/nvim.js';
import { commute, NUMBERS, succ, theorem, zero } from './support.js';

const PROOF = 'zero/z : zero z plus/z.\nzero/s : zero (s N) (plus/s D) <- zero N D.\n';

test(':ElfProve is one undo step, can be interrupted, and never edits late', async () => {
  const text = `% 𝔸\n${NUMBERS}${zero()}`;
  const nvim = await startNvim({ 'a.elf': text, 'hard.elf': NUMBERS + commute() }, { vimrc: NOTHING_ON_OPENING });
  const buffer = async () => `${(await nvim.lines()).join('\n')}\n`;
  await nvim.goTo('%total');
  expect(await nvim.press('\\P')).toContain('Finished zero with 2 clauses');
  expect(await buffer()).toContain(PROOF);
  expect(nvim.read('a.elf')).toBe(text);
  await nvim.ex('undo');
  expect(await buffer()).toBe(text);

  await nvim.goTo('%total');
  expect(await nvim.press('\\Pk')).toContain('Nothing was changed');
  expect(await buffer()).toBe(text);

  expect(await nvim.press('j\\P')).toContain('Finished zero');

  await nvim.open('hard.elf');
  await nvim.goTo('%total');
  const before = await nvim.doneCount();
  await nvim.ex('ElfProve');
  await eventually(async () => expect(await nvim.status()).toMatch(/commute: \d of \d+ case/));
  await nvim.ex('ElfInterrupt');
  await nvim.doneAtLeast(before + 2);
  expect(await buffer()).toBe(NUMBERS + commute());
});

test('after a partial :ElfProve the cursor is on the first hole', async () => {
  // The rule that cannot be read might make the claim true, so the search ends at once and keeps what it has.
  const claim = 'unread : (.\nsame : {N:nat} plus N N N -> type.\n%mode same +N -D.\n';
  const clauses = 'same/z : same z _.\nsame/s : same (s _) _.\n';
  for (const written of ['', clauses]) {
    const text = `${NUMBERS}${claim}${written}%worlds () (same _ _).\n%total N (same N _).\n`;
    const nvim = await startNvim({ 'a.elf': text }, { vimrc: NOTHING_ON_OPENING });
    await nvim.goTo('%total N (same');
    await nvim.press('\\P');
    expect((await nvim.lines()).join('\n')).toContain('same z plus/z');
    expect(await nvim.eval(`[getline('.'), getline('.')[col('.') - 1 :]]`)).toEqual([
      expect.stringContaining('same (s'),
      '_.',
    ]);
  }
});

test('the code action searches once it is chosen', async () => {
  const client = await codeActionsOn(NUMBERS + zero());
  const offeredAt = async (place: string) =>
    (await client.offeredAt(place)).find(({ title }) => title.endsWith('by search'));

  expect(await offeredAt('plus/z')).toBeUndefined();
  const action = await offeredAt('%total');
  expect([action.title, client.edited]).toEqual(['Finish the proof of zero by search', '']);
  await client.choose(action);
  expect(client.edited).toContain(PROOF);
});

test(':ElfProve! finishes the proofs of every file, as one undo step in each buffer', async () => {
  const wrong = theorem('wrong', 'plus M N P -> plus M P N', '+D -E', 'D');
  const files = { 'a.elf': NUMBERS + zero() + succ(), 'b.elf': commute() + wrong, 'sources.cfg': 'a.elf\nb.elf\n' };
  const nvim = await startNvim(files, { vimrc: NOTHING_ON_OPENING });
  const buffer = async () => `${(await nvim.lines()).join('\n')}\n`;
  expect(await nvim.press(':ElfProve!\n')).toContain('Finished 3 of 4 proofs. Changed a.elf, b.elf');
  for (const [file, clause] of [
    ['a.elf', PROOF],
    ['b.elf', 'commute/s : '],
  ]) {
    await nvim.ex(`hide buffer ${file}`);
    expect(await buffer()).toContain(clause);
    expect(nvim.read(file)).toBe(files[file]);
    await nvim.ex('undo');
    expect(await buffer()).toBe(files[file]);
  }
});

test('a proof that changes two files names both', async () => {
  const files = {
    'a.elf': NUMBERS + zero(),
    'b.elf': '%terminates {} (zero _ _).\n',
    'sources.cfg': 'a.elf\nb.elf\n',
  };
  const nvim = await startNvim(files, { vimrc: NOTHING_ON_OPENING });
  await nvim.goTo('%total');
  expect(await nvim.press('\\P')).toMatch(/Finished zero with 2 clauses, in (a.elf and b.elf|b.elf and a.elf)/);
});
