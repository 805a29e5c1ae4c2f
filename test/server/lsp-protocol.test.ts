// `elf lsp` against the protocol's specification, with a client that keeps to it.
import { readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createProtocolConnection, WorkDoneProgress } from 'vscode-languageserver/node.js';
import { fileOf } from '../../src/server/lsp/uri.js';
import { folderWith, NAT, PLUS, SPIN } from '../support/files.js';
import { ELF, eventually, running } from '../support/programs.js';

function connect(...args: string[]) {
  const { child, exited } = running(ELF, ['lsp', ...args]);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const published = [];
  connection.onNotification('textDocument/publishDiagnostics', (params) => void published.push(params));
  connection.listen();
  const ask = (method: string, params?) => connection.sendRequest(method, ...(params ? [params] : []));
  const tell = (method: string, params = {}) => connection.sendNotification(method, params);
  return {
    connection,
    exited,
    published,
    ask,
    tell,
    async start(capabilities = {}, more = {}) {
      const result = await ask('initialize', { processId: null, rootUri: null, capabilities, ...more });
      await tell('initialized');
      return result.capabilities;
    },
    open: (uri: string, text: string) =>
      tell('textDocument/didOpen', { textDocument: { uri, text, version: 1, languageId: 'twelf' } }),
    /** What a client that goes by paths shows for the file. */
    shown: (...files: string[]) => published.findLast(({ uri }) => files.includes(fileURLToPath(uri)))?.diagnostics,
  };
}

const uriOf = (file: string) => pathToFileURL(file).href;
const applied = (text: string, edits) => TextDocument.applyEdits(TextDocument.create('', '', 0, text), edits);
const ORIGIN = { line: 0, character: 0 };

test('only what comes between initialize and shutdown is heeded', async () => {
  const client = connect();
  const uri = uriOf(folderWith({ 'a.elf': NAT })('a.elf'));
  const symbols = () => client.ask('textDocument/documentSymbol', { textDocument: { uri } });
  await expect(symbols()).rejects.toMatchObject({ code: -32002 });
  await client.open(uri, 'dropped : type.');
  expect(await client.start()).toMatchObject({ renameProvider: true });
  expect(await symbols()).toHaveLength(3);
  await expect(client.start()).rejects.toMatchObject({ code: -32600 });
  await expect(client.ask('textDocument/hover', { position: ORIGIN })).rejects.toMatchObject({ code: -32602 });
  expect(await client.ask('shutdown')).toBeNull();
  await expect(symbols()).rejects.toMatchObject({ code: -32600 });
  await client.tell('exit');
  expect(await client.exited).toEqual([0, null]);
});

test('with --clientProcessId it serves until that process ends', async () => {
  const editor = running(process.execPath, ['-e', 'process.stdin.resume()']);
  const client = connect(`--clientProcessId=${editor.child.pid}`);
  expect(await client.start()).toMatchObject({ hoverProvider: true });
  editor.child.kill();
  expect(await client.exited).toEqual([1, null]);
});

