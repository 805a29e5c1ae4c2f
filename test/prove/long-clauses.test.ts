import { describe, expect, test } from 'vitest';
import { NUMBERS, prove, theorem } from './support.js';

const range = (count: number) => Array.from({ length: count }, (_, at) => at);

/** Gives the judgments `p0` to `pN` about two numbers, and a lemma `nextK` from each to the next. */
function chain(length: number) {
  const families = range(length + 1).map(
    (at) => `p${at} : nat -> nat -> type.\nz${at} : p${at} z M.\ns${at} : p${at} (s N) M <- p${at} N M.\n`,
  );
  const lemmas = range(length).map((at) => {
    const clauses = `- : next${at} z${at} z${at + 1}.\n- : next${at} (s${at} D) (s${at + 1} E) <- next${at} D E.\n`;
    return theorem(`next${at}`, `p${at} N M -> p${at + 1} N M`, '+D -E', 'D', clauses);
  });
  const calls = range(length).map((at) => `\n  <- next${at} D${at} D${at + 1}`);
  return { prelude: [NUMBERS, ...families, ...lemmas].join(''), calls: calls.join('') };
}

describe('a like clause', () => {
  test('is followed again where the goal asks for another input than its own', async () => {
    const { prelude, calls } = chain(14);
    const start = theorem(
      'start',
      '{N:nat} {M:nat} p0 N M',
      '+N +M -D',
      'N',
      '- : start z M z0.\n- : start (s N) M (s0 D) <- start N M D.\n',
    );
    const boxes = 'box : nat -> nat -> type.\nleft : box N z.\nright : box N (s (s (s z))).\n';
    const twin = `- : open (left : box N z) D14\n  <- start N z D0${calls}.\n`;
    const open = theorem('open', 'box N M -> p14 N M', '+B -D', '{}', `${twin}- : open right $0_.\n`);
    const { title, checks, text } = await prove(prelude + start + boxes, open, 3000);
    expect({ title, checks }).toEqual({ title: 'Finished open with 1 clause', checks: true });
    expect(text.match(/<- next/g)).toHaveLength(28);
  });

  test('is followed in a lemma that takes like arguments in another order', async () => {
    const { prelude, calls } = chain(14);
    const model = theorem(
      'carry',
      '({x:nat} p0 K x) -> p0 N M -> p14 N M',
      '+F +D -E',
      '{}',
      `- : carry F D0 D14${calls}.\n`,
    );
    const own = theorem(
      'carry-on',
      'p0 N M -> ({x:nat} p0 K x) -> p13 N M',
      '+D +F -E',
      '{}',
      '- : carry-on D F $0_.\n',
    );
    const { title, checks } = await prove(prelude + model, own, 3000);
    expect({ title, checks }).toEqual({ title: 'Finished carry-on with 1 clause', checks: true });
  });
});

test('a lemma is called under as many blocks as the goal has', async () => {
  const terms = `tm : type.
app : tm -> tm -> tm.
red : tm -> type.
red/app : red (app A B) <- red A <- red B.
blue : tm -> type.
blue/app : blue (app A B) <- blue A <- blue B.
paint : red A -> blue A -> type.
%mode paint +R -B.
- : paint (red/app R2 R1) (blue/app B2 B1) <- paint R1 B1 <- paint R2 B2.
%block var : block {x:tm} {r:red x} {b:blue x} {_:paint r b}.
%worlds (var) (paint _ _).
%total R (paint R _).
`;
  const under = (family: string) => ['x', 'y', 'w'].map((each) => `{${each}:tm} ${family} ${each} -> `).join('');
  const type = `(${under('red')}red (A x y w)) -> (${under('blue')}blue (A x y w))`;
  const { title, checks } = await prove(terms, theorem('paint3', type, '+R -B', '{}', '', 'var'), 3000);
  expect({ title, checks }).toEqual({ title: 'Finished paint3 with 1 clause', checks: true });
});
