import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { ARITHMETIC, ONE, publish, published, textOf, ZERO } from './support.js';

const without = (text: string, start: string) => text.replace(new RegExp(`^${start}.*\n`, 'm'), '');

/** Each row of the index, as its theorem, its verdict and its lemmas. */
async function verdictsOf(text: string, settings = {}) {
  const { read } = await published({ 'a.elf': ARITHMETIC + text }, 'html', settings);
  const rows = read('index.html').matchAll(/<th scope="row".*?>(.*?)<\/th><td>(.*?)<\/span>.*?<td>(.*?)<\/td>/g);
  return [...rows].map((row) => row.slice(1).map(textOf).filter(Boolean).join(': '));
}

test('a proved theorem lists the lemmas that it rests on', async () => {
  expect(await verdictsOf(ZERO + ONE)).toEqual(['zero: Proved', 'one: Proved: zero']);
});

test.each([
  ['lacks a case', without(ZERO, 'zero/s')],
  ['has no %total', without(ZERO, '%total')],
  ['has no %worlds', without(ZERO, '%worlds')],
  ['is circular', ZERO.replace('zero (s N) (plus/s D) <- zero N D', 'zero (s N) D <- zero (s N) D')],
  ['has an ill-typed case', ZERO.replace('%worlds', 'zero/bad : zero z z.\n%worlds')],
  ['has an ill-moded case', ZERO.replace(' <- zero N D', '')],
  ['has a typo in its statement', ZERO.replace('plus N z', 'plus N zz')],
  ['has a typo in its name', ZERO.replace('zero :', 'zreo :')],
  ['has a statement that does not end in type', ZERO.replace(' -> type', '')],
  ['has a statement that does not parse', ZERO.replace('plus N z', 'plus (N z')],
  ['is trusted without leave', without(ZERO, 'zero/s').replace('%total', '%trustme %total')],
])('a lemma that %s is not proved, and neither is what rests on it', async (_, lemma) => {
  const verdicts = await verdictsOf(lemma + ONE);
  expect(verdicts).toEqual([expect.stringMatching(/^zero: Not proved/), expect.stringMatching(/^one: Not proved/)]);
});

test('a lemma that is not proved says so where it is listed', async () => {
  expect((await verdictsOf(without(ZERO, 'zero/s') + ONE))[1]).toBe('one: Not proved: zero (not proved)');
});

test.each([
  ['an ill-typed case', ZERO.replace('%worlds', 'zero/bad : zero z z.\n%worlds')],
  ['an ill-typed case in the place of one', ZERO.replace('zero z plus/z', 'zero z z')],
  ['a failed %worlds', ZERO.replace('%worlds ()', '%worlds (none)')],
  ['a failed %mode', ZERO.replace('+N -D', '+N')],
  ['a trusted directive', ZERO.replace('%worlds', '%trustme %reduces N < N (zero N _).\n%worlds')],
])('a theorem with %s is not said to rest on itself', async (_, text) => {
  const { read } = await published({ 'a.elf': ARITHMETIC + text }, 'html', { unsafe: true });
  expect(textOf(read('index.html'))).toMatch(/zero(Not proved|Rests on trust)/);
  expect(textOf(read('index.html') + read('a.html'))).not.toMatch(/rests on zero/i);
});

test('a theorem says whether the kernel certified it', async () => {
  const found = '%theorem t : forall {N:nat} exists {D:plus N z N} true.\n%prove 3 N (t N _).\n';
  const { read } = await published({ 'a.elf': ARITHMETIC + ZERO + found });
  for (const page of ['index.html', 'a.html'])
    expect(textOf(read(page)).match(/\w+Proved [a-z ]*kernel/g)).toEqual([
      expect.stringMatching(/zeroProved certified/),
      expect.stringMatching(/tProved not certified/),
    ]);
});

test('what is trusted, and what rests on it, is not proved', async () => {
  const trusted = without(ZERO, 'zero/s').replace('%total', '%trustme %total');
  expect(await verdictsOf(trusted + ONE, { unsafe: true })).toEqual([
    'zero: Rests on trust',
    'one: Rests on trust: zero (rests on trust)',
  ]);
});

test('a %theorem is proved only by a %prove that succeeded, for the constructors that there are in the end', async () => {
  const stated = '%theorem t : forall {N:nat} exists {D:plus N z N} true.\n';
  const proved = `${stated}%prove 3 N (t N _).\n`;
  expect(await verdictsOf(proved)).toEqual(['t: Proved']);
  for (const text of [stated, `${stated}%prove 3 {} (t N _).`, `${stated}%assert (t N _).`, `${proved}omega : nat.`])
    expect(await verdictsOf(text), text).toEqual(['t: Not proved']);
});

test('in LaTeX, the macro of an unproved theorem says so', async () => {
  const { read } = await published({ 'a.elf': ARITHMETIC + without(ZERO, 'zero/s') }, 'latex');
  expect(read('a.tex')).toMatch(/\\elfdefine\{theorem\}\{zero\}\{\\elfheading\{Claim\}[^]*\\textbf\{Not proved\.\}/);
});

test('nothing after a file that is missing is proved', async () => {
  const path = folderWith({ 'sources.cfg': 'a.elf\ngone.elf\nb.elf\n', 'a.elf': ARITHMETIC, 'b.elf': ZERO });
  const { errors, read } = await publish(path);
  expect(errors).toBe(1);
  expect(read('index.html')).toContain('gone.elf');
  expect(read('b.html')).toMatch(/Not proved/);
  expect(read('b.html')).not.toMatch(/>Proved</);
});
