// Edits and questions in a loaded development.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { execa } from 'execa';
import msgpack from 'msgpack-lite';
import { messageReader } from '../messages.js';
import { filesOf, inScratchFolder, median, megabytesOf, print, quantile, ROOT } from './measure.js';

const EDITS = 1000;

/** So many premises of proofs, spread evenly over the middle fifth of the development's lines. */
function premisesOf(config, count) {
  const lines = filesOf(config).flatMap((file) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .map((text, index) => ({ file, line: index + 1, text })),
  );
  const middle = lines.slice(0.4 * lines.length, 0.6 * lines.length);
  const premises = middle.filter(({ file, text }) => file.endsWith('.thm') && /^\s*<- [a-z]\S* D/.test(text));
  return Array.from({ length: count }, (_, index) => premises[Math.floor((index * premises.length) / count)]);
}

export async function editor({ largest, runs, editor: program }) {
  await inScratchFolder(async (folder) => {
    writeFileSync(
      join(folder, 'request.json'),
      JSON.stringify({ root: ROOT, config: largest, sites: premisesOf(largest, 5 * runs) }),
    );
    const script = join(ROOT, 'bench/checking/editor.lua');
    await execa(program, ['--clean', '--headless', '-n', '+lua dofile(vim.env.ELF_SCRIPT)'], {
      env: { ELF_BENCH: folder, ELF_SCRIPT: script },
    });
    const { error, times } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
    if (error) throw new Error(error);
    for (const { label, samples } of times) {
      print(label, `median ${median(samples).toFixed(0)} ms, 90% within ${quantile(samples, 0.9).toFixed(0)} ms`);
    }
  });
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
    lines[line - 1] = lines[line - 1].replace('<- ', index % 2 === 0 ? `<- slip${index} ` : '<-  ');
    await check([{ file, text: lines.join('\n') }]);
    sizes.push(megabytesOf(server.pid, 'VmRSS') ?? NaN);
  }
  server.stdin.end();
  await server;
  const fifths = [0, 1, 2, 3, 4].map((fifth) => median(sizes.slice((fifth * EDITS) / 5, ((fifth + 1) * EDITS) / 5)));
  print(`memory over ${EDITS} edits`, `${fifths.map((size) => size.toFixed(0)).join(', ')} MB, by fifths`);
}
