// Only the kernel finds a proof not certified, so that verdict shows that each interface waits for it.
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { published } from '../render/support.js';
import { folderWith } from '../support/files.js';
import { eventually as soon, startNvim } from '../support/nvim.js';
import { ELF, elf, eventually, frameServer, lineServer, running } from '../support/programs.js';
import { DOUBLE, IN_DOMAIN, PADDING, TOTAL_PLUS } from './support.js';

const OWN = 'Not certified: the proof of swap reasons inside a constraint domain';

describe.each([
  ['small', ''],
  ['large', PADDING],
])('in a %s development', (_, padding) => {
  const files = { 'a.elf': IN_DOMAIN + padding, 'b.elf': TOTAL_PLUS + DOUBLE + padding };

  test('elf check says OK to what is certified, and only to that', async () => {
    const folder = folderWith(files)();
    expect(await elf(folder, ['check', 'b.elf'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^OK/) });
    const { stdout, status } = await elf(folder, ['check', 'a.elf']);
    expect([status, ...stdout.split('\n')]).toEqual([
      0,
      `a.elf:7.1-7.26 Warning: ${OWN}`,
      expect.stringMatching(/^a.elf:12.* Warning: Not certified: /),
      'No errors, but 2 not certified: 13 declarations in 1 file',
    ]);
  });

  test('the line protocol warns at any chatter', async () => {
    const { send } = await lineServer(folderWith(files)());
    await send('set chatter 0');
    expect(await send('loadFile b.elf')).toEqual({ ok: true, text: '' });
    expect(await send('loadFile a.elf')).toEqual({ ok: true, text: expect.stringContaining(OWN) });
    await send('reset');
    expect(await send('loadFile b.elf')).toEqual({ ok: true, text: '' });
  });

  test("a live check sends the errors first, and then the kernel's findings", async () => {
    const file = folderWith(files)('a.elf');
    const server = frameServer();
    for (const before of ['', 'a : b. ', 'a : type. ']) {
      const buffers = [{ file, text: before + files['a.elf'] }];
      const { events } = await server.request('follow', { subjects: [{ file }], buffers, seen: 0 });
      const errors = before.includes('b') ? 1 : 0;
      expect(events.map(({ awaitsKernel, problems }) => [awaitsKernel === true, problems.length])).toEqual([
        [true, errors],
        [false, errors],
      ]);
      expect(events[1].caveats.map(({ kind }) => kind)).toEqual(['not-certified', 'not-certified']);
    }
  });
});

test('a declaration that needs the equations of a domain leaves the verdict OK', async () => {
  const text = '%use equality/integers.\nis : integer -> type.\ntwo : is 2.\nsum : is (1 + 1) = two.\nagain = sum.\n';
  expect((await elf(folderWith({ 'a.elf': text })(), ['check', 'a.elf'])).stdout).toMatch(/^OK/);
});

test('elf check prints each error once, though it prints them before the kernel has ruled', async () => {
  const { stdout } = await elf(folderWith({ 'a.elf': `${TOTAL_PLUS}a : b.\n` })(), ['check', 'a.elf']);
  expect(stdout.match(/Error:/g)).toHaveLength(1);
});

test('a language client gets the warning', async () => {
  const { child } = running(ELF, ['lsp']);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(folderWith({ 'a.elf': IN_DOMAIN })('a.elf')).href;
  let diagnostics = [];
  connection.onNotification('textDocument/publishDiagnostics', (params) => (diagnostics = params.diagnostics));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const textDocument = { uri, text: IN_DOMAIN, version: 1, languageId: 'twelf' };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  await eventually(() => diagnostics.length > 0);
  expect(diagnostics[0]).toMatchObject({ code: 'not-certified', severity: 2, message: OWN });
  const position = { line: 6, character: 12 };
  expect((await connection.sendRequest('textDocument/hover', { textDocument, position })).contents.value).toContain(
    'Not certified',
  );
});

test('elf doc does not call it proved', async () => {
  const page = (await published({ 'a.elf': IN_DOMAIN }, 'html')).read('index.html');
  expect(page).toContain('Not certified: 2');
  expect(page).not.toContain('verdict proved');
});

test('Neovim says OK only after the kernel has', async () => {
  const nvim = await startNvim({ 'a.elf': IN_DOMAIN });
  const says = (status: RegExp) => soon(async () => expect(await nvim.status()).toMatch(status));
  await says(/^2 not certified/);
  await nvim.lua(`
    local status, seen = require('elf.status'), {}
    local verdict = status.verdict
    _G.seen = seen
    status.verdict = function(update)
      verdict(update)
      seen[#seen + 1] = status.parts()[1]
    end`);
  await nvim.ex('7,$delete');
  await says(/^OK/);
  await nvim.ex('undo');
  await says(/^2 not certified/);
  expect(await nvim.lua('return seen')).toEqual(['certifying', 'OK', 'certifying', '2 not certified']);
  await nvim.ex('7');
  expect(await nvim.run('ElfCheckDeclaration')).toContain(OWN);
  expect(await nvim.run('ElfCheckFile')).toContain('No errors, but 2 not certified');
});
