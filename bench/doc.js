// Times `elf doc` against `elf check`, the opening of the largest pages in Chromium, and :ElfDerivation on large trees.
import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { chromium } from 'playwright-core';
import { inScratchFolder, median, print, ROOT, timed } from './checking/measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    browser: { type: 'string', default: '/usr/bin/chromium-headless-shell' },
  },
});
if (positionals.length !== 1) {
  process.stderr.write('usage: node bench/doc.js CONFIG [--runs 3] [--browser PROGRAM]\n');
  process.exit(2);
}
const config = resolve(positionals[0]);
const runs = Number(values.runs);

/** Makes `elf` record the CPU time of all its threads, which a busy machine disturbs less. */
const REPORT_CPU = `data:text/javascript,import { isMainThread } from 'node:worker_threads'; import { writeFileSync } from 'node:fs';
  if (isMainThread) process.on('exit', () => writeFileSync(process.env.CPU_FILE, JSON.stringify(process.cpuUsage())));`;

async function run(scratch, args, wanted) {
  const env = { CPU_FILE: join(scratch, 'cpu.json') };
  const command = ['--import', REPORT_CPU, join(ROOT, 'bin/elf'), ...args, config];
  const sample = await timed(process.execPath, command, wanted, { env });
  const { user, system } = JSON.parse(readFileSync(env.CPU_FILE, 'utf8'));
  return { ...sample, cpu: (user + system) / 1000 };
}

/** Each run writes into a new folder, and the commands take turns. Returns the last site. */
async function timeCommands(scratch) {
  const samples = { check: [], 'doc --format latex': [], doc: [] };
  let out;
  for (let count = 0; count < runs; count++) {
    for (const [command, list] of Object.entries(samples)) {
      out = mkdtempSync(join(scratch, 'out-'));
      const isCheck = command === 'check';
      list.push(
        await run(scratch, isCheck ? [command] : [...command.split(' '), '--out', out], isCheck ? /^OK/m : /^Wrote/m),
      );
    }
  }
  const of = (list, field) => median(list.map((sample) => sample[field]));
  const seconds = (list, field) =>
    `${(of(list, field) / 1000).toFixed(1)} s (${(of(list, field) / of(samples.check, field)).toFixed(2)} times)`;
  for (const [command, list] of Object.entries(samples))
    print(
      `elf ${command}`,
      `${seconds(list, 'milliseconds')}, CPU ${seconds(list, 'cpu')}, ${of(list, 'megabytes').toFixed(0)} MB`,
    );
  return out;
}

/** Resolves in the page, once a frame has been drawn. */
const DRAWN = 'new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))';

async function timePage(browser, file) {
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.goto(pathToFileURL(file).href);
  const opened = await page.evaluate(DRAWN);
  const { metrics } = await session.send('Performance.getMetrics');
  await page.getByRole('combobox').fill('of');
  await page.locator('.results > *').first().waitFor();
  const searched = (await page.evaluate(DRAWN)) - opened;
  await page.close();
  return { opened, searched, cpu: 1000 * metrics.find(({ name }) => name === 'TaskDuration').value };
}

async function timePages(site) {
  const sizeOf = (name) => statSync(join(site, name)).size;
  const pages = readdirSync(site)
    .filter((name) => name.endsWith('.html'))
    .sort((one, other) => sizeOf(other) - sizeOf(one));
  const largest = (isSource) => pages.find((name) => name.endsWith('.source.html') === isSource);
  const browser = await chromium.launch({ executablePath: values.browser, args: ['--disable-gpu', '--disable-quic'] });
  try {
    for (const name of new Set([largest(false), largest(true), 'index.html'])) {
      const samples = [];
      for (let count = 0; count < runs; count++) samples.push(await timePage(browser, join(site, name)));
      const of = (field) => `${median(samples.map((sample) => sample[field])).toFixed(0)} ms`;
      print(
        name,
        `${(sizeOf(name) / 1e6).toFixed(1)} MB, opens in ${of('opened')} (CPU ${of('cpu')}), first search ${of('searched')}`,
      );
    }
  } finally {
    await browser.close();
  }
}

const numeral = (count) => `${'(s '.repeat(count)}z${')'.repeat(count)}`;
const TREES = `nat : type. z : nat. s : nat -> nat.
full : nat -> type. leaf : full z. node : full (s N) <- full N <- full N.
down : nat -> type. end : down z. next : down (s N) <- down N.
%query 1 1 full ${numeral(13)}.
%query 1 1 down ${numeral(9999)}.
`;

/** Writes the milliseconds from each command until its window has the cursor, and the lines in that window. */
const DRAW = `for _ = 1, ${runs + 1} do for line = 4, 5 do
  vim.cmd(tostring(line))
  local began = vim.loop.hrtime()
  vim.cmd('ElfDerivation')
  if not vim.wait(60000, function() return vim.fn.bufname() == 'elf://derivation' end, 2) then vim.cmd('cquit') end
  io.write(line, ' ', (vim.loop.hrtime() - began) / 1e6, ' ', vim.fn.line('$'), '\\n')
  vim.cmd('quit')
end end vim.cmd('qall!')`;

/** The first round starts the server, and does not count. */
async function timeDerivations(scratch) {
  writeFileSync(join(scratch, 'trees.elf'), TREES);
  writeFileSync(join(scratch, 'draw.lua'), DRAW);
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
    print(`:ElfDerivation, ${shape}`, `${own[0][2] - 1} steps in ${median(own.map((row) => row[1])).toFixed(0)} ms`);
  }
}

await inScratchFolder(async (scratch) => {
  await timePages(await timeCommands(scratch));
  await timeDerivations(scratch);
});
