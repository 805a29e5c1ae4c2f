// The external server is bin/elf-server, or the twelf-server that $ELF_TEST_TWELF names.
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ELF, ENDLESS, NAT, PLUS } from '../support/nvim-projects.js';
import {
  childrenOf,
  eventually,
  type Files,
  folderWith,
  isAlive,
  type Nvim,
  ROOT,
  startNvim,
} from '../support/nvim.js';

const PROGRAM = process.env.ELF_TEST_TWELF ?? `${ROOT}/bin/elf-server`;
const QUERIES = '%query 3 * plus X % the first\n  Y (s (s z)).\n%query 0 * plus (s z) z z.\n';
const FILES = { 'my plus.elf': PLUS, 'nat.elf': NAT, 'q.elf': QUERIES, 'sources.cfg': 'nat.elf\nmy plus.elf\nq.elf\n' };

/** The server runs behind a wrapper script, which keeps what it is sent. */
async function start(files: Files = FILES, vimrc = '') {
  const scratch = folderWith();
  const wrapper = ['sh', '-c', '(trap "" INT; tee -a "$1") | "$0"; true', PROGRAM, `${scratch}/sent`];
  const settings = `let g:elf_live = 0 | let g:elf_server_program = ${JSON.stringify(wrapper)}\n${vimrc}`;
  const nvim = await startNvim(files, { vimrc: settings, env: { TMPDIR: scratch } });
  const sent = async (): Promise<string[]> =>
    existsSync(`${scratch}/sent`) ? nvim.call('readfile', `${scratch}/sent`) : [];
  return { nvim, sent, copies: () => readdirSync(scratch).filter((name) => name.startsWith('elf-nvim-copies')) };
}

const below = (pid: number): number[] => childrenOf(pid).flatMap((child) => [child, ...below(child)]);
const valuesOfX = async (nvim: Nvim) => (await nvim.pane('answers')).join('\n').match(/(?<=^X = )[^;.]*/gm);
const untilLogged = (nvim: Nvim, text: string) =>
  eventually(async () => expect((await nvim.pane('server')).join('\n')).toContain(text));

