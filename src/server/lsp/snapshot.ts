// The texts as they were when a request arrived, and the one place where the protocol's positions meet ours.
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Document } from '../../project/document.js';
import { Files, type KnownFiles, type UnsavedText } from '../../project/files.js';
import { Unreadable } from '../../project/refusal.js';
import type { Location, Position, Range, TextEdit } from '../protocol.js';

/** A text that is no file, such as `untitled:1`, goes by a made-up name in the working directory. */
export function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return resolve(`${encodeURIComponent(uri)}.elf`);
  }
}

interface OpenText extends UnsavedText {
  uri: string;
  version: number;
}

export class Snapshot {
  readonly open: readonly OpenText[];
  private readonly files: Files;
  private readonly documents = new Map<string, Document>();

  constructor(open: readonly TextDocument[], known: KnownFiles) {
    this.open = open.map((each) => ({
      uri: each.uri,
      version: each.version,
      file: fileOf(each.uri),
      text: each.getText(),
    }));
    this.files = new Files(this.open, known);
  }

  /** A file that cannot be read is empty: a problem may still be placed at its start. */
  document(file: string): Document {
    let document = this.documents.get(file);
    try {
      document ??= this.files.read(file);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      document = new Document(file, '');
    }
    this.documents.set(file, document);
    return document;
  }

  openText(file: string): OpenText | undefined {
    return this.open.find((each) => this.files.same(each.file, file));
  }

  /** The client's own spelling, if it has the file open. */
  uriOf(file: string): string {
    return this.openText(file)?.uri ?? pathToFileURL(file).href;
  }

  offsetAt(file: string, { line, character }: lsp.Position): number {
    const { start, end } = this.document(file).lineSpan(line + 1);
    return Math.min(start + character, end);
  }

  rangeFrom(file: string, { start, end }: lsp.Range): Range {
    return this.document(file).rangeOf({ start: this.offsetAt(file, start), end: this.offsetAt(file, end) });
  }

  position(file: string, position: Position): lsp.Position {
    const document = this.document(file);
    return { line: position.line - 1, character: document.offsetAt(position) - document.lineSpan(position.line).start };
  }

  range(file: string, { start, end }: Range): lsp.Range {
    return { start: this.position(file, start), end: this.position(file, end) };
  }

  location(location: Location): lsp.Location {
    return { uri: this.uriOf(location.file), range: this.range(location.file, location) };
  }

  /** With `versioned`, a client applies it only to the texts that it was made for. */
  workspaceEdit(edits: readonly TextEdit[], versioned: boolean): lsp.WorkspaceEdit {
    const documentChanges = [...new Set(edits.map(({ file }) => file))].map((file) => {
      const open = this.openText(file);
      const lineEnd = open?.text.includes('\r\n') ? '\r\n' : '\n';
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
