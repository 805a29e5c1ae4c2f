// Times navigation through the built server.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Lines } from '../src/server/protocol.js';
import { type Benchmark, pathIn } from './benchmark.js';
import { type Ask, withServer } from './drivers.js';
import { median, print, ROOT } from './measure.js';

const RUNS = 7;

async function time(label: string, work: (run: number) => Promise<unknown[]>, runs = RUNS): Promise<void> {
  const times = [];
  let count = 0;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    count = (await work(run)).length;
    times.push(performance.now() - start);
  }
  print(`${median(times).toFixed(0).padStart(6)} ms  ${label} (${count})`);
}

async function navigate(server: Ask, config: string): Promise<void> {
  const ask: Ask = (method, params) => server(method, { config, ...params });
  const { files } = await ask('project', { file: config });
  const texts = files.map(({ file }) => ({ file, text: readFileSync(file, 'utf8') }));
  const { file, text } = texts.reduce((longest, each) => (each.text.length > longest.text.length ? each : longest));
  const middle = text.split('\n').length >> 1;
  const lines: Lines[] = [[middle - 125, middle + 125]];

  await time('first answer, with the start of the worker', () => ask('highlights', { file, lines }), 1);
  await time(`highlights of 250 lines of ${basename(file)}, after an edit`, (run) =>
    ask('highlights', { file, lines, buffers: [{ file, text: `${text}\n% ${run}` }] }),
  );

  const symbols = await ask('symbols', { file, everywhere: true });
  const counts = new Map(symbols.map(({ name }) => [name, 0]));
  const countOf = (name: string): number => counts.get(name) ?? 0;
  for (const word of texts.flatMap((each) => each.text.split(/[\s:.()[\]{}]+/))) {
    if (counts.has(word)) counts.set(word, countOf(word) + 1);
  }
  const namesakes = new Map<string, number>();
  for (const { name } of symbols) namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
  const byUse = symbols
    .filter(({ name, role }) => role === 'family' && namesakes.get(name) === 1)
    .sort((one, other) => countOf(one.name) - countOf(other.name));
  for (const [what, symbol] of [
    ['the median family', byUse[byUse.length >> 1]],
    ['the most used family', byUse[byUse.length - 1]],
  ] as const) {
    const at = { file: symbol.file, range: { start: symbol.start, end: symbol.start } };
    await time(`definition of ${what}`, async () => (await ask('definition', at)).locations);
    await time(`references to ${what}`, async () => (await ask('references', at)).references);
    await time(`renaming ${what}`, async () => (await ask('rename', { ...at, name: `${symbol.name}-renamed` })).edits);
  }
}

export const navigation: Benchmark = {
  about: 'highlights, definitions, references and renaming, in the server',
  usage: '[CONFIG]',
  run(args) {
    const { positionals } = parseArgs({ args, allowPositionals: true });
    const config = pathIn(positionals, join(ROOT, 'examples/twelf/sources.cfg'));
    return withServer((ask) => navigate(ask, config));
  },
};
