// Some commands read on: a declaration, a query, the answer to `More?`. The main thread holds standard input,
// so the worker asks it for each line and waits, wherever in the engine it is.
import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Lexer } from '../../syntax/lexer.js';
import type { WorkerPort } from '../worker-port.js';

const CHANNEL = 'elf-server input';
const LONGEST_NAP_MS = 20;

/** The main thread's side: standard input as lines, for the command loop and for the worker. */
export class Input {
  private readonly channel = new BroadcastChannel(CHANNEL).unref();
  private upcoming: Promise<IteratorResult<string>> | undefined;
  /** Counts the readers. Only the latest gets the line: an earlier one was interrupted while it waited. */
  private turn = 0;

  constructor(private readonly lines: AsyncIterator<string>) {
    this.channel.onmessage = (message) => {
      const { data: ticket } = message as { data: number };
      void this.next().then((line) => this.channel.postMessage({ ticket, line }));
    };
  }

  /** Undefined at the end of the input. */
  nextCommand(): Promise<string | undefined> {
    // An interrupted command may have asked for a line, and must not get the next command.
    while (receiveMessageOnPort(this.channel as unknown as MessagePort));
    return this.next();
  }

  private next(): Promise<string | undefined> {
    const turn = ++this.turn;
    const upcoming = (this.upcoming ??= this.lines.next());
    return new Promise((resolve, reject) => {
      upcoming.then(({ value }) => {
        if (turn !== this.turn) return;
        this.upcoming = undefined;
        resolve(value);
      }, reject);
    });
  }
}

/** The worker's side. */
export class Console {
  private readonly channel = new BroadcastChannel(CHANNEL).unref();
  private readonly pillow = new Int32Array(new SharedArrayBuffer(4));
  private ticket = 0;

  constructor(readonly port: WorkerPort) {}

  say(...lines: string[]): undefined {
    for (const line of lines) this.port.output(`${line}\n`);
  }

  /** Undefined at the end of the input. An interrupt ends the wait. */
  readLine(prompt = ''): string | undefined {
    this.port.output(prompt);
    this.port.flush();
    this.channel.postMessage(++this.ticket);
    for (let nap = 0.1; ; nap = Math.min(2 * nap, LONGEST_NAP_MS)) {
      const received = receiveMessageOnPort(this.channel as unknown as MessagePort);
      if (received?.message.ticket === this.ticket) return received.message.line;
      this.port.poll();
      Atomics.wait(this.pillow, 0, 0, nap);
    }
  }

  /**
   * The text up to the first period. As in Twelf, the rest of that line is dropped.
   * Undefined if `%.` or the end of the input comes before any token.
   */
  readItem(prompt = '', continuation = ''): string | undefined {
    for (let text = ''; ;) {
      const line = this.readLine(text === '' ? prompt : continuation);
      text += line === undefined ? '' : `${line}\n`;
      if (line?.includes('.') === false) continue;
      const lexer = new Lexer(text, 'twelf');
      const isEmpty = lexer.kind === 'end';
      while (lexer.kind !== '.' && lexer.kind !== 'end') lexer.advance();
      if (lexer.kind === '.') return text.slice(0, lexer.end);
      if (line === undefined || lexer.start < text.length) return isEmpty ? undefined : text.slice(0, lexer.start);
    }
  }
}
