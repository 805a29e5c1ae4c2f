// Whole processes, from nothing loaded.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { type Benchmark, positive, TEXT } from '../benchmark.js';
import { EDITOR } from '../drivers.js';
import {
  alternating,
  type Cost,
  cost,
  filesOf,
  inScratchFolder,
  median,
  ratio,
  report,
  ROOT,
  timed,
  timedCheck,
} from '../measure.js';
import { LARGEST, onCorpus } from './options.js';

/** With the fixed heap, in megabytes, on which Twelf is fastest. */
const WORKS: [config: string, heap: number][] = [
  [LARGEST, 256],
  ['TEST/crary/synsing/sources.cfg', 128],
  ['examples/incll/test.cfg', 128],
];
const COPIES = 10;
const GRAMMAR = new Set(['type', 'some', 'block', 'left', 'right', 'none']);

export const cold = onCorpus('elf check on large developments, beside $TWELF_SERVER', async ({ corpus, runs }) => {
  const peer = process.env.TWELF_SERVER;
  for (const [name, heap] of WORKS) {
    const config = join(corpus, name);
    const input = `set chatter 0\nmake ${config}\nquit\n`;
    const flags = ['@MLton', 'fixed-heap', `${heap}m`, '--'];
    const twelf = peer ? [() => timed(peer, flags, /^(?![^]*ABORT)/, { input })] : [];
    const [ours, theirs] = await alternating(runs, [() => timedCheck(config), ...twelf]);
    report(
      name.split('/').slice(-2)[0],
      cost(ours) + (theirs ? `; Twelf ${cost(theirs)}; ${ratio(ours, theirs)}` : ''),
    );
  }
});

export const start: Benchmark = {
  about: "elf check on a small file, and the plugin's share of Neovim's start",
  usage: '[--runs 30] [--editor nvim]',
  run(args) {
    const { values } = parseArgs({ args, options: { runs: TEXT, editor: EDITOR } });
    return timeStarts(positive('runs', values.runs, 30), values.editor);
  },
};

async function timeStarts(runs: number, editor: string): Promise<void> {
  await inScratchFolder(async (folder) => {
    const file = join(folder, 'small.elf');
    const whole = filesOf(join(ROOT, 'examples/twelf/sources.cfg'))
      .map((each) => readFileSync(each, 'utf8'))
      .join('');
    writeFileSync(file, whole.slice(0, whole.indexOf('.\n', whole.split('\n', 100).join('\n').length) + 2));
    const [ours, bare] = await alternating(runs, [
      () => timedCheck(file),
      () => timed(process.execPath, ['-e', ''], /^$/),
    ]);
    report(
      'elf check, 100 lines',
      `Node's ${bare.milliseconds.toFixed(0)} ms plus ${(ours.milliseconds - bare.milliseconds).toFixed(0)} ms`,
    );

    const shares = [];
    for (let run = 0; run < runs; run++) {
      const log = join(folder, `${run}.log`);
      const path = 'let &runtimepath = $ELF_ROOT . "," . &runtimepath';
      await execa(editor, ['--clean', '--headless', '--cmd', path, '--startuptime', log, '+quit'], {
        env: { ELF_ROOT: ROOT },
      });
      const lines = readFileSync(log, 'utf8')
        .split('\n')
        .filter((line) => line.includes(`sourcing ${ROOT}`));
      shares.push(lines.reduce((sum, line) => sum + Number(line.split(/\s+/)[1]), 0));
    }
    report("share of Neovim's start", `${median(shares).toFixed(2)} ms`);
  });
}

export const scaling = onCorpus('elf check on ten copies of a development', async ({ corpus, runs }) => {
  const text = filesOf(join(corpus, WORKS[1][0]))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  const declared = new Set(
    [...text.matchAll(/^(?:%abbrev |%block )?([a-z][^\s:.()[\]{}%]*)\s*[:=]/gm)].map(([, name]) => name),
  );
  const renamed = (copy: number): string =>
    text.replace(/[^\s:.()[\]{}]+/g, (word) => (declared.has(word) && !GRAMMAR.has(word) ? `${word}#${copy}` : word));
  await inScratchFolder(async (folder) => {
    const names = Array.from({ length: COPIES }, (_, copy) => `${copy}.elf`);
    names.forEach((name, copy) => writeFileSync(join(folder, name), renamed(copy)));
    const checks = [1, COPIES].map((count) => {
      writeFileSync(join(folder, `${count}.cfg`), names.slice(0, count).join('\n'));
      return (): Promise<Cost> => timedCheck(join(folder, `${count}.cfg`));
    });
    const [one, many] = await alternating(Math.min(runs, 3), checks);
    report(`${COPIES} renamed copies of synsing`, `${cost(many)}; one ${cost(one)}; ${ratio(many, one)}`);
  });
});
