import { readdirSync, readFileSync } from 'node:fs';
import { applyPatch } from 'diff';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { elf } from '../support/programs.js';
import { commute, NUMBERS, succ, theorem, zero } from './support.js';

const PATIENT = ['--seconds', '600'];

test('the diff is what --write does, and each proof may use those before it', async () => {
  const files = { 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': NUMBERS + zero() + succ(), 'b.elf': commute() };
  const path = folderWith(files);
  const read = (name: string) => readFileSync(path(name), 'utf8');
  const shown = await elf(path(), ['prove', ...PATIENT], { stripFinalNewline: false });
  expect(shown).toMatchObject({ status: 0, stderr: expect.stringContaining('b.elf:1: Finished commute with 2') });
  expect(read('a.elf')).toBe(files['a.elf']);

  expect(await elf(path(), ['prove', '--write', ...PATIENT])).toMatchObject({ status: 0, stdout: '' });
  const [first, second] = shown.stdout.split(/^(?=--- )/m);
  expect([read('a.elf'), read('b.elf')]).toEqual([
    applyPatch(files['a.elf'], first),
    applyPatch(files['b.elf'], second),
  ]);
  expect(readdirSync(path()).sort()).toEqual(Object.keys(files).sort());
  expect((await elf(path(), ['check'])).stdout).toMatch(/^OK/);
});

test('--family keeps to one proof, and the status tells how it went', async () => {
  const path = folderWith({ 'a.elf': NUMBERS + zero() + theorem('double', 'nat -> nat', '+N -M', 'N') });
  const { status, stdout, stderr } = await elf(path(), ['prove', '--family', 'double', 'a.elf']);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('double computes') });
  expect(stdout).not.toMatch(/^\+.*zero/m);
  expect(await elf(path(), ['prove', '--family', 'triple', 'a.elf'])).toMatchObject({ status: 2, stdout: '' });
  expect(await elf(path(), ['prove', '--seconds', 'soon', 'a.elf'])).toMatchObject({ status: 2, stdout: '' });
});

test.each([
  ['a failed %query', '%query 2 * plus z z N.', [], 'Wrong number of solutions'],
  ['a later error', 'bad : plus z.', [], 'Error'],
  ['a later error, with --family', 'bad : plus z.', ['--family', 'zero'], 'Error'],
])('the status is 1 while %s remains, and the proof is given all the same', async (_, rest, args, words) => {
  const path = folderWith({ 'a.elf': NUMBERS + zero() + rest });
  expect(await elf(path(), ['prove', ...args, ...PATIENT, 'a.elf'])).toEqual({
    status: 1,
    stdout: expect.stringContaining('+zero/s'),
    stderr: expect.stringContaining(words),
  });
});

test.each([
  [
    'an endless %query',
    'loop : type. loop/i : loop <- loop.\n%query 1 * loop.',
    /a\.elf:\d+.*Not checked: .* 0\.5 s.*--seconds/,
  ],
  [
    'a %prove that a later constructor breaks',
    '%theorem t : forall {N:nat} exists {D:plus N z N} true.\n%prove 3 N (t N _).\nomega : nat.',
    /Not proved.*omega/,
  ],
])('%s is named, and the status is 1', async (_, rest, words) => {
  const path = folderWith({ 'a.elf': NUMBERS + rest });
  const { status, stderr } = await elf(path(), ['prove', '--seconds', '0.5', 'a.elf']);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(words) });
});

const TWO = `two : nat -> type. two/z : two z. two/s : two (s z).\n`;
const trusted = (text: string) => text.replace('%total', '%trustme %total');

test.each([
  ['is false', theorem('all', '{N} two N', '+N -T', 'N')],
  ['computes', theorem('all', 'nat -> nat', '+N -M', 'N')],
])('a family that %s is left as it was, and the others are finished', async (_, unfinished) => {
  const path = folderWith({ 'a.elf': NUMBERS + TWO + unfinished + zero() });
  const { status } = await elf(path(), ['prove', '--unsafe', '--write', ...PATIENT, 'a.elf']);
  const text = readFileSync(path('a.elf'), 'utf8');
  expect([status, text]).toEqual([1, expect.stringContaining(unfinished)]);
  expect(text).toContain('zero/s');
});

test('a proof of which only some cases are found is not written, and still loads on trust', async () => {
  const walks = `walk : nat -> type. walk/z : walk z.
walk/far : plus N N M -> walk (s (s M)) -> walk (s N).\n`;
  const text = NUMBERS + walks + trusted(theorem('all', '{N} walk N', '+N -W', 'N'));
  const path = folderWith({ 'a.elf': text });
  const args = ['prove', '--unsafe', '--write', '--seconds', '1', '--family', 'all', 'a.elf'];
  const { status, stderr } = await elf(path(), args);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/left unfinished:\n.*\nNothing was written/s)]);
  expect(readFileSync(path('a.elf'), 'utf8')).toBe(text);
});

test('no proof calls a stub that the same run has refuted', async () => {
  const stub = trusted(theorem('wrong', '{N} {M} plus N z M', '+N +M -D', '{}'));
  const path = folderWith({ 'a.elf': NUMBERS + stub + zero() });
  const { stdout, stderr } = await elf(path(), ['prove', '--unsafe', ...PATIENT, 'a.elf']);
  expect(stderr).toMatch(/wrong is false.*Finished zero with 2 clauses$/s);
  expect(stdout).not.toMatch(/^\+.*wrong/m);
});

test('the time limit ends a search whose terms double at each step', async () => {
  const levels = Array.from({ length: 40 }, (_, at) => at);
  const text = `tm : type.  leaf : tm.  node : tm -> tm -> tm.
eq : tm -> tm -> type.  refl : eq X X.
ok : tm -> type.  ok/leaf : ok leaf.  ok/node : ok A -> ok B -> ok (node A B).
big : ${levels.map((at) => `eq A${at} (node A${at + 1} A${at + 1}) -> `).join('')}ok A40 -> ok A0 -> type.
%mode big ${levels.map((at) => `+E${at} `).join('')}+D -F.\n`;
  const { status, stderr } = await elf(folderWith({ 'a.elf': text })(''), [
    'prove',
    '--seconds',
    '1',
    '--family',
    'big',
    'a.elf',
  ]);
  expect(stderr).toContain('No proof of big was found');
  expect(status).toBe(1);
});
