// The texts as they were when a request arrived, with our places in them as the protocol writes them.
import { pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { decodeVerbatim } from '../../project/decode.js';
import { readBytes } from '../../project/disk.js';
import type { Document } from '../../project/document.js';
import { Files, type UnsavedText } from '../../project/files.js';
import { Unreadable } from '../../project/refusal.js';
import type { Location, Range, TextEdit } from '../protocol.js';
import { ClientText } from './client-text.js';
import { fileOf } from './uri.js';

/** As an editor would open it. A file that cannot be read is empty: a problem may still be placed at its start. */
function textOnDisk(file: string): string {
  try {
    return decodeVerbatim(readBytes(file)).replace(/^\ufeff/, '');
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return '';
  }
}

interface OpenText extends UnsavedText {
  uri: string;
  version: number;
}

export class Snapshot {
  readonly open: readonly OpenText[];
  readonly files = new Files();
  private readonly texts = new Map<string, ClientText>();

  /** Of two open texts of one file, the later counts, as it does for the engine. */
  constructor(
    open: readonly TextDocument[],
    private readonly keepsLoneCr: boolean,
  ) {
    this.open = open.map((each) => ({
      uri: each.uri,
      version: each.version,
      file: fileOf(each.uri),
      text: each.getText(),
    }));
  }

  private text(file: string): ClientText {
    let text = this.texts.get(file);
    text ??= new ClientText(file, this.openText(file)?.text ?? textOnDisk(file), this.keepsLoneCr);
    this.texts.set(file, text);
    return text;
  }

  document(file: string): Document {
    return this.text(file).document;
  }

  openText(file: string): OpenText | undefined {
    return this.open.findLast((each) => this.files.same(each.file, file));
  }

  /** The client's own spelling, if it has the file open. */
  uriOf(file: string): string {
    return this.openText(file)?.uri ?? pathToFileURL(file).href;
  }

  offsetAt(file: string, position: lsp.Position): number {
    return this.text(file).offsetAt(position);
  }

  rangeFrom(file: string, { start, end }: lsp.Range): Range {
    return this.document(file).rangeOf({ start: this.offsetAt(file, start), end: this.offsetAt(file, end) });
  }

  range(file: string, { start, end }: Range): lsp.Range {
    const text = this.text(file);
    return { start: text.position(start), end: text.position(end) };
  }

  location(location: Location): lsp.Location {
    return { uri: this.uriOf(location.file), range: this.range(location.file, location) };
  }

  /** With `versioned`, a client applies it only to the texts that it was made for. */
  workspaceEdit(edits: readonly TextEdit[], versioned: boolean): lsp.WorkspaceEdit {
    const documentChanges = [...new Set(edits.map(({ file }) => file))].map((file) => {
      const open = this.openText(file);
      const { lineEnd } = this.text(file);
      return {
        textDocument: { uri: this.uriOf(file), version: open?.version ?? null },
        edits: edits
          .filter((edit) => edit.file === file)
          .map((edit) => ({ range: this.range(file, edit), newText: edit.text.replaceAll('\n', lineEnd) })),
      };
    });
    if (versioned) return { documentChanges };
    return { changes: Object.fromEntries(documentChanges.map((change) => [change.textDocument.uri, change.edits])) };
  }
}
