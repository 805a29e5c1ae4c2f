// What the handlers share: the open texts, the options and the engines.
import { LSPErrorCodes, MessageType, ResponseError, TextDocuments } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { normalize } from '../../project/decode.js';
import { schedulingOf } from '../channel.js';
import type { Backend, Failure, Method, Methods, Range, Target, TextEdit } from '../protocol.js';
import type { Options } from './options.js';
import { Snapshot } from './snapshot.js';
import { fileOf } from './uri.js';

type Asked = Exclude<Method, 'follow'>;

/** How long a request may go on once its text has changed, at most. It may be running a search that the edit mends. */
const GRACE_MS = 1000;

function isFailure(error: unknown): error is Failure {
  return error instanceof Error && 'reason' in error;
}

export class Session {
  readonly documents = new TextDocuments(TextDocument);
  capabilities: lsp.ClientCapabilities = {};
  keepsLoneCr = false;
  comparesLines = false;

  constructor(
    readonly backend: Backend,
    public options: Options,
    private readonly connection: lsp.Connection,
  ) {}

  say(message: string, type: MessageType = MessageType.Warning): void {
    void this.connection.sendNotification('window/showMessage', { type, message });
  }

  /** Answers a request about a text. A refusal becomes an error that the client shows. */
  async answer<T>(
    uri: string,
    tokens: lsp.CancellationToken[],
    work: (inquiry: Inquiry) => Promise<T>,
    onStatus?: (text: string) => void,
  ): Promise<T> {
    try {
      return await work(new Inquiry(this, uri, tokens, onStatus));
    } catch (error) {
      if (!isFailure(error)) throw error;
      const stopped = tokens.some((token) => token.isCancellationRequested)
        ? LSPErrorCodes.RequestCancelled
        : LSPErrorCodes.ContentModified;
      throw new ResponseError(error.reason === 'interrupted' ? stopped : LSPErrorCodes.RequestFailed, error.message);
    }
  }
}

function textChanged(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, 'The text has changed meanwhile');
}

/** One request's view of the session. */
export class Inquiry {
  readonly file: string;
  readonly snapshot: Snapshot;
  readonly target: Target;

  constructor(
    readonly session: Session,
    readonly uri: string,
    private readonly tokens: lsp.CancellationToken[] = [],
    private readonly onStatus?: (text: string) => void,
  ) {
    const { config, unsafe = false } = session.options;
    this.file = fileOf(uri);
    // A file can be open under two paths. The text that the request names comes last, so it is the one that counts.
    const open = session.documents.all().sort((one, other) => Number(one.uri === uri) - Number(other.uri === uri));
    this.snapshot = new Snapshot(open, session);
    const buffers = this.snapshot.open.map(({ file, text }) => ({ file, text }));
    this.target = { file: this.file, config, buffers, settings: { chatter: 0, trace: 0, unsafe } };
  }

  /** Whether any text has been changed or closed since the request. */
  get isStale(): boolean {
    return this.snapshot.open.some(({ uri, text }) => this.session.documents.get(uri)?.getText() !== text);
  }

  refuseIfStale(): void {
    if (this.isStale) throw textChanged();
  }

  at(start: lsp.Position, end = start): Target & { range: Range; query: false } {
    return { ...this.target, range: this.snapshot.rangeFrom(this.file, { start, end }), query: false };
  }

  ask<M extends Asked>(method: M, params: Methods[M]['params']): Promise<Methods[M]['result']> {
    const stop = new AbortController();
    if (this.tokens.some((token) => token.isCancellationRequested)) stop.abort();
    const subscriptions = this.tokens.map((token) => token.onCancellationRequested(() => stop.abort()));
    const holdsUpChecks = !['syntax', 'background'].includes(schedulingOf(method));
    const watch = setInterval(() => holdsUpChecks && this.isStale && stop.abort(), GRACE_MS);
    return this.session.backend
      .request(method, params as never, (event) => event.type === 'status' && this.onStatus?.(event.text), stop.signal)
      .finally(() => {
        clearInterval(watch);
        for (const subscription of subscriptions) subscription.dispose();
      });
  }

  /** Clients ask at any place, so a refusal mostly means that there is nothing to say there. */
  async tryAsking<M extends Asked>(method: M, params: Methods[M]['params']): Promise<Methods[M]['result'] | undefined> {
    try {
      return await this.ask(method, params);
    } catch (error) {
      if (isFailure(error) && error.reason === 'refused') return undefined;
      throw error;
    }
  }

  workspaceEdit(edits: readonly TextEdit[]): lsp.WorkspaceEdit {
    const { snapshot, session } = this;
    const wasOpenedOtherwise = (opened: TextDocument): boolean => {
      const file = fileOf(opened.uri);
      const isEdited = !snapshot.openText(file) && edits.some((edit) => snapshot.files.same(edit.file, file));
      return isEdited && normalize(opened.getText()) !== snapshot.document(file).text;
    };
    if (this.isStale || session.documents.all().some(wasOpenedOtherwise)) throw textChanged();
    for (const edit of edits) {
      const doubt = snapshot.doubtAbout(edit);
      if (doubt) throw new ResponseError(LSPErrorCodes.RequestFailed, doubt);
    }
    return this.snapshot.workspaceEdit(
      edits,
      this.session.capabilities.workspace?.workspaceEdit?.documentChanges === true,
    );
  }
}
