// The text of a goal, in lines of pieces. A front end colours the pieces that have a role.
import { fill, render, type Doc } from '../../print/layout.js';

export type PieceRole = 'title' | 'heading' | 'words' | 'unused' | 'differs' | 'proved' | 'unproved';
export type Piece = [text: string, role?: PieceRole];

const GIVES = 'gives ';

export class PanelSheet {
  readonly lines: Piece[][] = [];
  /** The lines that show a premise, counted from 0, each with the premise's number. */
  readonly premises: [line: number, premise: number][] = [];

  constructor(readonly width: number) {}

  /** A piece may hold line ends. The lines after the first start with `indent`. */
  write(pieces: readonly Piece[], indent = ''): void {
    this.lines.push([]);
    for (const [text, role] of pieces) {
      text.split('\n').forEach((part, index) => {
        if (index > 0) this.lines.push([[indent]]);
        this.lines[this.lines.length - 1].push(role ? [part, role] : [part]);
      });
    }
  }

  heading(text: string): void {
    this.write([[`% ${text}`, 'heading']]);
  }

  /** Breaks the words into lines. */
  prose(text: string, role: PieceRole = 'words'): void {
    this.write([[this.wrapped(text), role]]);
  }

  wrapped(text: string, width = this.width): string {
    return render(fill(text.split(' ')), width, undefined, 2);
  }

  /** `lead` stands before the first line, and the others start below its end. */
  code(doc: Doc, { lead = '', role = 'words', note }: { lead?: string; role?: PieceRole; note?: Piece } = {}): void {
    const text = render(doc, Math.max(this.width - lead.length - (note ? note[0].length + 2 : 0), 20));
    const pieces: Piece[] = [...(lead ? [[lead, role] as Piece] : []), [text]];
    this.write(note ? [...pieces, ['  '], note] : pieces, ' '.repeat(lead.length));
  }

  /** The results stand beside the call if they fit there. */
  premise(number: number, call: Doc, results: readonly Doc[]): void {
    const first = this.lines.length;
    const lead = `${number}. `;
    this.code(call, { lead });
    for (const result of results) {
      const line = this.lines[this.lines.length - 1];
      const fits = textOf([line]).length + GIVES.length + 2 + result.length <= this.width;
      if (fits) line.push([`  ${GIVES}`, 'heading'], [render(result, this.width)]);
      else this.code(result, { lead: ' '.repeat(lead.length + 2) + GIVES, role: 'heading' });
    }
    for (let line = first; line < this.lines.length; line++) this.premises.push([line, number]);
  }
}

export function textOf(lines: readonly Piece[][]): string {
  return lines.map((line) => line.map(([text]) => text).join('')).join('\n');
}
