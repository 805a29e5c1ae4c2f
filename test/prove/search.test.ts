import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { commute, LANGUAGE, NUMBERS, prove, succ, SUCC, theorem, zero, ZERO } from './support.js';

const EQUALITY = `${NUMBERS}eq : nat -> nat -> type.\nrefl : eq N N.\n`;
const CONGRUENCE = theorem('eq-s', 'eq M N -> eq (s M) (s N)', '+E -F', '{}', '- : eq-s refl refl.\n');
const ORDER = `${NUMBERS}void : type.
less : nat -> nat -> type.
less/z : less z (s N).
less/s : less M N -> less (s M) (s N).
`;
const unique = (clauses = '') => theorem('unique', 'plus M N P -> plus M N Q -> eq P Q', '+D +E -F', 'D', clauses);
const example = (name: string) => readFileSync(`examples/twelf/${name}.elf`, 'utf8');

describe('a whole proof', () => {
  test('by induction, from its statement', async () => {
    expect(await prove(NUMBERS, zero())).toMatchObject({
      title: 'Finished zero with 2 clauses',
      added: ['zero/z : zero z plus/z.', 'zero/s : zero (s N) (plus/s D) <- zero N D.'],
      checks: true,
    });
  });

  test('calls the lemmas that fit, among many that do not', async () => {
    const noise = Array.from({ length: 60 }, (_, at) =>
      theorem(`same${at}`, 'plus M N P -> plus M N P', '+D -E', '{}', `- : same${at} D D.\n`),
    );
    const { text, checks } = await prove(NUMBERS + ZERO + SUCC + noise.join(''), commute());
    expect(checks).toBe(true);
    expect(text.match(/<- \S+/g)).toEqual(['<- zero', '<- commute', '<- succ']);
  });

  test('of a statement without inputs', async () => {
    const { added } = await prove(NUMBERS, theorem('two', 'plus (s z) (s z) (s (s z))', '-D', '{}'));
    expect(added).toEqual(['two/1 : two (plus/s plus/z).']);
  });

  test('transports along an equality', async () => {
    const { text, checks } = await prove(EQUALITY + CONGRUENCE, unique());
    expect(checks).toBe(true);
    expect(text.match(/<- \S+/g)).toEqual(['<- unique', '<- eq-s']);
  });

  test('takes apart a result that has one case', async () => {
    const swap = commute('- : commute plus/z E <- zero _ E.\n- : commute (plus/s D) F <- commute D E <- succ E F.\n');
    const shift = theorem('shift', 'plus N (s M) (s P) -> plus M N P', '+D -E', '{}');
    expect(await prove(NUMBERS + ZERO + SUCC + swap, shift)).toMatchObject({
      added: ['- : shift D1 D2 <- commute D1 (plus/s D2).'],
      checks: true,
    });
  });

  test('closes a case by an empty type', async () => {
    const never = theorem('never', 'less N N -> void', '+L -V', 'L', '- : never (less/s L) V <- never L V.\n');
    const absurd = theorem('absurd', 'void -> {M} {N} plus M N z', '+V +M +N -D', '{}');
    const { text, checks } = await prove(
      ORDER + never + absurd,
      theorem('odd', 'less N N -> plus N N z', '+L -D', '{}'),
    );
    expect(checks).toBe(true);
    expect(text.match(/<- \S+/g)).toEqual(['<- never', '<- absurd']);
  });

  test('calls a shadowed lemma by its abbreviation', async () => {
    const prelude = `${NUMBERS + ZERO}%abbrev nat-zero = zero.\nzero : type.\n`;
    expect(await prove(prelude, theorem('again', '{N:nat} plus N z N', '+N -D', '{}'))).toMatchObject({
      added: ['again/1 : again N D <- nat-zero N D.'],
      checks: true,
    });
  });

  test('uses a name that a block shadows further down', async () => {
    const prelude = `tm : type. fn : (tm -> tm) -> tm.
ok : tm -> type. ok/fn : ok (fn E) <- {x} ok x -> ok (E x).\n`;
    const all = theorem('all', '{E:tm} ok E', '+E -D', 'E', '%block tm : block {x:tm} {d:ok x} {_:all x d}.\n', 'tm');
    const { text, checks } = await prove(prelude, all);
    expect(text).toContain('{x:tm}');
    expect(checks).toBe(true);
  });

  test('appeals to induction on what a %reduces shows to be smaller', async () => {
    const prelude = `${NUMBERS}shrinks : {N} {P} plus (s M) N P -> type. %mode shrinks +N +P +D.
- : shrinks _ _ (plus/s plus/z).
- : shrinks _ _ (plus/s D) <- shrinks _ _ D.
%worlds () (shrinks _ _ _). %reduces N < P (shrinks N P _). %total D (shrinks _ _ D).
down : nat -> type. down/z : down z. down/s : plus (s M) N P -> down N -> down P.
view : nat -> type. view/z : view z. view/s : plus (s M) N P -> view P.
${theorem('look', '{N} view N', '+N -V', '{}', '- : look z view/z.\n- : look (s N) (view/s (plus/s plus/z)).\n')}`;
    const clauses = '- : go z view/z down/z.\n$0- : go P (view/s D) (down/s D _).\n';
    const { text, checks } = await prove(prelude, theorem('go', '{P} view P -> down P', '+P +V -D', 'P', clauses));
    expect(text.match(/<- \S+/g).sort()).toEqual(['<- go', '<- look', '<- shrinks']);
    expect(checks).toBe(true);
  });

  test('calls a family whose output is a function that ignores part of the block', async () => {
    const prelude = `tp : type. v : tp -> type. e : tp -> type. cv : tp -> type. ce : type. arr : tp -> tp -> tp.
lam : (v A -> e B) -> v (arr A B). inj : v A -> e A.
clam : (cv A -> (cv B -> ce) -> ce) -> cv (arr A B).
`;
    const { checks } = await prove(
      prelude,
      `cps : v A -> cv A -> type. %mode cps +V -W.
cpse : e A -> ((cv A -> ce) -> ce) -> type. %mode cpse +E -F.
cpse/inj : cpse (inj V) ([k] k W) <- cps V W.
%block b : some {A:tp} block {x:v A} {y:cv A} {_:cps x y}.
%worlds (b) (cps _ _) (cpse _ _).
%total (V E) (cps V _) (cpse E _).
`,
    );
    expect(checks).toBe(true);
  });

  test('finds the function that a congruence lemma takes', async () => {
    const lemma = theorem(
      'cong',
      '{F:nat -> nat} eq M N -> eq (F M) (F N)',
      '+F +E -G',
      '{}',
      '- : cong _ refl refl.\n',
    );
    const deep = (term: string) => `(${'s ('.repeat(6)}${term}${')'.repeat(7)}`;
    const type = `plus M N P -> plus M N Q -> eq ${deep('P')} ${deep('Q')}`;
    const prelude = EQUALITY + lemma + (await prove(EQUALITY + lemma, unique())).text;
    const { text, checks } = await prove(prelude, theorem('far', type, '+D +E -F', '{}'), 3000);
    expect(text.match(/<- \S+/g)).toEqual(['<- unique', '<- cong']);
    expect(checks).toBe(true);
  });

  test('knows that two assumptions about one parameter agree', async () => {
    const prelude = `${EQUALITY}tm : type. level : tm -> nat -> type.\n%block var : some {N} block {x:tm} {d:level x N}.\n`;
    const same = theorem('same', 'level X M -> level X N -> eq M N', '+D +E -F', '{}', '', 'var');
    expect(await prove(prelude, same)).toMatchObject({ added: [expect.stringMatching(/ refl\.$/)], checks: true });
  });

  test('of mutual families', async () => {
    const parity = `even : nat -> type. odd : nat -> type.
even/z : even z. even/s : even (s N) <- odd N. odd/s : odd (s N) <- even N.
`;
    const { title, checks } = await prove(
      NUMBERS + parity,
      `up : even N -> odd (s N) -> plus N z N -> type. %mode up +E -O -D.
on : odd N -> plus N z N -> type. %mode on +O -D.
%worlds () (up _ _ _) (on _ _).
%total (E O) (up E _ _) (on O _).
`,
    );
    expect({ title, checks }).toEqual({ title: 'Finished up, on with 3 clauses', checks: true });
  });

  test('by a lexicographic order, which it turns round if it must', async () => {
    const prelude = `${NUMBERS}ack : nat -> nat -> nat -> type.
ack/z : ack z N (s N).
ack/sz : ack (s M) z R <- ack M (s z) R.
ack/ss : ack (s M) (s N) R <- ack (s M) N Q <- ack M Q R.
`;
    const by = (order: string, steps: number) =>
      prove(prelude, theorem('run', '{M} {N} ack M N R', '+M +N -D', order), steps);
    expect(await by('{M N}', 20_000)).toMatchObject({ checks: true });
    expect(await by('{N M}', 3000)).toMatchObject({
      checks: true,
      note: 'Changed the order: %total {M N} (run M N _).',
    });
  });

  test('under binders, with the assumptions of a block', async () => {
    const prelude = `${LANGUAGE}has : tm -> tp -> type. %name has H h.
has/yes : has yes bool.
has/no : has no bool.
has/if : has C bool -> has A T -> has B T -> has (if C A B) T.
has/fn : ({x} has x A -> has (E x) B) -> has (fn A E) (A => B).
has/ap : has F (A => B) -> has E A -> has (ap F E) B.
`;
    const block = '%block var : some {A:tp} block {x:tm} {u:of x A} {h:has x A} {_:carry u h}.\n';
    const { text, checks } = await prove(prelude, theorem('carry', 'of E T -> has E T', '+P -H', 'P', block, 'var'));
    expect(checks).toBe(true);
    expect(text).toMatch(/<- \(\{x:tm\} \{u:of x \w+\} \{h:has x \w+\}\s+carry u h -> carry \(P x u\) \(H x h\)\)/);
  });
});

