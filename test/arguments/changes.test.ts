import { describe, expect, test } from 'vitest';
import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';
import { add, edited, inverseOf, move, remove } from './support.js';

const PRELUDE = `nat : type. z : nat. s : nat -> nat. store : type. %name store St.
vec : nat -> type. le : nat -> nat -> type.
`;
const CONFIGS = {
  twelf: { 'sources.cfg': 'prelude.elf\nmain.elf\n' },
  elf: { CONFIG: '-dynamic prelude.elf\n-dynamic main.elf\n' },
};

/** The cursor is on the name at `$0`, or else on the first. */
async function attempt(fixture: string, change, dialect = 'twelf') {
  const file = folderWith({ ...CONFIGS[dialect], 'prelude.elf': PRELUDE })('main.elf');
  const { text, range } = marked(fixture.includes('$0') ? fixture : `$0${fixture}`);
  const ask = (method, text, more = {}) => sharedServer().request(method, { file, buffers: [{ file, text }], ...more });
  const once = async (text, change) => {
    const { result, failure } = await ask('changeArgument', text, { range, change });
    return { ...result, refusal: failure?.message, text: result && edited(file, text, result.edits) };
  };
  const outcome = await once(text, change);
  return {
    ...outcome,
    original: text,
    undone: async () => once(outcome.text, inverseOf(change)).then((back) => back.refusal ?? back.text),
    errors: async () => (await ask('check', outcome.text)).result.problems.map(({ message }) => message),
  };
}

/** `«old|new»` marks each difference. */
function sidesOf(fixture: string) {
  return [1, 2].map((side) => fixture.replace(/«([^|»]*)\|([^»]*)»/g, (...match) => match[side]));
}

function exact(cases: [string, object, string, string?][]) {
  test.each(cases)('%s', async (...[, change, fixture, dialect]) => {
    const [before, after] = sidesOf(fixture);
    const outcome = await attempt(before, change, typeof dialect === 'string' ? dialect : 'twelf');
    expect(outcome.refusal ?? outcome.text).toBe(after.replace('$0', ''));
    expect(await outcome.errors()).toEqual([]);
    if (change.action !== 'remove') expect(await outcome.undone()).toBe(outcome.original);
  });
}

