// Which of our requests answers each of the protocol's.
import * as lsp from 'vscode-languageserver';
import * as callHierarchy from './call-hierarchy.js';
import { actionCapabilities, CodeActions } from './code-actions.js';
import { completion, signatureHelp } from './completion.js';
import { inlayHints } from './hints.js';
import { hover } from './hover.js';
import * as navigation from './navigation.js';
import type { Inquiry, Session } from './session.js';

export function capabilitiesFor({ capabilities, keepsLoneCr }: Session): lsp.ServerCapabilities {
  // The library applies a change by the protocol's lines, so a client that counts otherwise sends whole texts.
  const change = keepsLoneCr ? lsp.TextDocumentSyncKind.Full : lsp.TextDocumentSyncKind.Incremental;
  return {
    textDocumentSync: { openClose: true, change, save: true },
    hoverProvider: true,
    completionProvider: { triggerCharacters: ['%'] },
    inlayHintProvider: true,
    signatureHelpProvider: {},
    declarationProvider: true,
    definitionProvider: true,
    typeDefinitionProvider: true,
    implementationProvider: true,
    documentHighlightProvider: true,
    referencesProvider: true,
    callHierarchyProvider: true,
    renameProvider: capabilities.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    ...actionCapabilities(capabilities),
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
  };
}

export function answerRequests(connection: lsp.Connection, session: Session): void {
  function about<P extends { textDocument: { uri: string } }, R>(work: (inquiry: Inquiry, params: P) => Promise<R>) {
    return (params: P, token: lsp.CancellationToken): Promise<R> => {
      const fields = Object(params);
      const isWellFormed =
        lsp.TextDocumentIdentifier.is(fields.textDocument) &&
        (!('position' in fields) || lsp.Position.is(fields.position));
      if (!isWellFormed) throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, 'Invalid textDocument or position');
      return session.answer(params.textDocument.uri, [token], (inquiry) => work(inquiry, params));
    };
  }
  function aboutItem<R>(work: (inquiry: Inquiry, item: lsp.CallHierarchyItem) => Promise<R>) {
    return ({ item }: { item: lsp.CallHierarchyItem }, token: lsp.CancellationToken): Promise<R> => {
      const params = { textDocument: { uri: item?.uri }, position: item?.selectionRange?.start };
      return about((inquiry) => work(inquiry, item))(params, token);
    };
  }
  const actions = new CodeActions(connection, session);
  connection.onHover(about((inquiry, { position }) => hover(inquiry, position)));
  connection.onCompletion(about((inquiry, { position }) => completion(inquiry, position)));
  connection.languages.inlayHint.on(about((inquiry, { range }) => inlayHints(inquiry, range)));
  connection.onDefinition(about((inquiry, { position }) => navigation.definition(inquiry, position)));
  connection.onDeclaration(about((inquiry, { position }) => navigation.definition(inquiry, position)));
  connection.onTypeDefinition(about((inquiry, { position }) => navigation.typeDefinition(inquiry, position)));
  connection.onImplementation(about((inquiry, { position }) => navigation.implementations(inquiry, position)));
  connection.onDocumentHighlight(about((inquiry, { position }) => navigation.documentHighlights(inquiry, position)));
  connection.onSignatureHelp(about((inquiry, { position }) => signatureHelp(inquiry, position)));
  connection.onReferences(about(navigation.references));
  connection.languages.callHierarchy.onPrepare(
    about((inquiry, { position }) => callHierarchy.prepare(inquiry, position)),
  );
  connection.languages.callHierarchy.onIncomingCalls(aboutItem(callHierarchy.incoming));
  connection.languages.callHierarchy.onOutgoingCalls(aboutItem(callHierarchy.outgoing));
  connection.onPrepareRename(about((inquiry, { position }) => navigation.prepareRename(inquiry, position)));
  connection.onRenameRequest(about(navigation.rename));
  connection.onCodeAction(about((inquiry, params) => actions.list(inquiry, params)));
  connection.onExecuteCommand((params, token, progress) => actions.execute(params, token, progress));
  connection.onDocumentSymbol(about(navigation.documentSymbols));
  connection.onWorkspaceSymbol(({ query }, token) =>
    session.answer('', [token], (inquiry) => navigation.workspaceSymbols(inquiry, query)),
  );
  connection.languages.semanticTokens.on(about((inquiry) => navigation.semanticTokens(inquiry)));
  connection.languages.semanticTokens.onRange(about((inquiry, { range }) => navigation.semanticTokens(inquiry, range)));
}