describe('one clause', () => {
  const prelude = NUMBERS + ZERO + SUCC;
  const base = 'commute/z : commute plus/z D <- zero _ D.\n';

  test("keeps the user's names, comments and premises", async () => {
    const clause = (output: string, more: string) =>
      `step : commute (plus/s Sum) ${output} % by induction\n    <- commute Sum Swapped${more}.\n`;
    const { text, checks } = await prove(prelude, commute(`${base}$0${clause('_', '')}`));
    expect(text).toMatch(
      /step : commute \(plus\/s Sum\) (\w+) % by induction\n {4}<- commute Sum Swapped\s+<- succ Swapped \1\./,
    );
    expect(checks).toBe(true);
  });

  test('is split if it must be', async () => {
    const { added, checks } = await prove(NUMBERS, succ('succ/1 : $0succ D _.\n'));
    expect(added).toEqual([
      expect.stringMatching(/^succ\/z : succ plus\/z plus\/z\.$/),
      expect.stringMatching(/^succ\/s : .* <- succ /),
    ]);
    expect(checks).toBe(true);
  });

  test.each([
    ['before a premise', ' <- succ D E. % Kept.', '\n   <- succ D E. % Kept.', ' '],
    ['before an argument', '\n <- succ D E.', '\n <- succ D E.', '\n      '],
  ])('is broken %s if its hole no longer fits the line', async (_, rest, after, gap) => {
    const start = `${'long-'.repeat(gap === ' ' ? 8 : 10)}name : succ (plus/s D)`;
    const { text } = await prove(NUMBERS, succ(`$0${start} _${rest}\n`));
    expect(text).toContain(`${start}${gap}(plus/s E)${after}\n`);
  });

  test.each([
    ['again/1', '', 'again/1 : again N D <- zero N D.'],
    ['step2', 'again/z : again z plus/z.\n', 'step2 : again '],
  ])('keeps the name %s', async (name, others, expected) => {
    const again = theorem('again', '{N:nat} plus N z N', '+N -D', 'N', `${others}$0${name} : again N _.\n`);
    expect((await prove(NUMBERS + (others ? '' : ZERO), again)).text).toContain(expected);
  });

  test('is to be deleted if its case cannot occur', async () => {
    const clause = '$0never/s : never (plus/s D) _.\n';
    const never = theorem('never', 'plus (s (s M)) N (s z) -> plus N N z', '+D -E', '{}', clause);
    expect((await prove(NUMBERS, never)).note).toContain('The case of never/s cannot occur, so delete that clause');
  });

  test('leaves the other holes alone', async () => {
    const { text, title } = await prove(NUMBERS, succ('a : succ plus/z _.\n$0b : succ (plus/s D) _.\n'));
    expect(title).toBe('Finished the clause');
    expect(text).toMatch(/a : succ plus\/z _\.\nb : succ \(plus\/s D\) \(plus\/s (\w+)\) <- succ D \1\./);
  });

  test('follows the layout of its neighbours', async () => {
    const { added } = await prove(prelude, commute('-\t: commute plus/z D\n\t<- zero _ D.\n'));
    expect(added.map((line) => line.slice(0, 4))).toEqual(['-\t: ', '\t<- ', '\t<- ']);
  });

  test('breaks a line that would be wider than the others', async () => {
    const name = 'adding-zero-on-right';
    const { added } = await prove(NUMBERS, theorem(name, '{N:nat} plus N z N', '+N -D', 'N'));
    expect(added.at(-1)).toBe(`   <- ${name} N D.`);
  });

  test('puts the arrows where its neighbours do', async () => {
    const { text, checks } = await prove(prelude, commute('- : zero _ D ->\n   commute plus/z D.\n'));
    expect(text).toContain('- : succ D2 D3 ->\n   commute D1 D2 ->\n   commute (plus/s D1) D3.');
    expect(checks).toBe(true);
  });

  test('stands for several missing cases, if one proof does for all', async () => {
    const prelude = `${NUMBERS}color : type. red : color. green : color. blue : color.\n${ZERO}`;
    const paint = theorem('paint', 'color -> {N} plus N z N', '+C +N -D', '{}', '- : paint red z plus/z.\n');
    expect(await prove(prelude, paint)).toMatchObject({ added: ['- : paint _ N D <- zero N D.'], checks: true });
  });

  test('any that are deleted from the examples come back', async () => {
    const above = ['nat', 'syntax', 'typing', 'evaluation'].map(example).join('');
    const whole = example('preservation');
    const clauses = whole.match(/^preservation\/[^.]*\./gm);
    const property = fc.asyncProperty(fc.subarray(clauses, { minLength: 1 }), async (deleted) => {
      const rest = deleted.reduce((text, clause) => text.replace(clause, ''), whole);
      const { checks, text } = await prove(above, rest);
      expect(checks).toBe(true);
      expect(text.match(/<-/g)).toHaveLength(whole.match(/<-/g).length);
      for (const kept of clauses.filter((clause) => !deleted.includes(clause))) expect(text).toContain(kept);
    });
    await fc.assert(property, { seed: 17, numRuns: 5 });
  });
});

