import { describe, expect, test } from 'vitest';
import { ARITHMETIC, ELF_ARITHMETIC, folderWith, LOOP, marked, NAT, PLUS, SPIN } from '../support/files.js';
import { eventually, frameServer } from '../support/programs.js';

const values = (events) => events.flatMap(({ solution }) => (solution ? [solution.bindings[0].value] : []));

describe('solving', () => {
  test('a search pauses, outlives a change of the signature, and stops', async () => {
    const file = folderWith(ARITHMETIC)('plus.elf');
    const server = frameServer();
    const first = await server.request('solve', { file, query: 'plus M z M.', count: 2 });
    expect([first.result.state, values(first.events)]).toEqual(['paused', ['z', 's z']]);
    await server.ask('check', { file, buffers: [{ file, text: 'other : type.' }] });
    const next = await server.request('more', { count: 1 });
    expect([next.result.solutions, values(next.events)]).toEqual([3, ['s (s z)']]);
    expect(await server.ask('stop')).toEqual({ stopped: true });
    expect((await server.request('more', { count: 1 })).failure.reason).toBe('refused');
  });

  test.each([
    ['a %query', ARITHMETIC, 'plus.elf', `${PLUS}%query 1 * plus z $0z N.`],
    ['a bare query in a signature', ARITHMETIC, 'plus.elf', `${PLUS}plus z z N.$0\nplus z (s z) N.`],
    ['a query file', ELF_ARITHMETIC, 'sums.quy', 'plus z (s z) N.\n$0  plus z z N.'],
  ])('%s at the cursor', async (_, files, name, fixture) => {
    const file = folderWith(files)(name);
    const { text, range } = marked(fixture);
    const { result, events } = await frameServer().request('solve', {
      file,
      buffers: [{ file, text }],
      query: range,
      count: -1,
    });
    expect([result.state, values(events)]).toEqual(['exhausted', ['z']]);
  });

  test('a declaration is not taken for a query', async () => {
    const file = folderWith(ARITHMETIC)('nat.elf');
    const { failure } = await frameServer().request('solve', { file, query: marked('\n$0').range, count: 1 });
    expect(failure).toEqual({ reason: 'refused', message: 'This is the declaration of z, not a query' });
  });
});

describe('faults', () => {
  async function spinning(settings = {}) {
    const file = folderWith({ 'a.elf': SPIN })('a.elf');
    const server = frameServer();
    const search = server.start('solve', { file, query: 'spin.', count: 1, settings });
    await eventually(() => search.events.some(({ type }) => type === 'solving'));
    return { file, server, search };
  }

  test.each([0, 5])(
    'at trace %i an interrupt ends the search and what waits, and keeps the signature',
    async (trace) => {
      const { file, server, search } = await spinning({ trace });
      const waiting = server.request('check', { file });
      server.send({ interrupt: true });
      const after = server.request('check', { file });
      expect([(await search.done).failure.reason, (await waiting).failure.reason]).toEqual([
        'interrupted',
        'interrupted',
      ]);
      expect(await after).toMatchObject({ result: { problems: [] }, events: [] });
    },
  );

  test('the server ends with its input, even in a search', async () => {
    const { server } = await spinning();
    server.child.stdin.end();
    expect(await server.exited).toEqual([0, null]);
  });

  test('a runaway %query is one error, and the rest is checked', async () => {
    const file = folderWith({ 'a.elf': `${LOOP}%query 1 * P : loop.\n${NAT}${PLUS}bad : nope.` })('a.elf');
    const { problems } = await frameServer({ ELF_MEMORY_MB: '64' }).ask('check', { file });
    expect(problems.map(({ kind, start }) => [kind, start.line])).toEqual([
      ['limit', 3],
      ['undeclared', 10],
    ]);
  });

  test('a worker that dies is replaced', async () => {
    // Parsing one item allocates without polling, so this passes V8's own limit.
    const path = folderWith({ 'huge.elf': `a : ${'(b)'.repeat(4_000_000)}.`, 'nat.elf': NAT });
    const server = frameServer({ ELF_MEMORY_MB: '32' });
    expect((await server.request('check', { file: path('huge.elf') })).failure.message).toMatch(/memory/);
    expect((await server.ask('check', { file: path('nat.elf') })).summary).toMatch(/^OK/);
  });

  test('a malformed request is refused by name', async () => {
    const server = frameServer();
    expect((await server.request('typeAt', { file: '/a.elf' })).failure.message).toContain('"range"');
    expect((await server.request('constructor')).failure.message).toBe('Unknown method constructor');
  });

  test('input that is not frames ends the server', async () => {
    const server = frameServer();
    server.child.stdin.write('make sources.cfg\n');
    expect(await server.exited).toEqual([2, null]);
  });
});
