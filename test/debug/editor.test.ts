import { describe, expect, test } from 'vitest';
import { ELF, TWELF } from '../support/nvim-projects.js';
import { eventually, type Nvim, startNvim } from '../support/nvim.js';
import { atWork, editorState, example, side, steps } from './support.js';

async function valueOf(nvim: Nvim, text: string, offset = 0) {
  await nvim.goTo(text, offset);
  await nvim.press('K');
  return nvim.float();
}

async function runAway(nvim: Nvim, start: () => Promise<unknown>) {
  await start();
  await eventually(async () => expect(await nvim.status()).toMatch(/^solving/));
  return nvim.run('ElfInterrupt', 2);
}

test('on a narrow screen the debugger lies below, and every window keeps the full width', async () => {
  const nvim = await startNvim(example('queries.elf'), { columns: 80 });
  await nvim.goTo('P : of twice');
  await nvim.press('\\g');
  expect(await nvim.eval(`map(range(1, winnr('$')), 'winwidth(v:val)')`)).toEqual([80, 80, 80]);
});

describe('the walk-through', () => {
  test('finds a wrong clause', async () => {
    const nvim = await startNvim(example('queries.elf', ['typing.elf', '<- of E2 T1.', '<- of E1 T1.']));
    await nvim.goTo('P : of twice');
    await nvim.press('\\e');
    expect((await nvim.pane('answers')).join('\n')).toMatch(
      /deepest goal that failed.* in of\/app \(typing.elf:19\):\n% +of x num\n[^]*\nno$/,
    );
    expect(await nvim.eval(`line('w0', bufwinid('elf://answers'))`)).toBe(1);
    await nvim.run('ElfBreak of/app');
    await nvim.press('\\g');
    expect(await atWork(nvim)).toBe('queries.elf: %query 1 * P : of twice T.');
    expect(await steps(nvim, 'c')).toContain('Goal 3 matches of/app, at a breakpoint');
    expect(await atWork(nvim)).toBe('typing.elf: of (E1 @ E2) T2');
    expect(await side(nvim)).toContain('x : exp\n  u : of x (num => num)\n  x1 : exp\n  u1 : of x1 num');
    expect(await steps(nvim, 'nn')).toContain('Goal 4 has succeeded');
    expect(await valueOf(nvim, 'of E1 (T1', 7)).toBe('T1 = num');
    await steps(nvim, 'n');
    expect(await atWork(nvim)).toBe('typing.elf: of E1 T1');
    expect(await side(nvim)).toMatch(/^% Goal 5\n {2}of x num\n/);
    await steps(nvim, 'ss');
    const first = await side(nvim);
    expect(first).toContain('assumption u: the goal has num where the head has num => num');
    await steps(nvim, 'sb');
    expect(await side(nvim)).toBe(first);
  });

  test('finds a loop', async () => {
    const nvim = await startNvim(example('queries.elf', ['evaluation.elf', "<- eval E' V.", '<- eval E V.']));
    await nvim.goTo('1 * eval');
    const here = await nvim.here();
    expect(await runAway(nvim, () => nvim.keys('\\e'))).toContain('In the debugger');
    expect(await nvim.here()).toBe(here);
    expect(await side(nvim)).toMatch(/(\d+\. eval \(twice @ pred.* % in eval\/step\n +){10}[^]*goals more\n/);
    await steps(nvim, 's');
    await nvim.keys('uuuuuu');
    await eventually(async () => expect(await atWork(nvim)).toBe('evaluation.elf: eval E V'));
    expect(await valueOf(nvim, '<- eval E V', 8)).toMatch(/^E = twice @ predecessor @ succ/);
    await nvim.keys('k0fEw');
    await nvim.press('K');
    expect(await nvim.float()).toMatch(/^E' =\s+fn num/);
  });
});

describe('moves', () => {
  async function debugPlus() {
    const nvim = await startNvim(ELF);
    await nvim.run('ElfDebug');
    return nvim;
  }

  test('out, continue and back go through solutions to the end', async () => {
    const nvim = await debugPlus();
    expect(await steps(nvim, 'c')).toBe('Elf: Solution 1.');
    expect(await side(nvim)).toContain('X = z\n  Y = s (s z)');
    expect(await steps(nvim, 'ssss')).toBe('Elf: Goal 2 matches plus/z.');
    expect(await steps(nvim, 'o')).toBe('Elf: Goal 2 has succeeded.');
    expect(await steps(nvim, 'o')).toBe('Elf: Goal 1 has succeeded.');
    expect(await nvim.run('ElfMore')).toBe('Elf: Solution 2.');
    expect(await steps(nvim, 'ccs')).toContain('over, after 3 solutions');
    expect(await steps(nvim, 'b')).toBe('Elf: Goal 1 has no more solutions.');
  });

  test('to the cursor, and along the stack, where K follows', async () => {
    const nvim = await debugPlus();
    await steps(nvim, 's');
    await nvim.goTo('<- plus M N P');
    expect(await steps(nvim, 'r')).toBe('Elf: Solution 1.');
    await steps(nvim, 'ss');
    await nvim.goTo('<- plus M N P');
    expect(await steps(nvim, 'r')).toBe('Elf: Goal 2.');
    await nvim.run('ElfBreak plus');
    expect(await steps(nvim, 'cc')).toBe('Elf: Goal 3, at a breakpoint.');
    expect(await valueOf(nvim, 'M N P', 4)).toBe('P = z');
    await nvim.ex('wincmd j');
    await nvim.goTo('2. plus');
    await nvim.keys('l<CR>');
    expect(await valueOf(nvim, 'M N P', 4)).toBe('P = s z');
    expect(await valueOf(nvim, '(s P)', 1)).toMatch(/^s : nat -> nat/);
    await nvim.keys('u');
    await eventually(async () => expect(await atWork(nvim)).toBe('plus.quy: plus X Y (s (s z)).'));
    expect(await valueOf(nvim, 'X Y')).toBe('X = s (s M_2)');
    expect(await steps(nvim, 'r')).toContain('not in a clause');
  });

  test('at a failure, each clause that did not apply can be visited', async () => {
    const nvim = await startNvim({ ...ELF, 'plus.quy': 'plus (s z) z (s (s z)).\n' });
    await nvim.run('ElfDebug');
    expect(await steps(nvim, 'snnn')).toBe('Elf: Goal 2 has failed.');
    await nvim.ex('wincmd j');
    await nvim.goTo('% plus/z: the goal has s z where the head has z (from N)');
    await nvim.keys('l<CR>');
    await eventually(async () => expect(await atWork(nvim)).toBe('plus.elf: plus z N N'));
    expect(await valueOf(nvim, 'z N N', 2)).toBe('N = z');
  });

  test('follow a clause that has moved, and tell of one that has changed', async () => {
    const nvim = await startNvim(ELF, { vimrc: 'set hidden' });
    await nvim.run('ElfDebug');
    await steps(nvim, 's');
    await nvim.call('append', 0, ['% é', '']);
    await nvim.setLine(7, 'plus/s : plus (s M) N (s P).');
    await steps(nvim, 'bs');
    expect(await atWork(nvim)).toBe('plus.elf: plus z N N');
    expect(await steps(nvim, 'css')).toContain('matches plus/s');
    expect(await side(nvim)).toContain('edited since the search began');
    expect(await steps(nvim, 's')).toBe('Elf: Goal 2.');
  });

  test('can be interrupted, and go on', async () => {
    const nvim = await startNvim(ELF);
    await nvim.goTo('forever');
    await nvim.run('ElfDebug');
    await runAway(nvim, () => nvim.keys('c'));
    const stop = await side(nvim);
    expect(stop).toMatch(/1\. forever +% in the query$/);
    await steps(nvim, 'sb');
    expect(await side(nvim)).toBe(stop);
    await nvim.keys('c');
    await nvim.during(() => nvim.keys('q'), 2);
    expect(await nvim.run('ElfDebug into')).toContain('No query is being debugged');
  });

  test.each([
    ['%querytabled * * plus z z X.', 'ElfDebug', 'does not follow a tabled search'],
    ['%query * * plus true z X.', 'ElfDebug', '1 error'],
    ['%query * * plus z z X.', 'ElfDebug sideways', 'not "sideways"'],
  ])('%s :%s is refused', async (query, command, complaint) => {
    const nvim = await startNvim({ ...TWELF, 'queries.elf': query });
    await nvim.open('queries.elf');
    expect(await nvim.run(command)).toContain(complaint);
    expect(await nvim.isShown('elf://debug')).toBe(false);
  });
});

describe('the editor is left as it was', () => {
  async function busyEditor() {
    const nvim = await startNvim(ELF);
    await nvim.run('ElfSolve');
    await nvim.ex('vsplit plus.elf | vertical resize 23 | split nat.elf | resize 3 | wincmd l | setlocal number');
    await nvim.ex('nnoremap <buffer> <expr> s "l" | noremap <buffer> <silent> q h');
    await nvim.lua("vim.keymap.set('n', 'c', function() end, { buffer = vim.fn.bufnr('plus.elf') })");
    await nvim.goTo('forever', 2);
    return nvim;
  }

  test.each<[string, (nvim: Nvim) => Promise<unknown>]>([
    ['q', (nvim) => nvim.press('q')],
    [':ElfStop', (nvim) => nvim.run('ElfStop')],
    [':ElfQuit', (nvim) => nvim.run('ElfQuit')],
    ['closing the source window', (nvim) => nvim.ex('quit')],
    ['closing the side window', (nvim) => nvim.ex('wincmd j | quit')],
    ['wiping the side buffer', (nvim) => nvim.ex('bwipeout elf://debug')],
    [
      'the death of the host, and q',
      async (nvim) => {
        process.kill(await nvim.hostPid(), 'SIGKILL');
        await eventually(async () => expect(await nvim.hostPid()).toBeNull());
        // Lets Neovim run what it has queued, which includes the notice of that death.
        await nvim.lua('vim.wait(50)');
        await nvim.press('q');
      },
    ],
    ['the death of the server', async (nvim) => process.kill(await nvim.serverPid(), 'SIGKILL')],
  ])('after %s', async (_, quit) => {
    const nvim = await busyEditor();
    const before = await editorState(nvim);
    await nvim.run('ElfDebug');
    await steps(nvim, 'sss');
    expect(await atWork(nvim)).toMatch(/^endless.elf/);
    await quit(nvim);
    await eventually(async () => expect(await editorState(nvim)).toEqual(before));
    expect(await nvim.run('ElfDebug into')).toContain('No query is being debugged');
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
    expect(await nvim.eval('v:errmsg')).toBe('');
  });

  test('one key after an interrupt, whose keys go as soon as the cursor moves', async () => {
    const nvim = await busyEditor();
    await nvim.ex('ElfSolve');
    await nvim.run('ElfStop', 2);
    const before = await editorState(nvim);
    await runAway(nvim, () => nvim.ex('ElfSolve'));
    await nvim.press('q');
    expect(await editorState(nvim)).toEqual(before);
    await runAway(nvim, () => nvim.ex('ElfSolve'));
    await nvim.keys('k');
    await eventually(async () => expect(await nvim.call('maparg', 'q', 'n')).toBe('h'));
    await nvim.run('call cursor(1, 1) | ElfSolve');
    expect(await nvim.isShown('elf://debug')).toBe(false);
  });

  test.each(['only', 'wincmd j | only'])('but for the last window, after :%s', async (command) => {
    const nvim = await startNvim(ELF);
    await nvim.run('ElfDebug');
    await nvim.ex(command);
    await eventually(async () => expect(await nvim.call('bufexists', 'elf://debug')).toBe(0));
    expect(
      await nvim.eval('[winnr("$"), bufname() =~ "plus.quy", maparg("s"), &l:statusline =~ "into", v:errmsg]'),
    ).toEqual([1, 1, '', 0, '']);
  });
});
