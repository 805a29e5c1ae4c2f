// What the goal panel says, as the server lays it out.
import { describe, expect, test } from 'vitest';
import { LANGUAGE, NUMBERS } from '../proof/support.js';
import { goals, KEEP, KEEP_CLAIM } from './support.js';

const section = (text, heading) =>
  text
    .split(/^% /m)
    .find((part) => part.startsWith(heading))
    ?.trimEnd()
    .split('\n')
    .slice(1);
const givenNames = (text) => section(text, 'given').map((line) => line.split(' ')[0]);

const UNIQUE = `${LANGUAGE}same : tp -> tp -> type.
refl : same T T.
same-to : same A A' -> same B B' -> same (A => B) (A' => B') -> type.
%mode same-to +D1 +D2 -D3.
- : same-to refl refl refl.
%worlds () (same-to _ _ _).
%total {} (same-to _ _ _).
unique : of E A -> of E B -> same A B -> type.
%mode unique +P +Q -D.
`;
const UNIQUE_CLAIM = `
%block var : some {A:tp} block {x:tm} {u:of x A} {_:unique u u refl}.
%worlds (var) (unique _ _ _).
%total P (unique P _ _).
`;

describe('on a clause', () => {
  test('it shows what is owed and given, and the appeals that the order allows', async () => {
    const { panel } = goals(KEEP);
    expect(await panel(`keep/ap : keep (step/ap S) (of/ap Fun Arg) $0_.${KEEP_CLAIM}`)).toMatchInlineSnapshot(`
      "keep/ap
      % owed
      _ : of (ap E3 E2) T1
      % given
      S : step E1 E3  % unused
      Fun : of E1 (T2 => T1)  % unused
      Arg : of E2 T2  % unused
      % by induction
      1. keep S Fun P  gives P : of E3 (T2 => T1)"
    `);
  });

  test('a finished clause owes nothing, wherever the cursor is', async () => {
    const { panel } = goals(KEEP);
    const text = await panel(`$0keep/ap : keep (step/ap S) (of/ap F A) (of/ap G A) <- keep S F G.${KEEP_CLAIM}`);
    expect(text).toMatch(/^keep\/ap\n% nothing is owed\n% from later premises\nG : of /);
  });

  test('it offers the lemmas that bear on the goal, the nearest first', async () => {
    const lemma = (name, statement, proof) =>
      `${name} : ${statement} -> type. %mode ${name} +A -B. - : ${name} ${proof}.\n` +
      `%worlds () (${name} _ _). %total {} (${name} _ _).\n`;
    const judgment = (name, premise = '') =>
      `${name} : n -> type. ${name}/1 : ${premise}${name} X. ${name}/2 : ${name} o.\n`;
    const prelude = [
      'n : type. o : n.\n',
      judgment('given'),
      judgment('step'),
      judgment('aside'),
      judgment('goal', 'step X -> '),
      lemma('pays', 'given X -> goal X', '_ (goal/1 step/1)'),
      lemma('leads', 'given X -> step X', '_ step/1'),
      lemma('strays', 'given X -> aside X', '_ aside/1'),
      lemma('any', '{X:n} step X', '_ step/1'),
      'main : {Y:n} given X -> goal X -> type. %mode main +Y +A -B.\n',
    ].join('');
    const { panel } = goals(prelude);
    const offered = section(await panel('- : main Y (A : given X) $0_.'), 'by a lemma');
    expect(offered.map((line) => line.split(' ').slice(1, 3).join(' '))).toEqual(['pays A', 'leads A', 'any X']);
    expect(await panel('- : main Y A $0(goal/1 step/1).')).not.toContain('by a lemma');
  });

  test('a result is given only after its premise, whichever way the arrows go', async () => {
    const { panel } = goals(`${NUMBERS}times : nat -> nat -> nat -> type. %mode times +M +N -P.\n`);
    const clauses = [
      't : times (s ⓪M) N ②R\n  <- times ⓪M N ①P\n  <- plus ①P N ②R.\n',
      't : plus ①P N ②R -> times ⓪M N ①P -> times (s ⓪M) N ②R.\n',
    ];
    const expected = { '⓪': ['M', 'N'], '①': ['M', 'N', 'P'], '②': ['M', 'N', 'P', 'R'] };
    for (const clause of clauses) {
      for (const { 0: mark, index } of clause.matchAll(/[⓪①②]/g)) {
        const fixture = `${clause.slice(0, index)}$0${clause.slice(index)}`.replace(/[⓪①②]/g, '');
        expect(givenNames(await panel(fixture)), fixture).toEqual(expected[mark]);
      }
    }
  });

  test('away from a hole it lists every output that is not yet determined', async () => {
    const { panel } = goals(`${NUMBERS}two : {N} plus N z N -> plus z N N -> type. %mode two +N -D -E.\n`);
    expect(section(await panel('$0c : two (s N) (plus/s D) _.\n'), 'owed')).toEqual([
      'D : plus N z N',
      '_ : plus z (s N) (s N)',
    ]);
    expect(section(await panel('c : two (s N) (plus/s D) $0_.\n'), 'owed')).toEqual(['_ : plus z (s N) (s N)']);
    expect(await panel('c : two z plus/z $0plus/z.\n')).toBe('c\n% nothing is owed\n% nothing is given');
  });

  test('under binders it shows the parameters and assumptions, and offers an appeal with the whole block', async () => {
    const { panel } = goals(UNIQUE);
    expect(await panel(`u/fn : unique (of/fn P) (of/fn Q) $0_.${UNIQUE_CLAIM}`)).toMatchInlineSnapshot(`
      "u/fn
      % owed
      _ : same (T1 => T2) (T1 => T3)
      % in the worlds (var)
      % given
      P : {x:tm} of x T1 -> of (E1 x) T2  % unused
      Q : {x:tm} of x T1 -> of (E1 x) T3  % unused
      % by induction
      1. {x:tm} {u:of x T1} unique u u refl -> unique (P x u) (Q x u) D
           gives D : same T2 T3"
    `);
    const premise = '<- {x} {u:of x _} unique u u refl -> unique (P x u) $0_ D.';
    expect(await panel(`u/fn : unique (of/fn P) (of/fn Q) _ ${premise}${UNIQUE_CLAIM}`)).toMatchInlineSnapshot(`
      "u/fn
      % owed
      _ : of (E1 x) T4
        in scope: x : tm
        in scope: u : of x T1
        in scope: unique u u refl
      % in the worlds (var)
      % given
      P : {x:tm} of x T1 -> of (E1 x) T2
      Q : {x:tm} of x T1 -> of (E1 x) T3  % unused
      % by induction
      1. {x:tm} {u:of x T1} unique u u refl -> unique (P x u) (Q x u) D1
           gives D1 : same T2 T3"
    `);
  });

  test('a lemma is offered only if it is total and its inputs are at hand', async () => {
    const lemma = `pz : {N} plus N z N -> type. %mode pz +N -D.
pz/z : pz z plus/z. pz/s : pz (s N) (plus/s D) <- pz N D.
%worlds () (pz _ _).\n`;
    const use = 'use : {N} plus (s N) z (s N) -> type. %mode use +N -D.\nc : use N $0_.\n';
    const { panel } = goals(NUMBERS + lemma);
    expect(section(await panel(`%total N (pz N _).\n${use}`), 'by a lemma')).toEqual([
      '1. pz (s N) D  gives D : plus (s N) z (s N)',
    ]);
    expect(await panel(use)).not.toContain('by a lemma');
    const clause = 'u/fn : unique (of/fn P) (of/fn Q) $0_.';
    expect(await goals(UNIQUE).panel(clause + UNIQUE_CLAIM)).not.toContain('same-to');
  });

  test('it says so if only another order would allow an appeal', async () => {
    const { panel } = goals(`${NUMBERS}p : nat -> nat -> nat -> type. %mode p +A +B -C.\n`);
    const withOrder = (order) => panel(`p/s : p A (s B) $0_.\n%worlds () (p _ _ _).\n%total ${order} (p A B _).\n`);
    expect(await withOrder('A')).toMatch(/no appeal here, but one on argument 2 would/);
    expect(await withOrder('A')).not.toContain('by induction');
    expect(section(await withOrder('{A B}'), 'by induction')).toEqual(['1. p A B N  gives N : nat']);
  });

  test('a derivation with one case or none is marked', async () => {
    const { panel } = goals(`${LANGUAGE}p : of yes (A => B) -> of (ap F E) T -> of G T -> type. %mode p +P +Q +R.\n`);
    const { panel: owing } = goals(
      `${LANGUAGE}p : of yes (A => B) -> of (ap F E) T -> of G T -> tm -> type. %mode p +P +Q +R -E.\n`,
    );
    expect(section(await owing('c : p P Q R $0_.\n'), 'given').map((line) => line.split('% ')[1])).toEqual([
      'unused, no case',
      'unused, 1 case',
      'unused',
    ]);
    expect(await panel('c : p P Q $0R.\n')).not.toContain('case');
  });

  test.each([
    'keep/ap : keep (step/ap S) (of/ap Fun Arg) $0',
    'keep/ap : keep (step/ap S) (of/ap Fun Arg) (of/ap $0',
    'keep/ap : keep (step/ap S) (of/ap Fun Arg) _ <- $0',
    'keep/ap : keep (step/ap S) (of/ap Fun Arg) _\n  <- keep S $0',
    'keep/ap : keep (step/ap S) (of/ap Fun Arg) $0undeclared.',
    'keep/ap : keep (step/ap S) (of/ap Fun Arg) $0of/yes.',
  ])('what is given still shows in %j', async (clause) => {
    expect(givenNames(await goals(KEEP).panel(clause + KEEP_CLAIM))).toEqual(['S', 'Fun', 'Arg']);
  });

  test('a definition owes the holes of its body', async () => {
    const { panel } = goals(NUMBERS);
    expect(await panel('$0d : plus (s z) z (s z) = plus/s _.\n')).toContain('% owed\n_ : plus z z z');
    expect(await panel('$0d : plus (s z) z (s z) = plus/s plus/z.\n')).toBe('d\n% nothing is owed');
  });

  test('a mismatch has its differing parts marked', async () => {
    const { panel } = goals(NUMBERS);
    expect(await panel('d : plus (s z) z (s (s z)) = plus/s $0(plus/z : plus z z z).\n')).toMatchInlineSnapshot(`
      "d
      Error: Type mismatch
        expected: plus (s z) z (s «(s z)»)
        found:    plus (s z) z (s «z»)"
    `);
  });

  test('a clause is told of the error that a later directive finds in it', async () => {
    const text = await goals(KEEP).panel(`$0loop : keep S P Q <- keep S P Q.${KEEP_CLAIM}`);
    expect(text).toMatch(/^loop\nError: This call to keep may not terminate/);
  });

  test('the directives may stand in a later file', async () => {
    const files = {
      'sources.cfg': 'a.elf\nb.elf\n',
      'b.elf': '%mode p +A +B -C. %worlds () (p _ _ _). %total B (p _ B _).\n',
    };
    const { panel } = goals(`${NUMBERS}p : nat -> nat -> nat -> type.\n`, files);
    const appeals = section(await panel('c : p (s A) (s B) $0_.\n'), 'by induction');
    expect(appeals.map((line) => /p (.*) N +gives/.exec(line)[1]).sort()).toEqual(['(s A) B', '(s B) B', 'A B', 'B B']);
  });
});

