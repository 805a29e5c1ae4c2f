// Writes a book's files. Each ends in a stamp of its name and text, so a later run can tell what is still its own.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readdirSync, unlinkSync, type Stats } from 'node:fs';
import { extname, join } from 'node:path';
import { causeOf, readBytes, requireReadable, statOf } from '../../../project/disk.js';
import { Refusal, Unreadable } from '../../../project/refusal.js';
import { type Rewrite, writeFiles } from '../../../project/write.js';
import { unlessThrown } from '../../../syntax/diagnostic.js';

/** For each format, the extensions of its files, and how each spells a comment. */
const COMMENTS: Record<'html' | 'latex', Record<string, [string, string] | undefined>> = {
  html: { '.html': ['<!-- ', ' -->'], '.css': ['/* ', ' */'], '.js': ['// ', ''] },
  latex: { '.tex': ['% ', ''] },
};

function stampOf(name: string, text: string, [open, close]: [string, string]): string {
  const hash = createHash('sha1').update(`${name}\n`).update(text).digest('hex').slice(0, 16);
  return `${open}Written by elf doc, which replaces this file unless it has been edited. ${hash}${close}\n`;
}

function entryOf(folder: string, name: string): Stats | undefined {
  return orRefuse(`the folder ${folder} cannot be read`, () =>
    lstatSync(join(folder, name), { throwIfNoEntry: false }),
  );
}

/** Returns the file, if an earlier run wrote it and nobody has changed it. Git may have changed its line ends. */
function ownFile(folder: string, name: string, comment: [string, string]): { bytes: Buffer; text: string } | undefined {
  const file = join(folder, name);
  const bytes = unlessThrown([Unreadable], () => (entryOf(folder, name)?.isFile() ? readBytes(file) : undefined));
  if (bytes === undefined) return undefined;
  const whole = bytes.toString().replaceAll('\r\n', '\n');
  const end = whole.lastIndexOf('\n', whole.length - 2) + 1;
  const text = whole.slice(0, end);
  return whole.slice(end) === stampOf(name, text, comment) ? { bytes, text } : undefined;
}

/** Turns a failure of the file system into a refusal that starts with `failure`. */
function orRefuse<T>(failure: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new Refusal(`${failure}: ${causeOf(error)}`);
  }
}

/** Makes the folder if it is missing, and lists what it holds. */
function openFolder(folder: string): string[] {
  if (statOf(folder)?.isDirectory() === false) throw new Refusal(`${folder} is not a folder`);
  orRefuse(`the folder ${folder} cannot be made`, () => mkdirSync(folder, { recursive: true }));
  return orRefuse(`the folder ${folder} cannot be read`, () => readdirSync(folder));
}

/** Each text ends in a line feed. Nothing is written if that would replace a file of the user's. */
export function writeFolder(folder: string, files: ReadonlyMap<string, string>, format: 'html' | 'latex'): void {
  const present = openFolder(folder);
  const commentIn = (name: string): [string, string] => COMMENTS[format][extname(name)] as [string, string];
  const rewrites = [...files].flatMap(([name, text]): Rewrite[] => {
    const file = join(folder, name);
    const old = ownFile(folder, name, commentIn(name));
    if (old?.text === text) return [];
    if (old || !entryOf(folder, name))
      return [{ file, old: old?.bytes, next: Buffer.from(text + stampOf(name, text, commentIn(name))) }];
    if (statOf(file)?.isFile()) requireReadable(file);
    throw new Refusal(`${file} was edited, or not written by elf doc. Move it away, or choose another --out`);
  });
  writeFiles(rewrites, { durable: false });
  for (const name of present) {
    const isStale = !files.has(name) && commentIn(name) && ownFile(folder, name, commentIn(name)) !== undefined;
    if (isStale) orRefuse(`the old page ${join(folder, name)} cannot be removed`, () => unlinkSync(join(folder, name)));
  }
}
