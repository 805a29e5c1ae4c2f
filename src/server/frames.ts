// Carries the protocol as msgpack values, back to back, on standard input and output.
import { isQuestion } from './channel.js';
import { Engine, type RequestFailed } from './engine.js';
import { encodeMessage, messageReader, withoutAbsent } from './messages.js';
import type { Method, ServerFrame } from './protocol.js';
import { Questions } from './questions.js';
import { complaintAbout, isReading } from '../features/shapes.js';

function send(frame: ServerFrame, jsonLists = false): void {
  process.stdout.write(encodeMessage(frame, jsonLists));
}

/** An engine, and the last reply that it owes. */
interface Lane {
  readonly engine: Engine;
  replied: Promise<unknown>;
}

export function serveFrames(engine: Engine): void {
  // The second worker starts with the first request that reads only syntax.
  const [checking, reading] = [engine, new Engine()].map((each): Lane => ({
    engine: each,
    replied: Promise.resolve(),
  }));
  const questions = new Questions(engine);
  const interrupt = (): void => [checking, reading].forEach((lane) => lane.engine.interrupt());

  function receive(frame: Partial<Record<'id' | 'method' | 'params' | 'interrupt' | 'jsonLists', unknown>>): void {
    if (frame.interrupt) return interrupt();
    const { id, method, params = {} } = frame;
    if (typeof id !== 'number') return giveUp();
    const lane = isReading(method) ? reading : checking;
    const complaint = complaintAbout(method, params);
    const reply: Promise<ServerFrame> = complaint
      ? Promise.resolve({ id, failure: { reason: 'refused', message: complaint } })
      : (isQuestion(method) ? questions : lane.engine)
          .request(method as Method, params as never, (event) => send({ id, event }))
          .then(
            (result) => ({ id, result }),
            ({ reason, message }: RequestFailed) => ({ id, failure: { reason, message } }),
          );
    const answer = (result: ServerFrame): void => send(result, frame.jsonLists === true);
    if (isQuestion(method)) void reply.then(answer);
    else lane.replied = lane.replied.then(() => reply).then(answer);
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