describe('on a family or its directives', () => {
  const STATEMENT = 'pz : {N:nat} plus N z N -> type.\n%mode pz +N -D.\n';
  const [ZERO, NEXT] = ['pz/z : pz z plus/z.\n', 'pz/s : pz (s N) (plus/s D) <- pz N D.\n'];
  const CLAIM = '%worlds () (pz _ _).\n%total N (pz N _).\n';

  test('each of them gives the statement in words, and the missing cases', async () => {
    const { panel } = goals(NUMBERS);
    const text = STATEMENT + ZERO + CLAIM;
    const shown = await panel(`$0${text}`);
    expect(shown).toMatchInlineSnapshot(`
      "pz
      Not proved: Coverage: pz lacks a case
      for all N : nat
      there is D : plus N z N
      such that pz N D
      in the empty world: no parameters or assumptions
      by induction on N
      % missing cases
      pz (s N) _"
    `);
    for (const word of ['%mode', '%worlds', '%total'])
      expect(await panel(text.replace(word, () => `$0${word}`))).toBe(shown);
  });

  test('it gives the blocks of the worlds', async () => {
    const text = await goals(UNIQUE).panel(
      UNIQUE_CLAIM.replace('%total', () => '$0%total'),
      100,
    );
    expect(text).toContain(
      'in worlds made of the block\n  var : some {A:tp} block {x:tm} {u:of x A} {_:unique u u refl}',
    );
  });

  const LEMMA = 'lem : {N} plus N z N -> type. %mode lem +N -D. %worlds () (lem _ _).';
  test.each([
    ['a whole proof', true, '', ZERO + NEXT + CLAIM],
    ['a hole', false, '', `${ZERO}pz/s : pz (s N) _.\n${CLAIM}`],
    ['a needless clause with a hole', false, '', `${ZERO + NEXT}more : pz N _.\n${CLAIM}`],
    ['a needless ill-typed clause', false, '', `${ZERO + NEXT}more : pz z z.\n${CLAIM}`],
    ['a circle', false, '', `c : pz N D <- pz N D.\n${CLAIM}`],
    ['no claim', false, '', ZERO + NEXT],
    ['termination alone', false, '', ZERO + NEXT + CLAIM.replace('%total', '%terminates')],
    ['a lemma that fails', false, `${LEMMA} %total N (lem N _).\n`, `c : pz N D <- lem N D.\n${CLAIM}`],
    ['a lemma on trust', false, `${LEMMA} %trustme %total N (lem N _).\n`, `c : pz N D <- lem N D.\n${CLAIM}`],
    ['a claim on trust', false, '', CLAIM.replace('%total', '%trustme %total')],
  ])('with %s, "Proved." is %s', async (_, isProved, before, after) => {
    const { ask } = goals(NUMBERS + before);
    for (const unsafe of [false, true]) {
      const { lines } = await ask('goal', `$0${STATEMENT}${after}`, { settings: { unsafe } });
      expect(lines.flat().some(([text, role]) => role === 'proved' || text === 'Proved.')).toBe(isProved);
    }
  });
});

