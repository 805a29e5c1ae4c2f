// The goals in other editors, through `elf lsp`.
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { folderWith } from '../support/files.js';
import { ELF, running } from '../support/programs.js';
import { KEEP, KEEP_CLAIM } from './support.js';

test('hover gives the goal or the statement, and code actions add a premise and the directives', async () => {
  const { child } = running(ELF, ['lsp']);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const text = `${KEEP}%{ 𝔸 }% c : keep (step/ap S) (of/ap Fun Arg) _.${KEEP_CLAIM}id : tm -> tm -> type.\nid/ : id E E.\n`;
  const uri = pathToFileURL(folderWith({ 'a.elf': text })('a.elf')).href;
  const document = TextDocument.create(uri, 'twelf', 1, text);
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: { textDocument: { codeAction } },
  });
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, text, version: 1, languageId: 'twelf' },
  });
  function ask(method: string, place: string) {
    const position = document.positionAt(text.indexOf(place));
    const params = {
      textDocument: { uri },
      position,
      range: { start: position, end: position },
      context: { diagnostics: [] },
    };
    return connection.sendRequest(`textDocument/${method}`, params);
  }
  const hover = async (place: string) => (await ask('hover', place)).contents.value;
  async function after(title: RegExp, place: string) {
    const { edit } = (await ask('codeAction', place)).find((action) => title.test(action.title));
    return TextDocument.applyEdits(document, edit.changes[uri]);
  }

  expect(await hover('_.')).toContain('% owed\n_ : of (ap E3 E2) T1\n% given\nS : step E1 E3');
  expect(await hover('keep S _ _')).toMatch(/Not proved: c is not finished\nfor all [^]*there is Q : of E' T/);
  expect(await hover('id E E')).not.toContain('owed');
  expect(await after(/^Insert/, '_.')).toContain('(of/ap Fun Arg) _\n   <- keep S Fun P.\n');
  expect(await after(/^Write/, 'id :')).toContain(
    '%mode id +E1 -E2.\nid/ : id E E.\n\n%worlds () (id _ _).\n%total {} (id _ _).',
  );
});

test('the subterm that narrows a clause is marked, and the error leads to it', async () => {
  const { child } = running(ELF, ['lsp']);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const text = `${KEEP}%{ 𝔸 }% c : keep step/yes (of/if _ A A) A.${KEEP_CLAIM}`;
  const uri = pathToFileURL(folderWith({ 'a.elf': text })('a.elf')).href;
  const published = new Promise((resolve) => connection.onNotification('textDocument/publishDiagnostics', resolve));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, text, version: 1, languageId: 'twelf' },
  });
  const [error, mark] = (await published).diagnostics;
  expect(TextDocument.create(uri, 'twelf', 1, text).offsetAt(mark.range.start)).toBe(text.indexOf('A) A.'));
  expect(mark).toMatchObject({ code: 'narrowed', message: expect.stringContaining('A is written more than once') });
  expect(error.relatedInformation).toEqual([{ location: { uri, range: mark.range }, message: mark.message }]);
  connection.dispose();
});
