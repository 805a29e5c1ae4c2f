// Whether a statement is false: each false one stands beside a true twin, which must not be refuted.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calculi } from '../../bench/refute/bugs.js';
import { findings, NUMBERS, PAIRS, verdict } from './support.js';

const TERMS = `exp : type. %name exp E x.
lam : (exp -> exp) -> exp.
app : exp -> exp -> exp.
shape : exp -> type.
shape/lam : shape (lam E).
shape/app : shape (app A B).
`;

const about = (text: string, params = {}) => verdict(text, { family: 't', ...params });

test('the smallest counterexample is in the names and operators of the file', async () => {
  const [{ counterexample }] = await findings(PAIRS, { family: 'keep' });
  expect(counterexample).toMatchObject({
    refutes: 'statement',
    inputs: ['step/fst', 'of/fst (of/pair of/zero of/unit)'],
    objects: [{ name: 'E', value: 'fst (pair unit zero)' }, { value: 'zero' }, { name: 'T', value: 'one' }],
    goals: ['of zero one'],
  });
  expect(counterexample.declarations).toHaveLength(3);
  expect(counterexample.declarations.at(-1)).toBe('%query 0 * of zero one.');
  expect(await verdict(PAIRS.replace('(pair A B)) B', '(pair A B)) A'), { family: 'keep' })).toBe('none');
  const [product] = await findings(`${PAIRS}t : of E T -> of E (T * T) -> type. %mode t +A -B.`, { family: 't' });
  expect(product.counterexample.goals).toEqual(['of unit (one * one)']);
});

test.each([
  ['an output that is an object', 't : {N} {M} eq N (s M) -> type. %mode t +N -M -D.', 'no-outputs: z'],
  ['its twin', 't : {N} {M} eq M (s N) -> type. %mode t +N -M -D.', 'none'],
  ['an empty type of outputs', 't : nat -> void -> type. %mode t +N -V.', 'no-outputs: z'],
  ['an empty type of inputs', 't : void -> eq z (s z) -> type. %mode t +V -D.', 'none'],
  ['an input that needs an empty type', 'p : type. p/ : {v:void} p. t : p -> void -> type. %mode t +P -V.', 'none'],
  ['an output that needs an empty type', 'p : type. p/ : {v:void} p. t : p -> type. %mode t -P.', 'no-outputs:'],
  ['outputs that exist only apart', 't : eq N z -> eq N (s z) -> type. %mode t -A -B.', 'no-outputs:'],
  ['a function as the output', 't : (void -> eq z (s z)) -> type. %mode t -F.', 'no-outputs:'],
  ['its twin', 't : (eq z (s z) -> eq z (s z)) -> type. %mode t -F.', 'none'],
  ['a definition', 'two = s (s z). t : eq two (s (s z)) -> type. %mode t -D.', 'none'],
  ['a defined type', '%abbrev zero = [n] eq n z. t : {N} zero N -> type. %mode t +N -D.', 'no-outputs: s z'],
  ['a loop', 'p : nat -> type. p/z : p z. p/p : p N <- p N. t : {N} p N -> type. %mode t +N -D.', 'no-outputs: s z'],
  ['a loop before the rule that works', 'p : type. p/p : p <- p. p/ : p. t : p -> type. %mode t -D.', 'none'],
  ['a search without end', 'p : nat -> type. p/ : p N <- p (s N). t : p z -> type. %mode t -D.', 'undecided'],
  ['a rule with an error', 'p : nat -> type. p/ : p (z z). t : p z -> type. %mode t -D.', 'undecided'],
  ['the same, under another name', 'fit : type. %abbrev q = fit. r : q z. t : fit -> type. %mode t -D.', 'undecided'],
  ['a rule after the theorem', 'p : type. t : p -> type. %mode t -D. p/ : p.', 'none'],
])('%s', async (_, text, wanted) => {
  expect(await about(NUMBERS + text)).toBe(wanted);
});

test('an output too deep to find is undecided, and no counterexample', async () => {
  const far = `${'(s '.repeat(700)}z${')'.repeat(700)}`;
  const text = `${NUMBERS}p : nat -> type. p/s : p N <- p (s N). p/far : p ${far}. t : p z -> type. %mode t -D.`;
  expect(await about(text)).toBe('undecided');
});

test('transitivity and subsumption hide no counterexample, and make none', async () => {
  const text = `tp : type. top : tp. int : tp. nat : tp. => : tp -> tp -> tp. %infix right 5 =>.
    sub : tp -> tp -> type.
    sub/trans : sub S U <- sub S T <- sub T U.
    sub/refl : sub T T. sub/top : sub T top. sub/nat : sub nat int.
    sub/arrow : sub (S => T) (S' => T') <- sub S' S <- sub T T'.
    exp : type. zero : exp. minus : exp. lam : tp -> (exp -> exp) -> exp.
    of : exp -> tp -> type.
    of/sub : of E T <- of E S <- sub S T.
    of/zero : of zero nat. of/minus : of minus int.
    of/lam : of (lam S E) (S => T) <- ({x} of x S -> of (E x) T).\n`;
  const claim = (type: string) => about(`${text}t : ${type} -> type. %mode t -D.`, { steps: 600_000 });
  expect(await claim('of minus nat')).toBe('no-outputs:');
  expect(await claim('of zero top')).toBe('none');
  expect(await claim('of (lam nat [x] x) (int => int)')).toBe('no-outputs:');
  expect(await claim('of (lam int [x] x) (nat => top)')).toBe('none');
});

