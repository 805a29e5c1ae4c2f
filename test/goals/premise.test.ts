// :ElfPremise, as the server proposes its edit.
import { expect, test } from 'vitest';
import { LANGUAGE, NUMBERS } from '../proof/support.js';
import { goals, KEEP, KEEP_CLAIM } from './support.js';

const HEAD = 'c : keep (step/ap S) (of/ap Fun Arg)';
const first = { number: 1 };

test.each([
  ['on a new line', `${HEAD} $0_.`, `${HEAD} _\n   <- keep S Fun P.`],
  ['after a typed arrow', `${HEAD} _\n\t<- $0`, `${HEAD} _\n\t<- keep S Fun P`],
  ['after the comment beside the head', `${HEAD} $0_. % é 𝔸`, `${HEAD} _ % é 𝔸\n   <- keep S Fun P.`],
])('a premise goes %s', async (_, before, after) => {
  const { text } = await goals(KEEP).help('premise', before + KEEP_CLAIM, first);
  expect(text).toBe(after + KEEP_CLAIM);
});

test('it goes between the premises around the cursor, with their arrows, and its results are new', async () => {
  const { help } = goals(`${NUMBERS}p : nat -> nat -> type. %mode p +N -M.\n`);
  const backward = await help('premise', 'c : p (s N) _\n  <- plus z z $0M\n  <- plus M M M1.\n', first);
  expect(backward.marked).toBe('c : p (s N) _\n  <- plus z z M\n  <- p N N$02\n  <- plus M M M1.\n');
  const forward = await help('premise', 'c : plus z z M -> p (s N) $0_.\n', first);
  expect(forward.text).toBe('c : p N N2 -> plus z z M -> p (s N) _.\n');
});

test.each([
  ['a clause further down', ' <- id M N.', ' <- copy D'],
  ['a clause whose premises have lines of their own', '\n\t<- id M N.', '\n\t<- copy D'],
])('it is laid out as the search lays it out, after %s', async (_, model, expected) => {
  const { help } = goals(`${NUMBERS}id : nat -> nat -> type. id/z : id z z. id/s : id (s M) (s N)\n  <- id M N.
copy : id M N -> id N M -> type. %mode copy +D -E.\n`);
  const fixture = `c/s : copy (id/s D) (id/s $0_).
c/z : copy id/z id/z${model.replace('id M N', 'plus z z _')}
%worlds () (plus _ _ _) (copy _ _). %total M (plus M _ _). %total D (copy D _).\n`;
  const premiseOf = ({ text }: { text: string }) => /\)(\s+<- copy D)/.exec(text)?.[1];
  expect(premiseOf(await help('premise', fixture, first))).toBe(expected);
  expect(premiseOf(await help('prove', fixture, { steps: 2000 }))).toBe(expected);
});

test('a long premise is broken alike, whichever command writes it', async () => {
  const { help } = goals(`term : type.  unit : term.  abstraction : (term -> term) -> term.
reduces-in-parallel : term -> term -> type.
parallel/abstraction : reduces-in-parallel (abstraction E) (abstraction F)
   <- ({x} reduces-in-parallel x x -> reduces-in-parallel (E x) (F x)).\n`);
  const longLines = (text: string) => text.split('\n').filter((line) => line.length > 80);

  const name = 'parallel-reduction-is-symmetric';
  const hole = `${name}
   : reduces-in-parallel E F -> reduces-in-parallel F E -> type.
%mode ${name} +D -R.
- : ${name} (parallel/abstraction D) $0_.
%block b : block {x:term} {d:reduces-in-parallel x x}\n {e:${name} d d}.
%worlds (b) (${name} _ _).\n%total D (${name} D _).\n`;
  const premiseOf = ({ text }: { text: string }) => /\n +<- \(\{x:term\}[^.]*/.exec(text)?.[0] ?? '';
  const added = premiseOf(await help('premise', hole, first));
  expect([added.split('\n').length > 2, longLines(added)]).toEqual([true, []]);
  expect(premiseOf(await help('prove', hole, { steps: 20000 }))).toBe(added);
});

test('a variable that the premise needs gets its name in the clause', async () => {
  const lemma = `copy : {E:tm} tm -> type. %mode copy +E -F. - : copy E E. %worlds () (copy _ _). %total {} (copy _ _).\n`;
  const { help, faults } = goals(`${LANGUAGE + lemma}p : of E T -> tm -> type. %mode p +P -F.\n`);
  const { text } = await help('premise', 'c : p P $0_.\n', first);
  expect(text).toMatchInlineSnapshot(`
    "c : p (P : of E1 _) _
       <- copy E1 E.
    "
  `);
  expect(
    await faults(
      (
        await help(
          'fill',
          text.replace(/ _(?=\s+<-)/, () => ' $0_'),
        )
      ).text,
    ),
  ).toEqual([]);
});

test.each([
  ['{N} plus N z N', 'c : p _ (plus/s $0_).', 'c : p (s N1) (plus/s _) <- p N1 D.'],
  ['plus M N P -> plus N M P', 'c : p (plus/s _) $0_.', 'c : p (plus/s D) _ <- p D D1.'],
])('in a proof of %s, a _ that holds the input of the premise is written out', async (statement, before, after) => {
  const { help } = goals(`${NUMBERS}p : ${statement} -> type. %mode p +A -B.\n`);
  expect((await help('premise', `${before}\n`, first)).text).toBe(`${after}\n`);
});

test('under binders it assumes what the block does, so that the proof checks', async () => {
  const { help, faults } = goals(`${NUMBERS}tm : type. fn : (tm -> tm) -> tm.
ok : tm -> type. ok/fn : ok (fn E) <- {x} ok x -> ok (E x).
size : ok E -> nat -> type. %mode size +D -N.\n`);
  const claim = '%block b : block {x:tm} {d:ok x} {_:size d z}. %worlds (b) (size _ _). %total D (size D _).\n';
  const { text } = await help('premise', `c : size (ok/fn D) $0(s N1).\n${claim}`, first);
  expect(text.replace(claim, '')).toMatchInlineSnapshot(`
    "c : size (ok/fn D) (s N1)
       <- ({x:tm} {d:ok x} size d z -> size (D x d) N).
    "
  `);
  expect(await faults(text.replace('(s N1)', '(s N)'))).toEqual([]);
});

test('every appeal that is offered passes the check of termination', async () => {
  const { ask, help, faults } = goals(`${NUMBERS}ack : nat -> nat -> nat -> type. %mode ack +M +N -P.\n`);
  for (const order of ['M', 'N', '{M N}', '{N M}', '[M N]']) {
    const fixture = `c : ack (s M) (s (s N)) $0z.\n%terminates ${order} (ack M N _).\n`;
    const { premises } = await ask('goal', fixture);
    expect(premises.length, order).toBeGreaterThan(2);
    for (const [, number] of premises) {
      const { text } = await help('premise', fixture, { number });
      expect(await faults(text), text).toEqual([]);
    }
  }
});

test.each([
  ['c : $0of yes bool.', 1, /not in a clause of a family that has a %mode/],
  ['c : keep S P $0_.', 1, /No appeal to induction, and no lemma/],
  [`${HEAD} $0_.`, 2, /no premise 2: the panel offers 1 premise here/],
])('in %j premise %i is refused', async (clause, number, message) => {
  expect((await goals(KEEP).help('premise', clause + KEEP_CLAIM, { number })).refusal).toMatch(message);
});
