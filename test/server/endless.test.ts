import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Workspace } from '../../src/project/workspace.js';
import { check } from '../../src/features/checking/check.js';
import { folderWith, NAT } from '../support/files.js';
import { eventually, frameServer } from '../support/programs.js';

const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join('');

const TREES = 'tree : type. leaf : tree. node : tree -> tree -> tree.\n';

/** Two spellings of a tree that is two to the 64 deep. */
const RECONSTRUCTION = `${TREES}same : tree -> tree -> type. refl : same T T.
a0 = [t] node t leaf. b0 = [t] node t leaf.
${times(64, (i) => `a${i + 1} = [t] a${i} (a${i} t). b${i + 1} = [t] b${i} (b${i} t).\n`)}
proof : same (a64 leaf) (b64 leaf) = refl.`;

/** Thirteen pigeons in twelve holes: two share one, which takes a great many cases to see. */
const clash = (i: number, j: number) => `c${i}-${j} : p ${times(13, (k) => (k === i || k === j ? 'H ' : '_ '))}.\n`;
const COVERAGE = `hole : type. ${times(12, (i) => `h${i} : hole. `)}
p : ${'hole -> '.repeat(13)}type.
${times(13, (i) => times(i, (j) => clash(i, j)))}
%worlds () (p ${'_ '.repeat(13)}).
%covers p ${times(13, (i) => `+H${i} `)}.`;

const PRINTING = `${TREES}full : nat -> tree -> type.
full/z : full z leaf.
full/s : full (s N) (node T T) <- full N T.
%query 1 * full ${'(s '.repeat(64)}z${')'.repeat(64)} T.`;

/** Each application doubles the height of the tree, all within one substitution. */
const SUBSTITUTION = `${TREES}tall : tree -> tree =
${'([f:tree -> tree] [t] f (f t)) ('.repeat(8)}[t] node t t${')'.repeat(8)}.`;

const DOUBLE = `${TREES}same : tree -> tree -> type. refl : same T T.\n`;
/** A tree over `T` that is small in memory, since its halves are one. */
const shared = (leaf: string, height = 60) => `(${'([t] node t t) ('.repeat(height)}${leaf}${')'.repeat(height)})`;
const ERROR_MESSAGE = `${DOUBLE}wrong : same ${shared('leaf')} leaf = refl.`;
const MODES = `${DOUBLE}p : tree -> type. %mode p +T.\nc : p ${shared('T')}.`;

test.each(Object.entries({ RECONSTRUCTION, COVERAGE, SUBSTITUTION, ERROR_MESSAGE, MODES }))(
  'work that nobody asked for gives up on %s, and goes on after it',
  async (_, text) => {
    const file = folderWith({ 'a.elf': `${NAT}${text}\nbad : z.` })('a.elf');
    const last = `${NAT}${text}`.split('\n').length;
    const at = (line: number) => ({ file, range: { start: { line, column: 1 }, end: { line, column: 1 } } });
    const server = frameServer();
    const { problems, caveats } = await server.ask('live', { file });
    expect(problems.map(({ start }) => start.line)).toEqual([last + 1]);
    expect(caveats).toMatchObject([{ end: { line: last }, message: 'Not checked: it runs too long for a live check' }]);
    expect(await server.ask('hints', { file })).toBeInstanceOf(Array);
    expect(JSON.stringify((await server.ask('goal', at(last + 1))).lines)).toContain('bad');
    for (const method of ['goal', 'call', 'suggestions', 'provable', 'refuteBriefly'])
      expect((await server.request(method, at(last))).failure?.reason ?? 'refused', method).toBe('refused');
  },
);

test('a live check prints no answer, however large', async () => {
  const file = folderWith({ 'a.elf': NAT + PRINTING })('a.elf');
  expect(await frameServer().ask('live', { file })).toMatchObject({ problems: [], caveats: [] });
});

test('a command checks what a live check has left, and the next live check keeps that', async () => {
  const long = `${DOUBLE}p : tree -> type. %mode p +T.\nc : p ${shared('T', 21)}.`;
  const file = folderWith({ 'a.elf': long })('a.elf');
  const server = frameServer();
  expect((await server.ask('live', { file })).caveats).toHaveLength(1);
  expect((await server.ask('check', { file })).summary).toMatch(/^OK/);
  expect((await server.ask('live', { file })).caveats).toEqual([]);
});

test.each(Object.entries({ RECONSTRUCTION, COVERAGE, PRINTING, SUBSTITUTION }))(
  'an interrupt ends %s, and what was loaded stays',
  async (_, text) => {
    const path = folderWith({ 'sources.cfg': 'nat.elf\nendless.elf\n', 'nat.elf': NAT, 'endless.elf': text });
    const server = frameServer();
    const endless = server.start('check', { file: path('sources.cfg') });
    await eventually(() => endless.events.some(({ index }) => index === 2));
    await sleep(200);
    server.send({ interrupt: true });
    expect((await endless.done).failure?.reason).toBe('interrupted');
    const { result, events } = await server.request('check', { file: path('nat.elf'), upToFile: true });
    expect([result.summary, events]).toEqual(['OK: 3 declarations in 1 file', []]);
  },
);

test('an internal failure is one error on its declaration, and the rest is checked', () => {
  const path = folderWith({ 'a.elf': `${NAT}cursed : nat.\nfine : nat.\nwrong : z.\n` });
  const output = (text: string) => {
    if (text.includes('cursed')) throw new TypeError('a bug');
  };
  const workspace = new Workspace({ poll() {}, progress() {}, output });
  const { problems } = check(workspace.open({ file: path('a.elf'), settings: { chatter: 2 } }), {});
  expect(problems.map(({ kind, start }) => [kind, start.line])).toEqual([
    ['internal', 4],
    ['type', 6],
  ]);
});
