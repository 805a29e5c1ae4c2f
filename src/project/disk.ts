import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Unreadable } from './refusal.js';

const MEGABYTE = 1024 * 1024;
/** A longer text would not fit in one of V8's strings. */
const MAX_FILE_MEGABYTES = 500;

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  EISDIR: 'it is a directory',
  ENOENT: 'its directory does not exist',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The stamp differs after any write, unless two fall within one tick of the file system's clock. */
export function stampOf({ dev, ino, size, mtimeMs, ctimeMs }: fs.Stats): string {
  return `${dev} ${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

/** Returns what a file is known by, whichever links lead to it. It need not exist yet. */
export function identityOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const folder = dirname(file);
    return folder === file ? file : join(identityOf(folder), basename(file));
  }
}

/** The list is empty if the folder cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

function access<T>(file: string, use: () => T): T {
  let reason: string;
  try {
    const stats = fs.statSync(file);
    // Reading a pipe or a device could block, or never end.
    if (!stats.isFile()) reason = stats.isDirectory() ? 'is a directory' : 'is not a regular file';
    else if (stats.size > MAX_FILE_MEGABYTES * MEGABYTE) reason = `is over the limit of ${MAX_FILE_MEGABYTES} MB`;
    else return use();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    reason = code === 'ENOENT' || code === 'ENOTDIR' ? 'does not exist' : `cannot be read: ${causeOf(error)}`;
  }
  throw new Unreadable(file, reason);
}

export function requireReadable(file: string): void {
  access(file, () => fs.accessSync(file, fs.constants.R_OK));
}

export function readBytes(file: string): Buffer {
  return access(file, () => fs.readFileSync(file));
}

/** Returns undefined if no regular file has the name. */
export function readBytesIfAny(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? readBytes(file) : undefined;
}
