import { accessSync, constants, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { test } from 'vitest';
import { folderWith, NAT, PLUS } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

function isProgram(path: string) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Finds the first of the programs on the PATH. */
export function programOf(names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(isProgram);
}

/** Returns a `test` that is skipped, with a word, if its tool is missing. With ELF_TEST_NO_SKIP that is a failure. */
export function testNeeding(tool: string, isInstalled: boolean) {
  if (!isInstalled && process.env.ELF_TEST_NO_SKIP) throw new Error(`${tool} is not installed`);
  if (!isInstalled) process.stderr.write(`Skipped the tests of elf doc that need ${tool}, which is not installed.\n`);
  return test.skipIf(!isInstalled);
}

/** Publishes the folder's sources.cfg into its folder `out`. */
export async function publish(path: (name: string) => string, format = 'html', settings = {}) {
  const targets = [{ file: path('sources.cfg'), upToFile: false, settings }];
  const result = await sharedServer().ask('publish', { targets, out: path('out'), format });
  return { ...result, path, read: (name: string) => readFileSync(join(path('out'), name), 'utf8') };
}

/** Publishes the files, in their order. */
export const published = (files: Record<string, string>, format = 'html', settings = {}) =>
  publish(folderWith({ 'sources.cfg': Object.keys(files).join('\n'), ...files }), format, settings);

export const textOf = (html: string) =>
  html
    .replace(/<[^>]*>/g, '')
    .replace(/&(lt|gt|quot|amp);/g, (_, name) => ({ lt: '<', gt: '>', quot: '"', amp: '&' })[name]);

export const LAMBDA = `tp : type.
o : tp.
=> : tp -> tp -> tp.  %infix right 10 =>.
exp : type.
fn : tp -> (exp -> exp) -> exp.
@ : exp -> exp -> exp.  %infix left 10 @.
of : exp -> tp -> type.
of/fn : of (fn T1 E) (T1 => T2) <- ({x:exp} of x T1 -> of (E x) T2).
of/app : of (E1 @ E2) T2 <- of E1 (T1 => T2) <- of E2 T1.
`;

export const ARITHMETIC = `${NAT}${PLUS}`;

/** A lemma, a theorem that calls it, and the directives of each. */
export const ZERO = `zero : {N} plus N z N -> type.
%mode zero +N -D.
zero/z : zero z plus/z.
zero/s : zero (s N) (plus/s D) <- zero N D.
%worlds () (zero _ _).
%total N (zero N _).
`;

export const ONE = `one : {N} plus (s N) z (s N) -> type.
%mode one +N -D.
one/ : one N (plus/s D) <- zero N D.
%worlds () (one _ _).
%total {} (one _ _).
`;

export const ODD_NAMES = [
  '<script>',
  '</script>',
  '&amp;',
  '\\end',
  '\\',
  '$',
  'a_b',
  '#1',
  '≤',
  '^^M',
  '~',
  "'",
  '!--',
  '漢',
];
export const ODD_COMMENT = '<script>document.title = 1</script> & \\bye $x_1$ 100% #1 ≤ {a} a_b_c ^^M <!--';

/** Names and comments that mean something to HTML or to TeX, in each place where a name can stand. */
export const ODD = `% ${ODD_COMMENT}

t& : type.
${ODD_NAMES.map((name) => `${name} : t&.`).join('\n')}
<&> : t& -> t& -> t&.  %infix left 1 <&>.  % ${ODD_COMMENT}
ok$_# : t& -> type.
${ODD_NAMES.map((name) => `r${name} : ok$_# ${name}.`).join('\n')}
both\\ : ok$_# (X_$ <&> Y#) <- ok$_# X_$ <- ({<b>:t&} ok$_# <b> -> ok$_# Y#).
%solve d#^ : ok$_# (<script> <&> ≤).
%query 1 * ok$_# (\\ <&> $).
`;
