import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { execa, type Options } from 'execa';
import msgpack from 'msgpack-lite';
import { onTestFinished, vi } from 'vitest';
import { messageReader } from '../../src/server/messages.js';

export const ELF = resolve('bin/elf');
export const ELF_SERVER = resolve('bin/elf-server');

export const eventually = <T>(condition: () => T) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

export async function elf(cwd: string, args: string[], options: Options = {}) {
  const env = { FORCE_COLOR: undefined, ...options.env };
  const { stdout, stderr, exitCode } = await execa(ELF, args, { cwd, reject: false, ...options, env });
  return { stdout: String(stdout), stderr: String(stderr), status: exitCode };
}

/** The first line of each error. */
export function errorsIn(output: string) {
  return output.split('\n').filter((line) => line.includes(' Error: '));
}

/** A program that runs until the test ends. */
export function running(program: string, args: string[], { cwd = process.cwd(), env = {} } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const exited = once(child, 'close');
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, exited };
}

/** The same, for one that speaks text. `until` gives what it has said, up to a match. */
export function talking(program: string, args: string[], options = {}) {
  const { child, exited } = running(program, args, options);
  let unread = '';
  child.stdout.setEncoding('utf8').on('data', (chunk) => (unread += chunk));
  async function until(pattern: RegExp) {
    const match = await eventually(() => pattern.exec(unread));
    const said = unread.slice(0, match.index + match[0].length);
    unread = unread.slice(said.length);
    return said;
  }
  return { child, exited, until, type: (line: string) => child.stdin.write(`${line}\n`) };
}

export async function lineServer(cwd: string, env = {}) {
  const server = talking(ELF_SERVER, [], { cwd, env });
  async function reply() {
    const [, text, verdict] = /^([^]*)%% (\w+) %%\n$/.exec(await server.until(/%% (OK|ABORT) %%\n/)) ?? [];
    return { ok: verdict === 'OK', text };
  }
  await reply();
  return { ...server, reply, send: (line: string) => (server.type(line), reply()) };
}

function frameClient(child: ChildProcessWithoutNullStreams) {
  const waiting = new Map();
  let lastId = 0;
  const read = messageReader(({ id, event, ...outcome }) => {
    const { events, settle } = waiting.get(id);
    if (event) return events.push(event);
    waiting.delete(id);
    settle({ ...outcome, events });
  });
  child.stdout.on('data', read);
  const send = (frame: unknown) => child.stdin.write(msgpack.encode(frame));

  /** `events` fills while `done` is pending. */
  function start(method: string, params: object = {}) {
    const id = ++lastId;
    const events = [];
    const done = new Promise((settle) => waiting.set(id, { events, settle }));
    send({ id, method, params });
    return { events, done };
  }
  const request = (method: string, params?: object) => start(method, params).done;
  async function ask(method: string, params?: object) {
    const { result, failure } = await request(method, params);
    if (failure) throw new Error(`${failure.reason}: ${failure.message}`);
    return result;
  }
  return { child, send, start, request, ask, isBusy: () => waiting.size > 0 };
}

/** A server of the test's own, for a test about the process, its limits or what it remembers. */
export function frameServer(env = {}) {
  const { child, exited } = running(ELF_SERVER, ['--frames'], { env });
  return { ...frameClient(child), exited };
}

let shared: ReturnType<typeof frameClient> | undefined;

/**
 * A server that stays for later tests, since starting one takes longer than most tests do. Each request carries all
 * that it depends on. The server ends with this process, when its input closes.
 */
export function sharedServer() {
  const server = (shared ??= frameClient(spawn(ELF_SERVER, ['--frames'])));
  onTestFinished(({ task }) => {
    // One test's failure must not spread to the next.
    if (task.result?.state !== 'fail' && !server.isBusy()) return;
    server.child.kill('SIGKILL');
    shared = undefined;
  });
  return { request: server.request, ask: server.ask };
}
