// The language server, as a program on standard input and output or inside the plugin's host.
import * as lsp from 'vscode-languageserver/node.js';
import type { Backend } from '../protocol.js';
import { BANNER } from '../version.js';
import { Workers } from '../workers.js';
import { keepsLoneCr } from './client-text.js';
import { Diagnostics } from './diagnostics.js';
import { lifecycle } from './lifecycle.js';
import { LEGEND } from './navigation.js';
import { Configuration, type Options } from './options.js';
import { answerRequests, capabilitiesFor } from './requests.js';
import { Session } from './session.js';

const SERVER_INFO = { name: 'elf', version: BANNER };
const WATCHED = [{ globPattern: '**/*.{elf,quy,thm,cfg}' }, { globPattern: '**/CONFIG*' }];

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
    const semanticTokensProvider = { legend: LEGEND, full: true, range: true };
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
    for (const kind of documents.keys().length > 1 ? (['semanticTokens', 'inlayHint'] as const) : []) {
      if (session.capabilities.workspace?.[kind]?.refreshSupport)
        connection.sendRequest(`workspace/${kind}/refresh`).catch(() => undefined);
    }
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
    session.keepsLoneCr = session.comparesLines = true;
    return { capabilities: capabilitiesFor(session), serverInfo: SERVER_INFO };
  });
  answerRequests(connection, session);
  session.documents.listen(connection);
  connection.listen();
  return { receive: (message) => inbox.receive(message), dispose: () => connection.dispose() };
}
