// Times `elf doc` against `elf check`, and the opening of the largest pages in Chromium.
import { mkdtempSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type { Browser } from 'playwright-core';
import { type Benchmark, pathIn, positive, TEXT } from './benchmark.js';
import { alternating, cost, ELF, inScratchFolder, median, ratio, report, timed, timedCheck } from './measure.js';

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

export const doc: Benchmark = {
  about: 'elf doc, and its pages in Chromium',
  usage: 'CONFIG [--runs 3] [--browser PROGRAM]',
  run(args) {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: { runs: TEXT, browser: TEXT } });
    const [config, runs] = [pathIn(positionals), positive('runs', values.runs, 3)];
    return inScratchFolder(async (scratch) => {
      const site = await timeCommands(scratch, config, runs);
      await timePages(site, values.browser ?? '/usr/bin/chromium-headless-shell', runs);
    });
  },
};
