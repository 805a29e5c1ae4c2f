import { cpSync, symlinkSync } from 'node:fs';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { ARITHMETIC, ELF_ARITHMETIC, folderWith, NAT, PLUS } from '../support/files.js';
import { ELF, elf, errorsIn } from '../support/programs.js';

const places = (output: string) => errorsIn(output).map((line) => line.split(' Error: ')[0]);

describe('elf check', () => {
  test.each([[[]], [['sources.cfg']], [['.']], [['plus.elf']], [['nat.elf', 'plus.elf']]])('%j', async (args) => {
    const result = await elf(folderWith(ARITHMETIC)(), ['check', ...args]);
    expect(result).toEqual({ stdout: 'OK: 6 declarations in 2 files', stderr: '', status: 0 });
  });

  test('a listed file is checked without what follows it', async () => {
    const path = folderWith({ ...ARITHMETIC, 'plus.elf': 'broken' });
    expect((await elf(path(), ['check', 'nat.elf'])).stdout).toBe('OK: 3 declarations in 1 file');
  });

  test('unlisted files are loaded one after another', async () => {
    const path = folderWith({ 'nat.elf': NAT, 'plus.elf': PLUS });
    expect((await elf(path(), ['check', 'nat.elf', 'plus.elf'])).status).toBe(0);
    expect((await elf(path(), ['check', 'plus.elf'])).status).toBe(1);
  });

  test('the verdict on a lone file says when it was read as Elf', async () => {
    const { stdout } = await elf(folderWith({ 'a.elf': `%naturals\n${NAT}` })(), ['check', 'a.elf']);
    expect(stdout).toBe('OK: 3 declarations in 1 file, read as Elf');
  });

  test('every error is placed in bytes', async () => {
    const path = folderWith({ 'a.elf': 'ℕ : type.\nø : ℕ -> nät.\nok : ℕ.\nbad : ℕ -> nope.\n' });
    const { stdout, status } = await elf(path(), ['check', 'a.elf']);
    expect([places(stdout), status]).toEqual([['a.elf:2.13-2.17', 'a.elf:4.14-4.18'], 1]);
  });

  test('a query file is type-checked and not run', async () => {
    const path = folderWith({ ...ELF_ARITHMETIC, 'sums.quy': 'plus z z (s z).\nplus z z plus.\n' });
    expect(places((await elf(path(), ['check'])).stdout)).toEqual(['sums.quy:2.10-2.14']);
  });

  test('a name that a later file declares is traced to it', async () => {
    const path = folderWith({ ...ARITHMETIC, 'sources.cfg': 'plus.elf\nnat.elf\n' });
    expect((await elf(path(), ['check'])).stdout).toMatch(/declared later: +in nat\.elf on line 1/);
  });

  test('a missing file is one error, and an independent one after it is still found', async () => {
    const path = folderWith({
      'sources.cfg': 'nat.elf\nplus.elf\nother.elf\n',
      'plus.elf': PLUS,
      'other.elf': 't : (type.',
    });
    const { stdout, status } = await elf(path(), ['check']);
    expect([places(stdout), status]).toEqual([['sources.cfg:1.1-1.8', 'other.elf:1.5-1.6'], 1]);
    expect(stdout).toContain('resting on a failure');
  });

  test('a binary file is one error', async () => {
    const { stdout } = await elf(folderWith({ 'a.elf': '\x7fELF\x02\0\0' })(), ['check', 'a.elf']);
    expect(errorsIn(stdout)).toEqual([expect.stringContaining('a.elf:1.1-1.1 Error: a.elf is a binary file')]);
  });

  test('chatter shows answers, then declarations', async () => {
    const path = folderWith({ 'a.elf': `${NAT}${PLUS}%query 1 * plus z z N.` });
    const [none, answers, all] = await Promise.all(
      ['0', '1', '2'].map((n) => elf(path(), ['check', '--chatter', n, 'a.elf'])),
    );
    expect([none, answers, all].map(({ stdout }) => [stdout.includes('N = z'), stdout.includes('plus/z :')])).toEqual([
      [false, false],
      [true, false],
      [true, true],
    ]);
  });

  test('a term nested 10,000 deep checks', async () => {
    const path = folderWith({ 'a.elf': `${NAT}deep = ${'s ('.repeat(10_000)}z${')'.repeat(10_000)}.` });
    expect((await elf(path(), ['check', 'a.elf'])).stdout).toBe('OK: 4 declarations in 1 file');
  });

  test('a file name stays text', async () => {
    const name = '-$(touch x)|"%#\n.elf';
    const { stdout } = await elf(folderWith({ [name]: 'a : b.' })(), ['check', '--', name]);
    expect(places(stdout)).toEqual(['-$(touch x)|"%#␊.elf:1.5-1.6']);
  });
});

