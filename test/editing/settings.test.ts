import { mkdtempSync, rmSync, symlinkSync, cpSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isNameCharacter } from '../../src/syntax/lexer.js';
import { EDITORS, lines, PLUGIN_ROOT } from '../support/editor.js';

describe.each(EDITORS)('settings in $name', ({ run }) => {
  const edit = (text, script, vimrc = '') => run({ files: { 'a.elf': text }, vimrc, script: `edit a.elf\n${script}` });

  test("'iskeyword' and the patterns agree with the lexer", async () => {
    const codes = Array.from({ length: 95 }, (_, index) => 32 + index);
    const script = String.raw`
      Out filter(range(32, 126), {_, code -> nr2char(code) =~# '\k'})
      Out filter(range(32, 126), {_, code -> nr2char(code) =~# elf#lexicon#letter()})
      Out expand('<cword>')`;
    const letters = codes.filter(isNameCharacter);
    expect(await edit("plus/é'=>*:a.", script)).toEqual([letters, letters, "plus/é'=>*"]);
  });

  test('comments are wrapped, and directives are not comments', async () => {
    const script = String.raw`setlocal textwidth=12 formatoptions+=ro
      Keys "gqqGoa : b.\e"
      Out getline(1, '$')`;
    expect(await edit('% one two three\n%mode p.\n', script)).toEqual([['% one two', '% three', '%mode p.', 'a : b.']]);
  });

  test('gc comments a directive out and in again', async ({ skip }) => {
    const script = `Out maparg('gcc') != ''\nsilent! normal gcc\nOut getline(1)\nsilent! normal gcc\nOut getline(1)`;
    const [builtIn, ...states] = await edit('%mode p.\n', script);
    if (!builtIn) skip('this editor has no gc');
    expect(states).toEqual(['%% %mode p.', '%mode p.']);
  });

  test('% matches nested comments, and skips comments between brackets', async () => {
    const script = `Keys '%'\nOut line('.')\nKeys '%'\nOut line('.')\nKeys '4G0%'\nOut line('.')`;
    expect(await edit(lines('%{ a', '%{ b }%', '}%', '(a % )', ')'), script, 'packadd! matchit')).toEqual([3, 1, 5]);
  });

  test.each(['twelf', 'twelfconfig'])('leaving %s takes everything back', async (filetype) => {
    const script = `
      let g:elf_fold = 1
      let options = keys(getbufvar('', '&')) + ['foldmethod']
      let State = {-> [map(copy(g:options), '[v:val, eval("&" . v:val)]'), execute('map <buffer>'), exists('b:match_words')]}
      Out State()
      setlocal filetype=${filetype}
      Out State()
      setlocal filetype=
      Out State()`;
    const [before, during, after] = await run({ script });
    expect(during).not.toEqual(before);
    expect(after).toEqual(before);
  });

  test('gf opens what a line lists, taking its name as text', async () => {
    const names = ['nat.elf', 'my é.elf', 'sub/more.cfg', '+a|b %#$HOME`c`.elf'];
    const files = Object.fromEntries(names.map((name) => [`p/${name}`, '']));
    files['p/CONFIG'] = lines(
      '-static nat.elf % first',
      '-dynamic my é.elf',
      'sub\\more.cfg',
      `-query ${names[3]}`,
      'gone.elf',
    );
    const script = String.raw`
      for n in range(1, 5)
        edit p/CONFIG
        Keys n . 'Ggf'
        Out expand('%:.')
      endfor
      Out execute('messages') =~# 'Cannot find gone.elf beside CONFIG'
      Keys "gg\<C-W>f"
      Out [winnr('$'), expand('%:t')]`;
    expect(await run({ files, script })).toEqual([...names.map((name) => `p/${name}`), 'p/CONFIG', 1, [2, 'nat.elf']]);
  });

  test(':make lists errors with their ranges, wherever the plugin is installed', async () => {
    const root = mkdtempSync(join(tmpdir(), 'elf a|b %# <cword> ("c") '));
    onTestFinished(() => rmSync(root, { recursive: true }));
    cpSync(join(PLUGIN_ROOT, 'compiler'), join(root, 'compiler'), { recursive: true });
    symlinkSync(join(PLUGIN_ROOT, 'bin'), join(root, 'bin'));
    const script = String.raw`
      edit my a.elf
      execute 'source' fnameescape(${JSON.stringify(root)} . '/compiler/elf.vim')
      silent make! %:S
      Out map(filter(getqflist(), 'v:val.valid'), {_, e -> [bufname(e.bufnr), e.lnum, e.col, e.end_lnum, e.end_col, e.type, e.text]})`;
    const [errors] = await run({
      files: { 'my a.elf': lines('é : type.', 'z : é.', 'b : type.', 'c : b = z.', 'd : gone.') },
      script,
    });
    expect(errors).toEqual([
      ['my a.elf', 4, 9, 4, 10, 'E', expect.stringMatching(/\nexpected: +b\nfound: +é/)],
      ['my a.elf', 5, 5, 5, 9, 'E', expect.stringContaining('gone')],
    ]);
  });

  test(':compiler elf reads warnings and keeps other lines', async () => {
    const output = ['a.elf:1.1-1.2 Warning: trusted', 'No errors, but 1 trusted: 2 declarations in 1 file'];
    const script = `compiler! elf\ncgetexpr ${JSON.stringify(output)}\nOut map(getqflist(), '[v:val.valid, v:val.type, v:val.text]')`;
    expect(await edit('a : b.\n', script)).toEqual([
      [
        [1, 'W', 'trusted'],
        [0, '', output[1]],
      ],
    ]);
  });
});
