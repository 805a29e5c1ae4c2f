import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { ARITHMETIC, folderWith, NAT, PLUS, SPIN } from '../support/files.js';
import { frameServer } from '../support/programs.js';

const worked = ({ events }) => events.filter(({ type }) => type === 'progress').map(({ file }) => basename(file));

test('a check redoes only the files that changed', async () => {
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

const LEMMAS = {
  'sources.cfg': 'nat.elf\nplus.elf\nuser.elf\nother.elf\n',
  'nat.elf': NAT,
  'plus.elf': `${PLUS}%mode plus +M +N -P.\n%worlds () (plus _ _ _).\n%total M (plus M _ _).\n`,
  'user.elf':
    'twice : nat -> nat -> type. %mode twice +N -P.\n- : twice N P <- plus N N P.\n%worlds () (twice _ _).\n%total {} (twice _ _).\n',
  'other.elf': 'two = s (s z).\n',
};

test('editing a clause checks its lemma again, and not those who use it', async () => {
  const path = folderWith(LEMMAS);
  const server = frameServer();
  const check = (from, to) => {
    const buffers = [{ file: path('plus.elf'), text: LEMMAS['plus.elf'].replace(from, to) }];
    return server.request('check', { file: path('sources.cfg'), buffers });
  };
  await check('', '');
  const renamed = await check('plus z N N', 'plus z K K');
  expect([worked(renamed), renamed.result.summary]).toEqual([['plus.elf'], expect.stringMatching(/^OK/)]);
  const broken = await check('plus z N N', 'plus z z z');
  expect(worked(broken)).toEqual(['plus.elf']);
  expect(broken.result.caveats).toMatchObject([{ file: path('user.elf'), kind: 'rests-on-failure' }]);
  expect((await check('', '')).result.summary).toMatch(/^OK/);
  expect(worked(await check('plus : nat', 'plus :  nat'))).toEqual(['plus.elf']);
  expect(worked(await check('plus : nat ->', 'plus : {n:nat}'))).toEqual(['plus.elf', 'user.elf']);
  expect(worked(await check('', ''))).toEqual([]);
});

test('a live check leaves a long search unchecked, and the next check runs it', async () => {
  const bits = SPIN.replace('<- any _ '.repeat(60), '<- any _ '.repeat(18));
  const file = folderWith({ 'a.elf': `${bits}%query 1 * spin.` })('a.elf');
  const server = frameServer();
  expect(await server.ask('live', { file })).toMatchObject({ problems: [], caveats: [{ kind: 'not-checked' }] });
  expect(await server.ask('check', { file })).toMatchObject({ problems: [{ kind: 'query' }], caveats: [] });
});

test('a paused search goes on in the signature that it began in', async () => {
  const path = folderWith(ARITHMETIC);
  const server = frameServer();
  await server.ask('solve', { file: path('plus.elf'), query: 'plus X Y (s z)', count: 1 });
  const buffers = [{ file: path('nat.elf'), text: NAT.replace('nat : type', 'nat :  type') }];
  await server.ask('live', { file: path('plus.elf'), buffers });
  const { events } = await server.request('more', { count: 1 });
  expect(events).toMatchObject([{ solution: { text: 'Y = z;\nX = s z.' } }]);
});
