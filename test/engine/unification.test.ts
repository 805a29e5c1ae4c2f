// The unifier against brute force. Small ground solutions are found by evaluation alone, and none may be lost.
import { expect, test } from 'vitest';
import { Checker } from '../../src/check/checker.js';
import { completeUnifier } from '../../src/judgments/theory.js';
import { bound, constant, free, lambda, parameter, pi, Tag } from '../../src/lf/term.js';
import { readItems } from '../../src/syntax/parser.js';
import { Random } from '../judge/random.js';
import { product } from '../judge/terms.js';

const SEED = Number(process.env.ELF_TEST_SEED ?? 1);
const RUNS = Number(process.env.ELF_TEST_RUNS ?? 600);
const SOLUTIONS_PER_PROBLEM = 8;
const GUESSES_PER_PROBLEM = 400;

/** A theory's `size` is the number of heads in its largest enumerated solution. Its unknowns have the `types`. */
const THEORIES = [
  { name: 'trees', text: 't : type. z : t. s : t -> t. pair : t -> t -> t.', heads: 'z s pair', size: 3 },
  { name: 'binders', text: 't : type. z : t. s : t -> t. lam : (t -> t) -> t.', heads: 'z s lam', size: 3 },
  { name: 'indices', text: 't : type. z : t. s : t -> t. p : t -> type. k : {x} p x.', heads: 'z s', size: 3 },
  { name: 'numbers', text: '%use equality/rationals.', heads: '0 + -', size: 3 },
  {
    name: 'numbers in trees',
    text: '%use equality/rationals. t : type. z : t. num : rational -> t.',
    heads: '0 + - z num',
    size: 4,
  },
];

function load({ text, heads }) {
  const checker = new Checker({ poll: () => {}, output: () => {} });
  const source = { origin: { file: 'a.elf', shift: 0 }, dialect: 'twelf', dynamic: true };
  for (const item of readItems(text, { dialect: 'twelf', queries: false }))
    expect(checker.check(item, source).diagnostics).toEqual([]);
  const { signature, theory } = checker;
  const named = (name) => signature.lookup(name) ?? signature.literalReaders.get(undefined)[0]?.(name);
  return { theory, named, constants: heads.split(' ').map(named) };
}

const arrow = (...types) => types.reduceRight((body, domain) => pi('', domain, body, false));
const domainsOf = (type) => (type.tag === Tag.Pi ? [type.domain, ...domainsOf(type.body)] : []);
const familyOf = (type) => (type.tag === Tag.Pi ? familyOf(type.body) : type.head);

/** A value is a function, or a sum that maps the text of each atom to its coefficient. */
function evaluate(term, stack, values) {
  if (term.tag === Tag.Lambda) return (argument) => evaluate(term.body, [argument, ...stack], values);
  const { head } = term;
  const given = term.tag === Tag.Free ? (values.get(head) ?? head.value) : undefined;
  const fn = term.tag === Tag.Bound ? stack[head] : given ? evaluate(given, [], values) : meaningOf(head);
  return term.args.reduce((result, arg) => result(evaluate(arg, stack, values)), fn);
}

function meaningOf({ name, type }) {
  const scaled = (sum, factor) => [...sum].map(([atom, count]) => [atom, count * factor]);
  const add = (one, other, sign) =>
    scaled(other, sign).reduce((sum, [atom, count]) => sum.set(atom, (sum.get(atom) ?? 0) + count), new Map(one));
  if (name === '+' || name === '-') return (one) => (other) => add(one, other, name === '+' ? 1 : -1);
  if (name === '*') return (one) => (other) => new Map(scaled(other, one.get('1') ?? 0));
  const [, sign, numerator, denominator = 1] = /^(~?)(\d+)(?:\/(\d+))?$/.exec(name) ?? [];
  return numerator ? new Map([['1', ((sign ? -1 : 1) * numerator) / denominator]]) : neutral(name, type);
}

