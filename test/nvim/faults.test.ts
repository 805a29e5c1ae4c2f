import { chmodSync, appendFileSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BROKEN_PLUS, ELF, ENDLESS, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { childrenOf, eventually, isAlive, type Nvim, startNvim } from '../support/nvim.js';

/** Only the chosen configuration lets the queries check. */
async function startSearching() {
  const nvim = await startNvim({ ...ELF, CONFIG: '-query plus.quy\n', CONFIG2: ELF.CONFIG });
  await nvim.run('ElfConfigure CONFIG2');
  await nvim.goTo('forever');
  await nvim.ex('ElfSolve');
  await eventually(async () => expect(await nvim.status()).toMatch(/^solving/));
  return { nvim, host: await nvim.hostPid(), server: await nvim.serverPid() };
}

describe('processes', () => {
  test('a timer that fires between the death of the host and its notice shows no error', async () => {
    const nvim = await startNvim(ELF);
    await nvim.run('ElfServer');
    const [isFine, pid] = await nvim.lua(`
      local host = require('elf.host')
      local job = vim.tbl_filter(function(channel) return channel.stream == 'job' end, vim.api.nvim_list_chans())[1].id
      vim.loop.kill(host.pid(), 'sigkill')
      vim.fn.jobwait({ job })
      local is_fine, pid = pcall(host.pid)
      return { is_fine, pid or false }`);
    expect([isFine, pid]).toEqual([true, false]);
  });

  test.each(['server', 'host'] as const)(
    'the %s is killed mid-request: one message, and the next command works',
    async (which) => {
      const { nvim, ...pids } = await startSearching();
      await nvim.during(async () => process.kill(pids[which], 'SIGKILL'));
      expect(await nvim.messages()).toEqual([expect.stringMatching(new RegExp(`${which} stopped`))]);
      expect(await nvim.status()).not.toContain('solving');
      await eventually(() => expect(isAlive(pids.server)).toBe(false));
      expect(await nvim.run('ElfCheckConfig')).toMatch(/OK.*CONFIG2/);
    },
  );

  test('a server that ignores an interrupt is replaced', async () => {
    const { nvim, server } = await startSearching();
    process.kill(server, 'SIGSTOP');
    expect(await nvim.run('ElfInterrupt | ElfCheckConfig', 3)).toMatch(/OK.*CONFIG2/);
    expect((await nvim.messages())[0]).toContain('ignored the interrupt');
    expect(isAlive(server)).toBe(false);
  });

  test.each([
    ['exits', (nvim: Nvim) => nvim.keys('<C-\\><C-n>:qall!<CR>')],
    ['is killed', (nvim: Nvim) => nvim.process.kill('SIGKILL')],
  ])('Neovim %s: no process remains', async (_, end) => {
    const nvim = await startNvim(ELF);
    await nvim.run('ElfTop | ElfServer', 2);
    await nvim.ex('wincmd t | call search("forever") | ElfSolve');
    await eventually(async () => expect(await nvim.status()).toMatch(/^solving/));
    const started = [...childrenOf(await nvim.call('getpid')), await nvim.serverPid()];
    expect(started).toHaveLength(3);
    await end(nvim);
    await eventually(() => expect(started.filter(isAlive)).toEqual([]));
  });
});

describe('a buffer changes while its request runs', () => {
  /** The server is held still until `change` is done. */
  async function overtake(nvim: Nvim, command: string, change: string) {
    await nvim.run('ElfServer');
    const server = await nvim.serverPid();
    process.kill(server, 'SIGSTOP');
    return nvim.during(async () => {
      await nvim.ex(command);
      await nvim.ex(change);
      process.kill(server, 'SIGCONT');
    });
  }
  const CHANGES = ['call append(0, "")', 'bwipeout!', 'file renamed.elf'];

  test.each(CHANGES)('no float is shown after :%s', async (change) => {
    const nvim = await startNvim(TWELF);
    await nvim.goTo('(s M)', 1);
    await overtake(nvim, 'ElfType', change);
    expect(await nvim.float()).toBeUndefined();
    expect(await nvim.eval('v:errmsg')).toBe('');
  });

  test.each(CHANGES)('no error of a declaration is listed after :%s', async (change) => {
    const nvim = await startNvim({ ...TWELF, 'plus.elf': BROKEN_PLUS });
    await nvim.goTo('bad');
    expect(await overtake(nvim, 'ElfCheckDeclaration', change)).toContain('changed');
    expect(await nvim.quickfix()).toEqual([]);
  });

  test('a check that an edit overtakes reports on the new text', async () => {
    // The query keeps the check running for long enough to be overtaken.
    const slow =
      'slow : type.\nslow/i : slow <- eight <- eight <- two <- two <- two <- two <- never.\n%query 0 * slow.\n';
    const nvim = await startNvim({ 'a.elf': `a : wrong.\n${ENDLESS}${slow}` });
    await nvim.during(async () => {
      await nvim.ex('ElfCheckConfig');
      await eventually(async () => expect((await nvim.pane('server')).join()).toContain('slow/i'));
      await nvim.ex('2,$delete | call append(0, "")');
    });
    expect(await nvim.quickfix()).toEqual(['a.elf:2.5-2.10']);
  });
});

describe('windows', () => {
  const orders = (items: string[]): string[][] =>
    items.length === 0
      ? [[]]
      : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

  test('ours close in any order, and at the latest with the last source window', async () => {
    const nvim = await startNvim(ELF);
    for (const order of orders(['plus.quy', 'elf://answers', 'elf://server'])) {
      await nvim.ex('tabedit plus.quy');
      await nvim.run('ElfSolve | ElfServerDisplay', 2);
      await nvim.run('ElfType');
      expect(await nvim.float()).toBeDefined();
      for (const name of order.slice(0, order.indexOf('plus.quy') + 1))
        await nvim.ex(`call win_gotoid(bufwinid('${name}')) | quit`);
      expect(await nvim.eval('[tabpagenr("$"), v:errmsg]')).toEqual([1, '']);
      expect(await nvim.float()).toBeUndefined();
    }
  });

  test.each(['bwipeout', 'bdelete', 'bunload'])('the answers come back after :%s', async (command) => {
    const nvim = await startNvim(ELF);
    await nvim.run('ElfSolve');
    await nvim.run(`execute '${command}' bufnr('elf://answers') | ElfMore`);
    expect((await nvim.pane('answers')).join()).toContain('X = s z');
    expect(await nvim.isShown('elf://answers')).toBe(true);
  });

  test('a result waits until the command-line window is closed', async () => {
    const nvim = await startNvim(ELF);
    await nvim.keys(':ElfSolve<CR>q:');
    await eventually(async () => expect(await nvim.call('getcmdwintype')).toBe(':'));
    await eventually(async () => expect(await nvim.serverPid()).toBeDefined());
    await nvim.press(':quit<CR>');
    expect(await nvim.isShown('elf://answers')).toBe(true);
  });

  test('a failing ElfDone autocommand breaks nothing', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.ex('autocmd User ElfDone ++once throw "mine"');
    expect(await nvim.run('ElfServer')).toContain('mine');
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
  });
});

