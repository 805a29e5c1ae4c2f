import { describe, expect, test } from 'vitest';
import { NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { eventually, startNvim } from '../support/nvim.js';

const LAMBDA = `tm : type.
λ : (tm -> tm) -> tm.
app : tm -> tm -> tm.
is : tm -> type.
𝕚 : is (λ [x] app x Y).
`;

describe(':ElfType', () => {
  test('K shows the subterm, widens when repeated, and closes on movement', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.goTo('(s M)', 3);
    await nvim.press('K');
    expect(await nvim.float()).toMatch(/^M : nat\n/);
    expect(await nvim.highlighted()).toBe('M');
    await nvim.press('K');
    expect(await nvim.float()).toMatch(/^s M : nat\n/);
    expect(await nvim.highlighted()).toMatch(/^\(?s M\)?$/);
    await nvim.keys('l');
    await eventually(async () => expect(await nvim.float()).toBeUndefined());
    expect(await nvim.highlighted()).toBe('');
  });

  test('takes a selection, after characters of several bytes, and lists the variables', async () => {
    const nvim = await startNvim({ 'a.elf': LAMBDA });
    await nvim.goTo('app x Y');
    await nvim.press('v4lK');
    expect(await nvim.highlighted()).toBe('app x');
    expect(await nvim.float()).toBe('app x : tm -> tm\n% bound here\nx : tm\n% free in the declaration\nY : tm');
  });

  test('works in a broken declaration of unsaved text', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.setLine(4, 'plus/z : plus (s z) true N.');
    await nvim.goTo('s z)');
    await nvim.run('ElfType');
    expect(await nvim.float()).toMatch(/^s : nat -> nat/);
  });

  test('outside a term there is a message and no float', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.ex('call append(0, ["", ""]) | call cursor(1, 1)');
    expect(await nvim.run('ElfType')).toMatch(/^Elf: /);
    expect(await nvim.float()).toBeUndefined();
  });
});

test(':ElfExpectedType shows what a hole would need', async () => {
  const nvim = await startNvim(TWELF);
  await nvim.setLine(4, 'plus/z : plus true N N.');
  await nvim.goTo('true');
  await nvim.run('ElfExpectedType');
  expect(await nvim.float()).toMatch(/^_ : nat/);
  expect(await nvim.highlighted()).toBe('true');
});

test(':ElfTypeConst shows the declaration, comment, mode and place', async () => {
  const nvim = await startNvim({ ...TWELF, 'plus.elf': PLUS.replace('%name plus D.', '%mode plus +M +N -P.') });
  await nvim.goTo('plus z N');
  await nvim.run('ElfTypeConst');
  expect(await nvim.float()).toMatch(
    /^% The sum of two numbers.\nplus : nat -> nat -> nat -> type.\n%mode .*\n% plus.elf:2$/,
  );
  await nvim.run('ElfTypeConst s');
  expect(await nvim.float()).toBe('s : nat -> nat.\n% nat.elf:3');
  expect(await nvim.run('ElfTypeConst minus')).toContain('minus');
});

