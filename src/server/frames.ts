// Carries the protocol as msgpack values, back to back, on standard input and output.
import { firstInvalidField } from '../features/shapes.js';
import type { Engine, RequestFailed } from './engine.js';
import { REQUESTS } from './features.js';
import { FOLLOW } from './live/request.js';
import { encodeMessage, messageReader, withoutAbsent } from './messages.js';
import type { Method, ServerFrame } from './protocol.js';
import { Workers } from './workers.js';

const OFFERED = { ...REQUESTS, follow: { scheduling: 'background', shape: FOLLOW } };

function send(frame: ServerFrame, jsonLists = false): void {
  process.stdout.write(encodeMessage(frame, jsonLists));
}

function isMethod(method: unknown): method is Method {
  return typeof method === 'string' && Object.hasOwn(OFFERED, method);
}

function complaintAbout(method: unknown, params: unknown): string | undefined {
  if (!isMethod(method)) return `Unknown method ${String(method)}`;
  const field = firstInvalidField(OFFERED[method].shape, params);
  return field && `The request ${method} lacks a valid "${field}"`;
}

export function serveFrames(engine: Engine): void {
  const workers = new Workers(engine);
  const interrupt = (): void => workers.interrupt();
  const open = new Map<unknown, AbortController>();
  /** The replies of one engine go out in the order of its requests. */
  const lastReply: Record<'main' | 'syntax', Promise<unknown>> = { main: Promise.resolve(), syntax: Promise.resolve() };

  function receive(
    frame: Partial<Record<'id' | 'method' | 'params' | 'interrupt' | 'cancel' | 'jsonLists', unknown>>,
  ): void {
    if (frame.interrupt) return interrupt();
    if (frame.cancel) return open.get(frame.cancel)?.abort();
    const { id, method, params = {} } = frame;
    if (typeof id !== 'number') return giveUp();
    const scheduling = isMethod(method) ? OFFERED[method].scheduling : 'in-order';
    const queue = scheduling === 'syntax' ? 'syntax' : 'main';
    const complaint = complaintAbout(method, params);
    const cancellation = new AbortController();
    open.set(id, cancellation);
    const reply: Promise<ServerFrame> = complaint
      ? Promise.resolve({ id, failure: { reason: 'refused', message: complaint } })
      : workers
          .request(method as Method, params as never, (event) => send({ id, event }), cancellation.signal)
          .then(
            (result) => ({ id, result }),
            ({ reason, message }: RequestFailed) => ({ id, failure: { reason, message } }),
          );
    const answer = (result: ServerFrame): void => {
      open.delete(id);
      send(result, frame.jsonLists === true);
    };
    if (['question', 'background', 'patient'].includes(scheduling)) void reply.then(answer);
    else lastReply[queue] = lastReply[queue].then(() => reply).then(answer);
  }

  const read = messageReader((frame) => receive(Object(withoutAbsent(frame))));
  process.stdin.on('data', (chunk) => {
    try {
      read(chunk);
    } catch {
      giveUp();
    }
  });
  // The client is gone, so nothing that is running matters any more.
  process.stdin.on('close', () => process.exit(0)).on('end', () => process.exit(0));
  // Ctrl-C in a terminal reaches every process of the group, and is meant for the editor.
  process.on('SIGINT', interrupt);
}

function giveUp(): never {
  process.stderr.write('elf-server: the input is not a request frame. Without --frames, commands are lines of text.\n');
  return process.exit(2);
}
