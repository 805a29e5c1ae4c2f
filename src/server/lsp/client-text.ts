// A text as the client has it, and the one place where the protocol's positions meet ours.
import { isDeepStrictEqual } from 'node:util';
import type * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { TextEdit } from '../../features/navigation/index.js';
import { countWhile } from '../../lf/lists.js';
import { lineEndIn, normalize } from '../../project/decode.js';
import { Document, type Position } from '../../project/document.js';

/**
 * The protocol ends a line at a lone CR. These editors keep it inside the line all the same, and would apply an edit
 * that counts it to the wrong line.
 */
export function keepsLoneCr(client: string | undefined): boolean {
  return /^(neovim|eglot|helix)$/i.test(client ?? '');
}

export class ClientText {
  /** The text as the engine reads it. */
  readonly document: Document;
  private readonly theirs: TextDocument;
  private knownEnds: { readonly all: string[]; readonly hasLoneCr: boolean } | undefined;
  /** Where each line of `document` starts in the client's text. */
  private readonly starts: number[];

  constructor(
    file: string,
    readonly text: string,
    keepsCr: boolean,
    hasStrayBytes = false,
  ) {
    this.document = new Document(file, normalize(text), hasStrayBytes);
    this.theirs = TextDocument.create(
      '',
      '',
      0,
      keepsCr && text.includes('\n') ? text.replace(/\r(?!\n)/g, ' ') : text,
    );
    this.starts = [Number(text.startsWith('\ufeff'))];
    for (const end = new RegExp(lineEndIn(text), 'g'); end.test(text);) this.starts.push(end.lastIndex);
  }

  /** Whether a CR alone ends lines of `document`. */
  get endsLinesInCr(): boolean {
    return this.lineEnds().hasLoneCr;
  }

  /** Lists what ends each line in the client's text. Only edits need it, but each of them asks. */
  private lineEnds(): NonNullable<ClientText['knownEnds']> {
    if (this.knownEnds) return this.knownEnds;
    const all = (this.text.match(new RegExp(lineEndIn(this.text), 'g')) ?? []).map((end) => end.slice(-2));
    return (this.knownEnds = { all, hasLoneCr: all.includes('\r') });
  }

  /** The offset in `document`. */
  offsetAt(position: lsp.Position): number {
    const offset = Math.max(this.theirs.offsetAt(position), this.starts[0]);
    const index = countWhile(this.starts, (start) => start <= offset) - 1;
    const { start, end } = this.document.lineSpan(index + 1);
    return Math.min(start + offset - this.starts[index], end);
  }

  /** Takes edits in order. New lines end as the edited line does, and each line that stays keeps its own end. */
  edits(edits: readonly TextEdit[]): lsp.TextEdit[] {
    const { document } = this;
    const lineEnds = this.lineEnds().all;
    const isMixed = lineEnds.some((end) => end !== lineEnds[0]);
    return edits.map(({ text, ...range }, at) => {
      const lineEnd = lineEnds[range.start.line - 1] ?? lineEnds.at(-1) ?? '\n';
      const span = document.spanOf(range);
      const isBetweenLines =
        [document.text[span.start], document.text[span.end], text[0] ?? '\n'].join('') === '\n\n\n';
      // An edit from one line's end to another's would hand the first line the end of the last, so it moves past both.
      const shift = Number(isMixed && isBetweenLines && !isDeepStrictEqual(edits.at(at + 1)?.start, range.end));
      const { start, end } = document.rangeOf(span, shift);
      const newText = (shift ? `${text}\n`.slice(1) : text).replaceAll('\n', lineEnd);
      return { range: { start: this.position(start), end: this.position(end) }, newText };
    });
  }

  position(position: Position): lsp.Position {
    const { document } = this;
    const offset = document.offsetAt(position);
    const line = document.lineAt(offset);
    return this.theirs.positionAt(this.starts[line - 1] + offset - document.lineSpan(line).start);
  }
}
