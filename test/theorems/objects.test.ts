import { describe, expect, test } from 'vitest';
import { EDITORS, lines } from '../support/editor.js';

const TEXT = lines(
  'nat : type.', //                              1
  'z : nat.', //                                 2
  '', //                                         3
  '%{ no : type.', //                            4
  '}%', //                                       5
  'a* : nat', //                                 6
  '  -> type.', //                               7
  '%mode a* +N.', //                             8
  '', //                                         9
  '- : a* z.', //                               10
  '%block b : block {x:nat}.', //               11
  '%worlds (b) (a* _).', //                     12
  '%total N (a* N).', //                        13
  '%reduces N <= N (a* N).', //                 14
  '%query 1 1 a* z. % a*', //                   15
  '', //                                        16
  '% Mutual.', //                               17
  'even : nat -> type. %mode even +N.', //      18
  '- : even z.', //                             19
  'odd : nat -> type. %mode odd +N.', //        20
  '%worlds () (even _) (odd _).', //            21
  '%total (M N) (even M)', //                   22
  '  (odd N).', //                              23
  'd : even z = _.', //                         24
  '', //                                        25
  'open : nat -> type.', //                     26
  '%mode open +N.', //                          27
  '- : open z.', //                             28
  '', //                                        29
);

describe.each(EDITORS)('theorems in $name', ({ run }) => {
  const edit = (script, vimrc = '') => run({ files: { 'a.elf': TEXT }, vimrc, script: `edit a.elf\n${script}` });
  const WANTED = {
    2: '1-2',
    4: '4-14',
    7: '4-14',
    9: '4-14',
    14: '4-14',
    17: '17-23',
    20: '17-23',
    23: '17-23',
    26: '26-28',
  };

  test('it and at take a whole theorem', async () => {
    const take = (line, keys) => `${line}\nKeys '${keys}'\nOut line("'[") . '-' . line("']")`;
    const script = Object.keys(WANTED).map((line) => take(line, 'yit'));
    expect(await edit([...script, take(27, 'yat')].join('\n'))).toEqual([...Object.values(WANTED), '26-29']);
    expect(await edit(`15\nKeys 'dat'\n24\nKeys 'dit'\nOut &modified`)).toEqual([0]);
  });

  test('a lemma amid the clauses of a theorem is part of it', async () => {
    const text = lines('a : type.', 'b : type.', '- : b.', '%total {} (b).', '- : a <- b.', '%total {} (a).');
    const script = [1, 3, 5, 6].map((line) => `${line}\nKeys 'yit'\nOut line("'[") . '-' . line("']")`).join('\n');
    expect(await run({ files: { 'a.elf': text }, script: `edit a.elf\n${script}` })).toEqual([
      '1-6',
      '2-4',
      '1-6',
      '1-6',
    ]);
  });

  test('each is a fold, also after an edit', async () => {
    const folds = (numbers) => `Out map([${numbers}], 'foldclosed(v:val) . "-" . foldclosedend(v:val)')`;
    const script = [folds([...Object.keys(WANTED), 15]), `call append(28, '- : open z.')`, folds([26])].join('\n');
    expect(await edit(script, 'let g:elf_fold = 2')).toEqual([[...Object.values(WANTED), '-1--1'], ['26-29']]);
  });
});
