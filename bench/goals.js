// Times the goal panel inside Neovim, from a move or a key to the new text. Usage: node bench/goals.js CONFIG [--full]
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { execa } from 'execa';
import { filesOf, inScratchFolder, print, quantile, ROOT } from './checking/measure.js';

const TARGET_MS = 50;
/** A user makes several moves in one file: so many, each past so many matching lines. */
const GROUP = { size: 5, gap: 7 };
const [path = 'examples/twelf/sources.cfg'] = process.argv.slice(2).filter((word) => word !== '--full');
const count = process.argv.includes('--full') ? 1200 : 150;
const config = resolve(path);

const lines = filesOf(config).flatMap((file) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .map((text, index) => ({ file, line: index + 1, text })),
);

/** Takes groups of matching lines at even distances through the development, with the cursor at the end of each. */
function spread(pattern, wanted) {
  const all = lines.filter(({ text }) => pattern.test(text));
  const groups = Math.ceil(wanted / GROUP.size);
  const places = Array.from({ length: wanted }, (_, index) => {
    const start = Math.floor((Math.floor(index / GROUP.size) * all.length) / groups);
    return start + (index % GROUP.size) * GROUP.gap;
  });
  return [...new Set(places)].flatMap((place) => all[place] ?? []);
}

const PREMISE = /^\s*<- /;
const series = [
  { label: 'a move to a premise', sites: spread(PREMISE, count) },
  { label: 'a move to a directive', sites: spread(/^%(mode|worlds|total) /, count / 3) },
  { label: 'a key typed in a premise', sites: spread(PREMISE, count / 5), typed: ' D' },
];

const { times, error } = await inScratchFolder(async (folder) => {
  writeFileSync(join(folder, 'request.json'), JSON.stringify({ root: ROOT, config, series }));
  const args = ['--clean', '--headless', '-n', '-c', 'lua dofile(vim.env.ELF_BENCH_SCRIPT)'];
  const env = { ELF_BENCH: folder, ELF_BENCH_SCRIPT: join(ROOT, 'bench/goals.lua') };
  await execa(process.env.ELF_TEST_NVIM ?? 'nvim', args, { env, stdin: 'ignore' });
  return JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
});
if (error) throw new Error(error);
function summary(samples) {
  const [median, most, worst] = [0.5, 0.95, 1].map((share) => quantile(samples, share).toFixed(0));
  const within = samples.filter((sample) => sample <= TARGET_MS).length;
  return `median ${median} ms, 95% ${most} ms, worst ${worst} ms; ${within} of ${samples.length} within ${TARGET_MS} ms`;
}
for (const { label, samples } of times) {
  print(label, summary(samples.map(({ elapsed }) => elapsed)));
  print('  CPU of host and server', summary(samples.map(({ cpu }) => cpu)));
}
