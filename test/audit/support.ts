import { expect } from 'vitest';
import { folderWith } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

/** Replaces each text by the one after it, and fails if one is not there. */
export function edited(text: string, ...changes: string[]) {
  for (let at = 0; at < changes.length; at += 2) {
    expect(text).toContain(changes[at]);
    text = text.replaceAll(changes[at], () => changes[at + 1]);
  }
  return text;
}

type Files = string | Record<string, string>;

const inFolder = (folder: string, files: Files) =>
  Object.entries(typeof files === 'string' ? { 'sources.cfg': 'main.elf\n', 'main.elf': files } : files).map(
    ([name, text]) => [`${folder}/${name}`, text],
  );

export const courseWith = (task: Files, handIn: Files) =>
  folderWith(Object.fromEntries([...inFolder('task', task), ...inFolder('ann', handIn)]));

/** Gives each theorem as `family: verdict: reason`. */
export async function verdictsIn(cwd: string, params: object = {}) {
  const { theorems } = await sharedServer().ask('audit', { cwd, paths: ['ann'], task: 'task', ...params });
  return theorems.map(({ family, verdict, reason }) => [family, verdict, reason ?? []].flat().join(': '));
}

export const verdicts = (task: Files, handIn: Files, params?: object) => verdictsIn(courseWith(task, handIn)(), params);

export const errorsOf = async (text: string) => {
  const file = folderWith({ 'main.elf': text })('main.elf');
  return (await sharedServer().ask('check', { file })).problems.map(({ message }) => message);
};

export const NUMBERS = `nat : type.
z : nat.
s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
`;

export const ZERO_CASES = `zero/z : zero z plus/z.
zero/s : zero (s N) (plus/s D) <- zero N D.
`;

export const ZERO = `zero : {N:nat} plus N z N -> type.
%mode zero +N -D.
${ZERO_CASES}%worlds () (zero _ _).
%total N (zero N _).
`;

export const SUCC_CASES = `succ/z : succ plus/z plus/z.
succ/s : succ (plus/s D) (plus/s E) <- succ D E.
`;

export const SUCC = `succ : plus M N P -> plus M (s N) (s P) -> type.
%mode succ +D -E.
${SUCC_CASES}%worlds () (succ _ _).
%total D (succ D _).
`;

export const SOLVED = NUMBERS + ZERO + SUCC;
export const OPEN = edited(SOLVED, ZERO_CASES, '', SUCC_CASES, '');
