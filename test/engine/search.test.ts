// The machine indexes, compiles, runs ahead and forgets. The stepper does none of that, and must find the same.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Checker } from '../../src/check/checker.js';
import { Interrupt } from '../../src/lf/interrupt.js';
import { ruleOf } from '../../src/lf/rule.js';
import { compile } from '../../src/search/compile.js';
import { readItems } from '../../src/syntax/parser.js';
import { RUNS, solutionsOf } from './solving.js';

const SOURCE = { origin: { file: 'a.elf', shift: 0 }, dialect: 'twelf', dynamic: true };
const FAMILIES = ['p', 'q', 'r'];
const SIGNATURE = `tm : type. a : tm. b : tm. f : tm -> tm -> tm. lam : (tm -> tm) -> tm. d = f a b.
  ${FAMILIES.map((family) => `${family} : tm -> tm -> type.`).join(' ')}`;
const itemsOf = (text) => [...readItems(text, { dialect: 'twelf', queries: false })];

function term(names, depth = 2) {
  const last = names.at(-1);
  const leaf = fc.constantFrom('a', 'b', 'd', 'X', 'Y', 'Z', 'X', 'Y', '(lam F)', ...names, `(F ${last ?? 'a'})`);
  if (depth === 0) return leaf;
  const [inner, name] = [term(names, depth - 1), `v${depth}`];
  return fc.oneof(
    { arbitrary: leaf, weight: 4 },
    { arbitrary: fc.tuple(inner, inner).map(([one, other]) => `(f ${one} ${other})`), weight: 2 },
    { arbitrary: term([...names, name], depth - 1).map((body) => `(lam [${name}] ${body})`), weight: 1 },
  );
}

const atom = (families, names) =>
  fc.tuple(fc.constantFrom(...families), term(names), term(names)).map((parts) => parts.join(' '));

/** A family calls only later ones, so every search ends. */
function clause(family) {
  const callees = FAMILIES.slice(FAMILIES.indexOf(family) + 1);
  if (callees.length === 0) return atom([family], []).map((head) => `- : ${head}.`);
  const hypothetical = fc
    .tuple(atom(callees, ['x']), atom(callees, ['x']))
    .map(([assumption, goal]) => `({x:tm} ${assumption} -> ${goal})`);
  const premises = fc.array(fc.oneof(atom(callees, []), hypothetical), { maxLength: 2 });
  return fc.tuple(atom([family], []), premises).map(([head, rest]) => `- : ${[head, ...rest].join(' <- ')}.`);
}

const programs = fc
  .tuple(...FAMILIES.map((family) => fc.array(clause(family), { minLength: 1, maxLength: 4 })))
  .map((groups) => groups.flat().join('\n'));

/** Half of the queries stand under enough assumptions for those to be indexed. */
const queries = fc.constantFrom(0, 16).chain((depth) => {
  const names = Array.from({ length: depth }, (_, at) => `y${at}`);
  const context = names.map((name) => atom(FAMILIES, [name]).map((assumption) => `{${name}:tm} ${assumption} -> `));
  return fc.tuple(...context, atom(['p', 'p', 'q'], names.slice(0, 2))).map((parts) => parts.join(''));
});

/** Returns the first solutions, or undefined if the text has an error or the search is long. */
function solve(program, query, way) {
  let polls = 0;
  const poll = () => {
    if (++polls > 5000) throw new Interrupt();
  };
  const checker = new Checker({ poll, output: () => {} });
  if (way === 'stepper') checker.settings.observe = () => ({ step() {} });
  if (itemsOf(SIGNATURE + program).some((item) => checker.check(item, SOURCE).diagnostics.length > 0)) return undefined;
  for (const family of way === 'compiled' ? FAMILIES : []) {
    for (const rule of checker.signature.clauses.get(checker.signature.lookup(family)).map(ruleOf))
      rule.code = compile(rule);
  }
  const opened = checker.openQuery(itemsOf(`%query * * ${query}.`)[0], SOURCE).query;
  const solutions = [];
  try {
    for (let next; solutions.length < 8 && (next = opened?.next());) solutions.push(next.text);
  } catch (error) {
    if (error instanceof Interrupt) return undefined;
    throw error;
  }
  return opened && { solutions, calls: opened.calls() };
}

test('the machine finds what the stepper finds, with its rules compiled or not', () => {
  let solved = 0;
  const agrees = (program, query) => {
    const expected = solve(program, query, 'stepper');
    if (expected === undefined) return;
    solved += Number(expected.solutions.length > 0);
    for (const way of ['plain', 'compiled']) expect(solve(program, query, way), way).toEqual(expected);
  };
  fc.assert(fc.property(programs, queries, agrees), { ...RUNS, numRuns: 3 * RUNS.numRuns });
  expect(solved).toBeGreaterThan(RUNS.numRuns / 2);
});

test('a term of many nested binders is copied whole, each variable in its place', () => {
  const names = Array.from({ length: 40 }, (_, at) => `x${at}`);
  const body = names.reduce((inner, name) => `f ${name} (lam [y] f (${inner}) y)`, 'a');
  const deep = `(${names.map((name) => `lam [${name}] `).join('')}${body})`;
  const program = `${SIGNATURE} same : tm -> tm -> type. - : same X X.
    - : p a a. - : p (f X Y) (f Z W) <- p X Z <- p Y W. - : p (lam F) (lam G) <- {x} p x x -> p (F x) (G x).
    - : q X X <- p X Y <- same X Y.`;
  expect(solutionsOf(program, `%query * * q ${deep} _.`, { doubleCheck: false })).toHaveLength(1);
});
