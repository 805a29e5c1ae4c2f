// Carries twelf-server's line protocol: a command a line, and each reply closed by OK or ABORT.
import { createInterface } from 'node:readline';
import type { Engine, RequestFailed } from './engine.js';
import { Input } from './lines/input.js';
import { BANNER } from './version.js';

const CLOSING = { ok: '%% OK %%\n', abort: '%% ABORT %%\n' };
/** A comment can hold these words, and a directive is printed with its comments. */
const LIKE_A_CLOSING = /(?<=%% (?:OK|ABORT) %%)\n/g;
const ORPHAN_CHECK_MS = 500;

function explain({ reason, message, lost }: RequestFailed): string {
  const loss = lost ? 'The signature is now empty, and the parameters are at their defaults.\n' : '';
  // Twelf closes an interrupted command with OK, and its clients wait for that.
  if (reason === 'interrupted') return `interrupt\nNothing of this command counts as checked.\n${loss}${CLOSING.ok}`;
  return `Server error: ${message}\n${loss}${CLOSING.abort}`;
}

/** The end of the input does not cut a script short: the commands read so far are run first. */
export async function serveLines(engine: Engine): Promise<void> {
  let isMidLine = false;
  const print = (text: string): void => {
    process.stdout.write(text.replace(LIKE_A_CLOSING, ' \n'));
    isMidLine = !text.endsWith('\n');
  };
  const write = (ending: string): void => {
    process.stdout.write(isMidLine ? `\n${ending}` : ending);
    isMidLine = false;
  };
  process.on('SIGINT', () => (engine.busy ? engine.interrupt() : write(`interrupt\n${CLOSING.ok}`)));
  // A search may never end, and must not outlive the program that asked for it.
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.stdin.readableEnded && process.exit(1), ORPHAN_CHECK_MS).unref();

  write(`${BANNER}\n${CLOSING.ok}`);
  const input = new Input(createInterface({ input: process.stdin, crlfDelay: Infinity })[Symbol.asyncIterator]());
  for (let text; (text = await input.nextCommand()) !== undefined;) {
    if (text.trim() === '') continue;
    try {
      const { status } = await engine.request(
        'line',
        { text },
        (event) => event.type === 'output' && print(event.text),
      );
      if (status === 'quit') break;
      write(CLOSING[status]);
    } catch (failure) {
      write(explain(failure as RequestFailed));
    }
  }
  process.stdin.destroy();
}
