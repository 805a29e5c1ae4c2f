// The editor and the server, as the benchmarks drive them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { encodeMessage, messageReader } from '../src/server/messages.js';
import type { Method, Methods, ServerFrame } from '../src/server/protocol.js';
import { inScratchFolder, ROOT } from './measure.js';

/** For `parseArgs`. */
export const EDITOR = { type: 'string', default: 'nvim' } as const;
const LUA = ['--clean', '--headless', '-n', '+lua dofile(vim.env.ELF_BENCH_SCRIPT)'];

/** Runs a script of bench/ in a new editor. The script reads request.json in `$ELF_BENCH`, and writes result.json. */
export function inEditor<Result>(program: string, script: string, request: object, args = LUA): Promise<Result> {
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'request.json'), JSON.stringify({ root: ROOT, ...request }));
    const env = { ELF_BENCH: folder, ELF_BENCH_SCRIPT: join(ROOT, 'bench', script) };
    await execa(program, args, { env, stdout: 'ignore' });
    const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
    if (result.error) throw new Error(result.error);
    return result;
  });
}

/** Asks one thing at a time. */
type Ask = <M extends Method>(method: M, params: Methods[M]['params']) => Promise<Methods[M]['result']>;

export async function withServer(work: (ask: Ask, pid: number | undefined) => Promise<void>): Promise<void> {
  const args = [join(ROOT, 'bin/elf-server'), '--frames'];
  const server = execa(process.execPath, args, { buffer: false, stderr: 'inherit' });
  let receive: (frame: ServerFrame) => void;
  server.stdout.on(
    'data',
    messageReader((frame) => receive(frame as ServerFrame)),
  );
  const ask: Ask = (method, params) =>
    new Promise((resolve, reject) => {
      receive = (frame) => {
        if ('failure' in frame) reject(new Error(frame.failure.message));
        if ('result' in frame) resolve(frame.result);
      };
      server.stdin.write(encodeMessage({ id: 1, method, params }));
    });
  try {
    await work(ask, server.pid);
  } finally {
    server.stdin.end();
    await server;
  }
}
