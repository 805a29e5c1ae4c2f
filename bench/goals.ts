// Times the goal panel inside Neovim, from a move or a key to the new text.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Benchmark, FLAG, pathIn } from './benchmark.js';
import { EDITOR, inEditor } from './drivers.js';
import { filesOf, type Line, linesOf, quantile, report, ROOT } from './measure.js';

const INSTANT_MS = 50;
/** A user makes several moves in one file: so many, each past so many matching lines. */
const GROUP = { size: 5, gap: 7 };
const PREMISE = /^\s*<- /;

interface Result {
  times: { label: string; samples: { elapsed: number; cpu: number }[] }[];
}

/** Takes groups of matching lines at even distances through the development, with the cursor at the end of each. */
function spread(lines: Line[], pattern: RegExp, wanted: number): Line[] {
  const all = lines.filter(({ text }) => pattern.test(text));
  const groups = Math.ceil(wanted / GROUP.size);
  const places = Array.from({ length: wanted }, (_, index) => {
    const start = Math.floor((Math.floor(index / GROUP.size) * all.length) / groups);
    return start + (index % GROUP.size) * GROUP.gap;
  });
  return [...new Set(places)].flatMap((place) => all[place] ?? []);
}

function summary(samples: number[]): string {
  const [median, most, worst] = [0.5, 0.95, 1].map((share) => quantile(samples, share).toFixed(0));
  const within = samples.filter((sample) => sample <= INSTANT_MS).length;
  return `median ${median} ms, 95% ${most} ms, worst ${worst} ms; ${within} of ${samples.length} within ${INSTANT_MS} ms`;
}

export const goals: Benchmark = {
  about: 'the goal panel in Neovim',
  usage: '[CONFIG] [--full] [--editor nvim]',
  async run(args) {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: { full: FLAG, editor: EDITOR },
    });
    const config = pathIn(positionals, join(ROOT, 'examples/twelf/sources.cfg'));
    const lines = filesOf(config).flatMap(linesOf);
    const count = values.full ? 1200 : 150;
    const series = [
      { label: 'a move to a premise', sites: spread(lines, PREMISE, count) },
      { label: 'a move to a directive', sites: spread(lines, /^%(mode|worlds|total) /, count / 3) },
      { label: 'a key typed in a premise', sites: spread(lines, PREMISE, count / 5), typed: ' D' },
    ];
    const { times } = await inEditor<Result>(values.editor, 'goals.lua', { config, series });
    for (const { label, samples } of times) {
      report(label, summary(samples.map(({ elapsed }) => elapsed)));
      report('  CPU of host and server', summary(samples.map(({ cpu }) => cpu)));
    }
  },
};
