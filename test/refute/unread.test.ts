import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { elf } from '../support/programs.js';

const BASE = `nat : type. z : nat. s : nat -> nat.
even : nat -> type. odd : nat -> type.
sum : nat -> nat -> nat -> type.
sum/s : sum (s M) N (s P) <- sum M N P.
`;
const CLAIM = `unit : {N:nat} sum N z N -> type.
%mode unit +N -D.
%worlds () (unit _ _).
%total N (unit N _).
`;

/** `middle` stands where the rule for zero should, which the claim needs. */
async function answers(middle: string | undefined, listed = 'base.elf\nmiddle.elf\nclaim.elf\n') {
  const files = { 'sources.cfg': listed, 'base.elf': BASE, 'claim.elf': CLAIM };
  const path = folderWith(middle === undefined ? files : { ...files, 'middle.elf': middle });
  const refuted = await elf(path(), ['refute', '--size', '2', '--seconds', '60']);
  const proved = await elf(path(), ['prove', '--family', 'unit', '--seconds', '1']);
  expect([refuted.status, proved.status]).toEqual([1, 1]);
  return [refuted.stdout, proved.stderr];
}

test.each([
  ['a missing file', undefined, 'middle.elf does not exist'],
  ['a misspelt family', 'sum/z : smu z N N.', 'middle.elf:1 did not check.*smu'],
  ['a family in capitals', 'sum/z : Sum z N N.', 'middle.elf:1'],
  ['the name of another family', 'sum/z : odd z N N.', 'middle.elf:1'],
  ['a misspelt argument', 'sum/z : sum zero N N.', 'middle.elf:1 did not check.*zero'],
  ['a rule without its colon', 'sum/z sum z N N.', 'middle.elf:1'],
  ['a rule that the one before runs into', 'even/z : even z sum/z : sum z N N.', 'middle.elf:1'],
  ['a rule that a directive runs into', '%name nat N sum/z : sum z N N.', 'middle.elf:1'],
  ['a comment that is never closed', '%{ open\nsum/z : sum z N N.', 'middle.elf:1'],
])('after %s, a claim is undecided and not false', async (_, middle, reason) => {
  for (const answer of await answers(middle)) {
    expect(answer).toMatch(new RegExp(`unit is undecided.*${reason}`));
    expect(answer).not.toContain('is false');
  }
});

test.each([
  ['a rule of another family', 'odd/s : odd (s N) <- evn N.'],
  ['another family and its rule', 'twice : nta -> type. twice/z : twice z.'],
  ['a definition', 'one = s zero.'],
  ['a query', '%query 1 * odd z.'],
])('an error in %s hides no rule', async (_, middle) => {
  for (const answer of await answers(middle)) expect(answer).toContain('unit is false');
});

test('nor does a missing file below the claim, which could add none', async () => {
  for (const answer of await answers(undefined, 'base.elf\nclaim.elf\nmiddle.elf\n'))
    expect(answer).toContain('unit is false');
});

test('with --json, an undecided claim is no counterexample, and standard error says why', async () => {
  const path = folderWith({ 'a.elf': `${BASE}sum/z : smu z N N.\n${CLAIM}` });
  const { stdout, stderr } = await elf(path(), ['refute', '--json', 'a.elf']);
  expect([stdout, stderr]).toEqual(['', expect.stringContaining('unit is undecided')]);
});