describe('a move checks, and its inverse gives the text back', () => {
  exact([
    [
      'rules and directives',
      move(3, 1),
      `p : «nat -> nat -> store|store -> nat -> nat» -> type. %mode p «+M -N +S|+S +M -N».
p/z : p «z z S|S z z». p/s : p «(s M) N  S|S (s M)  N» <- p «M N S|S M N».
%worlds () (p «_ _ _|_ _ _»). %total M (p «M _ _|_ M _»). %reduces N <= M (p «M N _|_ M N»).
%covers p «+M -N *S|*S +M -N». %unique p «+M -1N +S|+S +M -1N». %query 1 * D : p «z N S|S z N».
%define n = N %solve d : p «z N _|_ z N».`,
    ],
    [
      'aliases',
      move(1, 2),
      `p : «nat -> store|store -> nat» -> type. %abbrev q = p. %abbrev r = (q). a : r «z S|S z» <- q «N S|S N».`,
    ],
    ['a name that would touch the head', move(1, 2), 'c : nat -> nat -> nat. d = c«(s z) z|( z ) (s z)».'],
    ['names that would touch', move(1, 2), 'c : nat -> nat -> nat -> nat. d = c «z (s z)z|(s z) z( z )».'],
    ['padding that the author wrote', move(1, 2), 'c : nat -> nat -> nat. d = c«(s z) ( z )|(  z  ) (s z)».'],
    ['uses inside each other', move(1, 2), 'c : nat -> nat -> nat. d = c «(c z (s z)) z|z (c (s z) z)».'],
    ['parentheses in a spine', move(1, 2), 'c : nat -> nat -> nat. d = ((c) «z) (s z)|(s z)) z».'],
    [
      'a partial application that has both',
      move(1, 2),
      'c : nat -> nat -> nat -> nat. %abbrev d = c «z (s z)|(s z) z».',
    ],
    [
      'shadowed names',
      move(1, 2),
      `c : nat -> nat -> nat. d = c z (s z).
$0c : nat -> nat -> nat. e = c «z d|d z». %abbrev f = [c:nat -> nat -> nat] c z d. % c z d
c : nat -> nat -> nat. g = c z d.`,
    ],
    [
      'a binder without parentheses',
      move(2, 1),
      `lam : «nat -> (nat -> nat)|(nat -> nat) -> nat» -> nat.
d = lam «z [x] lam x [y] y|( [x] lam ( [y] y ) x ) z». e = lam «z ([x] x)|([x] x) z». f = lam «z ( [x] x )|(  [x] x  ) z».`,
    ],
    [
      'comments',
      move(1, 2),
      `p : «nat % count
 -> store  % heap|store  % heap
 -> nat % count»
 -> type.
a : p «z %{ between }% S|S %{ between }% z».
b : p «z % first
      S.|S
      z. % first»
`,
    ],
    [
      'premises after <-',
      move(1, 2),
      `r : le M N <- «le N M <- {x} le x M|( {x} le x M ) <- le N M».
t : le z z -> type. t/r : t (r «([x] D x) E|E ([x] D x)»).`,
    ],
    ['<- beside ->', move(1, 2), 'c : («vec z|store» -> nat) <- «store|vec z». d = [a] [b] c «a b|b a».'],
    [
      'named binders',
      move(3, 1),
      'p : «{n:nat} vec n -> store ->|store -> {n:nat} vec n ->» type. a : p «z V S|S z V».',
    ],
    [
      'full modes, blocks and theorems',
      move(1, 2),
      `p : «nat -> store|store -> nat» -> type. %mode +{N:nat} -{S:store} p «N S|S N».
%block b : some {S:store} block {x:nat} {d:p «x S|S x»}.
%theorem t : forallG (some {S:store} pi {x:nat} {d:p «x S|S x»}) forall* {S:store} forall {D:p «z S|S z»} true.`,
    ],
    [
      "a theorem's own arguments",
      move(1, 2),
      '%theorem $0t : forall «{M:nat} {N:nat}|{N:nat} {M:nat}» exists {D:le M N} true. a : t «z N|N z» D <- t «z N|N z» D.',
    ],
    [
      'the operands of an operator',
      move(1, 2),
      `+ : nat -> nat -> nat. %infix left 5 +. * : nat -> nat -> nat. %infix left 6 *.
d = «s z + z * z|z * z + s z».`,
    ],
    [
      'operators among the arguments',
      move(1, 2),
      `+ : nat -> nat -> nat. %infix left 5 +.
$0c : nat -> nat -> nat. d = c «z (z + z)|(z + z) z» + c «z (s z)|(s z) z».`,
    ],
    [
      "a domain's operators",
      move(1, 2),
      '%use equality/integers. $0c : integer -> integer -> integer. d = c «1 2|2 1» + c «3 4|4 3».',
    ],
    [
      "Elf's quotes",
      move(1, 2),
      `+ : nat -> nat -> nat. %infix left 5 +
d = '+' «z (s z)|(s z) z».`,
      'elf',
    ],
  ]);
});

describe('an addition checks, and its removal gives the text back', () => {
  exact([
    [
      'one variable goes through each rule',
      add(1, 'store'),
      `p : «|store -> »nat -> nat -> type. %mode p «|+St »+M -N.
p/z : p «|St »z z. p/s : p «|St1 »(s St) N <- p «|St1 »St N.
%worlds () (p «|_ »_ _). %total M (p «|_ »M _). %query 1 * p «|_ »z N.
q : nat -> type. q/p : q N <- p «|_ »N N.
t : p «|St »M N -> p «|St »M N -> type. t/ : t (D : p «|_ »z z) D.`,
    ],
    [
      'at the end, in the layout of the arrows',
      add(2, 'nat -> nat'),
      'p : nat\n -> «|(nat -> nat)\n -> »type. a : p z«| N».',
    ],
    ['after <-', add(1, 'store'), 'r : le z z\n  <- «{x} le x x|( {x} le x x )\n  <- store».'],
    [
      'a constant without arguments',
      add(1, 'nat'),
      'c : «|nat -> »nat. a : le «c (s c)|(c N) (s (c N))». b : vec («c|(c _)»).',
    ],
    [
      'after a binder without parentheses',
      add(2, 'nat'),
      'lam : (nat -> nat) -> «|nat -> »nat. a : vec (lam «[x] x|( [x] x ) _»).',
    ],
    [
      'blocks, theorems and full modes bind the variable',
      add(2, 'store'),
      `p : nat -> «|store -> »type. %mode «|+{St:store} »+{N:nat} p N«| St».
%block a : «|some {St:store} »block {x:nat} {d:p x«| St»}.
%block b : some «|{St:store} »{N:nat} block {d:p N«| St»}.
%theorem t : «|forall* {St:store} »forall {D:p z«| St»} true.
u : p z«| St» -> type. %mode «|+{St:store} »+{D:p z«| St»} u D.`,
    ],
    ['a binder', add(1, '{h:store}'), 'p : «|{h:store} »nat -> type. a : p «|H »z.'],
    [
      'a type that depends on the others',
      add(2, 'vec n'),
      'p : {n:nat} «|vec n -> »type. a : p (s N)«| _» <- p N«| _».',
    ],
    ['to a theorem', add(2, 'store'), '%theorem $0t : forall {M:nat} «|{St:store} »exists {N:nat} true.'],
    ['where no blank parts the arguments', add(2, 'nat'), 'p : nat -> «|nat -> »nat -> type. a : p(s M)«|N »M.'],
  ]);
});

