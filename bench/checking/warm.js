// Edits and questions in a loaded development.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import process from 'node:process';
import { execa } from 'execa';
import msgpack from 'msgpack-lite';
import { messageReader } from '../messages.js';
import {
  alternating,
  filesOf,
  inScratchFolder,
  median,
  megabytesOf,
  print,
  quantile,
  ROOT,
  timedCheck,
} from './measure.js';

const EDITS = 1000;

/** Most of the development depends on each of these: three families and a constructor. */
const ROOTS = [
  ['base/nat.elf', 'nat'],
  ['sing/il.elf', 'tp'],
  ['base/nat.elf', 's'],
  ['il/syntax.elf', 'con'],
];

const linesOf = (file) =>
  readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .map((text, index) => ({ file, line: index + 1, text }));
const isPremise = ({ file, text }) => file.endsWith('.thm') && /^\s*<- [a-z]\S* D/.test(text);

/** So many premises of proofs, spread evenly over the middle fifth of the development's lines. */
function premisesOf(config, count) {
  const lines = filesOf(config).flatMap(linesOf);
  const premises = lines.slice(0.4 * lines.length, 0.6 * lines.length).filter(isPremise);
  return Array.from({ length: count }, (_, index) => premises[Math.floor((index * premises.length) / count)]);
}

function rootsOf(config, count) {
  const roots = ROOTS.map(([file, name]) =>
    linesOf(join(dirname(config), file)).find(({ text }) => text.split(/\s*:/)[0] === name),
  );
  return Array.from({ length: count }, (_, index) => roots[index % roots.length]);
}

/**
 * Copies the development, with a typo in the last premise of the last file that lies within the first tenth of its
 * lines. The sites are that premise, and the file's last but ten.
 */
function copyWithTypo(config, folder) {
  const copyOf = (file) => join(folder, relative(dirname(config), file));
  for (const file of [config, ...filesOf(config)]) {
    mkdirSync(dirname(copyOf(file)), { recursive: true });
    writeFileSync(copyOf(file), readFileSync(file));
  }
  const lines = filesOf(copyOf(config)).flatMap(linesOf);
  const { file } = lines[lines.findLastIndex(({ line }, index) => line === 1 && index <= lines.length / 10) - 1];
  const own = linesOf(file);
  const premises = own.filter(isPremise);
  const typo = premises.at(-1);
  writeFileSync(file, own.map((each) => (each === typo ? each.text.replace('<- ', '<- typo ') : each.text)).join('\n'));
  return { config: copyOf(config), sites: [typo, premises.at(-11)] };
}

/** Runs a scenario of editor.lua in a new Neovim, and returns its times by their labels. */
function timesIn(program, scenario, request) {
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'request.json'), JSON.stringify({ root: ROOT, scenario, ...request }));
    await execa(program, ['--clean', '--headless', '-n', '+lua dofile(vim.env.ELF_SCRIPT)'], {
      env: { ELF_BENCH: folder, ELF_SCRIPT: join(ROOT, 'bench/checking/editor.lua') },
    });
    const { error, samples } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
    if (error) throw new Error(error);
    const times = {};
    for (const { label, milliseconds } of samples) (times[label] ??= []).push(milliseconds);
    return times;
  });
}

async function edits(program, scenario, request) {
  for (const [label, samples] of Object.entries(await timesIn(program, scenario, request)))
    print(label, `median ${median(samples).toFixed(0)} ms, 90% within ${quantile(samples, 0.9).toFixed(0)} ms`);
}

/** Each run starts a new Neovim, host and server. The clock starts as the file is opened. */
async function starts(program, config, runs) {
  await inScratchFolder(async (folder) => {
    const mistyped = copyWithTypo(config, folder);
    let opening;
    const [shell, first, mark, type] = await alternating(runs, [
      () => timedCheck(config),
      async () => ({ milliseconds: (await timesIn(program, 'first', { config, sites: rootsOf(config, 1) })).first[0] }),
      async () => ({ milliseconds: (opening = await timesIn(program, 'opening', mistyped)).mark[0] }),
      () => ({ milliseconds: opening.type[0] }),
    ]);
    const beside = ({ milliseconds }, whole, name) =>
      `${(milliseconds / 1000).toFixed(2)} s, ${(milliseconds / whole.milliseconds).toFixed(2)} of ${name}`;
    print('the first check', beside(first, shell, 'elf check'));
    print('opening to the diagnostics', beside(mark, first, 'the first check'));
    print('opening to those and :ElfType', beside(type, first, 'the first check'));
  });
}

export async function editor({ largest: config, runs, editor: program }) {
  await edits(program, 'premises', { config, sites: premisesOf(config, 5 * runs) });
  await edits(program, 'roots', { config, sites: rootsOf(config, 2 * runs) });
  await starts(program, config, runs);
}

export async function memory({ largest }) {
  const server = execa(process.execPath, [join(ROOT, 'bin/elf-server'), '--frames'], { buffer: false });
  let settle;
  server.stdout.on(
    'data',
    messageReader((frame) => frame.event || settle(frame)),
  );
  const check = async (buffers) => {
    server.stdin.write(msgpack.encode({ id: 1, method: 'live', params: { file: largest, buffers } }));
    const { failure } = await new Promise((resolve) => (settle = resolve));
    if (failure) throw new Error(failure.message);
  };
  await check([]);
  const sizes = [];
  for (const [index, { file, line }] of premisesOf(largest, EDITS).entries()) {
    const lines = readFileSync(file, 'utf8').split('\n');
    lines[line - 1] = lines[line - 1].replace('<- ', index % 2 === 0 ? `<- typo${index} ` : '<-  ');
    await check([{ file, text: lines.join('\n') }]);
    sizes.push(megabytesOf(server.pid, 'VmRSS') ?? NaN);
  }
  server.stdin.end();
  await server;
  const fifths = [0, 1, 2, 3, 4].map((fifth) => median(sizes.slice((fifth * EDITS) / 5, ((fifth + 1) * EDITS) / 5)));
  print(`memory over ${EDITS} edits`, `${fifths.map((size) => size.toFixed(0)).join(', ')} MB, by fifths`);
}
