// Times navigation through the built server. Usage: node bench/navigation.js CONFIG
import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import msgpack from 'msgpack-lite';
import { messageReader } from './messages.js';

const RUNS = 7;

const config = resolve(process.argv[2] ?? 'examples/twelf/sources.cfg');
const program = fileURLToPath(new URL('../bin/elf-server', import.meta.url));
const server = spawn(process.execPath, [program, '--frames'], { stdio: ['pipe', 'pipe', 'inherit'] });
const frames = new EventEmitter();
server.stdout.on(
  'data',
  messageReader((frame) => frames.emit('data', frame)),
);

function ask(method, params) {
  server.stdin.write(msgpack.encode({ id: 1, method, params: { config, ...params } }));
  return new Promise((settle, fail) =>
    frames.once('data', ({ result, failure }) => (failure ? fail(new Error(failure.message)) : settle(result))),
  );
}

async function report(label, work, runs = RUNS) {
  const times = [];
  let result;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    result = await work(run);
    times.push(performance.now() - start);
  }
  const median = times.sort((one, other) => one - other)[runs >> 1];
  process.stdout.write(`${median.toFixed(0).padStart(6)} ms  ${label} (${result.length})\n`);
}

const { files } = await ask('project', { file: config });
const texts = files.map(({ file }) => ({ file, text: readFileSync(file, 'utf8') }));
const { file, text } = texts.reduce((longest, each) => (each.text.length > longest.text.length ? each : longest));
const middle = text.split('\n').length >> 1;
const lines = [[middle - 125, middle + 125]];

await report('first answer, with the start of the worker', () => ask('highlights', { file, lines }), 1);
await report(`highlights of 250 lines of ${basename(file)}, after an edit`, (run) =>
  ask('highlights', { file, lines, buffers: [{ file, text: `${text}\n% ${run}` }] }),
);

const symbols = await ask('symbols', { file, everywhere: true });
const counts = new Map(symbols.map(({ name }) => [name, 0]));
for (const word of texts.flatMap((each) => each.text.split(/[\s:.()[\]{}]+/))) {
  if (counts.has(word)) counts.set(word, counts.get(word) + 1);
}
const namesakes = new Map();
for (const { name } of symbols) namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
const byUse = symbols
  .filter(({ name, role }) => role === 'family' && namesakes.get(name) === 1)
  .sort((one, other) => counts.get(one.name) - counts.get(other.name));
for (const [what, symbol] of [
  ['the median family', byUse[byUse.length >> 1]],
  ['the most used family', byUse.at(-1)],
]) {
  const at = { file: symbol.file, range: { start: symbol.start, end: symbol.start } };
  await report(`definition of ${what}`, async () => (await ask('definition', at)).locations);
  await report(`references to ${what}`, async () => (await ask('references', at)).references);
  await report(`renaming ${what}`, async () => (await ask('rename', { ...at, name: `${symbol.name}-renamed` })).edits);
}
server.stdin.end();
