// Carries the protocol as msgpack values, back to back, on standard input and output.
import { firstInvalidField } from '../features/shapes.js';
import { Engine, type RequestFailed } from './engine.js';
import { REQUESTS } from './features.js';
import { encodeMessage, messageReader, withoutAbsent } from './messages.js';
import type { Method, ServerFrame } from './protocol.js';
import { Questions } from './questions.js';

function send(frame: ServerFrame, jsonLists = false): void {
  process.stdout.write(encodeMessage(frame, jsonLists));
}

function isMethod(method: unknown): method is Method {
  return typeof method === 'string' && Object.hasOwn(REQUESTS, method);
}

function complaintAbout(method: unknown, params: unknown): string | undefined {
  if (!isMethod(method)) return `Unknown method ${String(method)}`;
  const field = firstInvalidField(REQUESTS[method].shape, params);
  return field && `The request ${method} lacks a valid "${field}"`;
}

/** An engine's replies go out in the order of its requests. */
interface Queue {
  readonly engine: Engine;
  lastReply: Promise<unknown>;
}

export function serveFrames(engine: Engine): void {
  // The second worker starts with the first request that reads only syntax.
  const [checking, syntax] = [engine, new Engine()].map((each): Queue => ({
    engine: each,
    lastReply: Promise.resolve(),
  }));
  const questions = new Questions(engine);
  const interrupt = (): void => [checking, syntax].forEach((queue) => queue.engine.interrupt());

  function receive(frame: Partial<Record<'id' | 'method' | 'params' | 'interrupt' | 'jsonLists', unknown>>): void {
    if (frame.interrupt) return interrupt();
    const { id, method, params = {} } = frame;
    if (typeof id !== 'number') return giveUp();
    const scheduling = isMethod(method) ? REQUESTS[method].scheduling : 'in-order';
    const queue = scheduling === 'syntax' ? syntax : checking;
    const complaint = complaintAbout(method, params);
    const reply: Promise<ServerFrame> = complaint
      ? Promise.resolve({ id, failure: { reason: 'refused', message: complaint } })
      : (scheduling === 'question' ? questions : queue.engine)
          .request(method as Method, params as never, (event) => send({ id, event }))
          .then(
            (result) => ({ id, result }),
            ({ reason, message }: RequestFailed) => ({ id, failure: { reason, message } }),
          );
    const answer = (result: ServerFrame): void => send(result, frame.jsonLists === true);
    if (scheduling === 'question') void reply.then(answer);
    else queue.lastReply = queue.lastReply.then(() => reply).then(answer);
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
