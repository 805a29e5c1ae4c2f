import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { elf, lineServer, sharedServer } from '../support/programs.js';

const PROVE = '%prove 3 L (mirror L _).';
const PROVED = `bit : type. o : bit. list : type. nil : list. cons : bit -> list -> list.
same : list -> list -> type. same/nil : same nil nil. same/cons : same (cons o L) (cons o K) <- same L K.
%theorem mirror : forall {L:list} exists {D:same L L} true.
${PROVE}
`;
const REASON = 'roof of mirror came before i was added to bit';

const project = (later: string) => folderWith({ 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': PROVED, 'b.elf': later });

test('a %prove that a later constructor may have broken is OK nowhere', async () => {
  const path = project('i : bit.');
  expect((await elf(path(), ['check'])).stdout).toMatch(new RegExp(`^a.elf:4.1-.*${REASON}[^]*\nNo errors, but 1 not`));
  await elf(path(), ['doc', '--out', 'site']);
  expect(readFileSync(path('site/a.html'), 'utf8')).toContain(REASON);

  const cursor = { line: 4, column: 1 };
  const at = { file: path('a.elf'), range: { start: cursor, end: cursor } };
  const server = sharedServer();
  for (const method of ['live', 'goal', 'checkItem'])
    expect(JSON.stringify(await server.ask(method, { ...at, settings: { width: 200 } })), method).toContain(REASON);
  const mended = { ...at, buffers: [{ file: path('b.elf'), text: '' }] };
  expect((await server.ask('live', mended)).caveats).toEqual([]);
  expect(JSON.stringify(await server.ask('goal', mended))).toContain('Proved.');
});

test('the line protocol says so once, for the file that has the constructor', async () => {
  const server = await lineServer(project('i : bit.')());
  expect((await server.send('loadFile a.elf')).ok).toBe(true);
  expect(await server.send('loadFile b.elf')).toEqual({ ok: false, text: expect.stringContaining(REASON) });
  expect((await server.send('readDecl\nother : type.')).ok).toBe(true);
});

test.each([
  ['a rule that only an output can use', 'same/any : same L L.', /^OK/],
  ['a constructor of another type', 'tree : type. leaf : bit -> tree.', /^OK/],
  [
    'a constructor that the proof never looks at',
    'tree : type. leaf : tree. %theorem t : forall {T:tree} exists {U:tree} true. %prove 1 {} (t _ _). bud : tree.',
    /^OK/,
  ],
  ['a definition', 'single = cons o nil.', /^OK/],
  ['a constructor, and the proof again', `i : bit. same/i : same (cons i L) (cons i K) <- same L K. ${PROVE}`, /^OK/],
  ['another mode', '%mode mirror -L -D.', /^No errors, but 1 not checked/],
])('after %s', async (_, later, summary) => {
  expect((await sharedServer().ask('check', { file: project(later)('sources.cfg') })).summary).toMatch(summary);
});