describe('text stays text', () => {
  const NAMES = [
    'a|quit',
    '%',
    '#',
    `it's "so"`,
    '$(touch ran)',
    '`touch ran`',
    '$HOME',
    '-c',
    'two\nlines',
    '*',
    '<cword>',
    'a,b; c',
  ];

  test.each(NAMES)('in a folder named %j', async (folder) => {
    const at = (name: string) => `${folder}/${name}`;
    const nvim = await startNvim({
      [at('nat.elf')]: NAT,
      [at('plus.elf')]: BROKEN_PLUS,
      [at('sources.cfg')]: 'nat.elf\nplus.elf\n',
    });
    const current = () => nvim.eval('nvim_buf_get_name(0)');
    await nvim.run(`ElfCheckConfig! ${await nvim.call('fnameescape', nvim.path(at('sources.cfg')))}`);
    expect(await current()).toBe(nvim.path(at('plus.elf')));
    await nvim.run('call win_gotoid(bufwinid("elf://server")) | ElfGotoError');
    expect(await current()).toBe(nvim.path(at('plus.elf')));
    await nvim.run('ElfSearch ^bool');
    expect(await current()).toBe(nvim.path(at('nat.elf')));
    expect(await nvim.run('ElfTags')).toContain('Wrote');
    await nvim.run('ElfTop');
    await eventually(async () => expect((await nvim.lines()).join()).toContain('?-'));
    expect(readdirSync(nvim.folder)).toEqual([folder]);
    expect(readdirSync(nvim.path(folder)).sort()).toEqual(['nat.elf', 'plus.elf', 'sources.cfg', 'tags']);
  });

  test.each(['a|quit', '#', "it's", '$x', '\\', '-c', '`id`', '<CR>'])('in a constant named %s', async (name) => {
    const nvim = await startNvim({ 'a.elf': `t : type.\n${name} : t.\np : t -> type.\nq : p _.\n` });
    await nvim.goTo('_');
    await nvim.run(`ElfTypeConst ${name}`);
    expect(await nvim.float()).toContain(`${name} : t.`);
    await nvim.run('ElfCompletions | ElfComplete 1', 2);
    expect(await nvim.call('getline', 4)).toBe(`q : p ${name}.`);
  });

  test("a project's own `node` is not run", async () => {
    const script = '#!/bin/sh\ntouch ran\n';
    const nvim = await startNvim({
      'plus.elf': NAT + PLUS,
      node: script,
      'node_modules/.bin/node': script,
      '.npmrc': 'script-shell=./node',
    });
    for (const file of ['node', 'node_modules/.bin/node']) chmodSync(nvim.path(file), 0o755);
    await nvim.ex('let $PATH = ".:node_modules/.bin:" . $PATH');
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
    expect(readdirSync(nvim.folder)).not.toContain('ran');
  });
});

