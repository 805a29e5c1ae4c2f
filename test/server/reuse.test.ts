import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ARITHMETIC, folderWith, NAT, PLUS, SPIN } from '../support/files.js';
import { frameServer } from '../support/programs.js';

const worked = ({ events }) => events.filter(({ type }) => type === 'progress').map(({ file }) => basename(file));
const said = ({ events }) => events.map(({ text }) => text ?? '').join('');

test('only what follows a change is checked again', async () => {
  const path = folderWith(ARITHMETIC);
  const server = frameServer();
  const check = async (settings = {}) => worked(await server.request('check', { file: path('sources.cfg'), settings }));
  expect(await check()).toEqual(['nat.elf', 'plus.elf']);
  expect(await check({ width: 50, trace: 1, chatter: 1 })).toEqual([]);
  writeFileSync(path('nat.elf'), `% Only a comment is new.\n${NAT}`);
  expect(await check()).toEqual([]);
  writeFileSync(path('plus.elf'), `${PLUS}one = s z.`);
  expect(await check()).toEqual(['plus.elf']);
  expect(await check({ unsafe: true })).toEqual(['nat.elf', 'plus.elf']);
});

test('two projects do not disturb each other', async () => {
  const [one, other] = [folderWith(ARITHMETIC)('nat.elf'), folderWith({ 'a.elf': 'a : nat.' })('a.elf')];
  const server = frameServer();
  await server.ask('check', { file: one });
  expect((await server.ask('check', { file: other })).problems).toHaveLength(1);
  expect(worked(await server.request('check', { file: one }))).toEqual([]);
});

test('a question runs no %query, and the check after it does', async () => {
  const path = folderWith({ 'spin.elf': `${SPIN}%query 1 * spin.`, 'a.elf': `${NAT}%query 0 1 nat.` });
  const server = frameServer();
  for (const name of ['spin.elf', 'a.elf']) await server.ask('checkText', { file: path(name), text: 't : type.' });
  expect((await server.ask('check', { file: path('a.elf') })).problems).toMatchObject([{ kind: 'query' }]);
});

test('after any edits and questions, a check says what a first check says', async () => {
  const pieces = [
    ...`${NAT}${PLUS}`.split(/(?<=\n)/),
    ...['%prefix 5 s.\n', 'N : nat.\n', 'two = s (s z).\n', '%query 1 1 plus z z N.\n', '%mode plus +M +N -P.\n'],
    ...['%worlds () (plus _ _ _).\n', '%total M (plus M _ _).\n', '% ℕ\n', '%{', '}%', '(', '.', ' ', '\n', 'z', '%.'],
  ];
  const edit = fc.record({
    which: fc.nat(1),
    at: fc.nat(200),
    snaps: fc.boolean(),
    cut: fc.constantFrom(0, 0, 1, 12),
    piece: fc.constantFrom('', ...pieces),
    asks: fc.boolean(),
  });
  const path = folderWith({ ...ARITHMETIC, 'cold.cfg': ARITHMETIC['sources.cfg'] });
  const server = frameServer();
  const check = async (config, buffers) => {
    const reply = await server.request('check', { file: path(config), buffers });
    const { problems, caveats, summary } = reply.result;
    return { problems, caveats, summary, output: said(reply) };
  };
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 3, maxLength: 8 }), async (edits) => {
      const buffers = [
        { file: path('nat.elf'), text: NAT },
        {
          file: path('plus.elf'),
          text: `${PLUS}%mode plus +M +N -P.\n%worlds () (plus _ _ _).\n%total M (plus M _ _).\n`,
        },
      ];
      for (const { which, at, snaps, cut, piece, asks } of edits) {
        const { file, text } = buffers[which];
        const start = snaps ? text.lastIndexOf('\n', at) + 1 : at;
        buffers[which].text = text.slice(0, start) + piece + text.slice(start + cut);
        if (asks) {
          const cursor = { line: 1 + (at % 5), column: 6 };
          const params = { file, config: path('sources.cfg'), buffers, range: { start: cursor, end: cursor } };
          expect((await server.request('typeAt', params)).failure?.reason).not.toBe('internal');
          continue;
        }
        await check('cold.cfg', [{ file: path('nat.elf'), text: 'forget : type.' }]);
        expect(await check('sources.cfg', buffers)).toEqual(await check('cold.cfg', buffers));
      }
    }),
    { seed: 1, numRuns: Number(process.env.ELF_TEST_RUNS ?? 40) },
  );
});
