import { describe, expect, test } from 'vitest';
import { MAX_LINES } from '../../src/nvim/pane.js';
import { ELF, TWELF } from '../support/nvim-projects.js';
import { eventually, type Nvim, startNvim } from '../support/nvim.js';

async function valuesOfX(nvim: Nvim) {
  return [...(await nvim.pane('answers')).join('\n').matchAll(/\bX = ([^,;.\n]*)/g)].map(([, value]) => value);
}

describe(':ElfSolve', () => {
  test.each(['ElfSolve 3', '3ElfSolve', 'let g:elf_solve_default = 3 | ElfSolve'])(
    '%s finds three',
    async (command) => {
      const nvim = await startNvim(TWELF);
      await nvim.open('queries.elf');
      expect(await nvim.run(command)).toContain('3 solutions');
      expect(await valuesOfX(nvim)).toEqual(['z', 's z', 's (s z)']);
      expect(await nvim.isShown('elf://answers')).toBe(true);
      expect(await nvim.call('getbufvar', 'elf://answers', '&filetype')).toBe('twelfoutput');
      expect(await nvim.here()).toBe('queries.elf:1:1');
    },
  );

  test('-1 finds all, and a query without a solution says no', async () => {
    const nvim = await startNvim(ELF);
    await nvim.run('ElfSolve -1');
    expect(await valuesOfX(nvim)).toEqual(['z', 's z', 's (s z)']);
    expect((await nvim.pane('answers')).at(-1)).toBe('no more solutions');
    expect(await nvim.run('call cursor(2, 1) | ElfSolve')).toBe('Elf: No solution.');
    const answers = (await nvim.pane('answers')).filter((line) => !line.startsWith('%'));
    expect(answers).toEqual(['?- plus z z (s z).', 'Solving...', 'no']);
  });

  test('the mapping takes a count', async () => {
    const nvim = await startNvim(ELF);
    await nvim.press('2\\e');
    expect(await valuesOfX(nvim)).toHaveLength(2);
    await nvim.press('\\e');
    expect(await valuesOfX(nvim)).toHaveLength(1);
  });

  test.each(['ElfSolve 0', '0ElfSolve'])('%s asks after each solution', async (command) => {
    const nvim = await startNvim(ELF);
    expect(await nvim.run(command)).toContain('More?');
    expect(await nvim.press(';')).toContain('2 solutions. More?');
    await nvim.press('<CR>');
    expect(await valuesOfX(nvim)).toEqual(['z', 's z']);
    expect((await nvim.pane('answers')).at(-1)).toBe('yes');
    expect(await nvim.here()).toBe('plus.quy:1:1');
  });

  test('an ill-typed query is an error at its place', async () => {
    const nvim = await startNvim(ELF);
    await nvim.setLine(1, 'plus true Y z.');
    expect(await nvim.run('ElfSolve')).toContain('1 error');
    expect(await nvim.quickfix()).toEqual(['plus.quy:1.6-1.10']);
  });

  test('the error of a query leaves the list once the query is mended', async () => {
    const nvim = await startNvim(ELF);
    await nvim.setLine(1, 'plus true z X.');
    await nvim.run('ElfSolve');
    expect(await nvim.quickfix()).toEqual(['plus.quy:1.6-1.10']);
    await nvim.setLine(1, 'plus z z X.');
    expect(await nvim.run('ElfSolve')).toContain('1 solution');
    expect(await nvim.quickfix()).toEqual([]);
  });

  test('says so when it runs despite errors before it', async () => {
    const nvim = await startNvim({ ...ELF, 'plus.elf': `${ELF['plus.elf']}bad : plus true z z.\n` });
    expect(await nvim.run('ElfSolve')).toContain('Despite 1 error');
  });

  test.each(['many', '-2', '1.5'])('refuses the count %s', async (count) => {
    const nvim = await startNvim(ELF);
    expect(await nvim.run(`ElfSolve ${count}`)).toContain(`not "${count}"`);
  });
});

test(':ElfMore and :ElfStop follow in order, with other commands between', async () => {
  const nvim = await startNvim(ELF);
  await nvim.run('ElfSolve | ElfType | ElfMore', 3);
  expect(await valuesOfX(nvim)).toEqual(['z', 's z']);
  await nvim.run('ElfStop');
  expect(await nvim.run('ElfMore')).toContain('No search is waiting');
  expect(await nvim.run('ElfStop')).toContain('No search is waiting');
});

describe('a search without end', () => {
  async function startEndless(query: string) {
    const nvim = await startNvim(ELF);
    await nvim.goTo(query);
    await nvim.ex('ElfSolve -1');
    await eventually(async () => expect(await nvim.status()).toMatch(/^solving/));
    return nvim;
  }

  test.each(['ElfInterrupt', 'ElfStop'])('is ended by :%s, and the same server goes on', async (command) => {
    const nvim = await startEndless('forever');
    const server = await nvim.serverPid();
    await nvim.run(command, 2);
    expect((await nvim.pane('answers')).at(-1)).toBe('interrupted');
    await nvim.run('call cursor(1, 1) | ElfSolve');
    expect(await valuesOfX(nvim)).toEqual(['z']);
    expect(await nvim.serverPid()).toBe(server);
  });

  test('is ended by an interrupt that comes before it has begun', async () => {
    const nvim = await startNvim(ELF);
    await nvim.goTo('forever');
    expect(await nvim.run('ElfSolve | ElfInterrupt', 2)).toBe('Elf: Interrupted.');
    expect(await nvim.run('ElfInterrupt')).toBe('Elf: Nothing is running.');
  });

  test('holds up later commands, which say so and are interrupted with it', async () => {
    const nvim = await startEndless('forever');
    await nvim.ex('ElfCheckConfig');
    await eventually(async () => expect((await nvim.messages()).at(-1)).toContain('waiting for :ElfSolve'));
    await nvim.run('ElfInterrupt', 3);
    expect(await nvim.status()).toMatch(/^unchecked/);
  });

  test('streams its answers into a buffer of bounded size', async () => {
    const nvim = await startEndless('many');
    await eventually(async () =>
      expect(await nvim.call('getbufline', 'elf://answers', 1)).toEqual(['% Earlier output was dropped.']),
    );
    await nvim.run('ElfInterrupt', 2);
    expect(await nvim.pane('answers')).toHaveLength(MAX_LINES);
    expect(await nvim.pane('server')).toHaveLength(MAX_LINES);
  });
});