describe('what it does not prove', () => {
  test('a false claim gets a counterexample, and no clause', async () => {
    const grows = theorem('grows', 'plus M N P -> less M P', '+D -L', 'D');
    const result = await prove(ORDER, grows, 2000);
    expect(result.text).toBe(grows);
    expect(result.note).toMatch(/^grows is false/);
    expect(result.counterexample.map(({ text }) => text)).toContain('less z z');
    expect(result.checks).toBe(false);
  });

  test('a case that is left is written with a hole, and named with the lemma that it lacks', async () => {
    const { note, added, title } = await prove(NUMBERS + ZERO, commute(), 600);
    expect(title).toBe('');
    expect(note).toMatch(/^Found 1 clause of commute, but 1 case is left unfinished:\n {2}commute \(plus\/s D\) _\n/);
    expect(note).toContain('lemma : plus N1 N2 N3 -> plus N1 (s N2) (s N3) -> type.');
    expect(added).toEqual([expect.stringMatching(/^commute\/z/), 'commute/s : commute (plus/s D) _.']);
  });

  test('a family that computes gets holes', async () => {
    const { note, added } = await prove(
      NUMBERS,
      theorem('double', 'nat -> nat', '+N -M', 'N', 'double/z : double z z.\n'),
    );
    expect(note).toMatch(/^double computes/);
    expect(added).toEqual(['double/s : double (s N) _.']);
  });

  test('a family without outputs gets no clause, which would make its claim hold', async () => {
    const even = theorem('even', 'nat', '+N', 'N', 'even/z : even z.\n');
    expect(await prove(NUMBERS, even)).toMatchObject({
      text: even,
      note: 'even has no outputs, so only you can say whether these hold:\n  even (s N)',
    });
  });

  test('a lemma that did not check is not used', async () => {
    const wrong = theorem('wrong', '{N:nat} less N N', '+N -L', '{}');
    const { text, note } = await prove(
      ORDER + wrong,
      theorem('worse', '{N:nat} less (s N) (s N)', '+N -L', '{}'),
      2000,
    );
    expect(text).not.toContain('wrong');
    expect(note).toMatch(/^worse is false/);
  });

  test('a lemma about closed terms is not used in a context', async () => {
    const block = '%block var : block {n:nat}.\n';
    const { text, checks } = await prove(
      NUMBERS + ZERO + block,
      theorem('open', '{N:nat} plus N z N', '+N -D', '{}', '', 'var'),
      2000,
    );
    expect(text).not.toContain('zero');
    expect(checks).toBe(false);
  });

  test.each([
    ['$0zero : {N:nat} plus N z N -> type.\n', /needs a %mode/],
    [zero('- : zero z nonsense.\n'), /does not type-check/],
    [ZERO, /has no missing case and no hole/],
    [zero('$0- : zero z plus/z.\n'), /This clause has no hole/],
  ])('it says what is in the way: %#', async (fixture, message) => {
    expect((await prove(NUMBERS, fixture)).refusal).toMatch(message);
  });
});

