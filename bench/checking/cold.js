// Whole processes, from nothing loaded.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { execa } from 'execa';
import { alternating, cost, filesOf, inScratchFolder, median, print, ROOT, timed, timedCheck } from './measure.js';

/** With the fixed heap, in megabytes, on which Twelf is fastest. */
const WORKS = [
  ['TEST/crary/mldef-alpha/sources.cfg', 256],
  ['TEST/crary/synsing/sources.cfg', 128],
  ['examples/incll/test.cfg', 128],
];
const COPIES = 10;
const GRAMMAR = new Set(['type', 'some', 'block', 'left', 'right', 'none']);

export async function cold({ corpus, runs, peer }) {
  for (const [name, heap] of WORKS) {
    const config = join(corpus, name);
    const input = `set chatter 0\nmake ${config}\nquit\n`;
    const twelf = () => timed(peer, ['@MLton', 'fixed-heap', `${heap}m`, '--'], /^(?![^]*ABORT)/, { input });
    const [ours, theirs] = await alternating(runs, [() => timedCheck(config), ...(peer ? [twelf] : [])]);
    const beside = theirs
      ? `; Twelf ${cost(theirs)}; ratio ${(ours.milliseconds / theirs.milliseconds).toFixed(2)}`
      : '';
    print(name.split('/').at(-2), cost(ours) + beside);
  }
}

export async function start({ runs, editor }) {
  await inScratchFolder(async (folder) => {
    const file = join(folder, 'small.elf');
    const whole = filesOf(join(ROOT, 'examples/twelf/sources.cfg'))
      .map((each) => readFileSync(each, 'utf8'))
      .join('');
    writeFileSync(file, whole.slice(0, whole.indexOf('.\n', whole.split('\n', 100).join('\n').length) + 2));
    const [ours, bare] = await alternating(6 * runs, [
      () => timedCheck(file),
      () => timed(process.execPath, ['-e', ''], /^$/),
    ]);
    print(
      'elf check, 100 lines',
      `Node's ${bare.milliseconds.toFixed(0)} ms plus ${(ours.milliseconds - bare.milliseconds).toFixed(0)} ms`,
    );

    const shares = [];
    for (let run = 0; run < 6 * runs; run++) {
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
    print("share of Neovim's start", `${median(shares).toFixed(2)} ms`);
  });
}

export async function scaling({ corpus, runs }) {
  const text = filesOf(join(corpus, WORKS[1][0]))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  const declared = new Set(
    [...text.matchAll(/^(?:%abbrev |%block )?([a-z][^\s:.()[\]{}%]*)\s*[:=]/gm)].map(([, name]) => name),
  );
  const renamed = (copy) =>
    text.replace(/[^\s:.()[\]{}]+/g, (word) => (declared.has(word) && !GRAMMAR.has(word) ? `${word}#${copy}` : word));
  await inScratchFolder(async (folder) => {
    const names = Array.from({ length: COPIES }, (_, copy) => `${copy}.elf`);
    names.forEach((name, copy) => writeFileSync(join(folder, name), renamed(copy)));
    const checks = [1, COPIES].map((count) => {
      writeFileSync(join(folder, `${count}.cfg`), names.slice(0, count).join('\n'));
      return () => timedCheck(join(folder, `${count}.cfg`));
    });
    const [one, many] = await alternating(Math.min(runs, 3), checks);
    print(
      `${COPIES} renamed copies of synsing`,
      `${cost(many)}; one ${cost(one)}; ratio ${(many.milliseconds / one.milliseconds).toFixed(1)}`,
    );
  });
}
