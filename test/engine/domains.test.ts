// The solvers against plain reference methods. Single cases are in cases/.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { lineServer } from '../support/programs.js';
import { RUNS, solutionsOf } from './solving.js';

const NAMES = ['X', 'Y', 'Z'];
const numeral = (value) => String(value).replace('-', '~');
const small = (limit) => fc.integer({ min: -limit, max: limit });
/** The coefficients of X, Y and Z, then a constant. */
const rows = fc.tuple(small(4), small(4), small(4), small(9));
const sum = (row) => [...NAMES.map((name, at) => `${numeral(row[at])} * ${name}`), numeral(row[3])].join(' + ');
const valueAt = (row, point) => point.reduce((total, value, at) => total + value * row[at], row[3]);

function solve(domain, type, premises) {
  const program = `%use ${domain}. eq : ${type} -> ${type} -> type. eq/ : eq A A.
    goal : ${type} -> ${type} -> ${type} -> type. goal/ : goal X Y Z ${premises.map((each) => `<- ${each}`).join(' ')}.`;
  return solutionsOf(program, '%query * * goal X Y Z.');
}

/** Fourier-Motzkin elimination. */
function isSatisfiable(system) {
  for (let at = 0; at < 3; at++) {
    const [lower, upper] = [1, -1].map((sign) => system.filter(({ row }) => Math.sign(row[at]) === sign));
    const combine = (one, other) => ({
      row: one.row.map((value, index) => value * -other.row[at] + other.row[index] * one.row[at]),
      strict: one.strict || other.strict,
    });
    system = [
      ...system.filter(({ row }) => row[at] === 0),
      ...lower.flatMap((one) => upper.map((other) => combine(one, other))),
    ];
  }
  return system.every(({ row, strict }) => (strict ? row[3] > 0 : row[3] >= 0));
}

test('rational inequalities succeed just if they can hold together', () => {
  const tight = fc.record({ row: fc.tuple(small(1), small(1), small(1), small(1)), strict: fc.boolean() });
  const systems = fc.array(fc.oneof(tight, fc.record({ row: rows, strict: fc.boolean() })), {
    minLength: 3,
    maxLength: 8,
  });
  const agrees = (system) => {
    const premises = system.map(({ row, strict }) => `${sum(row)} ${strict ? '>' : '>='} 0`);
    expect(solve('inequality/rationals', 'rational', premises).length).toBe(isSatisfiable(system) ? 1 : 0);
  };
  fc.assert(fc.property(systems, agrees), RUNS);
});

test('integer constraints succeed just if a point satisfies them, and fix what all such points share', () => {
  const range = [-2, -1, 0, 1, 2];
  const box = range.flatMap((x) => range.flatMap((y) => range.map((z) => [x, y, z])));
  const agrees = (equations, inequalities) => {
    const points = box.filter(
      (point) =>
        equations.every((row) => valueAt(row, point) === 0) && inequalities.every((row) => valueAt(row, point) >= 0),
    );
    const solutions = solve('inequality/integers', 'integer', [
      ...NAMES.flatMap((name) => [`${name} >= ~2`, `2 >= ${name}`]),
      ...inequalities.map((row) => `${sum(row)} >= 0`),
      ...equations.map((row) => `eq (${sum(row)}) 0`),
    ]);
    expect(solutions.length).toBe(Math.min(points.length, 1));
    if (points.length === 1) expect(NAMES.map((name) => solutions[0].values[name])).toEqual(points[0].map(numeral));
  };
  fc.assert(fc.property(fc.array(rows, { maxLength: 1 }), fc.array(rows, { maxLength: 4 }), agrees), RUNS);
});

test('an integer equation is solved outright if the divisor of its coefficients allows', () => {
  const gcd = (a, b) => (b === 0 ? Math.abs(a) : gcd(b, a % b));
  const agrees = (row) => {
    const divisor = row.slice(0, 3).reduce(gcd);
    const isSolvable = divisor === 0 ? row[3] === 0 : row[3] % divisor === 0;
    const solutions = solve('equality/integers', 'integer', [`eq (${sum(row)}) 0`]);
    expect(solutions.map(({ constraints }) => constraints)).toEqual(isSolvable ? [[]] : []);
  };
  fc.assert(fc.property(fc.tuple(small(60), small(60), small(60), small(60)), agrees), RUNS);
});

test('two formulas are equal just if their truth tables are', () => {
  const connectives = {
    '&': (p, q) => p && q,
    '|': (p, q) => p || q,
    '||': (p, q) => p !== q,
    '=>': (p, q) => !p || q,
    '<=>': (p, q) => p === q,
  };
  const atoms = { p: [true, true, false, false], q: [true, false, true, false], true: Array(4).fill(true) };
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...Object.entries(atoms)).map(([text, table]) => ({ text, table })),
      tie('formula').map(({ text, table }) => ({ text: `(! ${text})`, table: table.map((value) => !value) })),
      fc
        .tuple(tie('formula'), fc.constantFrom(...Object.keys(connectives)), tie('formula'))
        .map(([left, symbol, right]) => ({
          text: `(${left.text} ${symbol} ${right.text})`,
          table: left.table.map((value, at) => connectives[symbol](value, right.table[at])),
        })),
    ),
  }));
  const program = '%use equality/booleans. p : bool. q : bool. eq : bool -> bool -> type. eq/ : eq A A.';
  const agrees = (one, other) => {
    const found = solutionsOf(program, `%query * * eq ${one.text} ${other.text}.`);
    expect(found.length).toBe(String(one.table) === String(other.table) ? 1 : 0);
  };
  fc.assert(fc.property(formula, formula, agrees), RUNS);
});

test('a pattern matches a string in just the ways that splitting finds', () => {
  const words = (longest) => fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: longest });
  const parts = ['', 'a', 'b', 'aa', 'ab', 'ba', 'bb'];
  const program = (pattern, text) => `%use equality/strings. eq : string -> string -> type. eq/ : eq A A.
    part : string -> type. ${parts.map((part) => `- : part "${part}".`).join(' ')}
    goal : string -> string -> type. goal/ : goal X Y <- eq (${pattern}) "${text}" <- part X <- part Y.`;
  const agrees = (pieces, text) => {
    const pattern = pieces.map((piece) => (/[XY]/.test(piece) ? piece : `"${piece}"`)).join(' ++ ');
    const fits = (X, Y) => pieces.map((piece) => ({ X, Y })[piece] ?? piece).join('') === text;
    const expected = parts.flatMap((x) => parts.filter((y) => fits(x, y)).map((y) => ({ X: `"${x}"`, Y: `"${y}"` })));
    expect(solutionsOf(program(pattern, text), '%query * * goal X Y.').map(({ values }) => values)).toEqual(expected);
  };
  const patterns = fc.array(fc.oneof(fc.constantFrom('X', 'Y'), words(1)), { minLength: 1, maxLength: 4 });
  fc.assert(fc.property(patterns, words(4), agrees), RUNS);
});

test('a domain lasts from file to file, and goes with a reset', async () => {
  const server = await lineServer(folderWith({ 'use.elf': '%use word32.', 'five.elf': 'five = 5.' })());
  await server.send('loadFile use.elf');
  expect(await server.send('loadFile five.elf')).toMatchObject({
    ok: true,
    text: expect.stringContaining('five : word32 = 5.'),
  });
  await server.send('reset');
  expect(await server.send('loadFile five.elf')).toMatchObject({
    ok: false,
    text: expect.stringContaining('Undeclared name 5'),
  });
});