describe('a %prove becomes clauses', () => {
  test.each([
    ['by induction', NUMBERS, 'forall {N:nat} exists {D:plus N z N}', '2 N (t N _)'],
    [
      'with a helper lemma',
      `${ORDER}order : nat -> nat -> type.
order/less : order M N <- less M N. order/same : order N N. order/more : order M N <- less N M.\n`,
      'forall {M:nat} {N:nat} exists {O:order M N}',
      '3 M (t M _ _)',
    ],
    [
      'in a context',
      `${NUMBERS}tm : type. fn : (tm -> tm) -> tm.
size : tm -> nat -> type. size/fn : size (fn E) (s N) <- ({x} size x z -> size (E x) N).\n`,
      'forallG (pi {x:tm} {d:size x z}) forall {E:tm} exists {N:nat} {D:size E N}',
      '4 E (t E _ _)',
    ],
  ])('%s', async (_, prelude, statement, directive) => {
    const { text, checks, refusal } = await prove(
      prelude,
      `%theorem t : ${statement} true.\n$0%prove ${directive}.\n`,
      2000,
    );
    expect(refusal).toBeUndefined();
    expect(text).toMatch(/%worlds .*\n%total .*\(t /);
    expect(text).not.toContain('%prove');
    expect(checks).toBe(true);
  });

  test('unless it has no proof', async () => {
    const { refusal } = await prove(
      ORDER,
      '%theorem t : forall {N:nat} exists {L:less z N} true.\n$0%prove 2 N (t N _).\n',
      2000,
    );
    expect(refusal).toMatch(/No proof was found/);
  });
});

test('an induction over two hundred constructors inverts a second derivation in each case', async () => {
  const each = (text) => Array.from({ length: 200 }, (_, index) => text.replaceAll('@', `k${index}`)).join('');
  const prelude = `tp : type.\nbase : tp.\n${each('@ : tp -> tp.\n')}below : tp -> tp -> type.\nbelow/base : below base base.
${each('below/@ : below (@ A) (@ B) <- below A B.\n')}`;
  const { title } = await prove(
    prelude,
    theorem('chain', 'below A B -> below B C -> below A C', '+D +E -F', 'D'),
    20_000,
  );
  expect(title).toBe('Finished chain with 201 clauses');
});
