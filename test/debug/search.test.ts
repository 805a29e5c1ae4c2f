import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Interrupt } from '../../src/lf/interrupt.js';
import { Workspace } from '../../src/project/workspace.js';
import type { Move } from '../../src/features/debug/requests.js';
import { Solver } from '../../src/features/solve/solver.js';
import { ENDLESS, NAT, PLUS } from '../support/nvim-projects.js';
import { frameServer } from '../support/programs.js';
import { ROOT } from '../support/nvim.js';

const TWELF_EXAMPLE = { file: join(ROOT, 'examples/twelf/queries.elf') };
const ELF_EXAMPLE = { file: join(ROOT, 'examples/elf/examples.quy') };
const lone = (text: string) => ({ file: '/absent/a.elf', buffers: [{ file: '/absent/a.elf', text }] });

/** A server in this thread. `poll` may interrupt it. */
function serverFor(target: { file: string; buffers?: { file: string; text: string }[] }, poll = () => {}) {
  const solutions: string[][] = [];
  const emit = ({ solution }) =>
    solution && solutions.push(solution.bindings.map(({ name, value }) => `${name} = ${value}`));
  const monitor = { poll, output() {}, progress() {}, emit };
  const workspace = new Workspace(monitor);
  const solver = new Solver(monitor as never);
  const open = () => workspace.open(target);
  return {
    solutions,
    solve: (query: string, count = -1) => solver.solve(open, { ...target, query, count, explain: true }),
    debug: (query: string) => solver.debug(open, query).stop,
    move: (move: Move) => solver.debugger?.move({ move }, workspace.files(target.buffers)),
    value: (variable: string) => solver.debugger?.value({ variable }, workspace.files(target.buffers)).text,
  };
}

const QUERIES = [
  [TWELF_EXAMPLE, 'plus M N (s (s z))'],
  [TWELF_EXAMPLE, 'P : of predecessor T'],
  [TWELF_EXAMPLE, 'of (fn T [x] x @ x) T2'],
  [TWELF_EXAMPLE, 'eval (predecessor @ succ zero) V'],
  [ELF_EXAMPLE, 'ded ([u] mp fst u) P'],
  [ELF_EXAMPLE, 'mp (mp s k) k : pf A'],
  [lone(`${NAT}${PLUS}%deterministic plus.\nq : nat -> type.\n- : q X <- plus X Y (s z).\n- : q (s z).`), 'q X'],
  [lone('%use inequality/rationals.\np : rational -> type.\n- : p X <- X > 1 <- 3 > X.\n- : p 7.'), 'p 7'],
] as const;

test.each(QUERIES)(
  'going back shows each stop as it was, and the solutions are the usual ones: %#',
  (target, query) => {
    const server = serverFor(target);
    const { solutions } = server.solve(query);
    const stops = [server.debug(query)];
    while (stops.at(-1)?.port !== 'end') stops.push({ ...server.move('into'), isBreakpoint: undefined });
    expect(stops.filter(({ port }) => port === 'solution')).toHaveLength(solutions);
    for (const stop of stops.slice(0, -1).reverse()) expect(server.move('back')).toEqual(stop);
  },
);

