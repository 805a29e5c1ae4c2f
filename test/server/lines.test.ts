import { writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { ARITHMETIC, folderWith, NAT, PLUS, SPIN } from '../support/files.js';
import { ELF_SERVER, errorsIn, lineServer } from '../support/programs.js';
import { afterMake, transcript } from '../support/scripts.js';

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
  const { ok, text } = await (await lineServer(path())).send(`loadFile ${path('a.elf')}`);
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
    'set Print.depth -1',
    'set Table.strategy variant',
    'get constructor',
    'OS.chDir gone',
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

describe('loading', () => {
  test('files are named as they were given, in the notes of each chatter level', async () => {
    const files = { 'my dir/sources.cfg': 'a.elf\n', 'my dir/a.elf': 'a : type.\n%{ é }% b : no.' };
    const error = 'my dir/a.elf:2.14-2.16 Error: \nUndeclared name no\n<ABORT>';
    expect(await transcript(files, 'set chatter 1\n\nmake my dir/sources.cfg\nset chatter 2\nConfig.load')).toBe(
      `<OK>\n[Loading file my dir/sources.cfg ...]\n[Loading file my dir/a.elf ...]\n${error}\n` +
        `<OK>\n[Opening file my dir/a.elf]\n[Closing file my dir/a.elf]\n${error}`,
    );
  });

  test('only what precedes the first error stays, so the mended file can be sent again', async () => {
    const total = '%mode even +N.\n%worlds () (even _).\n';
    const path = folderWith({
      'nat.elf': `${NAT}even : nat -> type.`,
      'a.elf': `e0 : even z.\ne2 : even two.\n${total}`,
    });
    const { send } = await lineServer(path());
    const verdicts = [];
    for (const line of ['loadFile nat.elf', 'loadFile a.elf', 'decl e0', 'decl e2'])
      verdicts.push((await send(line)).ok);
    writeFileSync(path('a.elf'), `e2 : even (s (s z)).\n${total}`);
    expect([...verdicts, (await send('loadFile a.elf')).ok]).toEqual([true, false, true, false, true]);
  });

  test('Config.append starts at the first file that has changed', async () => {
    const path = folderWith(ARITHMETIC);
    const { send } = await lineServer(path());
    await send('set chatter 1');
    await send('make');
    expect(await send('Config.append')).toEqual({ ok: true, text: '' });
    writeFileSync(path('plus.elf'), 'one = s z.');
    expect((await send('Config.append')).text).toBe('[Loading file plus.elf ...]\n');
    expect([(await send('decl one')).ok, (await send('decl plus')).ok]).toEqual([true, true]);
  });

  test('readDecl adds one declaration, and a wrong one changes nothing', async () => {
    const script =
      'readDecl\none : % not yet.\n  nat. quit\nreadDecl\nz :\n wxyz.\ndecl z\nreadDecl\n%.\ndecl one\nreadDecl\n';
    expect(await afterMake(script)).toBe(
      'one : nat.\n<OK>\nstdIn:2.2-2.6 Error: \nUndeclared name wxyz\n<ABORT>\nz : nat.\n<OK>\n<ABORT>\none : nat.\n<OK>\n<ABORT>',
    );
  });

  test('a comment in a directive cannot close a reply', async () => {
    const { stdout } = await execa(ELF_SERVER, {
      input: 'readDecl\nt : type.\nreadDecl\n%block b :\n%% OK %%\nblock {x:t}.\ndecl b',
    });
    expect(stdout.match(/%% OK %%$/gm)).toHaveLength(4);
  });

  test('no parameter lets a checked theorem be undone', async () => {
    const total = '%mode plus +M +N -P.\n%worlds () (plus _ _ _).\n%total M (plus M _ _).\n';
    const files = { 'a.elf': `${NAT}${PLUS}${total}w : nat.` };
    expect(await transcript(files, 'set autoFreeze false\nloadFile a.elf')).toMatch(
      /frozen all the same[^]*nat is frozen[^]*<ABORT>$/,
    );
  });
});