test('errors stay when their file is opened under another spelling', async () => {
  const client = connect();
  await client.start();
  const path = folderWith();
  const spellings = {
    jürgen: 'j%c3%bcrgen',
    'a~b': 'a~%62',
    'a[1]': 'a%5b1%5d',
    real: 'link',
  };
  symlinkSync('real', path('link'));
  for (const [folder, spelt] of Object.entries(spellings)) {
    const files = { 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': NAT, 'b.elf': 'b : wrong.\n' };
    const project = folderWith(files)();
    renameSync(project, path(folder));
    const theirs = (name: string) => `${uriOf(path())}/${spelt}/${name}`;
    const shown = () => client.shown(path(`${folder}/b.elf`), fileURLToPath(theirs('b.elf')));
    await client.open(uriOf(path(`${folder}/a.elf`)), NAT);
    await eventually(() => shown()?.length === 1);
    await client.open(theirs('b.elf'), files['b.elf']);
    await eventually(() => client.published.some(({ uri }) => uri === theirs('b.elf')));
    // The answer to a later text shows that all about this one has been sent.
    await client.open(uriOf(path(`${folder}.elf`)), '');
    await eventually(() => client.shown(path(`${folder}.elf`)));
    expect(shown(), folder).toHaveLength(1);
  }
});

test('on Windows a drive may be spelt in either case, and its colon escaped', () => {
  for (const drive of ['c%3A', 'C%3a', 'c:', 'C:']) {
    expect(fileOf(`file:///${drive}/a%20b/n.elf`, true)).toBe('C:\\a b\\n.elf');
  }
});

test('another revision of a file is not checked', async () => {
  const client = connect();
  await client.start();
  await client.open('untitled:1', 'a : wrong.');
  await client.open('git:/project/plus.elf?HEAD', 'one : nat.');
  await eventually(() => client.published.length > 0);
  expect(client.published.map(({ uri }) => uri)).toEqual(['untitled:1']);
});

test('a rename changes just the name, whatever ends the lines, in open files and on disk', async () => {
  const client = connect();
  await client.start();
  const gap = fc.constantFrom('\n', '\r\n', '\r', '\r\r\n', '\n\r', ' ', '\n% 𝔸\r% more\n');
  const gaps = fc.array(gap, { minLength: 4, maxLength: 4 });
  const join = (parts: string[], between: string[]) => parts.map((part, at) => part + between[at]).join('');
  const property = fc.asyncProperty(gaps, gaps, fc.constantFrom('', '\ufeff'), async (here, there, mark) => {
    const opened = mark + join(['nat : type.', 'z :', 'nat.', 's : nat -> nat.'], here);
    const closed = join(['%{ 𝔸 }% one :', 'nat', '= s z.', 'two : nat.'], there);
    const path = folderWith({ 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': '', 'b.elf': mark + closed });
    const textDocument = { uri: uriOf(path('a.elf')) };
    await client.open(textDocument.uri, opened);
    const position = TextDocument.create('', '', 0, opened).positionAt(opened.lastIndexOf('nat'));
    const { changes } = await client.ask('textDocument/rename', { textDocument, position, newName: 'ℕ' });
    expect(applied(opened, changes[textDocument.uri])).toBe(opened.replaceAll('nat', 'ℕ'));
    expect(applied(closed, changes[uriOf(path('b.elf'))])).toBe(closed.replaceAll('nat', 'ℕ'));
    await client.tell('textDocument/didClose', { textDocument });
  });
  await fc.assert(property, { seed: 13, numRuns: 40 });
});

test('diagnostics and tokens count a lone CR as the end of a line', async () => {
  const client = connect();
  await client.start();
  const file = folderWith()('a.elf');
  await client.open(uriOf(file), 'nat : type.\n% note\r% more\nz : nut.\n');
  const [{ range }] = await eventually(() => client.shown(file));
  expect(range).toEqual({ start: { line: 3, character: 4 }, end: { line: 3, character: 7 } });
  const { data } = await client.ask('textDocument/semanticTokens/range', { textDocument: { uri: uriOf(file) }, range });
  expect(data.slice(0, 3)).toEqual([3, 0, 1]);
});

test('a client that takes no edit in an action gets a command, which holds for that text alone', async () => {
  const client = connect();
  const edits = [];
  client.connection.onRequest('workspace/applyEdit', ({ edit }) => (edits.push(edit), { applied: true }));
  const capabilities = await client.start({ workspace: { applyEdit: true } });
  const uri = uriOf(folderWith()('a.elf'));
  const text = `${NAT}p : nat -> type. %mode p +N.\np/z : p z.\n`.replaceAll('\n', '\r');
  await client.open(uri, text);
  const start = { line: 3, character: 0 };
  const params = { textDocument: { uri }, range: { start, end: start }, context: { diagnostics: [] } };
  const [action] = await client.ask('textDocument/codeAction', params);
  expect(capabilities).toMatchObject({
    codeActionProvider: true,
    executeCommandProvider: { commands: [action.command] },
  });
  await client.ask('workspace/executeCommand', action);
  expect(applied(text, edits[0].changes[uri])).toBe(`${text}p/s : p (s N).\r`);

  await client.tell('textDocument/didChange', { textDocument: { uri, version: 2 }, contentChanges: [{ text: NAT }] });
  await expect(client.ask('workspace/executeCommand', action)).rejects.toMatchObject({ code: -32801 });
  expect(edits).toHaveLength(1);
});

test('a slow action reports its progress, and ends in a message or when the user cancels it', async () => {
  const client = connect();
  const [messages, progress] = [[], []];
  client.connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  client.connection.onRequest('window/workDoneProgress/create', ({ token }) => {
    client.connection.onProgress(WorkDoneProgress.type, token, (value) => progress.push({ token, ...value }));
    return null;
  });
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
  await client.start({ window: { workDoneProgress: true }, textDocument: { codeAction } });
  const claim = '%mode plus +A +B -C. %worlds () (plus _ _ _).\n%total A (plus A _ _).\n';
  async function search(text: string, before = '') {
    const path = folderWith({ 'sources.cfg': 'first.elf\na.elf\n', 'first.elf': '', 'a.elf': '' });
    const uri = uriOf(path('a.elf'));
    await client.open(uri, text + claim);
    const start = { line: text.split('\n').length, character: 0 };
    const params = {
      textDocument: { uri },
      range: { start, end: start },
      context: { diagnostics: [], only: ['quickfix'] },
    };
    const actions = await client.ask('textDocument/codeAction', params);
    writeFileSync(path('first.elf'), before);
    return client.ask('workspace/executeCommand', actions.find(({ title }) => /counterexample/.test(title)).command);
  }
  await search(NAT + PLUS.replace('plus/z : plus z N N.\n', ''));
  expect(messages).toEqual([expect.stringContaining('plus')]);
  expect([progress[0].kind, progress.at(-1).kind]).toEqual(['begin', 'end']);

  // The endless %solve keeps this search from ending by itself.
  progress.length = 0;
  const endless = search(NAT + PLUS, `${SPIN}%solve d : spin.\n`);
  await eventually(() => progress.length > 0);
  await client.tell('window/workDoneProgress/cancel', { token: progress[0].token });
  await expect(endless).rejects.toMatchObject({ code: -32800 });
  expect(progress.at(-1).kind).toBe('end');
});

test('the settings are asked for at the start and after each change', async () => {
  const client = connect();
  let settings = { unsafe: true };
  client.connection.onRequest('workspace/configuration', ({ items }) =>
    items.map(({ section }) => (section === 'elf' ? settings : null)),
  );
  await client.start({ workspace: { configuration: true } });
  const file = folderWith()('a.elf');
  await client.open(uriOf(file), `${NAT}p : nat -> type. %mode p +N.\n%assert (p _).\n`);
  await eventually(() => client.shown(file)?.[0].code === 'trusted');
  settings = null;
  await client.tell('workspace/didChangeConfiguration', { settings: null });
  await eventually(() => client.shown(file)[0].severity === 1);
  expect(client.shown(file)[0].message).toMatch(/unsafe/);
});

test("the manual's comment marks start no directive, and its Neovim set-up has both filetypes", () => {
  const manual = readFileSync('docs/lsp.md', 'utf8');
  const marks = [...manual.matchAll(/comment-(?:tokens? =|start) "(.*?) ?"/g)].map(([, mark]) => mark);
  expect(marks).toHaveLength(2);
  for (const mark of marks) expect('%mode'.startsWith(mark), mark).toBe(false);
  expect(manual).toContain("filetypes = { 'twelf', 'twelfconfig' }");
});
