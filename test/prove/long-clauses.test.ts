import { describe, expect, test } from 'vitest';
import { commute, NUMBERS, prove, SUCC, theorem, ZERO } from './support.js';

// A row has eight places, and each lemma permutes them. So only a like clause shows the way to a distant order.
const ROWS = `${NUMBERS}few : ${'nat -> '.repeat(7)}type.
row : ${'nat -> '.repeat(8)}type.
${theorem('start', '{H:nat} few A B C D E F G -> row A B C D E F G H', '+H +P -Q', '{}')}\
${theorem('swap', 'row A B C D E F G H -> row B A C D E F G H', '+P -Q', '{}')}\
${theorem('turn', 'row A B C D E F G H -> row B C D E F G H A', '+P -Q', '{}')}\
${theorem('flip', 'row A B C D E F G H -> row A B E D C F G H', '+P -Q', '{}')}`;
const MOVES = 'turn swap turn flip turn turn swap turn flip swap turn swap turn turn flip turn swap turn flip'.split(
  ' ',
);
const CALLS = MOVES.map((move, at) => `\n  <- ${move} P${at} P${at + 1}`).join('');
const RESULT = `P${MOVES.length}`;
const ORDER = MOVES.reduce(
  ([a, b, c, d, e, ...rest], move) =>
    ({ swap: [b, a, c, d, e, ...rest], turn: [b, c, d, e, ...rest, a], flip: [a, b, e, d, c, ...rest] })[move],
  [...'ABCDEFGH'],
).join(' ');

describe('a like clause', () => {
  test('is followed again where the goal asks for another input than its own', async () => {
    const sizes = 'size : nat -> type.\nnone : size z.\nthree : size (s (s (s z))).\n';
    const clauses = `- : mix none P ${RESULT}\n  <- start z P P0${CALLS}.\n- : mix three P $0_.\n`;
    const mix = theorem('mix', `size H -> few A B C D E F G -> row ${ORDER}`, '+S +P -Q', '{}', clauses);
    const { checks, added } = await prove(ROWS + sizes, mix, 3000);
    expect(checks).toBe(true);
    expect(added).toContainEqual(expect.stringContaining('<- start (s (s (s z))) P '));
  });

  test('is followed in a rule that has like premises in another order', async () => {
    const [plain, open] = ['row A B C D E F G H', '({x:nat} row x x x x x x x x)'];
    const pack = 'pack A B C D E F G H';
    const packs = `pack : ${'nat -> '.repeat(8)}type.
pack/one : ${open} -> ${plain} -> ${pack}.
pack/two : ${plain} -> ${open} -> ${pack}.
`;
    const clauses = `- : mix (pack/one R P0) ${RESULT}${CALLS}.\n- : mix (pack/two P R) $0_.\n`;
    const mix = theorem('mix', `${pack} -> row ${ORDER}`, '+P -Q', '{}', clauses);
    const { checks, added } = await prove(ROWS + packs, mix, 3000);
    expect(checks).toBe(true);
    expect(added).toContainEqual(expect.stringContaining('<- turn P '));
  });
});

// The clause has a hole, since the search that invents lemmas would find the whole proof by itself.
test('a lemma is called under as many blocks as the goal has', async () => {
  const terms = `tm : type.
app : tm -> tm -> tm.
red : tm -> type.
red/app : red A -> red B -> red (app A B).
red/swap : red (app A B) -> red (app B A).
%block var : block {x:tm} {r:red x}.
`;
  const cases = `- : parts (red/app R1 R2) R1 R2.\n- : parts (red/swap R) R2 R1 <- parts R R1 R2.\n`;
  const parts = theorem('parts', 'red (app A B) -> red A -> red B', '+R -R1 -R2', 'R', cases, 'var');
  const under = ['x', 'y', 'w'].map((each) => `{${each}:tm} red ${each} -> `).join('');
  const type = `(${under}red (app (A x y w) (B x y w))) -> (${under}red (A x y w))`;
  const left = theorem('left', type, '+R -R1', '{}', '- : left R $0_.\n', 'var');
  const { title, checks } = await prove(terms + parts, left, 3000);
  expect({ title, checks }).toEqual({ title: 'Finished left with 1 clause', checks: true });
});

describe('among hundreds of lemmas about a judgment', () => {
  const idle = (at: number) => theorem(`idle${at}`, 'plus M N P -> nat', '+D -K', '{}', `- : idle${at} D z.\n`);
  const crowd = Array.from({ length: 510 }, (_, at) => idle(at)).join('');
  const clauses = '- : commute plus/z D <- zero _ D.\n- : commute (plus/s D) $0_ <- commute D E.\n';

  test.each([
    ['the latest', crowd + SUCC],
    ['an early one', SUCC + crowd],
  ])('%s is found', async (_, lemmas) => {
    const { title, text } = await prove(NUMBERS + ZERO + lemmas, commute(clauses), 20_000);
    expect(title).toBe('Finished commute with 1 clause');
    expect(text).toContain('<- succ E ');
  });
});
