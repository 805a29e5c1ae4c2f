// The machine indexes, compiles, runs ahead, returns outputs and forgets. The stepper does none of that, and must find the same.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Checker } from '../../src/check/checker.js';
import { Interrupt } from '../../src/lf/interrupt.js';
import { readItems } from '../../src/syntax/parser.js';
import { RUNS, solutionsOf } from './solving.js';

/** A rule stays compiled, so the ways that compile come last. */
const WAYS = {
  plain: { USES_BEFORE_COMPILING: Infinity, CALLS_BEFORE_ROUTINES: Infinity },
  routines: { USES_BEFORE_COMPILING: Infinity, CALLS_BEFORE_ROUTINES: 0, STACK_WORDS: 10_000 },
  compiled: { USES_BEFORE_COMPILING: 0, CALLS_BEFORE_ROUTINES: Infinity },
  'routines on a short stack': { USES_BEFORE_COMPILING: 0, CALLS_BEFORE_ROUTINES: 0, STACK_WORDS: 70 },
};
const thresholds = vi.hoisted(() => ({
  USES_BEFORE_COMPILING: 0,
  CALLS_BEFORE_ROUTINES: 0,
  CALLS_WORTH_A_ROUTINE: 0,
  STACK_WORDS: 0,
}));
vi.mock('../../src/search/thresholds.js', () => thresholds);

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

/**
 * Programs that mostly compute: each family takes its first argument apart, and its premises mostly have new variables
 * for their outputs. Now and then rules overlap, an input is unknown, an output is given, or an equation must wait.
 */
function computation(seed) {
  const draws = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 3000 });
  const pick = (choices) => choices[draws.pop() % choices.length];
  const oneIn = (count) => draws.pop() % count === 0;
  const build = (names, depth) => {
    if (oneIn(25)) return pick(['W', 'd', `(H ${pick(names)})`, '(num K)', '(num (K + 1))', '(box (in W))', '(box B)']);
    if (depth === 0 || oneIn(depth + 1)) return pick([...names, ...names, 'a', 'b']);
    if (oneIn(6)) return `(lam [v${depth}] ${build([...names, `v${depth}`], depth - 1)})`;
    return `(f ${build(names, depth - 1)} ${build(names, depth - 1)})`;
  };
  const families = ['t', 'u', 'v'];
  const rule = (family, [pattern, ...parts]) => {
    const second = oneIn(8) ? pick(['a', 'd', '(f I J)', ...parts]) : 'I';
    const known = [...parts, ...(second.includes('I') ? ['I'] : ['b'])];
    const later = families.slice(families.indexOf(family) + 1);
    const premises = [];
    let outputs = [];
    while (premises.length < 3 && parts.length + later.length > 0 && !oneIn(3)) {
      const recurs = later.length === 0 || (parts.length > 0 && oneIn(2));
      const inputs = [recurs ? pick(parts) : build(known, 1), build(known, 1)];
      outputs = ['O', 'P'].map((name) => (oneIn(12) ? build(known, 1) : name + premises.length));
      const callee = recurs ? family : pick(later);
      const call = [callee, ...inputs, ...outputs].join(' ');
      if (pattern === '(lam F)' && oneIn(2)) {
        const functions = ['G', 'J'].map((name) => name + premises.length);
        const facts = families.map((each) => `({n:tm} ${each} x n ${build(['n', 'x'], 1)} x) -> `).join('');
        premises.push(
          `({x:tm} ${facts}${family} (F x) ${inputs[1]} ${functions.map((name) => `(${name} x)`).join(' ')})`,
        );
        outputs = functions.map((name) => `(lam ${name})`);
      } else premises.push(oneIn(15) ? `({x:tm} ${pick(families)} x x a x -> ${call})` : call);
      known.push(...outputs);
    }
    const results = outputs.length > 0 && oneIn(2) ? outputs : [build(known, 1), build(known, 1)];
    return `- : ${[[family, pattern, second, ...results].join(' '), ...premises].join(' <- ')}.`;
  };
  const patterns = [['a'], ['b'], ['(f X Y)', 'X', 'Y'], ['(lam F)', '(F a)'], ['(num K)'], ['(box (in X))', 'X']];
  const rules = families.flatMap((family) =>
    [...patterns.filter(() => !oneIn(15)), pick([...patterns, ['a'], ['b']])].map((each) => rule(family, each)),
  );
  const program = `%use equality/integers. num : integer -> tm. held : tm -> type. in : {X} held X. box : held X -> tm.
    ${families.map((family) => `${family} : tm -> tm -> tm -> tm -> type.`).join(' ')} ${oneIn(10) ? '%deterministic u.' : ''}
    ${rules.join('\n')} - : p (f X Y) (f O P) <- t X Y O P.`;
  const leaves = oneIn(2) ? ['a', 'b'] : ['a', 'y'];
  const fact = (family) =>
    `({n:tm} ${family} y ${pick(['n', 'n', 'n', 'y', 'a'])} ${build(['n', 'y'], 1)} ${build(['n'], 0)}) -> `;
  const context = leaves.includes('y') ? `{y:tm} ${families.map(fact).join('')}` : '';
  return [program, `${context} p (f ${build(leaves, 3)} ${build(['a', 'Q'], 1)}) ${context ? '(R y)' : 'R'}`];
}

/** Returns the first solutions, or undefined if the query has an error or the search is long. */
function solve(checker, host, query, way) {
  Object.assign(thresholds, WAYS[way] ?? WAYS.plain);
  checker.settings.observe = way === 'stepper' ? () => ({ step() {} }) : undefined;
  host.polls = way === 'stepper' ? 4 : 40;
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

test.each([
  ['relations', fc.tuple(programs, queries)],
  ['computations', fc.noShrink(fc.noBias(fc.nat())).map(computation)],
])('the machine finds what the stepper finds in %s, compiled or not', (_, problems) => {
  let solved = 0;
  const agrees = ([program, query]) => {
    const host = {
      polls: Infinity,
      poll() {
        if (--host.polls < 0) throw new Interrupt();
      },
      output() {},
    };
    const checker = new Checker(host);
    if (itemsOf(SIGNATURE + program).some((item) => checker.check(item, SOURCE).diagnostics.length > 0)) return;
    const expected = solve(checker, host, query, 'stepper');
    if (expected === undefined) return;
    solved += Number(expected.solutions.length > 0);
    for (const way of Object.keys(WAYS)) expect(solve(checker, host, query, way), way).toEqual(expected);
  };
  fc.assert(fc.property(problems, agrees), { ...RUNS, numRuns: 2 * RUNS.numRuns });
  expect(solved).toBeGreaterThan(RUNS.numRuns / 3);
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
