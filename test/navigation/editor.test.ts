import { chmodSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ELF, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { childrenOf, eventually, NOTHING_ON_OPENING, type Nvim, startNvim } from '../support/nvim.js';

const QUIET = { vimrc: 'let g:elf_live = 0' };

async function jump(nvim: Nvim, place: string) {
  await nvim.keys('<C-]>');
  await eventually(async () => expect(await nvim.here()).toBe(place));
}

describe('CTRL-]', () => {
  test('is exact, needs no tags file and no earlier command, and CTRL-T goes back', async () => {
    const nvim = await startNvim(TWELF, QUIET);
    await nvim.goTo('s M');
    await jump(nvim, 'nat.elf:3:1');
    await nvim.keys('<C-T>');
    await eventually(async () => expect(await nvim.here()).toBe('plus.elf:5:16'));

    await nvim.call('append', '$', ['ø : nat. z : nat. a : {ø} plus z ø (N N.']);
    await nvim.goTo('z ø');
    await jump(nvim, 'plus.elf:6:11');
    await nvim.goTo('ø (');
    await jump(nvim, 'plus.elf:6:25');
    expect(await nvim.doneCount()).toBe(0);
  });

  test(':tag takes a name or a pattern', async () => {
    const nvim = await startNvim(TWELF, QUIET);
    await nvim.ex('tag true');
    expect(await nvim.here()).toBe('nat.elf:5:1');
    await nvim.ex('tag /us.s$');
    expect(await nvim.here()).toBe('plus.elf:5:1');
  });

  test.each(['a b.elf', "it's[1].elf", '`touch ran`.elf', '{a,b}~.elf'])('reaches %s', async (name) => {
    const nvim = await startNvim({ 'plus.elf': PLUS, [name]: NAT, 'sources.cfg': `"${name}"\nplus.elf\n` }, QUIET);
    await nvim.goTo('s M');
    await jump(nvim, `${name}:3:1`);
    expect(await nvim.call('filereadable', 'ran')).toBe(0);
  });

  test.each(['edit new.elf', 'enew | set filetype=twelf'])('works in a buffer with no file: %s', async (command) => {
    const nvim = await startNvim({}, QUIET);
    await nvim.ex(command);
    await nvim.call('setline', 1, ['', 'o : type.', 'c : o.']);
    await nvim.goTo('o.');
    await jump(nvim, `${await nvim.eval('expand("%")')}:2:1`);
  });
});

test(':ElfReferences lists the mentions across the configuration, during a search too', async () => {
  const nvim = await startNvim(ELF, QUIET);
  await nvim.goTo('forever');
  await nvim.ex('ElfSolve');
  await nvim.goTo('s (s z)');
  expect(await nvim.run('ElfReferences')).toBe('Elf: The constant s: 6 mentions in 3 files.');
  expect((await nvim.quickfix()).slice(0, 4)).toEqual([
    'nat.elf:3.1-3.2',
    'plus.elf:5.16-5.17',
    'plus.elf:5.24-5.25',
    'plus.quy:1.11-1.12',
  ]);
  expect(await nvim.here()).toBe('plus.quy:1:11');
  await nvim.run('ElfReferences bool');
  expect(await nvim.quickfix()).toEqual(['nat.elf:4.1-4.5', 'nat.elf:5.8-5.12']);
});

test(':ElfOutline fills the location list, and selects the declaration at the cursor', async () => {
  const nvim = await startNvim(TWELF, QUIET);
  const entries = () => nvim.eval(`map(getloclist(0), 'v:val.lnum . " " . v:val.text')`);
  await nvim.goTo('z N N');
  await nvim.run('ElfOutline');
  expect(await entries()).toEqual([
    '2 plus : nat -> nat -> nat -> type.',
    '4 · plus/z : plus z N N.',
    '5 · plus/s : plus (s M) N (s P) <- plus M N P.',
  ]);
  expect(await nvim.call('getloclist', 0, { idx: 0, winid: 0 })).toEqual({ idx: 2, winid: expect.toSatisfy(Boolean) });
  expect(await nvim.here()).toBe('plus.elf:4:15');
  await nvim.open('sources.cfg');
  await nvim.run('ElfOutline');
  expect(await entries()).toHaveLength(8);
});

describe(':ElfRename', () => {
  const bytes = (nvim: Nvim, name: string) => readFileSync(nvim.path(name));
  const modified = (nvim: Nvim) =>
    nvim.eval(`map(getbufinfo({'bufmodified': 1, 'buflisted': 1}), 'fnamemodify(v:val.name, ":t")')`);

  test('changes unsaved text and unopened files, writes nothing, and is one undo step', async () => {
    const nvim = await startNvim(TWELF, QUIET);
    await nvim.call('append', '$', 'ø = plus z z z. %mode plus +M +N -P. % plus');
    const before = await nvim.lines();
    await nvim.goTo('plus z');
    expect(await nvim.call('getcompletion', 'ElfRename ', 'cmdline')).toEqual(['plus']);
    expect(await nvim.run('ElfRename ⊕|')).toBe('Elf: Renamed plus to ⊕|: 8 mentions in 2 files. :wall saves them.');
    expect((await nvim.lines()).at(-1)).toBe('ø = ⊕| z z z. %mode ⊕| +M +N -P. % plus');
    expect(nvim.read('queries.elf')).toBe(TWELF['queries.elf']);
    await nvim.ex('silent wall');
    expect(await nvim.run('ElfCheckConfig')).toMatch(/OK/);
    await nvim.ex('undo');
    expect(await nvim.lines()).toEqual(before);
  });

  test('changes each of many mentions in one line, and nothing between them', async () => {
    const text = (name: string) =>
      `ℕ : type. z : ℕ.\n${name} : ℕ -> ℕ.\nn = ${`${name} %{ é s }% (`.repeat(40)}z${')'.repeat(40)}.\nm = ${name} z.`;
    const nvim = await startNvim({ 'a.elf': `${text('s')}\n` }, QUIET);
    await nvim.goTo('s : ');
    expect(await nvim.run('ElfRename σσ')).toMatch(/42 mentions/);
    expect((await nvim.lines()).join('\n')).toBe(text('σσ'));
    await nvim.ex('undo');
    expect((await nvim.lines()).join('\n')).toBe(text('s'));
  });

  test('keeps encodings, line ends and a missing last line end', async () => {
    const forms = {
      'dos.elf': (text: string) => Buffer.from(`\ufeff${text}`.replaceAll('\n', '\r\n')),
      'mac.elf': (text: string) => Buffer.from(text.replaceAll('\n', '\r')),
      'latin.elf': (text: string) => Buffer.from(text, 'latin1'),
      'wide.elf': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      'bare.lf': (text: string) => Buffer.from(text.trimEnd()),
      'mixed.elf': (text: string) => Buffer.concat([Buffer.from('%{ \xe9 }% ', 'latin1'), Buffer.from(text)]),
    };
    const text = (name: string) => `%{ é }% _ = ${name}.\n%{ ü }% _ = s ${name}.\n`;
    const nvim = await startNvim(
      {
        'nat.elf': NAT,
        'sources.cfg': ['nat.elf', ...Object.keys(forms)].join('\n'),
        ...Object.fromEntries(Object.entries(forms).map(([name, encode]) => [name, encode(text('z'))])),
      },
      QUIET,
    );
    await nvim.goTo('z :');
    expect(await nvim.run('ElfRename ∅')).toMatch(/Nothing was changed: latin.elf is in latin1/);
    expect(await nvim.run('ElfRename zéro')).toMatch(/Nothing was changed: latin.elf is in latin1/);
    expect(await modified(nvim)).toEqual([]);
    expect(await nvim.run('ElfRename zero')).toMatch(/13 mentions in 7 files/);
    await nvim.ex('silent wall');
    for (const [name, encode] of Object.entries(forms)) expect(bytes(nvim, name), name).toEqual(encode(text('zero')));
  });

  test('changes nothing if one file is read-only, or the text has changed meanwhile', async () => {
    const nvim = await startNvim(TWELF, QUIET);
    chmodSync(nvim.path('queries.elf'), 0o444);
    await nvim.goTo('z N N');
    expect(await nvim.run('ElfRename zero')).toBe('Elf: Nothing was changed: queries.elf is read-only.');
    expect(await modified(nvim)).toEqual([]);

    await nvim.goTo('N N');
    const meanwhile = () => nvim.lua("vim.cmd('ElfRename K') vim.fn.append(0, '% new')");
    expect(await nvim.during(meanwhile)).toBe('Elf: Nothing was changed: plus.elf has changed meanwhile.');
    expect((await nvim.lines()).join('\n')).toBe(`% new\n${PLUS.trimEnd()}`);
  });
});

describe('highlighting by meaning', () => {
  const marks = (nvim: Nvim, line: number): Promise<string[]> =>
    nvim.lua(
      `local row, namespace = ... - 1, vim.api.nvim_create_namespace('elf.meaning')
       return vim.tbl_map(function(mark)
         return vim.fn.getline(row + 1):sub(mark[3] + 1, mark[4].end_col) .. ' ' .. mark[4].hl_group:sub(6)
       end, vim.api.nvim_buf_get_extmarks(0, namespace, { row, 0 }, { row, -1 }, { details = true }))`,
      line,
    );
  const expectMarks = (nvim: Nvim, line: number, wanted: string[]) =>
    eventually(async () => expect(await marks(nvim, line)).toEqual(wanted));

  test('starts with the server, and follows edits, other files and scrolling', async () => {
    const long = `ø : {X} plus X N z.\n${'\n'.repeat(1000)}last : nat.\n`;
    const nvim = await startNvim({ ...TWELF, 'queries.elf': long }, { vimrc: NOTHING_ON_OPENING });
    await nvim.open('queries.elf');
    expect(childrenOf(await nvim.call('getpid'))).toEqual([]);
    await nvim.run('ElfServer');
    const first = ['ø Constructor', 'X BoundVariable', 'plus Family', 'X BoundVariable'];
    await expectMarks(nvim, 1, [...first, 'N FreeVariable', 'z Constructor']);
    expect(await nvim.eval("synIDattr(synIDtrans(hlID('twelfFamily')), 'name')")).toBe('Type');

    await nvim.ex('split nat.elf');
    await nvim.keys('GoN = z.<Esc><C-W>p');
    await expectMarks(nvim, 1, [...first, 'N Definition', 'z Constructor']);
    await nvim.keys('G');
    await expectMarks(nvim, 1002, ['last Constructor', 'nat Family']);
    await nvim.ex('set filetype=text');
    expect(await marks(nvim, 1002)).toEqual([]);
  });

  test('g:elf_warn_singletons warns of a variable used once, with or without the colours', async () => {
    const vimrc = `${QUIET.vimrc} | let g:elf_warn_singletons = 1 | let g:elf_highlight_names = 0`;
    const nvim = await startNvim({ 'a.elf': 'o : type. p : o -> type.\nø : p Abc -> p Acb -> p _B.\n' }, { vimrc });
    const warnings = () => nvim.lua('return vim.tbl_map(function(each) return each.col end, vim.diagnostic.get(0))');
    await nvim.run('ElfServer');
    await eventually(async () => expect(await warnings()).toEqual([7, 16]));
    expect(await marks(nvim, 2)).toEqual([]);
    await nvim.keys('2G0fAfAcwAbc<Esc>');
    await eventually(async () => expect(await warnings()).toEqual([]));
  });
});
