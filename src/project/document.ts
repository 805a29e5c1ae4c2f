// The one place where offsets and positions are converted.
import { countWhile, remembered } from '../lf/lists.js';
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

interface Landmark {
  readonly offset: number;
  readonly column: number;
}

const LANDMARK_GAP = 256;

function utf8Length(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** A document is one version of one file's text, with LF line ends. */
export class Document {
  private starts: number[] | undefined;
  /** For each long line, some places whose columns are known, so that a column is not counted from the line's start. */
  private readonly landmarks = new Map<number, Landmark[]>();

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
    const from = this.lastLandmark(line, (landmark) => landmark.offset <= offset);
    return { line, column: from.column + this.widthOf(from.offset, offset) };
  }

  /** Returns the last of the line's landmarks that `isPassed`, or else the line's start. */
  private lastLandmark(line: number, isPassed: (landmark: Landmark) => boolean): Landmark {
    const { start, end } = this.lineSpan(line);
    const first = { offset: start, column: 1 };
    if (end - start <= LANDMARK_GAP) return first;
    const landmarks = remembered(this.landmarks, line, () => {
      const found = [first];
      for (let last = first; last.offset + LANDMARK_GAP < end; found.push(last)) {
        // No landmark may part the halves of a surrogate pair.
        const next = last.offset + LANDMARK_GAP;
        const offset = (this.text.codePointAt(next - 1) ?? 0) > 0xffff ? next - 1 : next;
        last = { offset, column: last.column + this.widthOf(last.offset, offset) };
      }
      return found;
    });
    return landmarks[countWhile(landmarks, isPassed) - 1] ?? first;
  }

  private widthOf(start: number, end: number): number {
    const part = this.text.slice(start, end);
    return Buffer.byteLength(part) - (this.hasStrayBytes ? part.split(STRAY).length - 1 : 0);
  }

  /** A column inside a character gives its start, and one past the line gives the line's end. */
  offsetAt({ line, column }: Position): number {
    const { end } = this.lineSpan(line);
    const from = this.lastLandmark(line, (landmark) => landmark.column <= column);
    let { offset } = from;
    for (let bytes = column - from.column; offset < end;) {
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