describe('completion', () => {
  const HOLE = `${PLUS}ℕ/two : plus _ K K.\n`;
  const numberOf = (float: string | undefined, label: string) =>
    float
      ?.split('\n')
      .find((line) => line.endsWith(`. ${label}`))
      ?.match(/\d+/)?.[0];

  async function listed() {
    const nvim = await startNvim({ ...TWELF, 'plus.elf': HOLE });
    await nvim.goTo('_ K');
    await nvim.run('ElfCompletions');
    return { nvim, float: await nvim.float() };
  }

  test(':ElfCompletions lists what fits, and nothing else', async () => {
    const { float } = await listed();
    expect(float).toMatch(/^_ : nat\n/);
    expect([...(float ?? '').matchAll(/^ *\d+\. (.*)/gm)].map(([, label]) => label).sort()).toEqual(['^K', 's _', 'z']);
  });

  test(':ElfComplete inserts with parentheses and without the mark, each as one undo step', async () => {
    const { nvim, float } = await listed();
    await nvim.run(`ElfComplete ${numberOf(float, 's _')}`);
    expect(await nvim.eval('[getline(6), getline(6)[col(".") - 1]]')).toEqual(['ℕ/two : plus (s _) K K.', '_']);
    await nvim.press(`${numberOf(float, '^K')}\\.`);
    expect(await nvim.call('getline', 6)).toBe('ℕ/two : plus K K K.');
    await nvim.ex('undo');
    expect(await nvim.call('getline', 6)).toBe('ℕ/two : plus (s _) K K.');
  });

  test(':ElfComplete refuses a wrong number, and a list that is out of date', async () => {
    const { nvim } = await listed();
    expect(await nvim.run('ElfComplete 4')).toContain('from 1 to 3');
    await nvim.setLine(6, 'x : plus _ K K.');
    expect(await nvim.run('ElfComplete 1')).toContain('has changed');
    expect(await nvim.call('getline', 6)).toBe('x : plus _ K K.');
  });

  test("'omnifunc' offers what fits first, then other names", async () => {
    const nvim = await startNvim({ 'a.elf': `${NAT}sad : bool.\nsquare : nat -> nat.\neven : nat -> type.\n` });
    await nvim.keys('Goℕ/e : even s<C-x><C-o>');
    await eventually(async () => expect(await nvim.call('pumvisible')).toBe(1));
    const words: string[] = await nvim.eval('map(complete_info().items, "v:val.word")');
    expect(words.slice(0, 2).sort()).toEqual(['(s _)', '(square _)']);
    expect(words.slice(2).sort()).toEqual(['s', 'sad', 'square']);
    expect(await nvim.doneCount()).toBe(0);
  });

  test.each(['', 'set completeopt=menu,noinsert', 'set completeopt=menu,longest', 'set completeopt=menuone,longest'])(
    "CTRL-Y accepts a sole match, and 'completeopt' is the user's again: %s",
    async (vimrc) => {
      const nvim = await startNvim({ 'a.elf': `${NAT}${PLUS}%mode plus +M +N -P.\n` }, { vimrc });
      const options = await nvim.eval('&completeopt');
      const complete = async (keys: string) => {
        await nvim.keys(`${keys}<C-x><C-o>`);
        await eventually(async () => expect(await nvim.call('pumvisible')).toBe(1));
      };
      await complete('Go%to');
      await nvim.keys('<C-y>');
      await eventually(async () => expect((await nvim.lines()).at(-1)).toBe('%total D (plus D _ _).'));
      await complete('<Esc><Esc>ob : bool = tr');
      await nvim.keys('<C-y>.<Esc>');
      await eventually(async () => expect((await nvim.lines()).at(-1)).toBe('b : bool = true.'));
      await complete('oc : bool = tr');
      await nvim.keys('<C-c>');
      await eventually(async () => expect(await nvim.eval('[line("."), &completeopt]')).toEqual([14, options]));
    },
  );

  test('keys that are typed ahead of a sole match act on it, and not on its fields', async () => {
    const nvim = await startNvim({ 'a.elf': `${NAT}${PLUS}%mode plus +M +N -P.\n` });
    await nvim.run('ElfCheckFile');
    await nvim.keys('Go%to<C-x><C-o><C-y><CR>% Done.');
    await eventually(async () => expect((await nvim.lines()).slice(11)).toEqual(['%total D (plus D _ _).', '% Done.']));
  });

  test('a sole match that comes after the wait has a menu too', async () => {
    const nvim = await startNvim({ 'a.elf': `${NAT}% A line that is longer than the next.\n` });
    await nvim.run('ElfCheckFile');
    const server = await nvim.serverPid();
    process.kill(server, 'SIGSTOP');
    await nvim.keys('Gob : bool = tr<C-x><C-o>');
    await eventually(() => expect(nvim.screen.text()).toContain('Pattern not found')).finally(() =>
      process.kill(server, 'SIGCONT'),
    );
    await eventually(async () => expect(await nvim.call('getline', '$')).toBe('b : bool = true'));
    await nvim.keys('<C-y>.<Esc>');
    await eventually(async () => expect(await nvim.call('getline', '$')).toMatch(/\.$/));
    expect(await nvim.call('getline', '$')).toBe('b : bool = true.');
  });

  test('the command line completes each kind of argument', async () => {
    const nvim = await startNvim({ ...TWELF, 'nat.elf': `${NAT}=>* : type.\n` });
    await nvim.goTo('plus/s');
    await nvim.run('ElfCheckConfig');
    const complete = async (line: string) => (await nvim.call('getcompletion', line, 'cmdline')).sort();
    expect(await complete('ElfSearch plus/')).toEqual(['plus/s', 'plus/z']);
    expect(await complete('ElfReplace =')).toEqual(['=>\\*']);
    expect(await complete('ElfTypeConst bo')).toEqual(['bool']);
    expect(await complete('ElfCheckConfig sou')).toEqual(['sources.cfg']);
    expect(await complete('ElfConfigure sou')).toEqual(['sources.cfg']);
    expect(await complete('ElfAddFile d')).toEqual(['dynamic']);
    expect(await complete('ElfTrace ')).toHaveLength(6);
    expect(await complete('ElfChatter ')).toHaveLength(3);
    expect(await complete('ElfSolve ')).toContain('-1');
    await nvim.goTo('(s M)', 3);
    await nvim.run('ElfCompletions');
    expect(await complete('ElfComplete ')).toContain('2');
  });
});
