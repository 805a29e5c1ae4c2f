// Sends each file's diagnostics under the URI by which the client knows it, and only when they are news.
import { pathToFileURL } from 'node:url';
import type { Connection, Diagnostic } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { fileOf } from './uri.js';

export interface FileDiagnostics {
  /** The path as the configuration spells it. */
  file: string;
  diagnostics: Diagnostic[];
}

/** Files go by their real paths here, whichever links lead to them. */
export class Publisher {
  /** For each file, what was last sent under each of its URIs. */
  private readonly sent = new Map<string, Map<string, string>>();

  constructor(private readonly connection: Connection) {}

  /** The files of which the client may be showing something. */
  get files(): string[] {
    return [...this.sent.keys()];
  }

  /** A client may drop what it was sent when it closes a text, and opens it again at the same version. */
  forget(identity: string): void {
    const sent = this.sent.get(identity);
    for (const uri of sent?.keys() ?? []) sent?.set(uri, '');
  }

  /** `open` are the file's open texts. Each version of one gets an answer, even if that is the same as before. */
  send(identity: string, { file, diagnostics }: FileDiagnostics, open: readonly TextDocument[]): void {
    const before = this.sent.get(identity) ?? new Map<string, string>();
    if (open.length === 0 && before.size === 0 && diagnostics.length === 0) return;
    const [known = pathToFileURL(file).href] = before.keys();
    const targets: readonly { uri: string; version?: number }[] = open.length > 0 ? open : [{ uri: known }];
    // Another path to the file is cleared first, since the client may take both for one text.
    const paths = targets.map(({ uri }) => fileOf(uri));
    const abandoned = [...before.keys()].filter((uri) => !paths.includes(fileOf(uri)));
    for (const uri of abandoned) void this.connection.sendDiagnostics({ uri, diagnostics: [] });

    const after = new Map<string, string>();
    for (const { uri, version } of targets) {
      const summary = JSON.stringify([version, diagnostics]);
      after.set(uri, summary);
      if (abandoned.length > 0 || summary !== before.get(uri))
        void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
    if (open.length === 0 && diagnostics.length === 0) this.sent.delete(identity);
    else this.sent.set(identity, after);
  }
}