describe('checking', () => {
  test('a configuration goes file by file, and types still come from our server', async () => {
    const { nvim, sent } = await start();
    expect(await nvim.run('ElfCheckConfig')).toMatch(
      /^Elf: OK: 11 declarations in 3 files, by \S+ \S+ \(sources.cfg\)$/,
    );
    const loads = ['nat.elf', 'my plus.elf', 'q.elf'].map((name) => `loadFile ${nvim.path(name)}`);
    expect((await sent()).slice(-4)).toEqual(['reset', ...loads]);
    expect(await nvim.pane('server')).toContain('plus/z : {N:nat} plus z N N.');
    await nvim.goTo('s M');
    await nvim.run('ElfType');
    expect(await nvim.float()).toContain('nat -> nat');
    expect((await sent()).at(-1)).toBe(loads[2]);
  });

  test('an error in unsaved text is placed in its file, and the rest is not checked', async () => {
    const { nvim, sent, copies } = await start();
    await nvim.setLine(4, 'plus/é : plus z nope N.');
    await nvim.open('q.elf');
    expect(await nvim.run('ElfCheckFile')).toMatch(
      /errors?, at which .* stopped: the rest is not checked \(q.elf, unsaved\)/,
    );
    expect((await nvim.quickfix())[0]).toBe('my plus.elf:4.18-4.22');
    expect((await sent()).join()).not.toContain('q.elf');
    expect([nvim.read('my plus.elf'), copies().length]).toEqual([PLUS, 1]);
    await nvim.run('ElfQuit');
    expect(copies()).toEqual([]);
  });

  test('a missing file fails the check', async () => {
    const { nvim } = await start({ 'nat.elf': NAT, 'sources.cfg': 'nat.elf\ngone.elf\n' });
    expect(await nvim.run('ElfCheckConfig')).toContain('1 error');
    expect(await nvim.quickfix()).toEqual(['sources.cfg:2.1-2.9']);
  });

  test('what is taken on trust is never OK', async () => {
    const claim = 'p : nat -> type.\n%mode p +N.\n%worlds () (p _).\n%trustme %total N (p N).\n';
    const { nvim } = await start({ 'a.elf': NAT + claim }, 'let g:elf_unsafe = 1');
    expect(await nvim.run('ElfCheckFile')).toContain('No errors, but 1 trusted');
    expect(await nvim.run('let g:elf_unsafe = 0 | ElfCheckFile')).toContain('1 error');
  });

  test.skipIf(process.env.ELF_TEST_TWELF)('the warnings of the bundled server keep their kinds', async () => {
    const text = `%use word32.  none : type.  never : * 2 3 7 -> none -> type.
%mode never +P -A.  %worlds () (never _ _).  %total {} (never _ _).`;
    const { nvim } = await start({ 'a.elf': text });
    expect(await nvim.run('ElfCheckFile')).toContain('No errors, but 1 not certified');
  });

  test('a declaration is checked where it stands, and leaves nothing behind', async () => {
    const { nvim } = await start({ 'a.elf': `${NAT}${ENDLESS}%query 1 * forever.\n${PLUS}%query 1 * plus z z X.` });
    await nvim.goTo('plus/z');
    expect(await nvim.run('ElfCheckDeclaration')).toBe('Elf: The declaration is OK.');
    expect(await nvim.float()).toBe('plus/z : {N:nat} plus z N N.');
    expect(await nvim.run('$ | ElfSolve -1')).toBe('Elf: 1 solution, and no more.');
    await nvim.setLine(3, '%{ é }% s : nat -> nut.');
    await nvim.goTo('nut');
    await nvim.run('ElfCheckDeclaration');
    expect((await nvim.quickfix())[0]).toBe('a.elf:3.21-3.24');
    expect(await nvim.run('call cursor(4, 1) | ElfCheckDeclaration')).toContain('stops earlier');
  });

  test("Elf's dialect stays with our server, which says so", async () => {
    const { nvim, sent } = await start(ELF);
    expect(await nvim.run('ElfCheckConfig')).toMatch(/OK.*by the bundled server/);
    await nvim.run('ElfSolve');
    expect(await nvim.run('ElfMore')).toContain('2 solutions');
    expect(await nvim.run('ElfStop')).toContain('has ended');
    expect(await sent()).toEqual([]);
  });

  test("a file's name is never a command", async () => {
    const { nvim, sent } = await start({ 'a\nquit\n.elf': 'a : b.' });
    expect(await nvim.run('ElfCheckFile')).toContain('stopped: the rest');
    expect(await sent()).not.toContain('quit');
  });
});

describe('solving', () => {
  test('a query gives one solution after another, and the files are loaded once', async () => {
    const { nvim, sent } = await start();
    await nvim.open('q.elf');
    expect(await nvim.run('ElfSolve')).toContain('1 solution');
    expect(await nvim.run('ElfMore')).toContain('2 solutions');
    expect(await valuesOfX(nvim)).toEqual(['z', 's z']);
    await nvim.run('ElfStop');
    expect(await nvim.run('ElfSolve -1')).toBe('Elf: 3 solutions, and no more.');
    expect((await sent()).filter((line) => line === 'reset')).toHaveLength(1);
    expect(await nvim.run('3 | ElfSolve')).toBe('Elf: No solution.');
  });

  test('a check ends a paused search, and the trace goes to the log', async () => {
    const { nvim } = await start();
    await nvim.open('q.elf');
    await nvim.run('ElfTrace 1');
    await nvim.run('ElfSolve');
    expect((await nvim.pane('answers')).slice(-3)).toEqual([
      expect.stringContaining('Solution 1'),
      'Y = s (s z);',
      'X = z.',
    ]);
    expect(await nvim.pane('server')).toContain('% Resolved with clause plus/z');
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
    expect(await nvim.run('ElfMore')).toContain('No search is waiting');
  });

  test('a wrong query is placed, and none of its lines becomes a command', async () => {
    const { nvim, sent } = await start({ 'a.elf': `${NAT}${PLUS}%query 1 * plus %{ é }% z\nquit\nz.\n` });
    expect(await nvim.run('11 | ElfSolve')).toContain('error');
    expect(await nvim.quickfix()).toContain('a.elf:12.1-12.5');
    expect(await sent()).not.toContain('quit');
    expect(await nvim.run('1 | ElfSolve')).toContain('declaration of nat');
  });
});

