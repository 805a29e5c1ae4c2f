import { describe, expect, test } from 'vitest';
import { NUMBERS, prove } from './support.js';

/** Proves `claim`, whose last argument is its output. Returns the statements that were written, without their names. */
async function invented(prelude: string, type: string, modes: string) {
  const { text = '', checks } = await prove(prelude, `$0claim : ${type} -> type.\n%mode claim ${modes}.\n`, 400_000);
  expect([text, checks]).toEqual([expect.stringMatching(/%total .*\(claim/), true]);
  const declarations = text.trim().replace(/\s+/g, ' ').split(/\. ?/);
  return { text, lemmas: declarations.flatMap((each) => /^(?!claim :)\S+ : (.*) -> type$/.exec(each)?.[1] ?? []) };
}

const PILES = `${NUMBERS}pile : type. none : pile. on : nat -> pile -> pile.
pour : pile -> pile -> pile -> type.
pour/none : pour none P P.
pour/on : pour (on N P) Q R <- pour P (on N Q) R.
`;
const TYPED = `tp : type. one : tp. to : tp -> tp -> tp.
tm : type. it : tm. fn : tp -> (tm -> tm) -> tm. ap : tm -> tm -> tm.
has : tm -> tp -> type.
has/it : has it one.
has/fn : has (fn A M) (to A B) <- ({x} has x A -> has (M x) B).
has/ap : has (ap M N) B <- has M (to A B) <- has N A.
`;
const FORMULAS = 'o : type. atom : o. => : o -> o -> o. %infix right 5 =>.\n';
const NATURAL = `${FORMULAS}true : o -> type.
intro : (true A -> true B) -> true (A => B).
elim : true (A => B) -> true A -> true B.
`;

describe('a theorem is made stronger', () => {
  test('by a variable for its accumulator', async () => {
    const { lemmas } = await invented(PILES, '{P} pour P none R', '+P -D');
    expect(lemmas).toEqual([expect.stringMatching(/^\{(\w+):pile\} \{(\w+):pile\} pour \1 \2 \w+$/)]);
  });

  test('by a premise that ties the accumulator to the rest', async () => {
    const { lemmas } = await invented(PILES, 'pour P none R -> pour R none P', '+D -E');
    expect(lemmas.map((each) => each.match(/pour/g)?.length)).toEqual([3]);
  });

  test('by a new judgment that goes under binders', async () => {
    const scoped = `${FORMULAS}scope : type. top : scope. & : scope -> o -> scope. %infix left 3 &.
holds : scope -> o -> type. last : holds (S & A) A. earlier : holds S A -> holds (S & B) A.
gives : scope -> o -> type.
use : holds S A -> gives S A.
assume : gives (S & A) B -> gives S (A => B).
`;
    const { text } = await invented(scoped, '{B} gives S A -> gives (S & B) A', '+B +D -E');
    expect(text).toMatch(/^invariant\S+ : invariant (\w+) (\w+) -> invariant \(\1 & (\w+)\) \(\2 & \3\)\.$/m);
  });
});

describe('a lemma is found', () => {
  test('that takes lemmas of its own, in an induction on an index', async () => {
    const prelude = `${NUMBERS}paired : nat -> type. paired/z : paired z. paired/s : paired N -> paired (s (s N)).\n`;
    const { text } = await invented(prelude, 'plus N N M -> paired M', '+D -E');
    expect(text).toMatch(/: \{(\w+):nat\} plus \1 \1 \w+ -> paired/);
  });

  test('that says a judgment determines two parts at once', async () => {
    const prelude = `${NUMBERS}pile : type. none : pile. on : nat -> pile -> pile.
under : pile -> nat -> pile -> type. under/none : under none N (on N none).
under/on : under P N Q -> under (on M P) N (on M Q).
flip : pile -> pile -> type. flip/none : flip none none. flip/on : flip P Q -> under Q N R -> flip (on N P) R.
same : pile -> pile -> type. same/i : same P P.
`;
    const { lemmas } = await invented(prelude, 'flip P R -> flip Q R -> same P Q', '+D +E -F');
    expect(lemmas).toContainEqual(expect.stringMatching(/^under .* -> under .* -> same .* -> nat-eq /));
  });

  test('for one of two outputs, in a lexicographic induction', async () => {
    const prelude = `${NUMBERS}less : nat -> nat -> type. less/z : less z (s N). less/s : less M N -> less (s M) (s N).
grow : nat -> nat -> nat -> type. grow/z : grow z N (s N). grow/sz : grow M (s z) P -> grow (s M) z P.
grow/ss : grow (s M) N P -> grow M P Q -> grow (s M) (s N) Q.
`;
    const { text } = await invented(prelude, '{M} {N} grow M N P -> less N P', '+M +N -G -L');
    expect(text).toContain('%total {M N} (claim M N _ _).');
  });

  test('that inverts a result for a later appeal to induction', async () => {
    const prelude = `${TYPED}done : tm -> type. done/it : done it. done/fn : done (fn A M).
runs : tm -> tm -> type. runs/it : runs it it. runs/fn : runs (fn A M) (fn A M).
runs/ap : runs (ap M N) V <- runs M (fn A B) <- runs N W <- runs (B W) V.
`;
    const { text } = await invented(prelude, 'runs M V -> has M A -> has V A -> done V', '+R +D -E -F');
    expect(text).toContain('%total R (claim R _ _ _).');
  });

  test('that compares in three ways, for two outputs that need the same answer', async () => {
    const prelude = `${NUMBERS}less : nat -> nat -> type. less/z : less z (s N). less/s : less M N -> less (s M) (s N).
chain : type. end : chain. link : nat -> chain -> chain.
put : nat -> chain -> chain -> type. put/end : put N end (link N end). put/same : put N (link N C) (link N C).
put/here : less N M -> put N (link M C) (link N (link M C)).
put/on : less M N -> put N C D -> put N (link M C) (link M D).
finds : nat -> chain -> type. finds/here : finds N (link N C). finds/on : less M N -> finds N C -> finds N (link M C).
`;
    const { text } = await invented(prelude, '{N} {C} put N C D -> finds N D', '+N +C -P -F');
    expect(text).toMatch(/^nat-eq-or-less-or-less : /m);
  });

  test('whose premises are in the order that coverage needs', async () => {
    const prelude = `${TYPED}done : tm -> type. done/it : done it. done/fn : done (fn A M).
runs : tm -> tm -> type. runs/it : runs it it. runs/fn : runs (fn A M) (fn A M).
runs/ap : runs (ap M N) V <- runs M (fn A B) <- runs N W <- runs (B W) V.
goes : tm -> tm -> type. goes/left : goes M K -> goes (ap M N) (ap K N).
goes/right : done M -> goes N K -> goes (ap M N) (ap M K). goes/call : done N -> goes (ap (fn A M) N) (M N).
`;
    const { lemmas } = await invented(prelude, 'goes M N -> runs N V -> runs M V', '+G +R -S');
    expect(lemmas).toContainEqual(expect.stringMatching(/^runs .* -> goes .* -> runs /));
  });
});

describe('a case is finished', () => {
  test('by a split of an index that has few values', async () => {
    const prelude = `side : type. left : side. right : side. path : type. end : side -> path. join : path -> path -> path.
faces : path -> side -> type. faces/end : faces (end S) S.
faces/join : faces P S -> faces Q S -> faces (join P Q) S.
known : path -> type. known/left : faces P left -> known P. known/right : faces P right -> known P.
`;
    const { text } = await invented(prelude, 'faces P S -> known P', '+D -K');
    expect(text.match(/\(known\/\w+/g)).toEqual(expect.arrayContaining(['(known/left', '(known/right']));
    expect(text).not.toContain('<-');
  });

  test('with a variable that only the type of a hidden one shows', async () => {
    const prelude = `width : type. wider : width -> width. row : width -> type. more : row W -> row W.
item : type. wrap : row W -> item. packed : item -> type. packed/i : packed (wrap R).
fits : width -> type. fits/i : fits W. sent : item -> type. sent/i : fits W -> sent I.
`;
    const { text } = await invented(prelude, 'packed I -> sent I', '+P -S');
    expect(text).toContain('(packed/i : packed (wrap (R : row W)))');
  });

  test('by a contradiction, with one lemma for all indices of a dependent family', async () => {
    const prelude = `${NUMBERS}row : nat -> type. nil : row z. mark : row N -> row (s N).
same : row N -> row N -> type. same/i : same R R.
off : nat -> type. off/s : off N -> off (s N).
pick : {N} row N -> type. pick/z : pick z nil. pick/s : pick N R -> pick (s N) (mark R).
pick/off : off N -> {R} pick (s N) (mark R).
`;
    const { lemmas } = await invented(prelude, 'pick N R -> pick N Q -> same R Q', '+D +E -S');
    expect(lemmas.filter((each) => each.startsWith('void'))).toEqual([expect.not.stringContaining('mark')]);
  });

  test('with one parameter for two of the same type', async () => {
    const prelude = `${TYPED}twin : tm -> tm -> type. twin/it : twin it it.
twin/fn : twin (fn A M) (fn A N) <- ({x} {y} twin x y -> twin (M x) (N y)).
twin/ap : twin (ap M N) (ap K L) <- twin M K <- twin N L.
`;
    const { text } = await invented(prelude, 'twin M N -> has M A -> has N A', '+T +D -E');
    expect(text).toMatch(/\{\w+:twin (\w+) \1\}/);
  });

  test('by induction on a function, under one more binder', async () => {
    const prelude = `${TYPED}near : tm -> tm -> type. near/it : near it it.
near/fn : near (fn A M) (fn B N) <- ({x} near x x -> near (M x) (N x)).
`;
    const type = '({x} near x x -> near (M x) (N x)) -> near K L -> near (M K) (N L)';
    const { text, lemmas } = await invented(prelude, type, '+D +E -F');
    expect([lemmas, text]).toEqual([[], expect.stringContaining('%total D (claim D _ _).')]);
  });

  test('by a term that is many rules deep', async () => {
    const type = '{A} {B} {C} true ((A => B => C) => (A => B) => A => C)';
    expect((await invented(NATURAL, type, '+A +B +C -D')).lemmas).toEqual([]);
  });

  test('by a block that brings the output, and a lemma that discharges it', async () => {
    const prelude = `${NATURAL}law : o -> type.
const : law (A => B => A).
share : law ((A => B => C) => (A => B) => A => C).
detach : law (A => B) -> law A -> law B.
`;
    const { lemmas } = await invented(prelude, 'true A -> law A', '+D -E');
    expect(lemmas).toEqual([expect.stringMatching(/^\(law (\w+) -> law (\w+)\) -> law \(\1 => \2\)$/)]);
  });
});
