import { describe, expect, test } from 'vitest';
import { proveFamily } from '../../src/features/prove/stages.js';
import { Workspace } from '../../src/project/workspace.js';
import { folderWith } from '../support/files.js';
import { commute, NUMBERS, prove, theorem } from './support.js';

const EQUALITY = 'eq : nat -> nat -> type.\nrefl : eq N N.\n';

const ORDER = `le : nat -> nat -> type.
le/z : le z N.
le/s : le (s M) (s N) <- le M N.
ordered : nat -> nat -> type.
ordered/up : ordered M N <- le M N.
ordered/down : ordered M N <- le N M.
${theorem(
  'lift',
  'ordered M N -> ordered (s M) (s N)',
  '+D -E',
  '{}',
  '- : lift (ordered/up L) (ordered/up (le/s L)).\n- : lift (ordered/down L) (ordered/down (le/s L)).\n',
)}${theorem(
  'compare',
  '{M} {N} ordered M N',
  '+M +N -D',
  'M',
  `- : compare z _ (ordered/up le/z).
- : compare _ z (ordered/down le/z).
- : compare (s M) (s N) E <- compare M N D <- lift D E.
`,
)}`;

describe('a routine lemma', () => {
  test('takes apart the answer of a lemma that decides, which no derivation of the case leads to', async () => {
    const larger = `larger : nat -> nat -> nat -> type.
larger/right : larger M N N <- le M N.
larger/left : larger M N M <- le N M.
`;
    const claim = theorem('pick', 'plus M N _ -> larger M N P', '+D -E', '{}');
    const { text, checks } = await prove(NUMBERS + ORDER + larger, claim, 2500);
    expect(checks).toBe(true);
    expect(text).toContain('<- compare ');
    expect(text).toContain('%total {} (pick _ _).');
  });
});

describe('the search for clauses', () => {
  test.each(['D = E', 'E = D'])('appeals to induction on what a lemma with `%%reduces %s` returns', async (sizes) => {
    const prelude = `${NUMBERS}${EQUALITY}same : nat -> nat -> type.
same/refl : same N N.
same/trans : same A B -> same B C -> same A C.
${theorem('move', 'eq B C -> same A B -> same A C', '+Q +D -E', '{}', '- : move refl D D.\n')}%reduces ${sizes} (move _ D E).
`;
    const { title, text, checks } = await prove(prelude, theorem('zero', 'same A z -> eq A z', '+D -Q', 'D'));
    expect({ title, checks }).toEqual({ title: 'Finished zero with 2 clauses', checks: true });
    expect(text).toContain('<- move ');
  });

  test('follows a long clause of the same proof, call by call', async () => {
    const stages = Array.from({ length: 16 }, (_, at) => at);
    const families = [...stages, 16].map(
      (at) => `p${at} : nat -> type.\nz${at} : p${at} z.\ns${at} : p${at} (s N) <- p${at} N.\n`,
    );
    const lemmas = stages.map((at) => {
      const clauses = `- : next${at} z${at} z${at + 1}.\n- : next${at} (s${at} D) (s${at + 1} E) <- next${at} D E.\n`;
      return theorem(`next${at}`, `p${at} N -> p${at + 1} N`, '+D -E', 'D', clauses);
    });
    const boxes = 'box : nat -> type.\nleft : box N <- p0 N.\nright : box N <- p0 N.\n';
    const twin = `- : open (left D0) D16${stages.map((at) => `\n  <- next${at} D${at} D${at + 1}`).join('')}.\n`;
    const prelude = [NUMBERS, ...families, boxes, ...lemmas].join('');
    const { title, checks } = await prove(prelude, theorem('open', 'box N -> p16 N', '+B -D', '{}', twin), 1500);
    expect({ title, checks }).toEqual({ title: 'Finished open with 1 clause', checks: true });
  });
});

test('a slow machine finds the same proof, as long as its time lasts', () => {
  const file = folderWith({ 'a.elf': NUMBERS + commute() })('a.elf');
  function provedBy(now, seconds) {
    const context = new Workspace({ poll() {}, output() {}, progress() {} }).open({ file });
    const { development, point } = context.loadSignature();
    const family = development.at(point, () => development.checker.signature.lookup('commute'));
    return proveFamily({ limits: { seconds, steps: Infinity, now }, status() {} }, context, family);
  }
  let looks = 0;
  const quick = provedBy(() => 0 * looks++, 10);
  expect(quick.isFinished).toBe(true);
  let time = 0;
  const slow = provedBy(() => (time += 9000 / (2 * looks)), 10);
  expect(slow.texts).toEqual(quick.texts);
});

test('the summary counts the clauses that each search has found', async () => {
  const all = Array.from({ length: 1010 }, (_, index) => `c${index}`);
  const prelude = `tm : type.\nok : tm -> type.\n${all.map((name) => `${name} : tm.  ok/${name} : ok ${name}.\n`).join('')}`;
  const { title, text } = await prove(prelude, theorem('all', '{M} ok M', '+M -D', 'M', 'all/c0 : all c0 ok/c0.\n'));
  expect(title).toBe('Finished all with 1009 clauses');
  expect(text.match(/: all c/g)).toHaveLength(1010);
});
