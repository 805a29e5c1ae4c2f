// Tabled search against a fixed point, and through the server. Single cases are in cases/tabling.elf.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, NAT } from '../support/files.js';
import { eventually, frameServer, sharedServer, lineServer } from '../support/programs.js';
import { RUNS, solutionsOf } from './solving.js';

const CONSTANTS = ['a', 'b', 'c'];
const FAMILIES = ['p', 'q'];
const argument = fc.constantFrom(...CONSTANTS, 'X', 'Y', 'Z', 'X', 'Y');
const atoms = fc.tuple(fc.constantFrom(...FAMILIES), argument, argument);
const programs = fc.array(fc.array(atoms, { minLength: 1, maxLength: 3 }), { minLength: 4, maxLength: 9, size: 'max' });

const VALUATIONS = CONSTANTS.flatMap((X) => CONSTANTS.flatMap((Y) => CONSTANTS.map((Z) => ({ X, Y, Z }))));
const ground = (atom, valuation) => atom.map((word) => valuation[word] ?? word).join(' ');

function leastModel(clauses) {
  const facts = new Set();
  for (let size = -1; size < facts.size;) {
    size = facts.size;
    for (const [head, ...premises] of clauses) {
      for (const valuation of VALUATIONS) {
        if (premises.every((premise) => facts.has(ground(premise, valuation)))) facts.add(ground(head, valuation));
      }
    }
  }
  return [...facts];
}

/** The ground facts that an answer to `p X Y` stands for. */
function instances({ values: { X, Y } }) {
  const valuations = CONSTANTS.flatMap((x) => CONSTANTS.map((y) => ({ [X]: x, [Y]: y, a: 'a', b: 'b', c: 'c' })));
  return valuations.map((valuation) => ground(['p', X, Y], valuation));
}

test.each([
  ['Variant', false],
  ['Subsumption', false],
  ['Variant', true],
  ['Subsumption', true],
])('%s, with strengthen %s, finds just what follows from a program', (strategy, strengthen) => {
  const agrees = (clauses, assumption) => {
    const program = `t : type. ${CONSTANTS.map((name) => `${name} : t.`).join(' ')} other : type.
      ${FAMILIES.map((name) => `${name} : t -> t -> type. %tabled ${name}.`).join(' ')}
      ${clauses.map((clause) => `- : ${clause.map((atom) => atom.join(' ')).join(' <- ')}.`).join(' ')}`;
    const fact = ground(assumption, VALUATIONS[5]);
    const query = `%querytabled * * {x:other} ${fact} -> p X Y.`;
    const found = solutionsOf(program, query, { tabling: { strategy, strengthen } }).flatMap(instances);
    const expected = leastModel([...clauses, [fact.split(' ')]]).filter((each) => each.startsWith('p'));
    expect([...new Set(found)].sort()).toEqual(expected.sort());
  };
  fc.assert(fc.property(programs, atoms, agrees), { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 3) });
});

test.each([
  [
    'Table.strategy Subsumption',
    'up : nat -> type. %tabled up. - : up N <- up (s N). - : up (s z).',
    'up N',
    '2 solutions',
  ],
  ['Table.strengthen true', 'on : type. %tabled on. - : on <- (nat -> on -> on) <- ({x:nat} on).', 'on', '0 solutions'],
])('set %s ends a search whose goals keep growing', async (setting, program, goal, count) => {
  const server = await lineServer(folderWith({ 'a.elf': `${NAT}${program} %querytabled * * ${goal}.` })());
  await server.send(`set ${setting}`);
  expect((await server.send('loadFile a.elf')).text).toContain(`evaluation COMPLETE: ${count}`);
});

test("strengthening keeps what a query's own assumptions make relevant", () => {
  const program = 'key : type. open : type. %tabled open. both : type. - : both <- (key -> open) <- open.';
  const tabling = { strategy: 'Variant', strengthen: true };
  expect(solutionsOf(program, '%querytabled * * (key -> open) -> both.', { tabling })).toEqual([]);
});

const NUMBERS = `${NAT}number : nat -> type. %tabled number.\n- : number (s N) <- number N.\n- : number z.\nnever : type.\n`;

test('a tabled search pauses between solutions', async () => {
  const file = folderWith({ 'a.elf': NUMBERS })('a.elf');
  const server = sharedServer();
  const values = ({ events }) => events.flatMap(({ solution }) => solution?.bindings[0].value ?? []);
  const first = await server.request('solve', { file, query: '%querytabled * * number N.', count: 2 });
  expect(values(first)).toEqual(['z', 's z']);
  expect(values(await server.request('more', { count: 1 }))).toEqual(['s (s z)']);
});

test('a tabled search that never ends can be interrupted', async () => {
  const text = `${NUMBERS}stuck : type.\n- : stuck <- number N <- never.\n%querytabled * * stuck.\n`;
  const file = folderWith({ 'a.elf': text })('a.elf');
  const server = frameServer();
  const { events, done } = server.start('check', { file, settings: { chatter: 2 } });
  await eventually(() => events.some((event) => event.text?.includes('%querytabled')));
  server.send({ interrupt: true });
  expect((await done).failure.reason).toBe('interrupted');
});
