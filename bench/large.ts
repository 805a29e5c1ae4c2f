// Times the tools for a large development through the built server, once it is loaded.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { Location, Range } from '../src/server/protocol.js';
import { type Benchmark, pathIn } from './benchmark.js';
import { type Ask, withServer } from './drivers.js';
import { median, print } from './measure.js';

const SAMPLE = 15;

function spread<T>(all: readonly T[]): T[] {
  const step = Math.max(all.length / SAMPLE, 1);
  return Array.from({ length: Math.min(all.length, SAMPLE) }, (_, nth) => all[Math.floor(nth * step)]);
}

/** `prepare` is not timed, and returns the work that is. */
async function time<T>(
  label: string,
  inputs: readonly T[],
  prepare: (input: T) => Promise<() => Promise<unknown>>,
): Promise<void> {
  const times = [];
  for (const input of inputs) {
    const work = await prepare(input);
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  if (times.length === 0) return print(`nothing to time: ${label}`);
  const [middle, worst] = [median(times), Math.max(...times)].map((each) => each.toFixed(0).padStart(5));
  print(`${middle} ms, at most ${worst}  ${label} (${times.length})`);
}

function at({ file, start }: Location): { file: string; range: Range } {
  return { file, range: { start, end: start } };
}

async function measure(server: Ask, config: string): Promise<void> {
  const ask: Ask = (method, params) => server(method, { config, ...params });
  const load = (buffers?: { file: string; text: string }[]): Promise<unknown> =>
    ask('live', { file: config, buffers, certify: true });
  await load();
  const symbols = await ask('symbols', { file: config });
  const families = symbols.filter(({ role }) => role === 'family');
  const text = families.map(({ detail }) => detail).join(' ');
  const counts = new Map(families.map(({ name }) => [name, text.split(` ${name} `).length]));
  const common = [...counts].sort((one, other) => other[1] - one[1]).slice(0, SAMPLE);
  const places = spread(families);
  await time(
    'find, for the judgments that most statements mention',
    [...common.entries()],
    async ([nth, [name]]) =>
      () =>
        ask('find', { ...at(places[nth]), patterns: [name] }),
  );
  for (const direction of ['lemmas', 'users'] as const)
    await time(
      `the ${direction} of a family`,
      places,
      async (family) => () => ask('calls', { ...at(family), direction }),
    );

  // A definition that names a family, at the top of its file, is a use that comes too early.
  const unique = families.filter(({ name }) => symbols.filter((other) => other.name === name).length === 1);
  await time('moving a family to the top of its file', spread(unique), async ({ file, name }) => {
    const buffers = [{ file, text: `_ = ${name}.\n${readFileSync(file, 'utf8')}` }];
    await load(buffers);
    const start = { line: 1, column: 5 };
    return () => ask('moveUp', { file, buffers, range: { start, end: start } }).catch((error) => print(error.message));
  });

  await load();
  const files = spread([...new Set(families.map(({ file }) => file))]);
  for (const when of ['first', 'again'])
    await time(`dimming a file, ${when}`, files, async (file) => () => ask('unusedParts', { file, shown: [file] }));
  await time('listing all that is unused', [config], async (file) => () => ask('unused', { file }));
  const parts = (await ask('unused', { file: config })).filter(({ kind }) => kind !== 'unused-lemma');
  await time('removing an unused part', spread(parts), async (part) => {
    await load();
    return () => ask('removeUnused', at(part));
  });
}

export const large: Benchmark = {
  about: 'finding by statement, moving a theorem, its calls, and what is unused',
  usage: 'CONFIG',
  run(args) {
    const config = pathIn(parseArgs({ args, allowPositionals: true }).positionals);
    return withServer((ask) => measure(ask, config));
  },
};
