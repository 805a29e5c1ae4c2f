// :ElfDirectives, as the server proposes its edit.
import { expect, test } from 'vitest';
import { LANGUAGE, NUMBERS } from '../proof/support.js';
import { goals } from './support.js';

const PRELUDE = `${NUMBERS + LANGUAGE}%worlds () (plus _ _ _). %total M (plus M _ _).\n`;
const DIRECTIVE = /^%(mode|block|worlds|total) .*\n/gm;

/** Each is written as the action leaves it, and is given to the action without its directives. */
const PROOFS = {
  'the second input gets smaller': `add : nat -> nat -> nat -> type.
%mode add +N1 +N2 -N3.
add/z : add M z M.
add/s : add M (s N) (s P) <- add M N P.

%worlds () (add _ _ _).
%total N2 (add _ N2 _).
`,
  'the order is lexicographic': `ack : nat -> nat -> nat -> type.
%mode ack +N1 +N2 -N3.
ack/z : ack z N (s N).
ack/sz : ack (s M) z P <- ack M (s z) P.
ack/ss : ack (s M) (s N) Q <- ack (s M) N P <- ack M P Q.

%worlds () (ack _ _ _).
%total {N1 N2} (ack N1 N2 _).
`,
  'there is no recursion': `twice : nat -> nat -> type.
%mode twice +N1 -N2.
twice/ : twice N M <- plus N N M.

%worlds () (twice _ _).
%total {} (twice _ _).
`,
  'two families call each other': `even : nat -> tm -> type.
%mode even +N -E.
odd : nat -> tm -> type.
%mode odd +N1 -E1.
even/z : even z yes.
even/s : even (s N) B <- odd N B.
odd/z : odd z no.
odd/s : odd (s N) B <- even N B.

%worlds () (even _ _) (odd _ _).
%total (N N1) (even N _) (odd N1 _).
`,
  'a clause extends the context': `copy : tm -> tm -> type.
%mode copy +E1 -E2.
copy/yes : copy yes yes.
copy/no : copy no no.
copy/if : copy (if C A B) no.
copy/ap : copy (ap F E) G <- copy F G.
copy/fn : copy (fn T E) (fn T F) <- ({x} copy x x -> copy (E x) (F x)).

%block copy-block : block {x:tm} {d:copy x x}.
%worlds (copy-block) (copy _ _).
%total E1 (copy E1 _).
`,
};

test.each(Object.entries(PROOFS))('the directives check where %s', async (_, proof) => {
  const { help, faults } = goals(PRELUDE);
  const { text, note } = await help('directives', `$0${proof.replace(DIRECTIVE, '').trimEnd()}\n`);
  expect([text, note]).toEqual([proof, undefined]);
  expect(await faults(text)).toEqual([]);
});

test('a block has `some` for what the clause leaves open, and one that is declared is used again', async () => {
  const { help } = goals(PRELUDE);
  const family = 'ty : tm -> tp -> type.\n$0ty/fn : ty (fn A E) (A => B) <- ({x} ty x A -> ty (E x) B).\n';
  expect((await help('directives', family)).text).toContain('%block ty-block : some {A:tp} block {x:tm} {d:ty x A}.');
  const { text } = await help(
    'directives',
    `${family}%block mine : some {T} block {y} {_:ty y T}.\n`.replace(/\$0(.*\n)(.*\n)/, '$2$$0$1'),
  );
  expect([text.match(/%block/g).length, text.includes('%worlds (mine) (ty _ _).')]).toEqual([1, true]);
});

test('without clauses, a witness that the last judgment computes is an output too', async () => {
  const { text } = await goals(PRELUDE).help('directives', '$0sum : {M:nat} {N:nat} {P:nat} plus M N P -> type.\n');
  expect(text.match(DIRECTIVE)).toEqual([
    '%mode sum +M +N -P -D.\n',
    '%worlds () (sum _ _ _ _).\n',
    '%total M (sum M _ _ _).\n',
  ]);
});

test("the user's own %mode stays, and an unfinished proof is said to be so", async () => {
  const before = 'pred : nat -> nat -> type.\n%mode pred -Out +In.\npred/s : $0pred N (s N).\n';
  const { text, note } = await goals(PRELUDE).help('directives', before);
  expect(text).toBe(`${before.replace('$0', '')}\n%worlds () (pred _ _).\n%total In (pred _ In).\n`);
  expect(note).toMatch(/^Not yet a proof: Coverage/);
});

test('an order is changed only if it does not suit the clauses and another does', async () => {
  const { help } = goals(`${PRELUDE}p : nat -> nat -> nat -> type. %mode p +A +B -C.\np/z : p A z A.\n`);
  async function reordered(clause, total) {
    const { text, refusal } = await help('directives', `$0${clause}\n%worlds () (p _ _ _).\n${total}\n`);
    return refusal ?? text.split('\n').at(-2);
  }
  const [onA, onB, refusal] = ['%total A (p A _ _).', '%total B (p _ B _).', 'p has its %total already'];
  expect(await reordered('p/s : p A (s B) C <- p A B C.', onA)).toBe(onB);
  expect(await reordered('p/s : p A (s B) _.', onA)).toBe(onB);
  expect(await reordered('p/s : p A (s B) _.', onB)).toBe(refusal);
  expect(await reordered('p/s : p A (s B) z.', onA)).toBe(refusal);
  expect(await reordered('p/s : p A (s B) C <- p A B C.', '%total {A B} (p A B _).')).toBe(refusal);
  expect(await reordered('p/s : p A (s B) C <- p A (s B) C.', onA)).toBe(refusal);
  expect(await reordered('p/s : p A (s B) C <- p A B C.', `%trustme ${onA}`)).toBe(refusal);
});

test.each([
  ['%worlds', /^%worlds .*\n/m],
  ['%mode', /^%mode .*\n/m],
  ['%mode and %worlds', /^%(mode|worlds) .*\n/gm],
])('a family that has its %%total gets the %s that it lacks', async (_, lines) => {
  const whole = PROOFS['the second input gets smaller'];
  const { text, note } = await goals(PRELUDE).help('directives', `$0${whole.replace(lines, '')}`);
  expect([text, note]).toEqual([whole, undefined]);
});

test('a mode that has a counterexample is not proposed', async () => {
  const { help } = goals(PRELUDE);
  // Some summands of P are in both derivations, but not just any that the second is given.
  const { text, note } = await help('directives', '$0some : plus M N P -> plus A B P -> plus A N P -> type.\n');
  expect(text).toContain('%mode some +D1 -D2 -D3.');
  expect(note).toBe('The mode has more outputs, since some +D1 +D2 -D3 has a counterexample');
  const { refusal } = await help('directives', '$0wrong : plus M N P -> plus M N M -> type.\n');
  expect(refusal).toContain('wrong +D1 -D2 has a counterexample');
});

test.each([
  ['$0o : type.\n', /no arguments/],
  ['$0p : nat -> type.\n%mode p +A +B.\n', /Mend the %mode of p first/],
])('%j is refused', async (fixture, message) => {
  expect((await goals(PRELUDE).help('directives', fixture)).refusal).toMatch(message);
});