let depth = 0;

function neutral(text, type) {
  if (type.tag !== Tag.Pi) return new Map([[text, 1]]);
  return (argument) => neutral(`${text}(${show(argument, type.domain)})`, type.body);
}

function show(value, type) {
  if (type.tag === Tag.Pi) {
    const body = show(value(neutral(`b${depth++}`, type.domain)), type.body);
    return `[b${--depth}]${body}`;
  }
  const atoms = [...value].filter(([, count]) => Math.abs(count) > 1e-9);
  return atoms
    .map(([atom, count]) => (count === 1 ? atom : `${+count.toFixed(6)}*${atom}`))
    .sort()
    .join('+');
}

const normal = (term, type, values = new Map()) => show(evaluate(term, [], values), type);

/** Lists the heads of the type's family, each with the types of its arguments. Indices are left out of account. */
function headsFor(type, scope, globals) {
  const locals = scope.map((each, index) => ({ type: each, make: (args) => bound(index, args) }));
  return [...locals, ...globals].filter((head) => familyOf(head.type) === type.head);
}

function termsOfSize(type, scope, globals, size) {
  if (type.tag === Tag.Pi)
    return termsOfSize(type.body, [type.domain, ...scope], globals, size).map((body) => lambda('x', body));
  const spines = ([first, ...rest], room) => {
    if (first === undefined) return room === 0 ? [[]] : [];
    return Array.from({ length: room }, (_, less) =>
      product([termsOfSize(first, scope, globals, less + 1), spines(rest, room - less - 1)]),
    ).flatMap((rows) => rows.map(([arg, others]) => [arg, ...others]));
  };
  return headsFor(type, scope, globals).flatMap((head) => spines(domainsOf(head.type), size - 1).map(head.make));
}

function randomTerm(random, type, scope, globals, size) {
  if (type.tag === Tag.Pi) return lambda('x', randomTerm(random, type.body, [type.domain, ...scope], globals, size));
  const heads = headsFor(type, scope, globals).filter((head) => size > 0 || head.type.tag !== Tag.Pi);
  const unknowns = heads.filter(({ isUnknown }) => isUnknown);
  const head = random.pick(unknowns.length > 0 && random.chance(0.5) ? unknowns : heads);
  const args = domainsOf(head.type).map((domain) => {
    const variables = headsFor(domain, scope, globals).filter((each) => each.type === domain && !each.isConstant);
    const rigid = variables.filter(({ isUnknown }) => !isUnknown);
    const takesVariable = head.isUnknown && rigid.length > 0 && random.chance(0.7);
    return takesVariable ? random.pick(rigid).make([]) : randomTerm(random, domain, scope, globals, size - 1);
  });
  return head.make(args);
}

const headOf = (variable) => ({
  type: variable.type,
  level: variable.level,
  isUnknown: variable.flexible,
  make: (args) => free(variable, args),
});

/** Makes one or two equations under two binders, with two parameters and with unknowns that see some of those. */
function problemOf(random, { theory, named, constants }) {
  const unifier = completeUnifier({ theory, poll: () => {} });
  const bases = [...new Set(constants.map(({ type }) => familyOf(type)))].map((family) => constant(family));
  const [small, large] = [bases[0], bases.at(-1)];
  const parameters = [parameter('a', small, 1), parameter('c', small, 2)];
  const rigid = [
    ...constants.map((each) => ({ type: each.type, level: 0, isConstant: true, make: (args) => constant(each, args) })),
    ...parameters.map(headOf),
  ];
  const types = [small, large, arrow(small, large), arrow(small, small), arrow(small, small, large)];
  if (named('lam')) types.push(arrow(arrow(small, small), small));
  const unknowns = random.several([1, 2, 2, 3], () => unifier.unknown(random.pick(types), random.below(3)));
  if (named('k')) {
    const indexed = constant(named('p'), [free(parameters[0])]);
    rigid.push({ type: indexed, level: 1, isConstant: true, make: () => constant(named('k'), [free(parameters[0])]) });
    unknowns.push(unifier.unknown(arrow(indexed, small), 1 + random.below(2)));
  }
  unknowns.forEach((unknown, at) => (unknown.name = `X${at}@${unknown.level}`));
  const type = arrow(small, small, large);
  const side = () => randomTerm(random, type, [], [...rigid, ...unknowns.map(headOf)], 1 + random.below(2));
  return { unifier, rigid, unknowns, type, equations: random.several([1, 1, 2], () => [side(), side()]) };
}

