// Unified diffs that `patch -p0` applies.
import { dirname, relative, sep } from 'node:path';
import { createPatch, OMIT_HEADERS } from 'diff';
import { decode, isUtf16 } from '../project/decode.js';
import { identityOf } from '../project/disk.js';
import type { Rewrite } from '../project/write.js';
import { shortName, visible } from './reporter.js';

/** `patch` ends a bare name at its first blank, and reads a quoted one as a string of C. */
function labelOf(name: string): string {
  if (!/[ "\\\p{Cc}]/u.test(name)) return name;
  const octal = (control: string): string =>
    [...Buffer.from(control)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `"${name.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, octal)}"`;
}

/** The hunks have the file's own bytes and line ends. Those of UTF-16 are only for reading. */
function diffOf({ old = Buffer.alloc(0), next }: Rewrite, name: string): Buffer {
  const [before, after] = [old, next].map((bytes) =>
    (isUtf16(next) ? Buffer.from(decode(bytes)) : bytes).toString('latin1'),
  );
  const hunks = createPatch('', before, after, undefined, undefined, { context: 3, headerOptions: OMIT_HEADERS });
  return Buffer.concat([Buffer.from(`--- ${labelOf(name)}\n+++ ${labelOf(name)}\n`), Buffer.from(hunks, 'latin1')]);
}

/**
 * Returns one diff of all the files, and what the user must know to apply it. `patch` follows no symbolic link and
 * never leaves its folder, so the names are real paths, from the nearest folder that holds them all.
 */
export function unifiedDiff(rewrites: readonly Rewrite[]): { diff: Buffer; notes: string[] } {
  const paths = rewrites.map(({ file }) => identityOf(file));
  const here = identityOf(process.cwd());
  let folder = here;
  while (paths.some((path) => relative(folder, path).startsWith(`..${sep}`))) folder = dirname(folder);
  const notes = rewrites
    .filter(({ next }) => isUtf16(next))
    .map(({ file }) => `patch cannot apply the diff of ${shortName(file)}, which is in UTF-16: use --write`);
  if (folder !== here) {
    notes.push(`A file lies outside this folder, so apply the diff with: patch -p0 -d ${relative(here, folder)}`);
  }
  const diffs = rewrites.map((rewrite, index) => diffOf(rewrite, relative(folder, paths[index])));
  return { diff: Buffer.concat(diffs), notes: notes.map(visible) };
}