describe('the process', () => {
  const endless = { 'a.elf': `${ENDLESS}%query 1 * forever.\n` };

  test.each([
    ['ElfCheckFile', 'forever/i :'],
    ['$ | ElfSolve', 'Solving...'],
  ])('an interrupt ends %s without a verdict, and the next check works', async (command, sign) => {
    const { nvim, sent } = await start(endless);
    const interrupt = async () => {
      await nvim.ex(command);
      await untilLogged(nvim, sign);
      await nvim.ex('ElfInterrupt');
    };
    expect(await nvim.during(interrupt, 2)).toBe('Elf: Interrupted.');
    expect(await nvim.status()).not.toContain('OK');
    expect(await nvim.run('$delete | ElfCheckFile')).toContain('OK: 10 declarations');
    expect((await sent()).at(-1)).toBe(`loadFile ${nvim.path('a.elf')}`);
  });

  test("another's interrupt is not a passed check", async () => {
    const { nvim } = await start(endless, `let g:elf_server_program = '${PROGRAM}'`);
    await nvim.run('ElfServer');
    const pid = Number(/process (\d+)/.exec((await nvim.messages()).join())?.[1]);
    const interrupt = async () => {
      await nvim.ex('ElfCheckFile');
      await untilLogged(nvim, 'forever/i :');
      process.kill(pid, 'SIGINT');
    };
    expect(await nvim.during(interrupt)).toContain('interrupted before the end of the file');
    expect(await nvim.status()).not.toContain('OK');
  });

  test(':ElfRestart and :ElfQuit leave no process behind the wrapper', async () => {
    const { nvim } = await start(endless);
    await nvim.ex('ElfCheckFile');
    await untilLogged(nvim, 'forever/i :');
    const first = below(await nvim.hostPid());
    expect(await nvim.run('$delete | ElfRestart', 2)).toContain('OK');
    const second = below(await nvim.hostPid());
    await nvim.run('ElfQuit');
    await eventually(() => expect([...first, ...second].filter(isAlive)).toEqual([]));
  });

  test('with --frames, the program replaces our own server', async () => {
    const program = JSON.stringify(['node', `${ROOT}/bin/elf-server`, '--frames']);
    const { nvim } = await start(FILES, `let g:elf_server_program = ${program}`);
    expect(await nvim.run('ElfCheckConfig')).toBe('Elf: OK: 11 declarations in 3 files (sources.cfg)');
  });

  test.each([
    [`'no-such-server; touch x'`, /cannot be run: no such program/],
    [`['sh', '-c', 'echo Welcome; cat']`, /does not speak twelf-server's protocol: it said "Welcome"/],
    [`'cat'`, /does not speak twelf-server's protocol: it gave no greeting/],
    [`['sh', '-c', 'echo no heap >&2; exit 3']`, /status 3: no heap/],
    ['42', /must be a string/],
  ])('%s gets a clear message', async (program, message) => {
    const { nvim } = await start(FILES, `let g:elf_server_program = ${program}`);
    expect(await nvim.run('ElfCheckConfig')).toMatch(message);
    expect(await nvim.run('unlet g:elf_server_program | ElfCheckConfig')).toContain('OK');
  });
});
