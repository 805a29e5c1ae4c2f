// The texts as they were when a request arrived, with our places in them as the protocol writes them.
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { decode, decodeVerbatim, hasStrayBytes } from '../../project/decode.js';
import { readBytes } from '../../project/disk.js';
import type { Document } from '../../project/document.js';
import { Files, type UnsavedText } from '../../project/files.js';
import { Unreadable } from '../../project/refusal.js';
import type { Location, Range, TextEdit } from '../protocol.js';
import { ClientText } from './client-text.js';
import { fileOf } from './uri.js';

/** A file that cannot be read is empty: a problem may still be placed at its start. */
function bytesOnDisk(file: string): Buffer {
  try {
    return readBytes(file);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return Buffer.alloc(0);
  }
}

/** What the positions in a text depend on. */
interface Client {
  readonly keepsLoneCr: boolean;
  /** The plugin's own client loads each file before it edits it, and compares the edited lines with the server's. */
  readonly comparesLines: boolean;
}

const OUTSIDE_ASCII = /\P{ASCII}/u;

interface OpenText extends UnsavedText {
  uri: string;
  version: number;
  /** The library's document, which changes in place. */
  held: TextDocument;
}

/** To find the lines of a long text takes longer than most answers do, so requests share that work. */
const latestTexts = new WeakMap<TextDocument, ClientText>();

export class Snapshot {
  readonly open: readonly OpenText[];
  readonly files = new Files();
  private readonly texts = new Map<string, ClientText>();

  /** Of two open texts of one file, the later counts, as it does for the engine. */
  constructor(
    open: readonly TextDocument[],
    private readonly client: Client,
  ) {
    this.open = open.map((each) => ({
      held: each,
      uri: each.uri,
      version: each.version,
      file: fileOf(each.uri),
      text: each.getText(),
    }));
  }

  private text(file: string): ClientText {
    const text = this.texts.get(file) ?? this.read(file);
    this.texts.set(file, text);
    return text;
  }

  private read(file: string): ClientText {
    const { keepsLoneCr, comparesLines } = this.client;
    const open = this.openText(file);
    if (open) {
      const known = latestTexts.get(open.held);
      const text =
        known?.text === open.text && known.document.file === file
          ? known
          : new ClientText(file, open.text, keepsLoneCr);
      latestTexts.set(open.held, text);
      return text;
    }
    const bytes = bytesOnDisk(file);
    // The plugin makes Neovim end lines where the engine does.
    const text = comparesLines ? decode(bytes) : decodeVerbatim(bytes);
    return new ClientText(file, text, keepsLoneCr, hasStrayBytes(bytes));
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

  /** Says why an edit might land elsewhere or be stored otherwise, depending on how the client will read its file. */
  doubtAbout({ file, start, end, text }: TextEdit): string | undefined {
    if (this.client.comparesLines || this.openText(file)) return undefined;
    const { document, endsLinesInCr } = this.text(file);
    const advice = `Open ${basename(file)} first: editors differ on`;
    if (endsLinesInCr && this.client.keepsLoneCr) return `${advice} its CR line ends`;
    if (!document.hasStrayBytes) return undefined;
    const upToEnd = document.slice({ start: document.lineSpan(start.line).start, end: document.offsetAt(end) });
    return OUTSIDE_ASCII.test(upToEnd + text) ? `${advice} its bytes that are not UTF-8` : undefined;
  }

  /** The lines in which the edits start or end, by their numbers from 1. */
  private linesOf(file: string, edits: readonly TextEdit[]): Record<number, string> {
    const numbers = new Set(edits.flatMap(({ start, end }) => [start.line, end.line]));
    return Object.fromEntries([...numbers].map((line) => [line, this.document(file).lineText(line)]));
  }

  /** With `versioned`, a client applies it only to the texts that it was made for. */
  workspaceEdit(edits: readonly TextEdit[], versioned: boolean): lsp.WorkspaceEdit {
    const documentChanges = [...new Set(edits.map(({ file }) => file))].map((file) => {
      const open = this.openText(file);
      const own = edits.filter((edit) => edit.file === file);
      return {
        textDocument: { uri: this.uriOf(file), version: open?.version ?? null },
        edits: this.text(file).edits(own),
        ...(this.client.comparesLines && !open && { linesOnDisk: this.linesOf(file, own) }),
      };
    });
    if (versioned) return { documentChanges };
    return { changes: Object.fromEntries(documentChanges.map((change) => [change.textDocument.uri, change.edits])) };
  }
}
