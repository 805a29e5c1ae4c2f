import { expect, test } from 'vitest';
import { LANGUAGE, NUMBERS, prover } from './support.js';

const F = 'f : nat -> nat -> type. %mode f +A -B.\n';

async function table(prelude, rows) {
  const { help } = prover(prelude);
  const found = [];
  for (const [fixture] of rows) {
    const { text, refusal } = await help('split', fixture);
    found.push([fixture, refusal ?? text]);
  }
  expect(found).toEqual(rows);
}

test('the clause is repeated as it was written, with the value in place of the variable', () =>
  table(NUMBERS + F, [
    ['- : f $0M M.', '- : f z z.\n- : f (s M) (s M).'],
    ['- : f M$0 _.', '- : f z _.\n- : f (s M) _.'],
    ['- : f $0_ z.', '- : f z z.\n- : f (s N) z.'],
    ['f/1 : f $0M _.', 'f/z : f z _.\nf/s : f (s M) _.'],
    ['f/s : f (s $0M) _.', 'f/s-z : f (s z) _.\nf/s-s : f (s (s M)) _.'],
    [
      '  - : f $0M P % ø\n     <- plus M M P.',
      '  - : f z P % ø\n     <- plus z z P.\n  - : f (s M) P % ø\n     <- plus (s M) (s M) P.',
    ],
    ['- : plus $0M z P -> f M P.', '- : plus z z P -> f z P.\n- : plus (s M) z P -> f (s M) P.'],
    ['- : {m:nat} {P} f $0m P <- plus m z P.', '- : {P} f z P <- plus z z P.\n- : {P} f (s M) P <- plus (s M) z P.'],
  ]));

test('what unification learns is written too', () =>
  table(`${NUMBERS}g : {M} plus M N P -> nat -> type. %mode g +M +D -R.\n`, [
    ['- : g M $0D M.', '- : g z plus/z z.\n- : g (s M) (plus/s D) (s M).'],
    ['- : g (s M) ($0D : plus _ N P) P.', '- : g (s M) (plus/s D : plus _ N (s P)) (s P).'],
  ]));

test('a function can be its own variable, and the case of a block is a note', async () => {
  const { help, faults } = prover(`${NUMBERS}%block var : block {y:nat}.\nh : (nat -> nat) -> nat -> type.\n`);
  const rest = '\n%mode h +F -N.\n%worlds (var) (h _ _).\n';
  const { text, note } = await help('split', `- : h ([x] $0F x) (F z).${rest}`);
  expect(text).toBe(`- : h ([x] x) z.\n- : h ([x] z) z.\n- : h ([x] s (F x)) (s (F z)).${rest}`);
  expect(note).toMatch(/h \(\[\w\] y\) y +% in the block var \{y:nat\}/);
  expect(await faults(text)).toEqual([]);
});

test('the cases may take the name of the clause that they replace, and a number stays apart from a digit', async () => {
  const { help } = prover('t : type. r : t -> type. r/1 : r X. r/2 : r X.\np : r X -> type. %mode p +D.\n');
  expect((await help('split', 'p/1 : p $0D.\n')).text).toBe('p/1 : p r/1.\np/2 : p r/2.\n');
  expect((await help('split', 'p/1 : p r/1.\np/x : p r/2.\np/3 : p $0D.\n')).text).toMatch(/\np\/1-2 : p r\/1/);
});

test('a clause without a case goes with one of the blank lines around it', async () => {
  const { help } = prover('t : type. p : t -> type. %mode p +X.\n');
  expect((await help('split', '\nc : p $0X.\n\n%worlds () (p _).\n')).text).toBe('\n%worlds () (p _).\n');
});

test('no case lets a frozen family depend on something new', async () => {
  const { help, faults } = prover(`${LANGUAGE}%freeze of.\nw : ({x} of x A -> of (E x) B) -> type. %mode w +P.\n`);
  const { text, titles } = await help('split', '- : w $0P.\n%worlds () (w _).\n%total {} (w _).\n');
  expect([titles, await faults(text)]).toEqual([['Split P into 6 cases'], []]);
});

test('nor makes one recursive', async () => {
  const { help, faults } = prover('var : type. tm : type. use : var -> tm. %freeze tm.\nw : (var -> tm) -> type.\n');
  const { text } = await help('split', '- : w [x] $0T x.\n');
  expect([text, await faults(text)]).toEqual(['- : w [x] use x.\n- : w [x] use V.\n', []]);
});

test('an impossible clause is removed', async () => {
  const { help } = prover(`${NUMBERS}never : plus (s M) N z -> type.\n`);
  expect(await help('split', '% a\n- : never $0D.\n% b\n')).toMatchObject({
    text: '% a\n% b\n',
    note: expect.stringMatching(/No constructor can stand for D/),
  });
});

test("a premise's result can be inverted, but not split in two", async () => {
  const { help } = prover(`${LANGUAGE}ty : {E} of E T -> type. %mode ty +E -P.\nk : tm -> type. %mode k +E.\n`);
  expect((await help('split', '- : k E <- ty (ap E E) $0P.')).text).toBe('- : k E <- ty (ap E E) (of/ap P1 P2).');
  expect((await help('split', '- : k E <- ty E $0P.')).refusal).toMatch(/5 cases.*pass it to a lemma/);
});

test('what cannot be split is refused', () =>
  table(NUMBERS + F, [
    ['- : f z $0R.', expect.stringMatching(/R is not an input/)],
    ['- : f $0z z.', expect.stringMatching(/not on a free variable/)],
    ['- : f $0M plus.', expect.stringMatching(/^Mend this declaration first/)],
    ['- : f ($0M z.', expect.stringMatching(/^Mend this declaration first/)],
    ['d : plus z $0M M = plus/z.', expect.stringMatching(/is a definition/)],
    ['%query 1 1 f $0M z.', expect.stringMatching(/not in a clause/)],
    ['g : plus $0M z z -> type.', expect.stringMatching(/declares a family/)],
  ]));
