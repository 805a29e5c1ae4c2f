import { describe, expect, test } from 'vitest';
import { EDITORS, lines } from '../support/editor.js';

const TEXT = lines(
  'ℕ : type.  %name ℕ N', //   1
  '', //                       2
  '%{ not : one. %{ }%', //    3
  '   nor : this. }%', //      4
  '% Adds.', //                5
  'sum : ℕ % a period.', //    6
  '   -> "." -> type.', //     7
  '', //                       8
  'broken : (sum é', //        9
  'last : ℕ.', //             10
  '%.', //                    11
  'ignored : ℕ.', //          12
);
const SUM = 'sum : ℕ % a period.\n   -> "." -> type.';

describe.each(EDITORS)('declarations in $name', ({ run }) => {
  const edit = (script, vimrc = '', text = TEXT) =>
    run({ files: { 'a.elf': text }, vimrc, script: `edit a.elf\n${script}` });
  const walk = async (...keys) =>
    (await edit(keys.map((key) => `Keys '${key}'\nOut line('.') . ':' . col('.')`).join('\n'))).join(' ');

  test('motions visit each start and each end', async () => {
    expect(await walk(']]', ']]', ']]', ']]', ']]')).toBe('1:14 6:1 9:1 10:1 10:1');
    expect(await walk('G[[', '[[', '[[', '[[', '[[', '[[')).toBe('10:1 9:1 6:1 1:14 1:1 1:1');
    expect(await walk('][', '][', '][', '][', '][', '][')).toBe('1:11 1:24 7:18 9:15 10:11 10:11');
    expect(await walk('G[]', '[]', '[]', '[]', '[]', '[]')).toBe('10:11 9:15 7:18 1:24 1:11 1:11');
  });

  test('counts, and the way back', async () => {
    expect(await walk('3]]', '``', '99]]', '2[[', '7G[[')).toBe('9:1 1:1 10:1 6:1 6:1');
  });

  test.each([
    ['7Gyid', SUM],
    ['4Gyid', SUM],
    ['7Gvidy', SUM],
    ['7Gy2id', `${SUM}\n\nbroken : (sum é`],
    ['7Gvididy', `${SUM}\n\nbroken : (sum é`],
    ['7Gyad', `%{ not : one. %{ }%\n   nor : this. }%\n% Adds.\n${SUM}\n\n`],
    ['9Gvadady', 'broken : (sum é\nlast : ℕ.\n'],
    ['yad', 'ℕ : type.  '],
    ['$yad', '  %name ℕ N'],
    ['6Gy][', SUM],
    ['6Gv][y', SUM],
    ['6Gy]]', `${SUM}\n\n`],
    ['10Gy]]', 'last : ℕ.\n%.\nignored : ℕ.'],
    [':set selection=exclusive\\r7Gyid', SUM],
  ])('%s', async (keys, text) => {
    expect(await edit(`Keys "${keys}"\nOut @"`)).toEqual([text]);
  });

  test('an operator repeats, and is cancelled where there is nothing', async () => {
    const script = `Keys "cidx : y.\\ej."\nOut getline(1, '$')\nKeys "Gcid"\nOut getline('$')`;
    expect(await edit(script, '', 'a : b.\nc :\n d.\n% end\n')).toEqual([['x : y.', 'x : y.', '% end'], '% end']);
  });

  test('the name at the cursor', async () => {
    const script = `for n in range(1, line('$'))\ncall cursor(n, 1)\nOut elf#declaration#name()\nendfor`;
    expect(await edit(script)).toEqual(['ℕ', '', '', '', '', 'sum', 'sum', '', 'broken', 'last', '', '']);
    const subjects = [
      ['%abbrev', 'two'],
      ['two = s one.', 'two'],
      ['%mode sum +A.', 'sum'],
      ['%mode +{A:n} -{B:n} (sum A B).', 'sum'],
      ['%worlds (a | b) (sum _).', 'sum'],
      ['%trustme %total {A B} (sum A B).', 'sum'],
      ['%reduces A <= B (sum A B).', 'sum'],
      ['%infix left 3 +.', '+'],
      ['%query 1 * D : sum A B.', ''],
      ['sum A B.', ''],
    ];
    expect(await edit(script, '', lines(...subjects.map(([text]) => text)))).toEqual(subjects.map(([, name]) => name));
  });

  test('many %define and their %solve are one declaration', async () => {
    const text = `a : b\n${'%define x =\n X\n'.repeat(60)}%solve s : p X.\n`;
    expect(await edit(`Keys 'G[['\nOut line('.')`, '', text)).toEqual([2]);
  });

  test('opening a comment far above changes what is code', async () => {
    const script = `$\nOut elf#declaration#name()\ncall setline(1, '%{')\nOut elf#declaration#name()\nKeys '[['\nOut line('.')`;
    expect(await edit(script, '', 'a : b.\n'.repeat(1000))).toEqual(['a', '', 1000]);
  });

  test('g:elf_no_mappings leaves the <Plug> mappings', async () => {
    const vimrc = 'let g:elf_no_mappings = 1\nnmap Q <Plug>(ElfNextDeclaration)';
    expect(await edit(`Out [maparg('[[', 'n'), maparg('id', 'o')]\nKeys '2Q'\nOut line('.')`, vimrc)).toEqual([
      ['', ''],
      6,
    ]);
  });

  test('folds are opt-in', async () => {
    const script = `Out map([3, 5, 6, 10], '[foldclosed(v:val), foldclosedend(v:val)]->join("-")')`;
    expect(await edit(script)).toEqual([Array(4).fill('-1--1')]);
    expect(await edit(script, 'let g:elf_fold = 1')).toEqual([['3-4', '-1--1', '6-7', '-1--1']]);
  });
});