describe('files as people save them', () => {
  const TEXT = '% café\nnat : type.\nz : nat.\np : nat -> type.\n%{ é }%\tq : p z -> p nat.\n';
  const utf16 = Buffer.from(`\ufeff${TEXT}`, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['mixed line ends', Buffer.from(TEXT.replace('\n', '\r\n'))],
    ['no final line end', Buffer.from(TEXT.trimEnd())],
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['Latin-1', Buffer.from(TEXT, 'latin1')],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
  ])('%s: the same positions on disk and in the buffer', async (_, bytes) => {
    const nvim = await startNvim({ 'sources.cfg': 'a.elf\r\n', 'a.elf': bytes });
    await nvim.run('ElfCheckConfig');
    expect(await nvim.quickfix()).toEqual(['a.elf:5.23-5.26']);
    expect(await nvim.highlighted()).toBe('nat');
    expect(await nvim.eval('&modified')).toBe(0);
    await nvim.goTo('p z', 2);
    await nvim.run('ElfType');
    expect(await nvim.highlighted()).toBe('z');
    await nvim.ex('set nofixendofline | write');
    expect(nvim.read('a.elf')).toBe(bytes.toString());
  });

  test.each(['', '\ufeff'])(
    'UTF-8 with a comment in Latin-1 is the same text in its buffer (mark %j)',
    async (mark) => {
      const bytes = Buffer.concat([
        Buffer.from(`${mark}%{ `),
        Buffer.from('é»', 'latin1'),
        Buffer.from(' }% z : ℕ.\n'),
      ]);
      const nvim = await startNvim({ 'b.elf': bytes, 'a.elf': 'ℕ : type.\n', 'sources.cfg': 'a.elf\nb.elf\n' });
      expect(await nvim.run('ElfCheckConfig')).toContain('OK');
      await nvim.keys('$h');
      await nvim.run('ElfType');
      expect(await nvim.highlighted()).toBe('ℕ');
      await nvim.ex('write');
      expect(readFileSync(nvim.path('b.elf'))).toEqual(bytes);
      for (const reload of ['edit', 'checktime']) {
        appendFileSync(nvim.path('b.elf'), `% before ${reload}\n`);
        utimesSync(nvim.path('b.elf'), reload.length, reload.length);
        const stored = readFileSync(nvim.path('b.elf'));
        await nvim.ex(`silent ${reload}`);
        expect(await nvim.call('getline', '$')).toContain(reload);
        expect(await nvim.run('ElfCheckConfig')).toContain('OK');
        await nvim.ex('write');
        expect(readFileSync(nvim.path('b.elf'))).toEqual(stored);
      }
    },
  );
});
