import { expect, test } from 'vitest';
import { LANGUAGE, NUMBERS, prover } from './support.js';

const F = 'f : nat -> nat -> type. %mode f +A -B.\n';
const SUM = 'sum : {M} {N} {P} plus M N P -> type. %mode sum +M +N -P -D.\n';

test('the best term comes first, and leaves the clause well moded', async () => {
  const { help, faults } = prover(NUMBERS + F + SUM);
  const late = (output) => `g : nat -> nat -> type.\n- : g (s M) ${output} <- g M P.\n%mode g +A -B.`;
  for (const [fixture, expected] of [
    ['- : sum (s M) N Q $0_ <- sum M N P D.', '- : sum (s M) N (s P) (plus/s D) <- sum M N P D.'],
    ['- : sum (s M) N _ $0R <- sum M N P D.', '- : sum (s M) N _ (plus/s D) <- sum M N P D.'],
    ['- : sum (s M) N _ $0_ <- sum M N _ _.', '- : sum (s M) N _ (plus/s D) <- sum M N _ D.'],
    ['$0- : f (s M) _ <- f M P.', '- : f (s M) P <- f M P.'],
    ['- : f (s M) _ <- f M $0P.', '- : f (s M) P <- f M P.'],
    [late('$0_'), late('P')],
    ['d : plus (s (s z)) N (s (s N)) = $0_.', 'd : plus (s (s z)) N (s (s N)) = plus/s (plus/s plus/z).'],
    ['d : plus (s z) z $0_ = plus/s plus/z.', 'd : plus (s z) z (s z) = plus/s plus/z.'],
  ]) {
    const { text, note } = await help('fill', fixture);
    expect([text, note, await faults(text)]).toEqual([expected, undefined, []]);
  }
});

test('a witness is one that its derivation can be found for', async () => {
  const { titles } = await prover(NUMBERS + SUM).help('fill', '- : sum (s M) N $0_ _ <- sum M N P D.');
  expect(titles).toEqual(['(s P)']);
});

test('only what is ground by then is offered', async () => {
  const { titles, note } = await prover(NUMBERS + F).help('fill', '- : f M R <- f M P <- f $0_ Q <- f Q R.');
  expect([titles.slice(0, 2), note]).toEqual([['P', '(s P)'], undefined]);
  expect(titles).toEqual(expect.arrayContaining(['M', 'z']));
  expect(titles.join()).not.toMatch(/[QR]/);
});

test('what is not ground is a last resort, with a note', async () => {
  const { help } = prover('t : type.\ng : t -> t -> type. %mode g -A -B.\n');
  expect(await help('fill', '- : g X $0_.')).toMatchObject({ titles: ['X'], note: expect.stringMatching(/modes/) });
});

test('it goes under binders, and uses those around the hole', async () => {
  const { help } = prover(LANGUAGE);
  const type = 'd : of (fn bool [x] if x no x) (bool => bool)';
  expect((await help('fill', `${type} = $0_.`)).text).toBe(`${type} = of/fn ([x] [u] of/if u of/no u).`);
  expect((await help('fill', `${type} = of/fn [y] [v] $0_.`)).text).toBe(`${type} = of/fn [y] [v] of/if v of/no v.`);
});

test('an input is never narrowed to make a term fit', async () => {
  const { help } = prover(`${NUMBERS}g : {N} plus N z N -> type. %mode g +N -D.\n`);
  expect((await help('fill', '- : g _ $0_.')).refusal).toMatch(/^Found no term of type plus N1 z N1 /);
});

test('a search without end stops at the budget', async () => {
  const { help } = prover(`o : type. => : o -> o -> o. %infix right 5 =>. pf : o -> type.
k : pf (A => B => A). s : pf ((A => B => C) => (A => B) => A => C). mp : pf (A => B) -> pf A -> pf B.\n`);
  expect((await help('fill', 'd : pf A = $0_.')).refusal).toMatch(/within the budget/);
});

test('what is not a hole is refused', async () => {
  const { help } = prover(NUMBERS + F);
  expect((await help('fill', '- : f $0M _.')).refusal).toMatch(/M is given/);
  expect((await help('fill', '- : f $0_ z.')).refusal).toMatch(/nothing to fill/);
  expect((await help('fill', '$0- : f M M.')).refusal).toMatch(/no hole left/);
});