test('a term that doubles at every step is left undecided', async () => {
  const text = `${NUMBERS}r : (nat -> nat) -> nat -> type.
    c : r F X <- r ([x] F (F x)) X <- r ([x] z) Y. %reduces P1 < P0 (r P0 P1).`;
  expect(await verdict(text)).toBe('undecided');
});

test('undecided cases are listed once each', async () => {
  const text = `${NUMBERS}p : nat -> type. p/ : p N <- p (s N). t : {N} p N -> type. %mode t +N -D.`;
  const [{ undecidedCases }] = await findings(text, { family: 't', steps: 1_000_000, size: 3 });
  expect(undecidedCases.map(({ inputs }) => inputs)).toEqual([['z'], ['s z'], ['s (s z)']]);
});

test('the contexts are those of the worlds, or else the empty one', async () => {
  const text = `${TERMS}t : {E} shape E -> type. %mode t +E -D.\n`;
  const within = (block: string) => about(`${text}%block b : ${block}. %worlds (b) (t _ _).`);
  expect(await about(text)).toBe('none');
  expect(await within('block {x:exp}')).toBe('no-outputs: x : exp ⊢ x');
  expect(await within('block {x:exp} {d:shape x}')).toBe('none');
  expect(await within('some {e:exp} block {x:exp} {d:shape (app x e)}')).toMatch(/^no-outputs: x : exp, d : .* ⊢ x$/);
  expect(await about(`${TERMS}t : {E:exp -> exp} ({x} shape (E x)) -> type. %mode t +E -D.`)).toBe('no-outputs: [x] x');
});

test('a counterexample that is found at random is shrunk', async () => {
  const { text } = calculi.flatMap(({ bugs }) => bugs).find(({ name }) => name === 'indices/shift-swaps-injection');
  const [{ counterexample }] = await findings(text, { family: 'preservation', steps: 3_000_000 });
  const { value } = counterexample.objects.find(({ name }) => name === 'E');
  expect(value.match(/app|abs|case|inl|inr/g).length, value).toBeLessThanOrEqual(4);
});

test('a limit on the size is kept, and told', async () => {
  const text = `${NUMBERS}p : nat -> type. p0 : p z. p1 : p (s z). p2 : p (s (s z)). t : {N} p N -> type. %mode t +N -D.`;
  expect(await findings(text, { family: 't', size: 2 })).toMatchObject([{ size: 2, isComplete: false }]);
  expect(await about(text, { size: 2 })).toBe('none');
  expect(await about(text, { size: 4 })).toBe('no-outputs: s (s (s z))');
});

test('a constraint domain gets small values, and those of the file', async () => {
  const le = '%use inequality/integers.\nle : integer -> integer -> type. le/ : le X Y <- Y >= X.\n';
  expect(await about(`${le}t : {X} le 0 X -> type. %mode t +X -D.`)).toBe('no-outputs: ~1');
  expect(await about(`${le}t : {X} le X 100 -> type. %mode t +X -D.`)).toBe('no-outputs: 101');
  expect(await about(`${le}t : {X} {Y} le (X + 1000) Y -> type. %mode t +X -Y -D.`)).not.toMatch(/^no-/);
  const [finding] = await findings(`${le}t : le X Y -> le X (Y + 1) -> type. %mode t +A -B.`, { family: 't' });
  expect(finding).toMatchObject({ domains: ['integer'], undecided: 0 });
  expect(finding.counterexample).toBeFalsy();
});

test('on random rules over a finite type, it refutes just what a fixed point shows to be false', async () => {
  const values = ['a', 'b', 'c'];
  const term = fc.constantFrom(...values, 'X', 'Y', 'Z');
  const atom = fc.tuple(fc.constantFrom('p', 'q'), term, term);
  const rules = fc.array(fc.array(atom, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 7 });
  const seen = new Set();
  const property = fc.asyncProperty(rules, async (clauses) => {
    const choices = values.flatMap((X) => values.flatMap((Y) => values.map((Z) => ({ X, Y, Z }))));
    const ground = choices.flatMap((choice) =>
      clauses.map((clause) => clause.map((parts) => parts.map((part) => choice[part] ?? part).join(' '))),
    );
    const facts = new Set();
    for (let known = -1; known < facts.size;) {
      known = facts.size;
      for (const [head, ...premises] of ground) if (premises.every((each) => facts.has(each))) facts.add(head);
    }
    const lacking = values.filter((x) => !values.some((y) => facts.has(`p ${x} ${y}`)));
    const text = `i : type. a : i. b : i. c : i. p : i -> i -> type. q : i -> i -> type.
      ${clauses.map((clause, at) => `r${at} : ${clause.map((parts) => parts.join(' ')).join(' <- ')}.`).join('\n')}
      t : {X} p X Y -> type. %mode t +X -D.`;
    const allowed = lacking.length > 0 ? lacking.map((x) => `no-outputs: ${x}`) : ['none'];
    expect(allowed, text).toContain(await about(text));
    seen.add(lacking.length > 0);
  });
  await fc.assert(property, {
    seed: Number(process.env.ELF_TEST_SEED ?? 15),
    numRuns: Number(process.env.ELF_TEST_RUNS ?? 25),
  });
  expect(seen.size).toBe(2);
});
