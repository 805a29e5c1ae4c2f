// Live checks and long searches, as the server schedules them.
import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, marked, NAT, PLUS } from '../support/files.js';
import { eventually, frameServer, sharedServer } from '../support/programs.js';

const FILES = {
  'sources.cfg': 'nat.elf\nplus.elf\nlast.elf\n',
  'short.cfg': 'nat.elf\n',
  'nat.elf': NAT,
  'plus.elf': PLUS,
  'last.elf': 'one : plus z z z.\n',
  'lone.elf': 'a : type.\n',
};
const TOTAL = `${NAT}${PLUS}%mode plus +A +B -C.\n%worlds () (plus _ _ _).\n$0%total A (plus A _ _).\n`;

test('the edited file comes first, then its project, and what no change has touched is left alone', async () => {
  const path = folderWith(FILES);
  const server = sharedServer();
  let seen = 0;
  async function follow(changed: string[], subjects = ['plus.elf', 'nat.elf', 'lone.elf']) {
    const params = { subjects: subjects.map((name) => ({ file: path(name) })), changed: changed.map(path), seen };
    const { events } = await server.request('follow', params);
    seen = events.at(-1)?.number ?? seen;
    const ending = ({ basis, awaitsKernel }) => (awaitsKernel ? '…' : basis ? '.' : '');
    return events.map((event) => event.files.map((file) => basename(file, '.elf')).join(' ') + ending(event));
  }
  const [checked, certified] = ['sources.cfg nat plus last…', 'sources.cfg nat plus last.'];
  expect(await follow([])).toEqual(['nat plus', checked, 'lone…', certified, 'lone.']);
  expect(await follow([])).toEqual([]);
  expect(await follow(['last.elf', 'nat.elf'])).toEqual(['nat', checked, certified]);
  expect(await follow(['lone.elf'])).toEqual(['lone…', 'lone.']);
  seen--;
  expect(await follow([])).toEqual(['lone…', 'lone.']);
  expect(await follow([], ['short.cfg', 'plus.elf'])).toEqual([
    'short.cfg nat…',
    'sources.cfg plus last…',
    'short.cfg nat.',
    'sources.cfg plus last.',
  ]);
  expect(await follow([], ['plus.elf'])).toEqual([checked, certified]);
});

test('whatever a client cuts short or drops, it ends up showing the errors of the last text', async () => {
  const path = folderWith(FILES);
  const server = frameServer();
  const names = ['nat.elf', 'plus.elf', 'last.elf', 'lone.elf'];
  const subjects = ['last.elf', 'lone.elf'].map((name) => ({ file: path(name) }));
  const texts = { ...FILES };
  const shown = new Map();
  let seen = 0;
  const edit = fc.record({
    name: fc.constantFrom(...names),
    text: fc.constantFrom('', 'x : nowhere.\n', 'z : type.\n', 'nat : type.\n'),
    heard: fc.constantFrom(0, 1, 2, Infinity),
    waits: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
    const buffers = () => names.map((name) => ({ file: path(name), text: texts[name] }));
    for (const { name, text, heard, waits } of [...edits, { heard: Infinity, waits: true }]) {
      if (name) texts[name] = FILES[name] + text;
      const round = server.start('follow', { subjects, buffers: buffers(), changed: name ? [path(name)] : [], seen });
      if (waits) await round.done;
      for (const { files, problems, number } of round.events.slice(0, heard)) {
        for (const file of files)
          shown.set(
            file,
            problems.filter((problem) => problem.file === file),
          );
        seen = number;
      }
    }
    const reports = await Promise.all(
      subjects.map((subject) => sharedServer().ask('check', { ...subject, buffers: buffers() })),
    );
    expect(names.flatMap((name) => shown.get(path(name)))).toEqual(reports.flatMap(({ problems }) => problems));
  });
  await fc.assert(property, { seed: 14, numRuns: 25 });
});

test('a counterexample follows its error, and does not delay it', async () => {
  const file = folderWith({ 'a.elf': marked(TOTAL).text.replace('plus/z : plus z N N.\n', '') })('a.elf');
  const { events } = await sharedServer().request('follow', { subjects: [{ file }], seen: 0 });
  const [first, , second] = events.map(({ problems: [{ parts }] }) => parts);
  expect(events.map(({ isFollowUp }) => isFollowUp)).toEqual([undefined, undefined, true]);
  expect(second.slice(0, first.length)).toEqual(first);
  expect(second.length).toBeGreaterThan(first.length);
});

test('a long search holds up nothing, outlasts what passes it, and stops when it is told to', async () => {
  const { text, range } = marked(TOTAL);
  const file = folderWith({ 'a.elf': text })('a.elf');
  const server = frameServer();
  for (const stop of [{ cancel: 1 }, { interrupt: true }]) {
    const search = server.start('refute', { file, range, size: 100_000, seconds: 600 });
    const statuses = () => search.events.filter(({ type }) => type === 'status').length;
    await eventually(() => statuses() > 0);
    const buffers = [{ file, text: `${text}bad : z.` }];
    const { events } = await server.request('follow', { subjects: [{ file }], buffers, seen: 0 });
    expect(events[0].problems).toHaveLength(1);
    expect((await server.ask('constant', { file, name: 's' })).declaration).toContain('nat -> nat');
    expect((await server.ask('check', { file })).summary).toMatch(/^OK/);
    const before = statuses();
    await eventually(() => statuses() > before);
    server.send(stop);
    expect((await search.done).failure.reason).toBe('interrupted');
  }
});
