// The language server: which of our requests answers each of the protocol's.
import { resolve } from 'node:path';
import * as lsp from 'vscode-languageserver/node.js';
import { BANNER } from '../version.js';
import { ACTION_KINDS, codeActions } from './actions.js';
import { Diagnostics } from './diagnostics.js';
import * as navigation from './navigation.js';
import { completion, hover } from './questions.js';
import { type Inquiry, type Options, Session } from './session.js';
import { fileOf } from './snapshot.js';

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: {},
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: ACTION_KINDS },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  semanticTokensProvider: { legend: navigation.LEGEND, full: true, range: true },
};

const WATCHED = [{ globPattern: '**/*.{elf,quy,thm,cfg}' }, { globPattern: '**/CONFIG*' }];

/** What the client does not set stays as it was. `root` is what a relative `config` starts from. */
function withOptions(options: Options, given: unknown, root: string): Options {
  const { unsafe, warnSingletons, config } = Object(Object(given).elf ?? given);
  return {
    unsafe: typeof unsafe === 'boolean' ? unsafe : options.unsafe,
    warnSingletons: typeof warnSingletons === 'boolean' ? warnSingletons : options.warnSingletons,
    config: typeof config !== 'string' ? options.config : config === '' ? undefined : resolve(root, config),
  };
}

function answerRequests(connection: lsp.Connection, session: Session): void {
  function about<P extends { textDocument: { uri: string } }, R>(work: (inquiry: Inquiry, params: P) => Promise<R>) {
    return (params: P, token: lsp.CancellationToken): Promise<R> =>
      session.answer(params.textDocument.uri, token, (inquiry) => work(inquiry, params));
  }
  connection.onHover(about((inquiry, { position }) => hover(inquiry, position)));
  connection.onCompletion(about((inquiry, { position }) => completion(inquiry, position)));
  connection.onDefinition(about((inquiry, { position }) => navigation.definition(inquiry, position)));
  connection.onReferences(about(navigation.references));
  connection.onPrepareRename(about((inquiry, { position }) => navigation.prepareRename(inquiry, position)));
  connection.onRenameRequest(about(navigation.rename));
  connection.onCodeAction(about(codeActions));
  connection.onDocumentSymbol(about(navigation.documentSymbols));
  connection.onWorkspaceSymbol(({ query }, token) =>
    session.answer('', token, (inquiry) => navigation.workspaceSymbols(inquiry, query)),
  );
  connection.languages.semanticTokens.on(about((inquiry) => navigation.semanticTokens(inquiry)));
  connection.languages.semanticTokens.onRange(about((inquiry, { range }) => navigation.semanticTokens(inquiry, range)));
}

export function serveLsp(options: Options): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const session = new Session(options, (message) => {
    void connection.sendNotification(lsp.ShowMessageNotification.type, { type: lsp.MessageType.Warning, message });
  });
  const diagnostics = new Diagnostics(connection, session);
  const { documents } = session;
  let root = process.cwd();

  connection.onInitialize(({ capabilities, initializationOptions, rootUri, workspaceFolders }) => {
    const folder = workspaceFolders?.at(0)?.uri ?? rootUri;
    if (folder) root = fileOf(folder);
    session.capabilities = capabilities;
    session.options = withOptions(session.options, initializationOptions, root);
    session.checking.engine.warmUp();
    return { capabilities: CAPABILITIES, serverInfo: { name: 'elf', version: BANNER } };
  });
  connection.onInitialized(() => {
    if (!session.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    // Without it, a change on disk is noticed at the next edit or save.
    connection.client
      .register(lsp.DidChangeWatchedFilesNotification.type, { watchers: WATCHED })
      .catch(() => undefined);
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    session.options = withOptions(session.options, settings, root);
    diagnostics.changed();
  });
  connection.onDidChangeWatchedFiles(() => diagnostics.changed());
  documents.onDidChangeContent(({ document }) => diagnostics.changed(document.uri));
  documents.onDidSave(({ document }) => {
    diagnostics.changed(document.uri);
    // The names in other texts may now mean something else.
    const refreshes = session.capabilities.workspace?.semanticTokens?.refreshSupport && documents.keys().length > 1;
    if (refreshes) connection.sendRequest(lsp.SemanticTokensRefreshRequest.type).catch(() => undefined);
  });
  documents.onDidClose(({ document }) => diagnostics.closed(document.uri));

  answerRequests(connection, session);
  documents.listen(connection);
  connection.listen();
}
