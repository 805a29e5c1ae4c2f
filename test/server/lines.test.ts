import { writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { ARITHMETIC, folderWith, NAT, SPIN } from '../support/files.js';
import { ELF_SERVER, errorsIn, lineServer } from '../support/programs.js';

test('files add up until reset', async () => {
  const { send } = await lineServer(folderWith(ARITHMETIC)());
  const verdicts = [];
  for (const line of ['loadFile nat.elf', 'loadFile plus.elf', 'decl plus/z', 'reset', 'decl z', 'loadFile plus.elf']) {
    verdicts.push((await send(line)).ok);
  }
  expect(verdicts).toEqual([true, true, true, true, false, false]);
});

test('make starts afresh, and prints the same each time', async () => {
  const { send } = await lineServer(folderWith({ ...ARITHMETIC, 'other.elf': 'other : type.' })());
  const first = await send('make');
  expect(first).toEqual({ ok: true, text: expect.stringContaining('plus/z : {N:nat} plus z N N.') });
  await send('loadFile other.elf');
  expect(await send('make sources.cfg')).toEqual(first);
  expect((await send('decl other')).ok).toBe(false);
  expect(await send('decl s')).toEqual({ ok: true, text: 's : nat -> nat.\n' });
});

test('a loaded file stays as it was loaded', async () => {
  const path = folderWith(ARITHMETIC);
  const { send } = await lineServer(path());
  await send('loadFile nat.elf');
  writeFileSync(path('nat.elf'), 'one : nat = s z.');
  await send('set chatter 0');
  expect(await send('loadFile nat.elf')).toEqual({ ok: true, text: '' });
  expect((await send('Print.sgn')).text).toBe(`${NAT}one : nat = s z.\n`);
});

test('errors come in order, with ABORT, and a file is always read as Twelf', async () => {
  const path = folderWith({ 'a.elf': `${NAT}a : nope.\n%naturals\n` });
  const { ok, text } = await (await lineServer(path())).send('loadFile a.elf');
  expect([ok, ...errorsIn(text).map((line) => line.split(' ')[0])]).toEqual([
    false,
    path('a.elf:4.5-4.9'),
    path('a.elf:5.1-5.10'),
  ]);
});

test('a bad command is refused, and the next works', async () => {
  const { send } = await lineServer(folderWith()());
  for (const line of [
    'frobnicate',
    'set chatter loud',
    'set colour 1',
    'loadFile',
    'loadFile gone.elf',
    'make',
    'reset now',
  ]) {
    expect(await send(line)).toEqual({ ok: false, text: expect.stringMatching(/^Server error: .*\n$/) });
  }
  expect(await send('get chatter')).toEqual({ ok: true, text: '3\n' });
});

test('an interrupt keeps the signature, and nothing of the interrupted file', async () => {
  const server = await lineServer(folderWith({ 'nat.elf': NAT, 'spin.elf': `${SPIN}%query 1 * spin.` })());
  await server.send('loadFile nat.elf');
  server.type('loadFile spin.elf');
  await server.until(/spin\/ :/);
  server.child.kill('SIGINT');
  expect((await server.reply()).text).toContain('interrupt\nNothing of this command counts as checked');
  expect([(await server.send('decl z')).ok, (await server.send('decl spin')).ok]).toEqual([true, false]);
});

test('a script is run to its end', async () => {
  const input = `OS.chDir ${folderWith(ARITHMETIC)()}\r\nset chatter 0\r\nmake\r\ndecl z`;
  expect((await execa(ELF_SERVER, { input })).stdout).toMatch(/(%% OK %%\n){4}z : nat.\n%% OK %%$/);
});
