import { truncateSync } from 'node:fs';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { ARITHMETIC, folderWith, LOOP, NAT } from '../support/files.js';
import { ELF, elf, frameServer, lineServer } from '../support/programs.js';

describe('the size of a development', () => {
  // The lines are no declarations, so a check would end with errors, were it to start.
  const half = 'a b.\n'.repeat(500_001);
  const TOO_MANY = { 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': half, 'b.elf': half };
  const REFUSAL = /Over the limit of 1,000,000 declarations \(set ELF_MEMORY_MB above 2048 to raise it\) at .*b\.elf/;

  test('too many declarations in all are refused by the program and by both protocols', async () => {
    const path = folderWith({ ...TOO_MANY, 'nat.elf': NAT });
    expect(await elf(path(), ['check'])).toEqual({ stdout: '', stderr: expect.stringMatching(REFUSAL), status: 2 });
    expect(await (await lineServer(path())).send('make')).toEqual({ ok: false, text: expect.stringMatching(REFUSAL) });
    const server = frameServer();
    for (const method of ['check', 'symbols']) {
      expect((await server.request(method, { file: path('sources.cfg') })).failure.message).toMatch(REFUSAL);
    }
    expect((await server.ask('check', { file: path('nat.elf') })).summary).toMatch(/^OK/);
  });

  test('ELF_MEMORY_MB raises the limit', async () => {
    const file = folderWith(TOO_MANY)('sources.cfg');
    expect((await frameServer({ ELF_MEMORY_MB: '2100' }).ask('project', { file })).files).toHaveLength(2);
  });

  test('periods in comments do not count', async () => {
    const dots = '. '.repeat(1_000_001);
    const path = folderWith({ 'a.elf': `% ${dots}\n%{ %{ }% ${dots} }%\n${NAT}%.\n${dots}` });
    expect((await elf(path(), ['check', 'a.elf'])).stdout).toMatch(/^OK: 3 declarations/);
  });

  test('too much text is refused without being read', async () => {
    const path = folderWith({ 'a.elf': '' });
    truncateSync(path('a.elf'), 100_000_001);
    expect((await elf(path(), ['check', 'a.elf'])).stderr).toMatch(/Over the limit of 100 MB of text.*ELF_MEMORY_MB/);
  });
});

describe('limits on the process', () => {
  const RUNAWAY = ['solve', '-c', 'a.elf', 'P : loop.'];
  const underUlimit = (kilobytes: number, cwd: string, args: string[], env = {}) =>
    execa('sh', ['-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh', ELF, ...args], { cwd, env, reject: false });

  test('a heap size in NODE_OPTIONS is named when it is what ran out', async () => {
    const env = { NODE_OPTIONS: '--max-old-space-size=48' };
    const { stderr } = await elf(folderWith({ 'a.elf': LOOP })(), RUNAWAY, { env });
    expect(stderr).toMatch(/48 MB.*NODE_OPTIONS/);
  });

  test.runIf(process.platform === 'linux').each([1_500_000, 2_000_000, 3_000_000])(
    'the worker starts under ulimit -v %i',
    async (kilobytes) => {
      const { stdout } = await underUlimit(kilobytes, folderWith(ARITHMETIC)(), ['check', '--chatter', '1']);
      expect(stdout).toMatch(/OK: 6 declarations/);
    },
  );

  test.runIf(process.platform === 'linux')('too little address space for the worker ends in a message', async () => {
    const env = { MALLOC_ARENA_MAX: '1' };
    const { stdout } = await execa('node', ['-p', "fs.readFileSync('/proc/self/status', 'utf8')"], { env });
    const bare = Number(/VmSize:\s*(\d+)/.exec(stdout)?.[1]);
    const { stderr, exitCode } = await underUlimit(bare + 50_000, folderWith({ 'a.elf': LOOP })(), RUNAWAY, env);
    expect([stderr, exitCode]).toEqual([expect.stringMatching(/needs \d+ MB of address space.*ulimit -v/), 2]);
  });

  test.runIf(process.platform === 'linux')('a search that fills the address space ends in a message', async () => {
    const { stderr, exitCode } = await underUlimit(1_500_000, folderWith({ 'a.elf': LOOP })(), RUNAWAY);
    expect([stderr, exitCode]).toEqual([expect.stringMatching(/more memory than fits.*ulimit -v/), 2]);
  });
});
