import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Checker } from '../../src/check/checker.js';
import { KernelError, Verifier, verify } from '../../src/certify/verify.js';
import { Printer } from '../../src/print/printer.js';
import { bound, constant, lambda, pi } from '../../src/lf/term.js';
import { Unifier } from '../../src/lf/unify.js';
import { readItems } from '../../src/syntax/parser.js';

const SIGNATURE = `
tp : type.  o : tp.  => : tp -> tp -> tp.  %infix right 3 =>.
tm : type.  c : tm.  x1 : tm.
lam : (tm -> tm) -> tm.
f : tm -> tm -> tm.
@ : tm -> tm -> tm.   %infix left 5 @.
, : tm -> tm -> tm.   %infix right 5 ,.
== : tm -> tm -> tm.  %infix none 2 ==.
~ : tm -> tm.         %prefix 5 ~.
♯ : tm -> tm.         %prefix 1 ♯.
! : tm -> tm.         %postfix 5 !.
twice = [e] e @ e.
of : tm -> tp -> type.
of/c : of c o.
of/@ : of (E @ F) B <- of E (A => B) <- of F A.
of/lam : of (lam E) (A => B) <- ({x} of x A -> of (E x) B).
same : tm -> tm -> type.
same/ : same E E.
`;
const SOURCE = { origin: { file: 'a.elf', shift: 0 }, dialect: 'twelf', dynamic: true };
const RUNS = { seed: Number(process.env.ELF_TEST_SEED ?? 1), numRuns: Number(process.env.ELF_TEST_RUNS ?? 300) };

function loaded() {
  const checker = new Checker({ poll: () => {}, output: () => {} });
  checker.settings.doubleCheck = true;
  const verifier = new Verifier();
  const check = (text) =>
    [...readItems(text, { dialect: 'twelf', queries: false })].flatMap((item) => {
      const { diagnostics, declared } = checker.check(item, SOURCE);
      for (const { role, type, definition } of declared)
        if (role !== 'broken') expect(verifier.verify(type, definition?.value), text).toBe(true);
      return diagnostics;
    });
  expect(check(SIGNATURE)).toEqual([]);
  return { signature: checker.signature, check, named: (name) => checker.signature.lookup(name) };
}

/** Fully parenthesised. Binders shadow each other, and constants too. */
function terms(
  leaves,
  { unary = ['~ #', '♯ #', '# !', 'twice #', 'lam (f #)'], binary = ['f # #', '# @ #', '# , #', '# == #'] } = {},
) {
  const within = (depth, names) => {
    const leaf = fc.constantFrom(...leaves, ...names);
    if (depth === 0) return leaf;
    const inner = () => fc.constant(0).chain(() => within(depth - 1, names));
    const filled = (forms, count) =>
      fc
        .tuple(fc.constantFrom(...forms), ...Array.from({ length: count }, inner))
        .map(([form, ...parts]) => `(${form.replace(/#/g, () => parts.pop())})`);
    const abstraction = fc
      .constantFrom('x', 'x1', 'c')
      .chain((name) => within(depth - 1, [...names, name]).map((body) => `(lam [${name}] ${body})`));
    return fc.oneof(leaf, filled(unary, 1), filled(binary, 2), filled(binary, 2), abstraction);
  };
  return within(4, []);
}

test('a printed term reads back as the same term, at any width', () => {
  const { signature, check, named } = loaded();
  fc.assert(
    fc.property(terms(['c', 'x1']), fc.integer({ min: 10, max: 100 }), fc.boolean(), (text, width, brief) => {
      expect(check(`first : tm = ${text}.`)).toEqual([]);
      const { value } = named('first').definition;
      const printed = new Printer(signature, { width, brief }).show(value, named('first').type);
      expect(check(`second : tm = ${printed}.`), printed).toEqual([]);
      expect(new Unifier(() => {}).convertible(value, named('second').definition.value), printed).toBe(true);
    }),
    RUNS,
  );
});

test('the kernel accepts whatever reconstruction produces', () => {
  const { check } = loaded();
  const term = terms(['c', 'E', 'F', '_', '(G c)', '(G E)']);
  const proof = fc.letrec((tie) => ({
    proof: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('of/c', '_', 'D', 'D2'),
      fc.tuple(tie('proof'), tie('proof')).map(([one, other]) => `(of/@ ${one} ${other})`),
      tie('proof')
        .chain((body) => fc.constantFrom(body, 'd', '(K x d)'))
        .map((body) => `(of/lam [x] [d] ${body})`),
    ),
  })).proof;
  const declaration = fc.oneof(
    fc.tuple(term, term).map(([one, other]) => `%abbrev p : same ${one} ${other} = same/.`),
    fc.tuple(term, term).map(([one, other]) => `p : same ${one} E -> {x} of (G x) _ -> same F ${other}.`),
    proof.map((text) => `%abbrev p : of _ _ = ${text}.`),
  );
  const verdicts = fc.sample(declaration, RUNS).map((text) => [text, check(text).map(({ kind }) => kind)]);
  expect(verdicts.filter(([, kinds]) => kinds.includes('internal'))).toEqual([]);
  expect(verdicts.filter(([, kinds]) => kinds.length === 0).length).toBeGreaterThan(RUNS.numRuns / 4);
});

test('the kernel accepts whatever search produces', () => {
  const { check } = loaded();
  const programs = terms(['c'], { unary: ['lam [y] #', 'twice #'], binary: ['# @ #'] });
  const verdicts = fc
    .sample(programs, RUNS)
    .map((text) => [text, check(`%solve p : of ${text} T.`).map(({ kind }) => kind)]);
  expect(verdicts.filter(([, kinds]) => kinds.some((kind) => kind !== 'query'))).toEqual([]);
  expect(verdicts.filter(([, kinds]) => kinds.length === 0).length).toBeGreaterThan(RUNS.numRuns / 10);
});

test('the kernel refuses what is ill typed', () => {
  const { named } = loaded();
  const term = (name, ...args) => constant(named(name), args);
  const wrong = [
    [term('tm'), term('o')],
    [term('tm'), term('c', term('c'))],
    [term('tm'), bound(0)],
    [term('tm'), lambda('x', bound(0))],
    [term('of', term('c')), undefined],
    [pi('x', term('c'), term('tm'), true), undefined],
    [term('same', term('c'), term('x1')), term('same/', term('c'))],
  ];
  for (const [type, value] of wrong) expect(() => verify(type, value)).toThrow(KernelError);
  expect(() =>
    verify(
      term('same', term('twice', term('c')), term('@', term('c'), term('c'))),
      term('same/', term('twice', term('c'))),
    ),
  ).not.toThrow();
});