test('every query of the engine’s cases has as many solutions step by step as without', () => {
  const folder = join(ROOT, 'test/engine/cases');
  let compared = 0;
  for (const name of readdirSync(folder).filter((each) =>
    /^(search|indexing|rationals|integers|strings|words)/.test(each),
  )) {
    const text = readFileSync(join(folder, name), 'utf8');
    for (const { 0: query, 1: expected, index } of text.matchAll(/^%query (\d+) \* .*\.$/gm)) {
      const server = serverFor(lone(text.slice(0, index)));
      const { state, solutions } = server.solve(query, Number(expected) + 1);
      let stop = state === 'exhausted' ? server.debug(query) : undefined;
      if (!stop) continue;
      while (stop.port !== 'end') stop = server.move('continue');
      expect(stop.solutions, query).toBe(solutions);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(30);
});

describe('the deepest goal that failed', () => {
  const SIGNATURE = `${NAT}${PLUS}
    exp : type. lam : (exp -> exp) -> exp. app : exp -> exp -> exp. one : nat = s z.
    eq : exp -> exp -> type. refl : eq E E.
    first : exp -> type. first/i : first (lam [x] lam [y] x).
    small : nat -> type. small/sum : small N <- plus N N z. small/any : small N.
    never : type. both : type. both/i : both <- small (s (s z)) <- never.`;

  test.each([
    ['plus (s z) z (s (s z))', 'plus z z (s z)', ['s z where the head has z (from N)', 'z where the head has s M']],
    ['plus one z z', 'plus one z z', ['one where the head has z', 'z where the head has s P']],
    ['first (lam [x] lam [y] y)', 'first (lam ([x] lam ([y] y)))', ['y where the head has x']],
    ['eq X (app X X)', 'eq X (app X X)', ['cannot contain itself']],
    ['{x:exp} eq x (lam [y] y)', 'eq x (lam ([y] y))', ['lam ([y] y) where the head has x (from E)']],
    ['both', 'never', []],
  ])('of %s', (query, goal, reasons) => {
    const { failure } = serverFor(lone(SIGNATURE)).solve(query);
    expect(failure).toMatchObject({
      goal: { text: goal },
      tried: reasons.map((reason) => ({ reason: expect.stringContaining(reason) })),
    });
  });

  test('is not looked for in a long search, or a tabled one', () => {
    const server = serverFor(
      lone(`${ENDLESS}long : type. long/i : long <- eight <- eight <- two <- two <- two <- two <- never.`),
    );
    expect(server.solve('long')).toMatchObject({ state: 'exhausted', failure: 'too-long' });
    expect(server.solve('%querytabled * * never.')).toMatchObject({ state: 'exhausted', failure: undefined });
  });
});

describe('an interrupt', () => {
  const GROWING = `${NAT}tree : type. leaf : tree. node : tree -> tree -> tree.
    grow : tree -> tree -> type. grow/i : grow T U <- grow (node T T) U.`;

  function interruptedAfter(text: string) {
    const state = { polls: Infinity };
    const server = serverFor(lone(text), () => {
      if (--state.polls === 0) throw new Interrupt();
    });
    const interrupt = (polls: number, work: () => unknown) => {
      state.polls = polls;
      expect(work).toThrow(Interrupt);
    };
    return { ...server, interrupt };
  }

  test('stops a search whose terms are exponential in a view of bounded size', () => {
    const server = interruptedAfter(GROWING);
    server.interrupt(200, () => server.solve('grow leaf U'));
    const stop = server.move('stay');
    expect(stop.goal.depth).toBeGreaterThan(100);
    expect(JSON.stringify(stop).length).toBeLessThan(20_000);
    expect(server.value('T')).toContain('…');
  });

  test('in the middle of any step leaves the search able to go on as if there had been none', () => {
    const big = `${'s ('.repeat(150)}z${')'.repeat(150)}`;
    const text = `${NAT}${PLUS}big : nat = ${big}.\nq : nat -> type. q/i : q X <- plus X Y big <- plus X X big.`;
    const server = interruptedAfter(text);
    server.debug('q X');
    const undisturbed = server.move('continue');
    server.debug('q X');
    for (let i = 0; i < 3; i++) server.interrupt(1, () => server.move('continue'));
    expect(server.move('continue')).toEqual(undisturbed);
  });
});

test('at the limit of memory the debugger goes back to an early point, and says so', async () => {
  const server = frameServer({ ELF_MEMORY_MB: '96' });
  const target = lone('spin : type. again : spin <- spin.');
  await server.ask('debug', { ...target, query: 'spin' });
  const { stop } = await server.ask('step', { ...target, move: 'continue' });
  expect(stop).toMatchObject({ goal: { text: 'spin' }, note: expect.stringContaining('memory limit of 96 MB') });
  expect((await server.ask('step', { ...target, move: 'into' })).stop.step).toBe(stop.step + 1);
});
