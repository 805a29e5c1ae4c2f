// Edits and questions in a loaded development.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { inEditor, withServer } from '../drivers.js';
import {
  alternating,
  type Cost,
  filesOf,
  inScratchFolder,
  type Line,
  linesOf,
  median,
  megabytesOf,
  quantile,
  report,
  seconds,
  timedCheck,
} from '../measure.js';
import { onCorpus } from './options.js';

const EDITS = 1000;

/** Most of the development depends on each of these: three families and a constructor. */
const ROOTS = [
  ['base/nat.elf', 'nat'],
  ['sing/il.elf', 'tp'],
  ['base/nat.elf', 's'],
  ['il/syntax.elf', 'con'],
];

/** What a scenario of editor.lua works on. */
interface Request {
  config: string;
  sites: Line[];
}

const isPremise = ({ file, text }: Line): boolean => file.endsWith('.thm') && /^\s*<- [a-z]\S* D/.test(text);

/** So many premises of proofs, spread evenly over the middle fifth of the development's lines. */
function premisesOf(config: string, count: number): Line[] {
  const lines = filesOf(config).flatMap(linesOf);
  const premises = lines.slice(0.4 * lines.length, 0.6 * lines.length).filter(isPremise);
  return Array.from({ length: count }, (_, index) => premises[Math.floor((index * premises.length) / count)]);
}

function rootsOf(config: string, count: number): Line[] {
  const roots = ROOTS.flatMap(
    ([file, name]) => linesOf(join(dirname(config), file)).find(({ text }) => text.split(/\s*:/)[0] === name) ?? [],
  );
  return Array.from({ length: count }, (_, index) => roots[index % roots.length]);
}

/**
 * Copies the development, with a typo in the last premise of the last file that lies within the first tenth of its
 * lines. The sites are that premise, and the file's last but ten.
 */
function copyWithTypo(config: string, folder: string): Request {
  const copyOf = (file: string): string => join(folder, relative(dirname(config), file));
  for (const file of [config, ...filesOf(config)]) {
    mkdirSync(dirname(copyOf(file)), { recursive: true });
    writeFileSync(copyOf(file), readFileSync(file));
  }
  const lines = filesOf(copyOf(config)).flatMap(linesOf);
  const { file } = lines[lines.findLastIndex(({ line }, index) => line === 1 && index <= lines.length / 10) - 1];
  const own = linesOf(file);
  const premises = own.filter(isPremise);
  const typo = premises[premises.length - 1];
  writeFileSync(file, own.map((each) => (each === typo ? each.text.replace('<- ', '<- typo ') : each.text)).join('\n'));
  return { config: copyOf(config), sites: [typo, premises[premises.length - 11]] };
}

/** Runs a scenario of editor.lua in a new Neovim, and returns its times by their labels. */
async function timesIn(program: string, scenario: string, request: Request): Promise<Record<string, number[]>> {
  type Result = { samples: { label: string; milliseconds: number }[] };
  const { samples } = await inEditor<Result>(program, 'checking/editor.lua', { scenario, ...request });
  const times: Record<string, number[]> = {};
  for (const { label, milliseconds } of samples) (times[label] ??= []).push(milliseconds);
  return times;
}

async function edits(program: string, scenario: string, request: Request): Promise<void> {
  for (const [label, samples] of Object.entries(await timesIn(program, scenario, request)))
    report(label, `median ${median(samples).toFixed(0)} ms, 90% within ${quantile(samples, 0.9).toFixed(0)} ms`);
}

/** Each run starts a new Neovim, host and server. The clock starts as the file is opened. */
async function starts(program: string, config: string, runs: number): Promise<void> {
  await inScratchFolder(async (folder) => {
    const mistyped = copyWithTypo(config, folder);
    let opening: Record<string, number[]>;
    const [shell, first, mark, type] = await alternating(runs, [
      () => timedCheck(config),
      async () => ({ milliseconds: (await timesIn(program, 'first', { config, sites: rootsOf(config, 1) })).first[0] }),
      async () => ({ milliseconds: (opening = await timesIn(program, 'opening', mistyped)).mark[0] }),
      async () => ({ milliseconds: opening.type[0] }),
    ]);
    const beside = ({ milliseconds }: Cost, whole: Cost, name: string): string =>
      `${seconds(milliseconds)}, ${(milliseconds / whole.milliseconds).toFixed(2)} of ${name}`;
    report('the first check', beside(first, shell, 'elf check'));
    report('opening to the diagnostics', beside(mark, first, 'the first check'));
    report('opening to those and :ElfType', beside(type, first, 'the first check'));
  });
}

export const editor = onCorpus('edits and questions in Neovim', async ({ largest: config, runs, editor: program }) => {
  await edits(program, 'premises', { config, sites: premisesOf(config, 5 * runs) });
  await edits(program, 'roots', { config, sites: rootsOf(config, 2 * runs) });
  await starts(program, config, runs);
});

export const memory = onCorpus("the server's size over many edits", async ({ largest }) => {
  const sizes: number[] = [];
  await withServer(async (ask, pid) => {
    await ask('live', { file: largest });
    for (const [index, { file, line }] of premisesOf(largest, EDITS).entries()) {
      const lines = readFileSync(file, 'utf8').split('\n');
      lines[line - 1] = lines[line - 1].replace('<- ', index % 2 === 0 ? `<- typo${index} ` : '<-  ');
      await ask('live', { file: largest, buffers: [{ file, text: lines.join('\n') }] });
      sizes.push(megabytesOf(pid, 'VmRSS'));
    }
  });
  const fifths = [0, 1, 2, 3, 4].map((fifth) => median(sizes.slice((fifth * EDITS) / 5, ((fifth + 1) * EDITS) / 5)));
  report(`memory over ${EDITS} edits`, `${fifths.map((size) => size.toFixed(0)).join(', ')} MB, by fifths`);
});