function unsolvedIn(term, found = new Set()) {
  if (term.tag === Tag.Lambda) return unsolvedIn(term.body, found);
  if (term.tag === Tag.Free && term.head.value) unsolvedIn(term.head.value, found);
  else if (term.tag === Tag.Free && term.head.flexible) found.add(term.head);
  for (const arg of term.args) unsolvedIn(arg, found);
  return found;
}

/** Tells whether the unknowns that are left have values that give each of `wanted` its text, and keep the equations. */
function isInstance([first, ...rest], values, candidatesFor, keepsEquations) {
  if (first === undefined) return keepsEquations(values);
  const [open] = [...unsolvedIn(free(first.unknown))].filter((unknown) => !values.has(unknown));
  if (open === undefined) {
    const isSame = normal(free(first.unknown), first.unknown.type, values) === first.text;
    return isSame && isInstance(rest, values, candidatesFor, keepsEquations);
  }
  return candidatesFor(open).some((value) =>
    isInstance([first, ...rest], new Map(values).set(open, value), candidatesFor, keepsEquations),
  );
}

test.each(THEORIES)('unification loses no solution, and invents none: $name', (setting) => {
  const loaded = load(setting);
  const seen = { solutions: 0, failures: 0, waiting: 0 };
  for (let run = 0; run < RUNS; run++) {
    const random = new Random(SEED * 1_000_003 + run);
    const { unifier, rigid, unknowns, type, equations } = problemOf(random, loaded);
    const known = new Map();
    const candidatesFor = (unknown) => {
      const visible = rigid.filter(({ level }) => level <= unknown.level);
      const key = `${unknown.serial} ${unknown.level}`;
      const ofSize = (_, less) => termsOfSize(unknown.type, [], visible, less + 1);
      if (!known.has(key)) known.set(key, Array.from({ length: setting.size }, ofSize).flat());
      return known.get(key);
    };
    const holds = (values) =>
      equations.every(([left, right]) => normal(left, type, values) === normal(right, type, values));
    const stated = equations.map((sides) => sides.map((side) => normal(side, type)).join(' = ')).join(', ');
    const guess = () => new Map(unknowns.map((unknown) => [unknown, random.pick(candidatesFor(unknown))]));
    const solutions = [];
    for (let tries = 0; tries < GUESSES_PER_PROBLEM && solutions.length < SOLUTIONS_PER_PROBLEM; tries++) {
      const values = guess();
      if (holds(values))
        solutions.push(unknowns.map((unknown) => ({ unknown, text: normal(values.get(unknown), unknown.type) })));
    }

    const isSolved = equations.every(([left, right]) => unifier.unify(left, right));
    const isWaiting = isSolved && unifier.undecided().length > 0;
    if (isSolved && !isWaiting) expect(holds(new Map()), `not solved: ${stated}`).toBe(true);
    for (const solution of solutions) {
      const shown = solution.map(({ unknown, text }) => `${unknown.name} = ${text || 0}`).join(', ');
      const isKept = isSolved && isInstance(solution, new Map(), candidatesFor, holds);
      expect(isKept, `${stated} loses ${shown}`).toBe(true);
    }
    seen.solutions += solutions.length;
    seen.failures += Number(!isSolved);
    seen.waiting += Number(isWaiting);
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(RUNS / 50);
});
