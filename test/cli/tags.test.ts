import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { EDITORS, quote } from '../support/editor.js';
import { ARITHMETIC, ELF_ARITHMETIC, folderWith } from '../support/files.js';
import { elf, sharedServer } from '../support/programs.js';

const ODD = `ℕ : type.
\\ : ℕ. a/b : ℕ.
=>* : ℕ -> type.
broken : (ℕ.
|$ = \\.
%abbrev a^* = a/b.
%block b : block {x:ℕ}.
ℕ : type.
`;

test('the tags are sorted by bytes and have kinds, despite errors', async () => {
  const path = folderWith({ 'sources.cfg': 'my dir/a.elf', 'my dir/a.elf': ODD });
  expect(await elf(path(), ['tags'])).toMatchObject({ stdout: 'Wrote 9 tags to tags', status: 0 });
  const rows = readFileSync(path('tags'), 'utf8')
    .trimEnd()
    .split('\n')
    .filter((line) => !line.startsWith('!_'));
  expect(rows.map((row) => row.split('\t')).map(([name, , , kind]) => `${name} ${kind}`)).toEqual([
    '=>* f',
    '\\ c',
    'a/b c',
    'a^* a',
    'b b',
    'broken c',
    '|$ d',
    'ℕ f',
    'ℕ f',
  ]);
});

test('Neovim reaches the line of each tag, from another directory', async () => {
  const path = folderWith({ 'sources.cfg': 'my dir/a.elf', 'my dir/a.elf': ODD });
  await elf(path(), ['tags']);
  writeFileSync(
    path('jump.vim'),
    `let &tags = $TAGS | let found = []
     for [n, name] in [[1, 'ℕ'], [2, 'ℕ'], [1, '\\'], [1, 'a/b'], [1, '=>*'], [1, '|$'], [1, 'a^*']]
       execute n . 'tag' escape(name, '|')
       call add(found, line('.'))
     endfor
     call writefile([join(found)], $TAGS . '.found') | qall!`,
  );
  const nvim = process.env.ELF_TEST_NVIM ?? 'nvim';
  await execa(nvim, ['--clean', '-n', '--headless', '-S', path('jump.vim')], {
    env: { TAGS: path('tags') },
    stdin: 'ignore',
  });
  expect(readFileSync(path('tags.found'), 'utf8').trim()).toBe('1 8 2 2 3 5 6');
});

test.each(EDITORS)('$name opens the very file of each tag, and finds its line', async ({ run }) => {
  const names = ['x1', 'x[1]', 'x(1)', 'x*', 'x?', '{x1,y}', "it's", '$HOME', '~/x', 'd[1]/x', 'd1/x'];
  const files = {
    ...Object.fromEntries(names.map((name, index) => [`${name}.elf`, `\nt${index} : type.\n`])),
    'mixed.elf': `\nt${names.length} : type.\r\n`,
    'latin.elf': Buffer.from(`\nt${names.length + 1} : type. % é\n`, 'latin1'),
  };
  const path = folderWith({ ...files, 'sources.cfg': Object.keys(files).join('\n') });
  await elf(path(), ['tags']);
  const script = `filetype plugin off | let &tags = ${quote(path('tags'))}
    for n in range(${Object.keys(files).length})
      execute 'tag t' . n
      Out expand('%:p') . ':' . line('.')
    endfor`;
  expect(await run({ script })).toEqual(Object.keys(files).map((name) => `${path(name)}:2`));
});

test("CONFIGx has tagsx, and --etags writes Emacs's format", async () => {
  const path = folderWith({ ...ELF_ARITHMETIC, CONFIGx: '-static nat.elf' });
  await elf(path(), ['tags', 'CONFIGx']);
  await elf(path(), ['tags', '--etags', 'CONFIGx']);
  expect(readFileSync(path('tagsx'), 'utf8')).toContain('z\tnat.elf\t/^z : nat.$/;"\tc\tline:2\n');
  expect(readFileSync(path('TAGSx'), 'utf8')).toBe(
    '\f\nnat.elf,30\nnat\x7fnat\x011,0\nz\x7fz\x012,12\ns\x7fs\x013,21\n',
  );
});

test('a file whose name Vim would run is left out', async () => {
  const path = folderWith({ 'sources.cfg': '`touch x`', '`touch x`': 'a : type.' });
  expect(await elf(path(), ['tags'])).toMatchObject({ stdout: expect.stringContaining('left out'), status: 1 });
  expect(readFileSync(path('tags'), 'utf8')).not.toContain('touch');
});

test('a refresh makes no tags file, and replaces only its own', async () => {
  const path = folderWith({ ...ARITHMETIC, 'lone.elf': 'a : type.' });
  const server = sharedServer();
  const refresh = async (name) => (await server.ask('tags', { file: path(name), onlyIfPresent: true })).written;
  expect([await refresh('nat.elf'), existsSync(path('tags'))]).toEqual([false, false]);
  writeFileSync(path('tags'), 'mine\tnat.elf\t1\n');
  expect(await refresh('nat.elf')).toBe(false);
  await server.ask('tags', { file: path('nat.elf') });
  expect([await refresh('lone.elf'), await refresh('plus.elf')]).toEqual([false, true]);
});
