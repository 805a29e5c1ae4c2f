import { expect } from 'vitest';
import { folderWith } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

export const NUMBERS = `nat : type. %name nat N.
z : nat.
s : nat -> nat.
eq : nat -> nat -> type.
refl : eq N N.
void : type.
`;

/** The rule for `fst` takes the wrong part. */
export const PAIRS = `tp : type. %name tp T.
one : tp.
num : tp.
* : tp -> tp -> tp. %infix right 5 *.
exp : type. %name exp E.
unit : exp.
zero : exp.
pair : exp -> exp -> exp.
fst : exp -> exp.
of : exp -> tp -> type.
of/unit : of unit one.
of/zero : of zero num.
of/pair : of (pair A B) (S * T) <- of A S <- of B T.
of/fst : of (fst E) S <- of E (S * T).
step : exp -> exp -> type.
step/fst : step (fst (pair A B)) B.
keep : step E E' -> of E T -> of E' T -> type.
%mode keep +S +D -D'.
`;

export const MISSING_CASE = `${NUMBERS}pred : nat -> nat -> type.
%mode pred +N -P.
pred/s : pred (s N) N.
%worlds () (pred _ _).
%total N (pred N _).
`;

/** The budget is in steps, so the answer is the same on any machine. Every text offered for pasting must check. */
export async function findings(text: string, params = {}) {
  const file = folderWith({ 'a.elf': text })('a.elf');
  const server = sharedServer();
  const found = (await server.ask('refute', { file, steps: 60_000, ...params })).findings;
  const errors = async (text: string) =>
    (await server.ask('check', { file, buffers: [{ file, text }], settings: { doubleCheck: true } })).problems.length;
  for (const { counterexample } of found.filter((each) => each.counterexample)) {
    const lines = text.split('\n');
    const pasted = lines.toSpliced(counterexample.pasteAfter.end.line, 0, ...counterexample.declarations).join('\n');
    expect(await errors(pasted), pasted).toBe(await errors(text));
  }
  return found;
}

/** Gives the first counterexample as `reason: inputs`, after its context, or else `undecided` or `none`. */
export async function verdict(text: string, params = {}) {
  const all = await findings(text, params);
  expect(all).not.toEqual([]);
  const found = all.find((each) => each.counterexample)?.counterexample;
  if (!found) return all.some(({ undecided }) => undecided > 0) ? 'undecided' : 'none';
  const context = found.context.length > 0 ? `${found.context.join(', ')} ⊢ ` : '';
  return `${found.reason}: ${context}${found.inputs.join(', ')}`.trim();
}
