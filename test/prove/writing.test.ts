// What `elf prove` does to a user's files, and what `patch` makes of its diff.
import * as fs from 'node:fs';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { ELF, elf } from '../support/programs.js';
import { NUMBERS, succ, ZERO, zero } from './support.js';

const PROVE = ['prove', '--seconds', '600'];
const WRITE = [...PROVE, '--write'];
const [OPEN, DONE] = [NUMBERS + zero(), NUMBERS + ZERO.replace(/zero\/z|%worlds/g, '\n$&')];
const TWO = { 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': OPEN, 'b.elf': succ() };
const contents = (folder: string) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(`${folder}/${name}`, 'utf8')]));

/** No file may grow past that many blocks of 512 bytes, as on a disk that fills up. */
const limited = (cwd: string, blocks: number, command: string) =>
  execa('sh', ['-c', `ulimit -f ${blocks}; exec "$0" ${command}`, ELF], { cwd, reject: false });

describe('--write', () => {
  test.each([[WRITE], [PROVE]])('%j leaves out nothing that was saved during the search', async (args) => {
    const path = folderWith(TWO);
    // A terminal is shown progress once the files have been read, and that is when this one saves.
    const terminal = `import { appendFileSync } from 'node:fs';
      const { write } = process.stderr;
      Object.assign(process.stderr, { isTTY: true, columns: 80, write(text) {
        appendFileSync('a.elf', '% saved meanwhile\\n');
        return (this.write = write).call(this, text);
      } });`;
    const preload = ['--import', `data:text/javascript,${encodeURIComponent(terminal)}`];
    const options = { cwd: path(), env: { FORCE_COLOR: '1', NO_COLOR: '' }, reject: false };
    expect(await execa(process.execPath, [...preload, ELF, ...args], options)).toMatchObject({
      exitCode: 2,
      stdout: '',
      stderr: expect.stringContaining('a.elf has changed meanwhile'),
    });
    expect(contents(path())).toEqual({ ...TWO, 'a.elf': `${OPEN}% saved meanwhile\n` });
  });

  test('the file stays the same file, with its owner, mode, links and attributes', async () => {
    const path = folderWith({ 'a.elf': OPEN });
    fs.linkSync(path('a.elf'), path('twin'));
    fs.chmodSync(path('a.elf'), 0o600);
    if (process.getuid?.() === 0) fs.chownSync(path('a.elf'), 1234, 5678);
    const { ino, uid, gid, mode } = fs.statSync(path('a.elf'));
    expect((await elf(path(), [...WRITE, 'a.elf'])).status).toBe(0);
    expect(fs.statSync(path('a.elf'))).toMatchObject({ ino, uid, gid, mode, nlink: 2 });
    expect(contents(path())).toEqual({ 'a.elf': DONE, twin: DONE });
  });

  test('if the second file is read-only, the first stays too', async () => {
    const path = folderWith(TWO);
    fs.chmodSync(path('b.elf'), 0o444);
    const { status, stderr } = await elf(path(), WRITE);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/b.elf cannot be written: it is read-only. No file/)]);
    expect(contents(path())).toEqual(TWO);
  });

  test.each([
    ['as it grows', 2040],
    ['for its copy', 3000],
  ])('if the second file finds no room %s, the first is put back', async (_, size) => {
    const files = { ...TWO, 'b.elf': `${succ()}% `.padEnd(size, 'x') };
    const path = folderWith(files);
    const { exitCode, stderr } = await limited(path(), 4, WRITE.join(' '));
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/b.elf cannot be written: .* No file was changed/)]);
    expect(contents(path())).toEqual(files);
  });
});

describe('two configurations that share a file', () => {
  const user = 'twice : {N:nat} good N -> type.\n%mode twice +N -D.\ntwice/ : twice N _.\n';
  const SHARED = {
    'a.cfg': 'nat.elf\nonly-a.elf\nshared.elf\n',
    'b.cfg': 'nat.elf\nshared.elf\n',
    'nat.elf': `${NUMBERS}good : nat -> type.\n`,
    'only-a.elf': 'good/all : good N.\n',
    'shared.elf': `${user}%worlds () (twice _ _).\n%total {} (twice _ _).\n`,
  };

  test('get no clause that only one of them can check', async () => {
    const path = folderWith(SHARED);
    const { status, stderr } = await elf(path(), ['prove', '--seconds', '3', '--write', 'a.cfg', 'b.cfg']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/left out, since b.cfg also loads shared.elf/)]);
    expect(contents(path())).toEqual(SHARED);
  });

  test('get a proof that both can check, once', async () => {
    const path = folderWith({ ...SHARED, 'shared.elf': zero() });
    const { status, stdout } = await elf(path(), [...PROVE, 'a.cfg', 'b.cfg'], { stripFinalNewline: false });
    expect([status, stdout.match(/^--- .*/gm)]).toEqual([0, ['--- shared.elf']]);
    await execa('patch', ['-p0'], { cwd: path(), input: stdout });
    expect((await elf(path(), ['check', 'a.cfg', 'b.cfg'])).status).toBe(0);
  });
});

