import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { commute, NUMBERS } from '../prove/support.js';
import { folderWith } from '../support/files.js';
import { eventually, NOTHING_ON_OPENING, startNvim } from '../support/nvim.js';
import { ELF, running } from '../support/programs.js';

const TEXT = `% 𝔸\n${NUMBERS}${commute('commute/z : commute plus/z _.\n')}`;

test(':ElfLemma makes a lemma of a hole, and writes the standard one that is picked, each as one undo step', async () => {
  const nvim = await startNvim({ 'a.elf': TEXT }, { vimrc: NOTHING_ON_OPENING });
  const buffer = async () => `${(await nvim.lines()).join('\n')}\n`;
  await nvim.goTo('commute/z');
  expect(await nvim.run('ElfLemma zero')).toContain('Stated and proved zero');
  expect(await buffer()).toContain('commute/z : commute plus/z D <- zero _ D.');
  await nvim.ex('undo');
  expect(await buffer()).toBe(TEXT);

  await nvim.lua('vim.ui.select = function(items, _, choose) pick = function() choose(items[#items]) end end');
  await nvim.goTo('plus :');
  await nvim.press('\\L');
  await nvim.lua('pick()');
  await eventually(async () => expect(await buffer()).toContain('%total N1 (plus-exists N1 _ _).'));
  expect(await buffer()).not.toContain('plus-unique');
  await nvim.ex('undo');
  expect(await buffer()).toBe(TEXT);
});

test('both are code actions', async () => {
  const { child } = running(ELF, ['lsp']);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(folderWith({ 'a.elf': TEXT })('a.elf')).href;
  const document = TextDocument.create(uri, 'twelf', 1, TEXT);
  let edited = '';
  connection.onRequest('workspace/applyEdit', ({ edit }) => {
    edited = TextDocument.applyEdits(document, edit.changes[uri]);
    return { applied: true };
  });
  connection.listen();
  const capabilities = { workspace: { applyEdit: true } };
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, text: TEXT, version: 1, languageId: 'twelf' },
  });
  for (const [place, title, written] of [
    ['_.', 'Make a lemma of this hole', 'plus-z : {N:nat} plus N z N -> type.'],
    ['plus :', 'State and prove plus-unique', '%total D1 (plus-unique D1 _ _).'],
  ]) {
    const start = document.positionAt(TEXT.indexOf(place));
    const params = { textDocument: { uri }, range: { start, end: start }, context: { diagnostics: [] } };
    const actions = await connection.sendRequest('textDocument/codeAction', params);
    await connection.sendRequest(
      'workspace/executeCommand',
      actions.find((action) => action.title === title),
    );
    expect(edited).toContain(written);
  }
});
