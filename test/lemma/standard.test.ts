import { expect, test } from 'vitest';
import { LANGUAGE, NUMBERS } from '../prove/support.js';
import { lemma, offers } from './support.js';

const on = (name: string, text: string) => text.replace(new RegExp(`^${name} :`, 'm'), () => `$0${name} :`);

test('a type gets equality and its decision, after which nothing is left to offer', async () => {
  const source = on('nat', NUMBERS);
  expect(await offers(source)).toEqual([
    'nat-eq-sym',
    'nat-eq-trans',
    'nat-eq-s',
    's-inj',
    'nat-eq-exclusive',
    'nat-eq-decide',
  ]);
  const { title, text = '', errors } = await lemma(source, ['all']);
  expect([title, errors]).toEqual(['Stated and proved 6 lemmas about nat', []]);
  expect(await offers(on('nat', text))).toEqual([]);
});

test('congruence and injectivity go under binders, and hold among variables', async () => {
  const { text, errors, note } = await lemma(on('tm', LANGUAGE), ['tm-eq-fn', 'fn-inj']);
  expect([errors, note]).toEqual([[], undefined]);
  expect(text).toContain('fn-inj/refl : fn-inj tm-eq/refl tp-eq/refl ([x] tm-eq/refl).');
  expect(text).toContain('%worlds (tm-block) (fn-inj _ _ _).');
  expect(text).not.toContain('tm-eq-sym');
});

test('a lemma goes below the fixity of an operator that it uses', async () => {
  expect((await lemma(on('tp', LANGUAGE), ['=>-inj'])).errors).toEqual([]);
});

test("the user's equality is used, and a lemma with its premises in another order is not offered again", async () => {
  const own =
    'same : nat -> nat -> type. same/i : same N N.\nchain : same B C -> same A B -> same A C -> type. %mode chain +A +B -C.\n';
  expect(await offers(on('nat', NUMBERS + own))).toEqual([
    'same-sym',
    'same-s',
    's-inj',
    'same-exclusive',
    'same-decide',
  ]);
});

test('a judgment gets what has no counterexample', async () => {
  expect(await offers(on('plus', NUMBERS))).toEqual(['plus-resp', 'plus-unique', 'plus-exists']);
  expect(await offers(on('of', LANGUAGE))).toEqual(['of-resp', 'of-unique']);
  const below = 'below : nat -> nat -> type. below/z : below z N. below/s : below M N -> below (s M) (s N).\n';
  expect(await offers(on('below', NUMBERS + below))).toEqual(['below-resp', 'below-exists']);
  const { title, errors } = await lemma(on('plus', NUMBERS), ['uniqueness', 'existence']);
  expect([title, errors]).toEqual(['Stated and proved plus-unique, plus-exists', []]);
});

test('a judgment is decided against its complement', async () => {
  const parity = `even : nat -> type. odd : nat -> type.
even/z : even z. even/s : odd N -> even (s N). odd/s : even N -> odd (s N).\n`;
  const { text, errors } = await lemma(on('even', NUMBERS + parity), ['even-decide']);
  expect(errors).toEqual([]);
  expect(text).toContain('even-decide : {N:nat} even-or-odd N -> type.');
});

test('a lemma whose proof is not found leaves nothing behind', async () => {
  const { text, note } = await lemma(on('of', LANGUAGE), ['of-unique'], 1);
  expect([text, note]).toEqual([LANGUAGE, 'No proof of of-unique was found']);
});

test('nothing is written that would freeze a type before later text extends it', async () => {
  const { refusal } = await lemma(on('nat', `${NUMBERS}bit : type.\nset : type.\nall : (bit -> nat) -> set.\n`), [
    's-inj',
  ]);
  expect(refusal).toContain('later text would then fail');
});

test('a name that is not on offer is refused, with those that are', async () => {
  expect((await lemma(on('of', LANGUAGE), ['of-exists'])).refusal).toBe(
    'of-exists is not on offer for of. These are: of-resp, of-unique',
  );
});