describe('holes', () => {
  test('each is an error with the wanted type, in an output or in the input of a premise', async () => {
    const { ask } = goals(`${NUMBERS}p : nat -> plus z z z -> type. %mode p +N -D.\n`);
    const text = '$0a : p _ _.\nb : p (s N) D <- p _ D.\nc : p z plus/z <- p z _.\n';
    const { problems } = await ask('check', text);
    expect(problems.map(({ start, message }) => `${start.line}.${start.column} ${message}`)).toEqual([
      '9.9 Unfilled hole of type plus z z z',
      '10.20 Unfilled hole of type nat',
    ]);
    expect(await ask('holes', text)).toEqual(problems.map(({ start }) => start));
  });

  test('what is unnamed has one name in the panel, the type, the error and a failed fill, and keeps it', async () => {
    const { ask, panel, help } = goals(KEEP);
    const clause = 'keep/ap : keep (step/ap S) (of/ap Fun Arg) $0_';
    const fixture = `${clause}.${KEEP_CLAIM}`;
    const [owed] = section(await panel(fixture), 'owed');
    const type = owed.replace('_ : ', '');
    expect(type).toMatch(/^of \(ap E\d E\d\) T\d$/);
    expect(JSON.stringify(await ask('typeAt', fixture))).toContain(type);
    expect((await ask('check', fixture)).problems[0].message).toBe(`Unfilled hole of type ${type}`);
    expect((await help('fill', fixture)).refusal).toContain(type);
    expect(section(await panel(`${clause} <- keep S Fun Q.${KEEP_CLAIM}`), 'owed')).toEqual([owed]);
  });
});
