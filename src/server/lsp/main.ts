// The language server: which of our requests answers each of the protocol's.
import * as lsp from 'vscode-languageserver/node.js';
import { BANNER } from '../version.js';
import type { Backend } from '../protocol.js';
import { Workers } from '../workers.js';
import { actionCapabilities, CodeActions } from './code-actions.js';
import { keepsLoneCr } from './client-text.js';
import { Diagnostics } from './diagnostics.js';
import { lifecycle } from './lifecycle.js';
import * as navigation from './navigation.js';
import { Configuration, type Options } from './options.js';
import { completion } from './completion.js';
import { hover } from './hover.js';
import { type Inquiry, Session } from './session.js';

function capabilitiesFor({ capabilities, keepsLoneCr }: Session): lsp.ServerCapabilities {
  // The library applies a change by the protocol's lines, so a client that counts otherwise sends whole texts.
  const change = keepsLoneCr ? lsp.TextDocumentSyncKind.Full : lsp.TextDocumentSyncKind.Incremental;
  return {
    textDocumentSync: { openClose: true, change, save: true },
    hoverProvider: true,
    completionProvider: {},
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: capabilities.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    ...actionCapabilities(capabilities),
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
  };
}

const SERVER_INFO = { name: 'elf', version: BANNER };
const WATCHED = [{ globPattern: '**/*.{elf,quy,thm,cfg}' }, { globPattern: '**/CONFIG*' }];

function answerRequests(connection: lsp.Connection, session: Session): void {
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
  const actions = new CodeActions(connection, session);
  connection.onHover(about((inquiry, { position }) => hover(inquiry, position)));
  connection.onCompletion(about((inquiry, { position }) => completion(inquiry, position)));
  connection.onDefinition(about((inquiry, { position }) => navigation.definition(inquiry, position)));
  connection.onReferences(about(navigation.references));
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

export function serveLsp(options: Options): void {
  const writer = new lsp.StreamMessageWriter(process.stdout);
  // The library takes a stream and a writer together, though its types do not say so. With the stream it exits at its end.
  const connection = lsp.createConnection(process.stdin as never, writer, { messageStrategy: lifecycle(writer) });
  const workers = new Workers();
  const session = new Session(workers, options, connection);
  const diagnostics = new Diagnostics(connection, session);
  const { documents } = session;
  const configuration = new Configuration(connection, options, (changed) => {
    session.options = changed;
    diagnostics.changed();
  });

  connection.onInitialize((params) => {
    session.capabilities = params.capabilities;
    session.keepsLoneCr = keepsLoneCr(params.clientInfo?.name);
    configuration.initialize(params);
    session.options = configuration.options;
    workers.main.warmUp();
    const semanticTokensProvider = { legend: navigation.LEGEND, full: true, range: true };
    return { capabilities: { ...capabilitiesFor(session), semanticTokensProvider }, serverInfo: SERVER_INFO };
  });
  connection.onShutdown(() => {
    diagnostics.stop();
    workers.interrupt();
  });
  connection.onInitialized(() => {
    configuration.follow();
    if (!session.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    // Without it, a change on disk is noticed at the next edit or save.
    connection.client
      .register(lsp.DidChangeWatchedFilesNotification.type, { watchers: WATCHED })
      .catch(() => undefined);
  });
  connection.onDidChangeConfiguration(({ settings }) => configuration.changed(settings));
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

/** Messages that are handed over within one process. */
class Inbox extends lsp.AbstractMessageReader {
  receive: lsp.DataCallback = () => {};

  listen(callback: lsp.DataCallback): lsp.Disposable {
    this.receive = callback;
    return lsp.Disposable.create(() => (this.receive = () => {}));
  }
}

/** The server for the plugin's own client. It leaves diagnostics and the colours of names to the plugin. */
export function embedLsp(backend: Backend, send: (message: object) => void): Pick<Inbox, 'receive' | 'dispose'> {
  const inbox = new Inbox();
  const writer = Object.assign(new (class extends lsp.AbstractMessageWriter {})(), {
    write: async (message: lsp.Message) => send(message),
    end() {},
  });
  const connection = lsp.createConnection(inbox, writer);
  const session = new Session(backend, {}, connection);
  connection.onInitialize(({ capabilities }) => {
    // Neovim reads the versions in an edit without saying so, and the plugin's guard needs them.
    const workspace = { ...capabilities.workspace, workspaceEdit: { documentChanges: true } };
    session.capabilities = { ...capabilities, workspace };
    session.keepsLoneCr = true;
    return { capabilities: capabilitiesFor(session), serverInfo: SERVER_INFO };
  });
  answerRequests(connection, session);
  session.documents.listen(connection);
  connection.listen();
  return { receive: (message) => inbox.receive(message), dispose: () => connection.dispose() };
}