describe('files as people save them', () => {
  const text = `% café\n${NAT}\tbad : nat -> é.\n`;
  test.each([
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['a comment in Latin-1', Buffer.concat([Buffer.from('%{ ü }% ', 'latin1'), Buffer.from(text)])],
    ['no final newline', text.trimEnd()],
    ['form feeds', text.replace('z :', '\fz :')],
  ])('%s', async (_, saved) => {
    expect(places((await elf(folderWith({ 'a.elf': saved })(), ['check', 'a.elf'])).stdout)).toEqual([
      'a.elf:5.15-5.17',
    ]);
  });

  const utf32 = Buffer.from(Uint32Array.from(`\ufeff${NAT}`, (each) => each.charCodeAt(0)).buffer);
  test.each([
    ['a name in Latin-1', Buffer.from('é : type.\nx : è.', 'latin1'), /a.elf:1.1-1.3 Error: A byte that is not UTF-8/],
    ['a string in Latin-1', Buffer.from('%use equality/strings.\nx = "é".', 'latin1'), /2.5-2.9 Error: A byte that/],
    ['UTF-16 without a mark', Buffer.from(NAT, 'utf16le'), /UTF-16 without a byte-order mark: save it as UTF-8/],
    ['UTF-32', utf32, /UTF-32 .* save it as UTF-8/],
  ])('%s gets its cause and its cure', async (_, saved, message) => {
    expect(await elf(folderWith({ 'a.elf': saved })(), ['check', 'a.elf'])).toMatchObject({
      stdout: expect.stringMatching(message),
      status: 1,
    });
  });

  test('so does a listed name in Latin-1', async () => {
    const path = folderWith({ 'sources.cfg': Buffer.from('é.elf', 'latin1'), 'é.elf': NAT });
    expect((await elf(path(), ['check'])).stdout).toContain('save this configuration as UTF-8');
  });
});

describe('the command line', () => {
  test.each([
    [['check', 'gone.elf'], 'gone.elf does not exist'],
    [['check', '--fast'], 'unknown option --fast'],
    [['check', '--chatter', '9'], 'chatter is a number from 0 to 2'],
    [['check', '--chatter'], '--chatter needs a value'],
    [['solve'], 'a query is missing'],
    [['solve', '-n', 'some', 'a.'], 'the number of solutions'],
    [['simplify'], 'unknown command simplify'],
    [[], 'Usage: elf'],
  ])('%j is status 2', async (args, message) => {
    expect(await elf(folderWith()(), args)).toEqual({
      stdout: '',
      stderr: expect.stringContaining(message),
      status: 2,
    });
  });

  test.each(['check', 'solve', 'tags', 'top'])('%s has help', async (command) => {
    expect(await elf('.', [command, '--help'])).toMatchObject({
      stdout: expect.stringContaining(`Usage: elf ${command}`),
      status: 0,
    });
  });

  test('it runs through a link', async () => {
    const path = folderWith(ARITHMETIC);
    symlinkSync(ELF, path('linked'));
    expect((await execa(path('linked'), ['check', path()])).stdout).toMatch(/^OK/);
  });

  test('without a build it says what to run', async () => {
    const path = folderWith();
    cpSync('bin', path('bin'), { recursive: true });
    const { stderr, exitCode } = await execa(path('bin/elf'), ['check'], { reject: false });
    expect([stderr, exitCode]).toEqual([`elf: not built yet. Run "npm install" in ${path()}`, 2]);
  });
});
