// The one place where a user's file is written.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { causeOf, identityOf } from './disk.js';
import { Refusal } from './refusal.js';

export interface Rewrite {
  readonly file: string;
  /** The bytes that `next` was computed from, or undefined if there was no file. */
  readonly old: Buffer | undefined;
  readonly next: Buffer;
}

const CHANGED = 'it has changed meanwhile';
const ANY_WRITE_PERMISSION = 0o222;

function withFile<T>(file: string, flags: string, use: (descriptor: number) => T, mode?: number): T {
  const descriptor = fs.openSync(file, flags, mode);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Opens the file for writing, if it holds `bytes` and is not read-only. */
function withUnchanged<T>(file: string, bytes: Buffer, use: (descriptor: number, stats: fs.Stats) => T): T {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size !== bytes.length) throw new Error(CHANGED);
  // The system would let root write all the same.
  if ((stats.mode & ANY_WRITE_PERMISSION) === 0) throw new Error('it is read-only');
  return withFile(file, 'r+', (descriptor) => {
    if (!fs.readFileSync(descriptor).equals(bytes)) throw new Error(CHANGED);
    return use(descriptor, stats);
  });
}

function requireAbsent(file: string): void {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stats) throw new Error(stats.isFile() ? CHANGED : 'something that is not a file has its name');
}

function writeRange(descriptor: number, bytes: Buffer, from: number, to: number): void {
  for (let at = from; at < to;) at += fs.writeSync(descriptor, bytes, at, to - at, at);
}

/** Makes a copy that only its owner can read: beside the file, or among the temporary files if that folder is closed. */
function backUp(file: string, bytes: Buffer): string {
  const real = identityOf(file);
  const name = `${basename(real).slice(0, 50)}.${Math.random().toString(36).slice(2, 8)}.before-elf`;
  const copyTo = (folder: string): string => {
    const copy = join(folder, name);
    try {
      fs.writeFileSync(copy, bytes, { flag: 'wx', mode: 0o600, flush: true });
      return copy;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST' && fs.existsSync(copy)) fs.rmSync(copy);
      throw error;
    }
  };
  try {
    fs.accessSync(dirname(real), fs.constants.W_OK);
  } catch {
    return copyTo(tmpdir());
  }
  return copyTo(dirname(real));
}

/** A rewrite that is under way, and can be taken back until `finish`. */
class Transaction {
  backup: string | undefined;
  private progress: 'untouched' | 'grown' | 'overwritten' = 'untouched';

  constructor(
    readonly rewrite: Rewrite,
    private readonly isDurable: boolean,
  ) {}

  write(): void {
    const { file, old, next } = this.rewrite;
    const store = (descriptor: number): void => {
      const shared = Math.min(old?.length ?? 0, next.length);
      // The file grows first, so that a full disk shows before any old byte is overwritten.
      this.progress = 'grown';
      writeRange(descriptor, next, shared, next.length);
      this.progress = 'overwritten';
      writeRange(descriptor, next, 0, shared);
      fs.ftruncateSync(descriptor, next.length);
      if (this.isDurable) fs.fsyncSync(descriptor);
    };
    if (!old) return withFile(file, 'wx', store);
    if (this.isDurable) this.backup = backUp(file, old);
    withUnchanged(file, old, store);
  }

  undo(): void {
    const { file, old } = this.rewrite;
    if (this.progress === 'untouched') return;
    if (!old) return fs.rmSync(file);
    withFile(file, 'r+', (descriptor) => {
      fs.ftruncateSync(descriptor, old.length);
      if (this.progress === 'overwritten') writeRange(descriptor, old, 0, old.length);
      if (this.isDurable) fs.fsyncSync(descriptor);
    });
  }

  finish(): void {
    if (this.backup !== undefined) fs.rmSync(this.backup, { force: true });
  }
}

/** Returns what the user must be told of the files that could not be put back. */
function undoAll(transactions: readonly Transaction[]): string {
  const notes = transactions.toReversed().map((transaction) => {
    try {
      transaction.undo();
      transaction.finish();
      return '';
    } catch {
      const { rewrite, backup } = transaction;
      return `. ${rewrite.file} could not be put back${backup ? `: its old text is in ${backup}` : ''}`;
    }
  });
  return notes.join('');
}

/** Checks that each can be written, and leaves out those that another name of the same file repeats. */
function vetted(rewrites: readonly Rewrite[]): Rewrite[] {
  const firsts = new Map<string, Rewrite>();
  for (const rewrite of rewrites) {
    const { file, old, next } = rewrite;
    try {
      if (!old) requireAbsent(file);
      const key = old ? withUnchanged(file, old, (_, { dev, ino }) => `${dev} ${ino}`) : file;
      const first = firsts.get(key) ?? rewrite;
      if (!first.next.equals(next)) throw new Error(`it is the same file as ${first.file}, which gets another text`);
      firsts.set(key, first);
    } catch (error) {
      throw refusalOf(file, error, rewrites.length > 1 ? '. No file was changed' : '');
    }
  }
  return [...firsts.values()];
}

function refusalOf(file: string, error: unknown, outcome: string): Refusal {
  return new Refusal(`${file} cannot be written: ${causeOf(error)}${outcome}`);
}

/**
 * Writes every file or none, and only files that still hold their `old` bytes. Throws a `Refusal` otherwise.
 *
 * Each is written in place, because a new file put in its stead would lose its owner, hard links and extended
 * attributes. Meanwhile a private copy guards against a crash. A file that can be made again, and so is not `durable`,
 * gets no copy and no wait for the disk.
 */
export function writeFiles(rewrites: readonly Rewrite[], { durable = true } = {}): void {
  const begun: Transaction[] = [];
  for (const rewrite of vetted(rewrites.filter(({ old, next }) => !old?.equals(next)))) {
    const transaction = new Transaction(rewrite, durable);
    begun.push(transaction);
    try {
      transaction.write();
    } catch (error) {
      throw refusalOf(rewrite.file, error, undoAll(begun) || (rewrites.length > 1 ? '. No file was changed' : ''));
    }
  }
  for (const transaction of begun) transaction.finish();
}