describe('files as people store them', () => {
  const latin1 = (text: string) => Buffer.from(text, 'latin1');
  const FORMS: Record<string, (text: string) => Buffer> = {
    'crlf.elf': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    'cr.elf': (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'mixed ends.elf': (text) => Buffer.from(`% dos\r\n${text}`),
    'mark "and" \\ tab\t.elf': (text) => Buffer.from(`\ufeff${text}`),
    'no-last-end.elf': (text) => Buffer.from(text.trimEnd()),
    'théorie.elf': (text) => latin1(text.replace('%worlds', '% Gödel\n%worlds')),
    'stray.elf': (text) => Buffer.concat([latin1('% é\n'), Buffer.from(`% ℕ\n${text}`)]),
  };
  const WIDE = {
    'le.elf': (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'be.elf': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  };

  /** Each file is a configuration's only one, so each gets the same proof. */
  function project(forms: typeof FORMS) {
    const entries = Object.entries(forms);
    const configs = entries.map((_, index) => `${index}.cfg`);
    const path = folderWith({
      ...Object.fromEntries(entries.map(([name, store]) => [name, store(OPEN)])),
      ...Object.fromEntries(entries.map(([name], index) => [configs[index], name])),
    });
    const differing = () =>
      entries.flatMap(([name, store]) => {
        const [stored, wanted] = [fs.readFileSync(path(name)), store(DONE)].map((bytes) => bytes.toString('latin1'));
        return stored === wanted ? [] : [{ name, stored, wanted }];
      });
    return { path, configs, differing };
  }

  test('--write keeps each form', async () => {
    const { path, configs, differing } = project({ ...FORMS, ...WIDE });
    expect((await elf(path(), [...WRITE, ...configs])).status).toBe(0);
    expect(differing()).toEqual([]);
  });

  test('so does the diff', async () => {
    const { path, configs, differing } = project(FORMS);
    await execa(ELF, [...PROVE, ...configs], { cwd: path() }).pipe('patch', ['-p0', '--batch'], { cwd: path() });
    expect(differing()).toEqual([]);
  });

  test('the diff of UTF-16 says that it cannot be applied', async () => {
    const { path, configs } = project(WIDE);
    const { stdout, stderr } = await elf(path(), [...PROVE, configs[0]]);
    expect(stdout).toContain('+zero/z : zero z plus/z.');
    expect(stderr).toContain('patch cannot apply the diff of le.elf, which is in UTF-16: use --write');
  });
});

describe('the diff', () => {
  test('names the file that a link leads to', async () => {
    const path = folderWith({ 'real/a.elf': OPEN });
    fs.symlinkSync('real/a.elf', path('link.elf'));
    await execa(ELF, [...PROVE, 'link.elf'], { cwd: path() }).pipe('patch', ['-p0', '--batch'], { cwd: path() });
    expect([fs.readFileSync(path('link.elf'), 'utf8'), fs.readlinkSync(path('link.elf'))]).toEqual([
      DONE,
      'real/a.elf',
    ]);
  });

  test('says where to apply it, if a file is outside the working folder', async () => {
    const path = folderWith({ 'lib/a.elf': OPEN, 'work/sources.cfg': '../lib/a.elf' });
    const { stdout, stderr } = await elf(path('work'), PROVE, { stripFinalNewline: false });
    expect(stderr).toContain('apply the diff with: patch -p0 -d ..\n');
    await execa('patch', ['-p0', '-d', '..'], { cwd: path('work'), input: stdout });
    expect(fs.readFileSync(path('lib/a.elf'), 'utf8')).toBe(DONE);
  });

  test.each([0, 1])('is not cut short in silence, with room for %d blocks', async (blocks) => {
    const path = folderWith({ 'a.elf': OPEN.replace('%worlds', `% ${'x'.repeat(600)}\n%worlds`) });
    const { exitCode, stderr } = await limited(path(), blocks, `${PROVE.join(' ')} a.elf > out`);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('elf: the output cannot be written')]);
  });
});