describe('a removal', () => {
  exact([
    [
      'keeps the comments',
      remove(2),
      `p : nat % one
 -> «store % two
 -> |% two
 »type.
a : p z % first
  «S|».`,
    ],
    ['takes a binder', remove(1), 'p : «{n:nat} |»store -> type. a : p «(s z) |»S.'],
  ]);

  test('says which claims no longer hold', async () => {
    const { warnings } = await attempt('p : nat -> nat -> type. %mode p +M -N. a : p N N.', remove(1));
    expect(warnings).toEqual(['1 item will fail, the first at main.elf:1.40.']);
  });
});

test('the cursor on an alias means the constant that it stands for', async () => {
  const { name, text } = await attempt('p : nat -> type. %abbrev q = p. a : $0q z.', add(1, 'store'));
  expect([name, text]).toEqual(['p', 'p : store -> nat -> type. %abbrev q = p. a : q St z.']);
});

test('a query that never ends is named, and does not hold up the change', async () => {
  const { warnings } = await attempt('p : nat -> nat -> type. a : p M N <- p N M.\n%query 1 1 p z z.', move(1, 2));
  expect(warnings).toEqual(['The item at main.elf:2.1 runs too long, and was not tried.']);
});

test('an error that was there before does not stand in the way', async () => {
  const { text } = await attempt('p : nat -> store -> type. a : p s S. b : oops.', move(1, 2));
  expect(text).toBe('p : store -> nat -> type. a : p S s. b : oops.');
});

test.each([
  ['p : {n:nat} vec n -> type.', move(1, 2), 'At main.elf:1.17, argument 2 depends on n'],
  ['p : {n:nat} vec n -> type.', remove(1), 'the type depends on n'],
  ['p : vec z -> {z:nat} type.', move(1, 2), 'z would come to mean argument 2'],
  ['p : vec N -> type.', add(1, '{N:nat}'), 'would capture N'],
  ['c : nat -> nat -> nat. %abbrev d = c z.', move(1, 2), 'c is given 1 argument, and the change needs 2'],
  ['c : nat -> nat. d = (c : nat -> nat) z.', remove(1), 'c is given 0 arguments'],
  ['+ : nat -> nat -> nat. %infix left 5 +. d = z + z + s z.', move(1, 2), 'Add parentheses first'],
  ['+ : nat -> nat -> nat. %infix left 5 +.', add(1, 'nat'), '+ is an operator'],
  ['~ : nat -> nat. %prefix 9 ~. $0c : nat -> nat -> nat. d = c z ~ z.', move(1, 2), 'Add parentheses first'],
  ['p : nat -> type. %mode p +N. %terminates N (p N).', remove(1), 'the order needs N'],
  ['p : nat -> nat -> type. %mode p +M -N. $0a : p M K <- p M N <- p N K.', move(1, 2), 'the check would fail'],
  ['p : nat -> nat -> type. a : p z (z.', move(1, 2), 'does not parse'],
  ['r : {n:nat} le n n <- le z z.', move(1, 2), 'cannot change places'],
  ['d : nat -> nat = [x] s x.', remove(1), 'd is a definition'],
  ['%block $0b : block {x:nat}.', remove(1), 'b is a block'],
  ['a : le $0N N.', remove(1), 'N is a variable'],
  ['p : nat -> type.', move(1, 2), 'p is declared with 1 explicit argument, so there is no position 2'],
  ['p : nat -> type.', add(3, 'nat'), 'no position 3'],
  ['p : nat -> type.', remove(0), 'no position 0'],
  ['p : nat -> type.', add(1, 'later'), 'Undeclared name later'],
  ['p : nat -> type.', add(1, 'z'), 'the check would fail'],
  ['p : nat -> type.', add(1, 'nat. q : nat'), 'neither a type nor a binder'],
  ['p : nat -> type.', add(1, 'nat % why'), 'neither a type nor a binder'],
  ['%theorem $0t : forall {M:nat} exists {N:nat} true.', move(1, 2), 'between forall and exists'],
])('%s refuses %j', async (fixture, change, reason) => {
  expect((await attempt(fixture, change)).refusal).toContain(reason);
});
