import { expect, test } from 'vitest';
import { commute, LANGUAGE, NUMBERS, SUCC, theorem } from '../prove/support.js';
import { lemma } from './support.js';

const STEP = 'commute/s : commute (plus/s D) $0_\n   <- commute D E.\n';

test('the lemma goes from what is unused to what is owed, above the theorem and its comment', async () => {
  const { title, text, errors } = await lemma(`${NUMBERS}% Addition commutes.\n${commute(STEP)}`, ['shift']);
  expect([title, errors]).toEqual(['Stated and proved shift', ['Coverage: commute lacks a case']]);
  expect(text).toContain('shift : plus N1 N2 N3 -> plus N1 (s N2) (s N3) -> type.\n%mode shift +D1 -D2.');
  expect(text).toContain('%total D1 (shift D1 _).\n\n% Addition commutes.\ncommute :');
  expect(text).toContain('commute/s : commute (plus/s D) D1\n   <- commute D E\n   <- shift E D1.\n');
});

test('without a proof, the statement, its directives and the call are written all the same', async () => {
  const clause = 'commute/1 : commute D $0_.\n';
  const { title, note, text } = await lemma(NUMBERS + commute(clause), ['hard'], 1);
  expect([title, note]).toEqual(['Stated hard', 'No proof of hard was found']);
  expect(text).toMatch(/hard : .*\n%mode hard \+D1 -D2\.\n%worlds \(\) \(hard _ _\)\.\n%total D1 \(hard D1 _\)\./);
  expect(text).toContain('commute/1 : commute D D1 <- hard D D1.');
});

test('no lemma is written that would freeze a type before later text extends it', async () => {
  const open = commute(STEP).replace(/%worlds[^]*/, 'many : nat.\n');
  expect((await lemma(NUMBERS + open)).refusal).toContain('nat is frozen, so many cannot be added to it');
});

test('a false lemma is called so', async () => {
  const wrong = theorem('wrong', 'plus M N P -> plus M P N', '+D -E', 'D', '- : wrong (plus/s D) $0_.\n');
  const { title, note } = await lemma(NUMBERS + wrong, ['none']);
  expect([title, note]).toEqual(['Stated none', expect.stringContaining('none is false')]);
});

test('holes that share an unknown get one lemma', async () => {
  const type = 'plus A B X -> plus X C Y -> {Z} plus B C Z -> plus A Z Y';
  const { text } = await lemma(
    NUMBERS + theorem('assoc', type, '+D +E -N -F -G', 'D', '- : assoc plus/z _ $0_ _ _.\n'),
    ['both'],
  );
  expect(text).toContain('- : assoc plus/z D _ D1 D2 <- both D D1 D2.');
});

test('under a binder, the lemma gets the worlds of the theorem, and another hole stays as it is', async () => {
  const clauses = `copy/fn : copy (of/fn P) (of/fn [x] [u] $0_).
copy/ap : copy (of/ap A B) (of/ap _ B).
%block typed : some {T} block {x:tm} {u:of x T}.\n`;
  const { title, text, errors } = await lemma(
    LANGUAGE + theorem('copy', 'of E T -> of E T', '+P -Q', 'P', clauses, 'typed'),
    ['body'],
  );
  expect([title, errors]).toEqual(['Stated and proved body', [expect.stringContaining('Unfilled hole')]]);
  expect(text).toContain('%worlds (tm-block) (body _ _).');
});

test('a type that is implicit under a binder does not depend on it in the lemma', async () => {
  const type = '({x} of x A -> of (E x) B) -> of V A -> of (E V) B';
  const clause = '- : subst ([x] [u] of/ap (F x u) (G x u)) P (of/ap $0_ _).\n';
  const { title, text } = await lemma(LANGUAGE + theorem('subst', type, '+D +P -Q', 'D', clause), ['parts']);
  expect(title).toBe('Stated and proved parts');
  expect(text).toMatch(/<- parts /);
});

test('of two holes in a clause, only the one at the cursor is taken', async () => {
  const clauses = '- : copy (of/ap (A : of _ (T => _)) (B : of _ T)) (of/ap (_ : of _ (T => _)) $0_).\n';
  const { text } = await lemma(LANGUAGE + theorem('copy', 'of E T -> of E T', '+P -Q', 'P', clauses), ['second']);
  expect(text).toMatch(/\(of\/ap \(_ : of _ \(T => _\)\) P2\)\s+<- second B P2\./);
});

test.each([
  [['plus'], 'plus is declared already'],
  [['a.b'], 'a.b cannot be the name of a lemma'],
  [['->'], '-> cannot be the name of a lemma'],
  [['Shift'], 'Shift would look like a variable'],
  [['one', 'two'], 'give one name'],
])('the name %s is refused', async (names, message) => {
  expect((await lemma(NUMBERS + commute(STEP), names)).refusal).toContain(message);
});

test('a lemma that exists is named, and not stated again', async () => {
  expect((await lemma(NUMBERS + SUCC + commute(STEP))).refusal).toContain('succ says what this hole needs');
});

test('a hole for a term is refused', async () => {
  const { refusal } = await lemma(`${NUMBERS}double : nat -> nat -> type.\n%mode double +N -M.\n- : double z $0_.\n`);
  expect(refusal).toContain('This hole is for a term');
});
