// What the handlers share: the open texts, the options and the engines.
import { CancellationToken, LSPErrorCodes, ResponseError, TextDocuments } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { normalize } from '../../project/decode.js';
import { schedulingOf } from '../channel.js';
import { RequestFailed } from '../engine.js';
import type { Method, Methods, Range, Target, TextEdit } from '../protocol.js';
import { Lane } from './lane.js';
import type { Options } from './options.js';
import { Snapshot } from './snapshot.js';
import { fileOf } from './uri.js';

export class Session {
  readonly documents = new TextDocuments(TextDocument);
  readonly checking = new Lane();
  readonly reading = new Lane();
  capabilities: lsp.ClientCapabilities = {};
  keepsLoneCr = false;

  constructor(
    public options: Options,
    readonly warn: (message: string) => void,
  ) {}

  /** Answers a request about a text. A refusal becomes an error that the client shows. */
  async answer<T>(uri: string, token: CancellationToken, work: (inquiry: Inquiry) => Promise<T>): Promise<T> {
    try {
      return await work(new Inquiry(this, uri, token));
    } catch (error) {
      if (!(error instanceof RequestFailed)) throw error;
      const stopped = token.isCancellationRequested ? LSPErrorCodes.RequestCancelled : LSPErrorCodes.ContentModified;
      throw new ResponseError(error.reason === 'interrupted' ? stopped : LSPErrorCodes.RequestFailed, error.message);
    }
  }
}

/** One request's view of the session. */
export class Inquiry {
  readonly file: string;
  readonly snapshot: Snapshot;
  readonly target: Target;

  constructor(
    readonly session: Session,
    uri: string,
    private readonly token = CancellationToken.None,
  ) {
    const { config, unsafe = false } = session.options;
    this.file = fileOf(uri);
    // A file can be open under two paths. The text that the request names comes last, so it is the one that counts.
    const open = session.documents.all().sort((one, other) => Number(one.uri === uri) - Number(other.uri === uri));
    this.snapshot = new Snapshot(open, session.keepsLoneCr);
    const buffers = this.snapshot.open.map(({ file, text }) => ({ file, text }));
    this.target = { file: this.file, config, buffers, settings: { chatter: 0, trace: 0, unsafe } };
  }

  /** Whether any text has been changed or closed since the request. */
  get isStale(): boolean {
    return this.snapshot.open.some(({ uri, text }) => this.session.documents.get(uri)?.getText() !== text);
  }

  at(start: lsp.Position, end = start): Target & { range: Range; query: false } {
    return { ...this.target, range: this.snapshot.rangeFrom(this.file, { start, end }), query: false };
  }

  ask<M extends Method>(method: M, params: Methods[M]['params']): Promise<Methods[M]['result']> {
    const { reading, checking } = this.session;
    if (schedulingOf(method) === 'syntax') return reading.request(method, params, this.token);
    return checking.request(method, params, this.token, () => this.isStale);
  }

  /** Clients ask at any place, so a refusal mostly means that there is nothing to say there. */
  async tryAsking<M extends Method>(
    method: M,
    params: Methods[M]['params'],
  ): Promise<Methods[M]['result'] | undefined> {
    try {
      return await this.ask(method, params);
    } catch (error) {
      if (error instanceof RequestFailed && error.reason === 'refused') return undefined;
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
    if (this.isStale || session.documents.all().some(wasOpenedOtherwise)) {
      throw new ResponseError(LSPErrorCodes.ContentModified, 'The text has changed meanwhile');
    }
    return this.snapshot.workspaceEdit(
      edits,
      this.session.capabilities.workspace?.workspaceEdit?.documentChanges === true,
    );
  }
}
