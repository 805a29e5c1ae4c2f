// Times `elf doc` against `elf check`, the opening of the largest pages in Chromium, and :ElfDerivation on large trees.
import { mkdtempSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import type { Browser } from 'playwright-core';
import { type Benchmark, pathIn, positive, TEXT } from './benchmark.js';
import { alternating, cost, ELF, inScratchFolder, median, ratio, report, ROOT, timed, timedCheck } from './measure.js';

/** Each run writes into a new folder, and the commands take turns. Returns the last site. */
async function timeCommands(scratch: string, config: string, runs: number): Promise<string> {
  let out = '';
  const formats = ['latex', 'html'];
  const [check, ...costs] = await alternating(runs, [
    () => timedCheck(config),
    ...formats.map((format) => () => {
      out = mkdtempSync(join(scratch, 'out-'));
      return timed(process.execPath, [ELF, 'doc', '--format', format, '--out', out, config], /^Wrote/m);
    }),
  ]);
  report('elf check', cost(check));
  costs.forEach((each, at) => report(`elf doc --format ${formats[at]}`, `${cost(each)}; ${ratio(each, check)}`));
  return out;
}

interface PageTimes {
  opened: number;
  searched: number;
  cpu: number;
}

/** Resolves in the page, once a frame has been drawn. */
const DRAWN = 'new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))';

async function timePage(browser: Browser, file: string): Promise<PageTimes> {
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.goto(pathToFileURL(file).href);
  const opened = await page.evaluate<number>(DRAWN);
  const { metrics } = await session.send('Performance.getMetrics');
  await page.getByRole('combobox').fill('of');
  await page.locator('.results > *').first().waitFor();
  const searched = (await page.evaluate<number>(DRAWN)) - opened;
  await page.close();
  return { opened, searched, cpu: 1000 * (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN) };
}

async function timePages(site: string, executablePath: string, runs: number): Promise<void> {
  const sizeOf = (name: string): number => statSync(join(site, name)).size;
  const pages = readdirSync(site)
    .filter((name) => name.endsWith('.html'))
    .sort((one, other) => sizeOf(other) - sizeOf(one));
  const largest = (isSource: boolean): string => pages.filter((name) => name.endsWith('.source.html') === isSource)[0];
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  try {
    for (const name of new Set([largest(false), largest(true), 'index.html'])) {
      const samples: PageTimes[] = [];
      for (let count = 0; count < runs; count++) samples.push(await timePage(browser, join(site, name)));
      const of = (field: keyof PageTimes): string => `${median(samples.map((sample) => sample[field])).toFixed(0)} ms`;
      report(
        name,
        `${(sizeOf(name) / 1e6).toFixed(1)} MB, opens in ${of('opened')} (CPU ${of('cpu')}), first search ${of('searched')}`,
      );
    }
  } finally {
    await browser.close();
  }
}

const numeral = (count: number): string => `${'(s '.repeat(count)}z${')'.repeat(count)}`;
const TREES = `nat : type. z : nat. s : nat -> nat.
full : nat -> type. leaf : full z. node : full (s N) <- full N <- full N.
down : nat -> type. end : down z. next : down (s N) <- down N.
%query 1 1 full ${numeral(13)}.
%query 1 1 down ${numeral(9999)}.
`;

/** Writes the milliseconds from each command until its window has the cursor, and the lines in that window. */
const drawing = (runs: number): string => `for _ = 1, ${runs + 1} do for line = 4, 5 do
  vim.cmd(tostring(line))
  local began = vim.loop.hrtime()
  vim.cmd('ElfDerivation')
  if not vim.wait(60000, function() return vim.fn.bufname() == 'elf://derivation' end, 2) then vim.cmd('cquit') end
  io.write(line, ' ', (vim.loop.hrtime() - began) / 1e6, ' ', vim.fn.line('$'), '\\n')
  vim.cmd('quit')
end end vim.cmd('qall!')`;

/** The first round starts the server, and does not count. */
async function timeDerivations(scratch: string, runs: number): Promise<void> {
  writeFileSync(join(scratch, 'trees.elf'), TREES);
  writeFileSync(join(scratch, 'draw.lua'), drawing(runs));
  const setUp = 'let &runtimepath = $PLUGIN . "," . &runtimepath | let g:elf_live = 0 | let g:elf_lsp = 0';
  const args = ['--headless', '--clean', '-n', '--cmd', setUp, 'trees.elf', '-c', 'luafile draw.lua'];
  const { stdout } = await execa('nvim', args, { cwd: scratch, env: { PLUGIN: ROOT }, timeout: 120_000 });
  const rows = stdout
    .split('\n')
    .slice(2)
    .map((row) => row.split(' ').map(Number));
  for (const [line, shape] of [
    [4, 'wide'],
    [5, 'deep'],
  ]) {
    const own = rows.filter((row) => row[0] === line);
    report(`:ElfDerivation, ${shape}`, `${own[0][2] - 1} steps in ${median(own.map((row) => row[1])).toFixed(0)} ms`);
  }
}

export const doc: Benchmark = {
  about: 'elf doc, its pages in Chromium, and :ElfDerivation',
  usage: 'CONFIG [--runs 3] [--browser PROGRAM]',
  run(args) {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: { runs: TEXT, browser: TEXT } });
    const [config, runs] = [pathIn(positionals), positive('runs', values.runs, 3)];
    return inScratchFolder(async (scratch) => {
      const site = await timeCommands(scratch, config, runs);
      await timePages(site, values.browser ?? '/usr/bin/chromium-headless-shell', runs);
      await timeDerivations(scratch, runs);
    });
  },
};
