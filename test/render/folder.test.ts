import { appendFileSync, chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { folderWith, NAT, PLUS } from '../support/files.js';
import { elf, ELF } from '../support/programs.js';
import { publish, published, textOf } from './support.js';

test('elf doc writes the pages of a development with an error, marks it, and exits with 1', async () => {
  const path = folderWith({ 'a.elf': `${NAT}bad : s.\n${PLUS}` });
  const { stdout, status } = await elf(path(), ['doc', '--out', 'site', 'a.elf']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^a\.elf:4\.\S+ Error: [^]*\nWrote 6 files, starting at site.index\.html$/);
  const page = readFileSync(path('site/a.html'), 'utf8');
  expect(textOf(/<div class="error">.*/.exec(page)[0])).toMatch(/bad : s\.Error: /);
  expect(page).toContain('id="plus/s"');
});

test.each(['html', 'latex'])('a comment in Latin-1 gets a warning with its place, for %s', async (format) => {
  const path = folderWith({ 'a.elf': Buffer.from(`${NAT}% déjà\n`, 'latin1'), 'b.elf': '% déjà \ufffd\n' });
  const { stdout, status } = await elf(path(), ['doc', '--format', format, '--out', 'site', 'a.elf', 'b.elf']);
  expect(stdout.match(/.*Warning.*/g)).toEqual([expect.stringMatching(/^a\.elf:4\.4-4\.6 Warning: .*not in UTF-8/)]);
  expect(status).toBe(0);
});

test('a second run removes its own stale pages, and nothing of the user', async () => {
  const { path } = await published({ 'nat.elf': NAT, 'plus.elf': PLUS });
  writeFileSync(path('out/mine.html'), 'mine');
  writeFileSync(path('out/copy.html'), readFileSync(path('out/plus.html')));
  appendFileSync(path('out/plus.source.html'), 'edited');
  writeFileSync(path('sources.cfg'), 'nat.elf');
  await publish(path);
  expect(readdirSync(path('out')).filter((name) => /^(mine|copy|plus)/.test(name))).toEqual([
    'copy.html',
    'mine.html',
    'plus.source.html',
  ]);
});

test.each([
  ['a file', (path) => writeFileSync(path('out/index.html'), 'mine')],
  ['a link', (path) => symlinkSync(path('mine.txt'), path('out/index.html'))],
])('nothing is written if %s of the user is in the way', async (_, obstruct) => {
  const path = folderWith({ 'sources.cfg': 'nat.elf', 'nat.elf': NAT, 'mine.txt': 'mine' });
  mkdirSync(path('out'));
  obstruct(path);
  await expect(publish(path)).rejects.toThrow(/index\.html was edited, or not written by elf doc/);
  expect(readdirSync(path('out'))).toEqual(['index.html']);
  expect(readFileSync(path('out/index.html'), 'utf8')).toBe('mine');
});

test('each file gets a page of its own inside the folder, wherever it lies and whatever its name', async () => {
  const names = ['../up.elf', 'index.elf', 'a/b.elf', 'a-b.elf', 'A_B.elf', '漢.elf'];
  const files = Object.fromEntries(names.map((name, index) => [`in/${name}`, `t${index} : type.\n`]));
  const path = folderWith({ ...files, 'in/sources.cfg': names.join('\n') });
  const { read } = await publish((name) => path(`in/${name}`));
  const pages = [...read('index.html').matchAll(/<li><a href="(.*?)">/g)].map(([, page]) => page);
  expect(pages.map((page) => /id="(t\d)"/.exec(read(page))[1])).toEqual(['t0', 't1', 't2', 't3', 't4', 't5']);
  expect(new Set(pages.map((page) => page.toLowerCase())).size).toBe(names.length);
  expect(readdirSync(path())).toEqual(['in', 'up.elf']);
});

test.each([
  ['out', '000', /the folder \S*out cannot be read/],
  ['out', '300', /the folder \S*out cannot be read/],
  ['out', '600', /the folder \S*out cannot be read/],
  ['out', '500', /the old page \S*plus\S* cannot be removed/],
  ['out/nat.html', '200', /nat\.html cannot be read/],
])('%s with the mode %s is refused, with the cause', async (name, mode, message) => {
  const { path } = await published({ 'nat.elf': NAT });
  const other = await published({ 'plus.elf': NAT });
  writeFileSync(path('out/plus.html'), other.read('plus.html'));
  // Root is bound by the modes only without these capabilities.
  const limits = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
  const [program, ...args] = [...limits, ELF, 'doc', '--out', 'out'];
  chmodSync(path(name), mode);
  const { stderr, exitCode } = await execa(program, args, { cwd: path(), reject: false });
  chmodSync(path(name), 0o700);
  expect(stderr).toMatch(new RegExp(`${message.source}: permission denied$`));
  expect(exitCode).toBe(2);
});

test('the script of the pages carries the licence of the library in it', async () => {
  const { read } = await published({ 'nat.elf': NAT });
  expect(read('elf.js')).toContain(readFileSync('node_modules/minisearch/LICENSE.txt', 'utf8').trim());
});
