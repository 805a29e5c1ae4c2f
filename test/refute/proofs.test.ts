// Whether the clauses break their directive: each wrong proof stands beside its mended twin.
import { expect, test } from 'vitest';
import { findings, MISSING_CASE, NUMBERS, PAIRS, verdict } from './support.js';

const F = `${NUMBERS}f : nat -> nat -> type. %mode f +N -M.\n`;
const WORLDS = '%worlds () (f _ _).\n';
const TOTAL = `${WORLDS}%total N (f N _).`;
const COPY = 'f/z : f z z. f/s : f (s N) (s M) <- f N M.\n';

test.each([
  ['a missing case', 'f/z : f z z.\n', TOTAL, 'fails: s z'],
  ['a premise that fails', 'f/z : f z z. f/s : f (s N) (s z) <- f N z.\n', TOTAL, 'fails: s (s z)'],
  ['a loop', 'f/z : f z z. f/s : f (s N) M <- f (s N) M.\n', TOTAL, 'loops: s z'],
  ['a loop after a solution', `${COPY}f/f : f N M <- f N M.\n`, '%terminates N (f N _).', 'loops: z'],
  ['no head that matches', 'f/z : f z z. f/2 : f (s (s N)) z.\n', `${WORLDS}%covers f +N -M.`, 'no-match: s z'],
  ['an output that is not ground', 'f/z : f z z. f/s : f (s N) M.\n', TOTAL, 'open-output: s z'],
  ['two results', `${COPY}f/1 : f (s N) N.\n`, `${WORLDS}%unique f +N -1M.`, 'two-results: s z'],
  ['wrong sizes', 'f/z : f z z. f/s : f N (s N).\n', '%reduces M <= N (f N M).', 'wrong-size: z, s z'],
])('%s', async (_, clauses, directive, wanted) => {
  expect(await verdict(F + clauses + directive)).toBe(wanted);
  expect(await verdict(F + COPY + directive)).toBe('none');
});

test('a claim that its check refuses may still hold', async () => {
  expect(await verdict(`${F}${COPY}${WORLDS}%total {} (f _ _).`)).toBe('none');
});

test('a family with only a %mode is tried against that', async () => {
  expect(await verdict(`${F}f/z : f z M.`, { family: 'f' })).toBe('open-output: z');
  expect(await verdict(`${F}f/z : f z z <- f M z.`, { family: 'f' })).toBe('open-input: z');
  expect(await findings(`${F}f/z : f z z.`, { family: 'f' })).toMatchObject([{ hasUntriedClauses: true }]);
});

test('a wrong proof is told from a false statement', async () => {
  const directives = '%worlds () (keep _ _ _).\n%total S (keep S _ _).\n';
  const refutes = async (text: string) => (await findings(text))[0].counterexample.refutes;
  expect(await refutes(PAIRS + directives)).toBe('statement');
  expect(await refutes(`${PAIRS}keep/ : keep step/fst (of/fst (of/pair B A)) A.\n${directives}`)).toBe('statement');
  expect(await refutes(PAIRS.replace('(pair A B)) B', '(pair A B)) A') + directives)).toBe('proof');
});

test('%trustme excuses the clauses, and not the statement', async () => {
  expect(await verdict(MISSING_CASE.replace('%total', '%trustme %total'), { settings: { unsafe: true } })).toBe('none');
  const text = `${PAIRS}%worlds () (keep _ _ _).\n%trustme %total S (keep S _ _).\n`;
  expect(await verdict(text, { settings: { unsafe: true } })).toMatch(/^no-outputs/);
});

test('a case under a binder needs its assumption', async () => {
  const text = (assumption: string) => `exp : type. lam : (exp -> exp) -> exp.
    c : exp -> type. %mode c +E.
    c/lam : c (lam E) <- {x} ${assumption ? 'c x -> ' : ''}c (E x).
    %block b : block {x:exp} ${assumption}. %worlds (b) (c _). %total E (c E).`;
  expect(await verdict(text(''))).toMatch(/^fails: /);
  expect(await verdict(text('{d:c x}'))).toBe('none');
});

test('a parameter that serves as a clause must give ground outputs too', async () => {
  const text = `${NUMBERS}a : nat -> nat -> type. %mode a +X -Y. a/z : a z z.
    f : nat -> type. %mode f -Y. u : {X} a X V -> type.
    f/ : f Y <- {x} {d:a x V} u x d -> a x Y.
    %worlds () (f _). %total {} (f _).`;
  expect((await findings(text)).map(({ counterexample }) => counterexample?.reason)).toContain('open-output');
});

test('a derivation by a rule whose name is shadowed is offered as a query', async () => {
  const [{ counterexample }] = await findings(`${F}- : f z z.\n- : f z (s z).\n${WORLDS}%unique f +N -1M.\n`);
  expect(counterexample.declarations).toEqual(expect.arrayContaining(['%query 1 1 f z z.', '_ : f z (s z) = -.']));
});
