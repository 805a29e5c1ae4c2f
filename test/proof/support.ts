import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

export const NUMBERS = `nat : type. %name nat N.
z : nat.
s : nat -> nat.
plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
`;

export const LANGUAGE = `tp : type. %name tp T.
bool : tp.
=> : tp -> tp -> tp. %infix right 5 =>.
tm : type. %name tm E x.
yes : tm.
no : tm.
if : tm -> tm -> tm -> tm.
fn : tp -> (tm -> tm) -> tm.
ap : tm -> tm -> tm.
of : tm -> tp -> type. %name of P u.
of/yes : of yes bool.
of/no : of no bool.
of/if : of C bool -> of A T -> of B T -> of (if C A B) T.
of/fn : ({x} of x A -> of (E x) B) -> of (fn A E) (A => B).
of/ap : of F (A => B) -> of E A -> of (ap F E) B.
step : tm -> tm -> type. %name step S.
step/yes : step (if yes A B) A.
step/no : step (if no A B) B.
step/if : step C C' -> step (if C A B) (if C' A B).
step/beta : step (ap (fn A F) E) (F E).
step/ap : step F F' -> step (ap F E) (ap F' E).
`;

function offsetAt(text, { line, column }) {
  const lines = text.split('\n');
  const before = Buffer.from(lines[line - 1]).subarray(0, column - 1);
  return [...lines.slice(0, line - 1), before.toString()].join('\n').length;
}

export function applied(text, edits) {
  return edits.reduceRight(
    (result, edit) => result.slice(0, offsetAt(text, edit.start)) + edit.text + result.slice(offsetAt(text, edit.end)),
    text,
  );
}

/** Works on the unsaved text of `a.elf`, which begins with the prelude. */
export function prover(prelude, files = {}) {
  const path = folderWith({ 'a.elf': '', ...files });
  const file = path('a.elf');
  const server = sharedServer();

  /** `text` is what follows the prelude after the first choice, and `marked` the same with `$0` for the cursor. */
  async function help(method, fixture, more = {}) {
    const { text, range } = marked(prelude + fixture);
    const { result, failure } = await server.request(method, { file, buffers: [{ file, text }], range, ...more });
    if (failure) return { refusal: failure.message };
    const [choice] = result.choices;
    const after = applied(text, choice?.edits.filter((edit) => edit.file === file) ?? []);
    const cursor = choice?.cursor?.file === file ? offsetAt(after, choice.cursor.start) : undefined;
    return {
      ...result,
      titles: result.choices.map(({ title }) => title),
      text: after.slice(prelude.length),
      marked: cursor && `${after.slice(prelude.length, cursor)}$0${after.slice(cursor)}`,
    };
  }

  /** The kinds of its errors, and `caveat` for what is not proved. */
  async function faults(text) {
    const buffers = [{ file, text: prelude + text }];
    const { problems, caveats } = await server.ask('check', { file, buffers, settings: { doubleCheck: true } });
    return [...new Set([...problems.map(({ kind }) => kind), ...caveats.map(() => 'caveat')])];
  }

  return { help, faults, path };
}
