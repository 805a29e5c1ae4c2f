// A client of `elf lsp` with one open text, which takes each code action as a command.
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { folderWith } from './files.js';
import { ELF, running } from './programs.js';

export async function codeActionsOn(text: string) {
  const { child } = running(ELF, ['lsp']);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(folderWith({ 'a.elf': text })('a.elf')).href;
  const document = TextDocument.create(uri, 'twelf', 1, text);
  const client = {
    /** The text with the server's latest edit, or empty before the first. */
    edited: '',
    offeredAt(place: string) {
      const start = document.positionAt(text.indexOf(place));
      const params = { textDocument: { uri }, range: { start, end: start }, context: { diagnostics: [] } };
      return connection.sendRequest('textDocument/codeAction', params);
    },
    choose: (action) => connection.sendRequest('workspace/executeCommand', action),
  };
  connection.onRequest('workspace/applyEdit', ({ edit }) => {
    client.edited = TextDocument.applyEdits(document, edit.changes[uri]);
    return { applied: true };
  });
  connection.listen();
  const capabilities = { workspace: { applyEdit: true } };
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, text, version: 1, languageId: 'twelf' },
  });
  return client;
}
