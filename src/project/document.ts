// The one place where offsets and positions are converted.
import { countWhile } from '../lf/lists.js';
import type { Span } from '../lf/provenance.js';
import { STRAY } from './decode.js';

/** Both count from 1; the column counts the bytes of the line in UTF-8, as a Neovim buffer does. */
export interface Position {
  line: number;
  column: number;
}

/** The end is exclusive. */
export interface Range {
  start: Position;
  end: Position;
}

export interface Location extends Range {
  file: string;
}

function utf8Length(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** A document is one version of one file's text, with LF line ends. */
export class Document {
  private starts: number[] | undefined;

  /** With `hasStrayBytes`, each `STRAY` takes two columns, like the Latin-1 letter that an editor shows there. */
  constructor(
    readonly file: string,
    readonly text: string,
    readonly hasStrayBytes = false,
    /** The versions of one file share it, so that what is known of one can be carried over to the next. */
    readonly lineage: object = {},
  ) {}

  private get lineStarts(): number[] {
    if (this.starts) return this.starts;
    const starts = [0];
    for (let feed = -1; (feed = this.text.indexOf('\n', feed + 1)) >= 0;) starts.push(feed + 1);
    return (this.starts = starts);
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  lineAt(offset: number): number {
    return Math.max(
      countWhile(this.lineStarts, (start) => start <= offset),
      1,
    );
  }

  /** The span leaves out the line's end. Past the last line, it is the end of the text. */
  lineSpan(line: number): Span {
    const { lineStarts, text } = this;
    const index = Math.max(line, 1) - 1;
    return { start: lineStarts[index] ?? text.length, end: (lineStarts[index + 1] ?? text.length + 1) - 1 };
  }

  lineText(line: number): string {
    return this.slice(this.lineSpan(line));
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    const before = this.text.slice(this.lineStarts[line - 1], offset);
    const strays = this.hasStrayBytes ? before.split(STRAY).length - 1 : 0;
    return { line, column: Buffer.byteLength(before) - strays + 1 };
  }

  /** A column inside a character gives its start, and one past the line gives the line's end. */
  offsetAt({ line, column }: Position): number {
    const { start, end } = this.lineSpan(line);
    let offset = start;
    for (let bytes = column - 1; offset < end;) {
      const code = this.text.codePointAt(offset) ?? 0;
      if ((bytes -= this.hasStrayBytes && this.text[offset] === STRAY ? 2 : utf8Length(code)) < 0) break;
      offset += code > 0xffff ? 2 : 1;
    }
    return offset;
  }

  spanOf(range: Range): Span {
    const [one, other] = [this.offsetAt(range.start), this.offsetAt(range.end)];
    return { start: Math.min(one, other), end: Math.max(one, other) };
  }

  rangeOf({ start, end }: Span, shift = 0): Range {
    return { start: this.positionAt(start + shift), end: this.positionAt(end + shift) };
  }

  locate(span: Span, shift = 0): Location {
    return { file: this.file, ...this.rangeOf(span, shift) };
  }
}
