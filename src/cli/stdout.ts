// Output that is lost must not pass for success.
import { fstatSync, writeFileSync } from 'node:fs';
import { causeOf } from '../project/disk.js';
import { STATUS } from './command.js';

function fail(error: NodeJS.ErrnoException): never {
  // A reader such as `head` may stop early. The work is then unfinished, so the status must not be 0.
  if (error.code === 'EPIPE') process.exit(STATUS.brokenPipe);
  process.stderr.write(`elf: the output cannot be written: ${causeOf(error)}\n`);
  process.exit(STATUS.usage);
}

export function watchStdout(): void {
  const { stdout } = process;
  stdout.on('error', fail);
  if (!fstatSync(stdout.fd).isFile()) return;
  // Node's stream for a file takes a short write for a whole one, which hides a disk that fills up during the last.
  stdout._write = (chunk: Buffer, _encoding, done) => {
    try {
      writeFileSync(stdout.fd, chunk);
    } catch (error) {
      fail(error as NodeJS.ErrnoException);
    }
    done();
  };
}
