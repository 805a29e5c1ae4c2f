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

test.each(Object.entries({ RECONSTRUCTION, COVERAGE, PRINTING }))(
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
