// The prover's verdicts on particular theorems are in test/engine/cases/prover.elf.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Checker } from '../../src/check/checker.js';
import { Certificate } from '../../src/prover/certify.js';
import { Families } from '../../src/prover/proof.js';
import { readItems } from '../../src/syntax/parser.js';
import { readType } from '../../src/writing/reading.js';
import { NUMBERS, prover } from './support.js';

const RELATIONS = `${NUMBERS}eq : nat -> nat -> type. eq/ : eq N N.
le : nat -> nat -> type. le/z : le z N. le/s : le (s M) (s N) <- le M N.
`;

function load(text, settings = {}) {
  const checker = new Checker({ poll() {}, output() {} });
  Object.assign(checker.settings, settings);
  const source = { origin: { file: 'a.elf', shift: 0 }, dialect: 'twelf', dynamic: true };
  const items = [...readItems(text, { dialect: 'twelf', queries: false })];
  const outcomes = items.map((item) => checker.check(item, source));
  const { diagnostics, caveat } = outcomes.at(-1);
  return { check: checker.begin(items[0], source), verdict: diagnostics[0]?.message ?? caveat?.message ?? 'proved' };
}

test('whatever it proves of numbers is true', () => {
  const MEANINGS = { eq: (a, b) => a === b, le: (a, b) => a <= b, plus: (a, b, c) => a + b === c };
  const term = (names) => fc.record({ name: fc.constantFrom(...names), more: fc.constantFrom(0, 0, 1) });
  const atom = (...names) =>
    fc
      .tuple(fc.constantFrom('eq', 'le', 'plus'), fc.array(term(names), { minLength: 3, maxLength: 3 }))
      .map(([relation, args]) => ({ relation, args: args.slice(0, MEANINGS[relation].length) }));
  const written = ({ relation, args }) =>
    [relation, ...args.map(({ name, more }) => (more ? `(s ${name})` : name))].join(' ');
  const holds = ({ relation, args }, values) =>
    MEANINGS[relation](...args.map(({ name, more }) => values[name] + more));
  const upTo = (limit) => [...Array(limit).keys()];
  const seen = { proved: 0, false: 0 };
  fc.assert(
    fc.property(
      atom('z', 'A', 'B'),
      atom('z', 'A', 'B', 'X'),
      fc.constantFrom('A', 'D', '{A B}'),
      (given, wanted, order) => {
        const theorem = `%theorem t : forall {A:nat} {B:nat} {D:${written(given)}} exists {X:nat} {E:${written(wanted)}} true.`;
        const { verdict } = load(`${RELATIONS}${theorem}\n%prove 3 ${order} (t A B D _ _).`);
        const isTrue = upTo(5).every((A) =>
          upTo(5).every((B) => !holds(given, { z: 0, A, B }) || upTo(14).some((X) => holds(wanted, { z: 0, A, B, X }))),
        );
        // A proof that the checks refuse would be a fault of the prover, even though it is caught.
        expect(verdict, theorem).toMatch(isTrue ? /^proved$|was found$/ : /was found$/);
        if (verdict === 'proved') seen.proved++;
        if (!isTrue) seen.false++;
      },
    ),
    { seed: 8, numRuns: 80 },
  );
  expect(Math.min(seen.proved, seen.false)).toBeGreaterThan(15);
});

test.each([
  ['a sound proof', ['t z plus/z', 't (s N) (plus/s D) <- t N D'], undefined],
  ['a missing case', ['t z plus/z'], 'Cover-Inputs'],
  ['a circular proof', ['t N D <- t N D'], 'Call-Smaller'],
  ['an output from nowhere', ['t N D'], 'Ground'],
  ['a premise that is not total', ['t z plus/z', 't (s N) (plus/s D) <- t N D <- plus N N _'], 'Declared'],
  ['a call outside the worlds', ['t z plus/z', 't (s N) (plus/s D) <- t N D <- {x:nat} t N (E x)'], 'World-Call'],
])('what the prover hands over is checked: %s', (_, clauses, objection) => {
  const { check } = load(`${NUMBERS}t : {N} plus N z N -> type.`);
  const statements = [
    { family: check.signature.lookup('t'), modes: ['input', 'output'], order: { tag: 'argument', argument: 0 } },
  ];
  const proof = {
    theorem: { statements, blocks: [], depth: 1 },
    world: [],
    pins: [],
    groups: [statements],
    clauses: clauses.map((text) => ({ type: readType(check, `- : ${text}.`), lemmas: [] })),
  };
  const certify = () => new Certificate(check, new Families(), [proof]).check();
  if (objection) expect(certify).toThrow(objection);
  else expect(certify).not.toThrow();
});

test("Twelf's parameters bound the search", () => {
  const verdictWith = (text, proving) =>
    load(RELATIONS + text, { proving: { strategy: 'FRS', maxSplit: 2, maxRecurse: 10, ...proving } }).verdict;
  const inductive = '%theorem t : forall {N:nat} exists {D:le N N} true. %prove 2 N (t N _).';
  expect(verdictWith(inductive, { strategy: 'RFS', maxRecurse: 1 })).toBe('proved');
  expect(verdictWith(inductive, { maxRecurse: 0 })).toMatch(/^No proof/);
  const deep =
    '%theorem t : forall* {N} forall {D:le (s (s (s N))) (s (s z))} exists {E:eq z (s z)} true. %prove 1 {} (t _ _).';
  expect(verdictWith(deep, { maxSplit: 2 })).toMatch(/^No proof/);
  expect(verdictWith(deep, { maxSplit: 3 })).toBe('proved');
});

test('a proof is not reused past an edit that breaks it', async () => {
  const { faults } = prover(RELATIONS);
  const theorem = '%theorem t : forall {N:nat} exists {D:le N N} true.\n%prove 2 N (t N _).\n';
  expect(await faults(theorem)).toEqual([]);
  expect(await faults(`other : type.\n${theorem}`)).toEqual([]);
  expect(await faults(`omega : nat.\n${theorem}`)).toEqual(['totality']);
  expect(await faults(theorem)).toEqual([]);
});
