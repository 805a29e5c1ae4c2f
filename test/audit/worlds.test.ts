// A hand-in's world must hold every context of the task's, as far as the statement can tell.
import { expect, test } from 'vitest';
import { edited, errorsOf, verdicts } from './support.js';

const TERMS = `tp : type. unit : tp. arrow : tp -> tp -> tp.
exp : type. app : exp -> exp -> exp. lam : (exp -> exp) -> exp.
void : type.
same : exp -> exp -> type. refl : same E E.
of : exp -> tp -> type.
of/app : of (app E F) U <- of E (arrow T U) <- of F T.
of/lam : of (lam E) (arrow T U) <- ({x} of x T -> of (E x) U).
`;

const theorem = (kind: string, blocks: string, world: string, clauses = '') =>
  `${TERMS}t : ${kind} -> type. %mode t +A -B.\n${clauses}\n${blocks}\n%worlds (${world}) (t _ _). %total A (t A _).\n`;

const TYPED = '%block typed : some {T:tp} block {x:exp} {d:of x T}.';
const KEEP = 'of E T -> of E T';
const keeping = (blocks: string, world: string) => theorem(KEEP, blocks, world, '- : t D D.');

async function judged(task: string, handIn: string) {
  expect(await errorsOf(handIn)).toEqual([]);
  return (await verdicts(task, handIn)).join();
}

test.each([
  ['the same', TYPED, 'typed'],
  ['renamed', '%block b : some {U:tp} block {y:exp} {e:of y U}.', 'b'],
  ['a union', `${TYPED} %block bare : block {x:exp}. %block both = (bare | typed).`, 'both'],
  ['split', '%block v : block {x:exp}. %block a : some {E:exp} {T:tp} block {d:of E T}.', 'v | a'],
  ['with a further variable', '%block b : some {U:tp} {T:tp} block {x:exp} {d:of x T}.', 'b'],
  [
    'with an assumption of its own',
    'var : exp -> type. %block b : some {T:tp} block {x:exp} {v:var x} {d:of x T}.',
    'b',
  ],
])('a world that is %s is large enough', async (_, blocks, world) => {
  expect(await judged(theorem(KEEP, TYPED, 'typed'), keeping(blocks, world))).toBe('t: proved');
});

test.each([
  ['is empty', '', ''],
  ['lacks a member', '%block b : block {x:exp}.', 'b'],
  ['has one type only', '%block b : block {x:exp} {d:of x unit}.', 'b'],
  ['has some types only', '%block b : some {T:tp} block {x:exp} {d:of x (arrow T T)}.', 'b'],
  ['has its variables in pairs', '%block b : some {T:tp} block {x:exp} {d:of x T} {y:exp} {e:of y T}.', 'b'],
  ['assumes more of a variable', '%block b : some {T:tp} block {x:exp} {d:of x T} {e:of x unit}.', 'b'],
  ['needs a member of an empty type', '%block b : some {V:void} {T:tp} block {x:exp} {d:of x T}.', 'b'],
  ['needs a derivation', '%block b : some {T:tp} {D:{e} of e T} block {x:exp} {d:of x T}.', 'b'],
  ['types other terms', '%block b : some {E:exp} {T:tp} block {x:exp} {d:of E T}.', 'b'],
  ["has the block's name only", `${TYPED} %block typed : block {x:exp}.`, 'typed'],
])('a world that %s is too small', async (_, blocks, world) => {
  expect(await judged(theorem(KEEP, TYPED, 'typed'), keeping(blocks, world))).toBe(
    "t: differs: its world lacks the contexts of the task's block typed",
  );
});

test('a larger world proves a claim in the empty one', async () => {
  expect(await judged(theorem(KEEP, '', ''), keeping(TYPED, 'typed'))).toBe('t: proved');
});

test('one block may stand for two', async () => {
  const two = '%block a : block {x:exp} {d:of x unit}. %block b : some {T:tp} block {x:exp} {d:of x (arrow T T)}.';
  expect(await judged(theorem(KEEP, two, 'a | b'), keeping(TYPED, 'typed'))).toBe('t: proved');
});

test('independent members may change places', async () => {
  const block = (members: string) => `%block b : block ${members} {d:of x a}.`;
  const task = theorem(KEEP, block('{a:tp} {x:exp}'), 'b');
  expect(await judged(task, keeping(block('{x:exp} {a:tp}'), 'b'))).toBe('t: proved');
});

const REFL = '{E:exp} same E E';
const VARIABLE = '%block v : block {x:exp}.';
const INDUCTION = '- : t (app E F) refl <- t E _ <- t F _.\n- : t (lam E) refl <- ({x} t x refl -> t (E x) _).';

test("a block may gain the theorem's case for its variable, or lose it", async () => {
  const withCase = '%block v : block {x:exp} {c:t x refl}.';
  expect(await judged(theorem(REFL, VARIABLE, 'v'), theorem(REFL, withCase, 'v', INDUCTION))).toBe('t: proved');
  expect(await judged(theorem(REFL, withCase, 'v'), theorem(REFL, VARIABLE, 'v', '- : t E refl.'))).toBe('t: proved');
});

test('a member that the statement cannot mention may be left out', async () => {
  expect(await judged(theorem(REFL, TYPED, 'typed'), theorem(REFL, VARIABLE, 'v', '- : t E refl.'))).toBe('t: proved');
});

test('a block may not assume the conclusion', async () => {
  const base = 'exp : type. good : exp -> type. t : {E:exp} good E -> type. %mode t +E -G.\n';
  const text = (block: string) => `${base}%block v : ${block}. %worlds (v) (t _ _). %total E (t E _).`;
  expect(await judged(text('block {x:exp}'), text('block {x:exp} {g:good x} {c:t x g}'))).toMatch(/^t: differs/);
});

test('a block may not assume the empty type that the theorem concludes', async () => {
  const base = 'exp : type. void : type. t : exp -> void -> type. %mode t +E -V.\n';
  const text = (block: string) => `${base}%block v : ${block}. %worlds (v) (t _ _). %total E (t E _).`;
  for (const block of ['block {x:exp} {v:void} {c:t x v}', 'some {V:void} block {x:exp} {c:t x V}'])
    expect(await judged(text('block {x:exp}'), text(block))).toMatch(/^t: differs/);
});

test("a family that only the task's block reaches must not differ", async () => {
  const task = theorem(REFL, TYPED, 'typed');
  const emptied = edited(theorem(REFL, TYPED, 'typed', '- : t E refl.'), 'unit : tp.', '');
  expect(await judged(task, emptied)).toBe("t: differs: tp lacks the task's rule unit");
});
