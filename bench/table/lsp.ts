// A client of `elf lsp` that has one text open at a time.
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import * as lsp from 'vscode-languageserver/node.js';
import { ELF } from '../measure.js';
import type { LspUse } from './rows.js';
import { type Scene, type Session, useOf } from './scene.js';
import { untilQuiet, watched } from './watch.js';

const LINES_ON_SCREEN = 50;
const CAPABILITIES = {
  workspace: { applyEdit: true },
  textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
};

export async function openLsp(cwd: string): Promise<Session> {
  const server = execa(process.execPath, [ELF, 'lsp'], { cwd, buffer: false, reject: false, stderr: 'ignore' });
  const connection = lsp.createMessageConnection(server.stdout, server.stdin);
  const pid = server.pid as number;
  const diagnostics = new Map<string, lsp.Diagnostic[]>();
  let heard: unknown[] = [];
  let onDiagnostics = (): void => {};
  let open: string | undefined;
  let version = 0;
  connection.onNotification('textDocument/publishDiagnostics', (params: lsp.PublishDiagnosticsParams) => {
    diagnostics.set(params.uri, params.diagnostics);
    onDiagnostics();
  });
  connection.onNotification('window/showMessage', (params: unknown) => heard.push(params));
  connection.onRequest('workspace/applyEdit', (params: unknown) => ({ applied: heard.push(params) > 0 }));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: CAPABILITIES });
  await connection.sendNotification('initialized', {});

  async function type(uri: string, { cursor, row }: Scene): Promise<unknown> {
    const contentChanges = [{ range: { start: cursor, end: cursor }, text: row.typed }];
    await new Promise<void>((resolve) => {
      onDiagnostics = () => diagnostics.get(uri)?.some(({ message }) => row.says.test(message)) && resolve();
      void connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version: ++version },
        contentChanges,
      });
    });
    return diagnostics.get(uri);
  }

  async function ask(uri: string, { cursor: position }: Scene, use: LspUse): Promise<unknown> {
    const textDocument = { uri };
    if ('method' in use) {
      const [start, end] = [-1, 1].map((side) => ({
        line: Math.max(position.line + (side * LINES_ON_SCREEN) / 2, 0),
        character: 0,
      }));
      const params = { textDocument, position, range: { start, end }, ...use.params };
      if (!use.method.startsWith('callHierarchy')) return connection.sendRequest(use.method, params);
      const [item] = await connection.sendRequest<unknown[]>('textDocument/prepareCallHierarchy', params);
      return connection.sendRequest(use.method, { item });
    }
    const context = { diagnostics: diagnostics.get(uri)?.filter(({ range }) => range.start.line === position.line) };
    const params = { textDocument, range: { start: position, end: position }, context };
    const offers = await connection.sendRequest<lsp.CodeAction[]>('textDocument/codeAction', params);
    const chosen = offers.find(({ title }) => use.action.test(title));
    if (!chosen) throw new Error(`Only these are offered: ${offers.map(({ title }) => title).join('; ')}`);
    return chosen.command ? connection.sendRequest('workspace/executeCommand', chosen.command) : chosen.edit;
  }

  return {
    async play(scene) {
      const { file, texts, row } = scene;
      const uri = pathToFileURL(file).href;
      if (open) await connection.sendNotification('textDocument/didClose', { textDocument: { uri: open } });
      const textDocument = { uri: (open = uri), text: texts.get(file), version: ++version, languageId: 'twelf' };
      await connection.sendNotification('textDocument/didOpen', { textDocument });
      await untilQuiet(pid);
      heard = [];
      return watched(pid, async () => {
        const result = await (row.lsp ? ask(uri, scene, useOf(row.lsp)) : type(uri, scene));
        return () => JSON.stringify([result, heard]);
      });
    },
    async close() {
      connection.dispose();
      server.kill('SIGKILL');
      await server;
    },
  };
}
