// The text of a goal, in lines of pieces. A front end colours the pieces that have a role.
import { fill, render, type Doc } from '../../print/layout.js';

export type Role = 'title' | 'heading' | 'words' | 'unused' | 'differs' | 'proved' | 'unproved';
export type Piece = [text: string, role?: Role];

export class Sheet {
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
  prose(text: string, role: Role = 'words'): void {
    this.write([[this.wrapped(text), role]]);
  }

  wrapped(text: string, width = this.width): string {
    return render(fill(text.split(' ')), width, undefined, 2);
  }

  /** `lead` stands before the first line, and the others start below its end. */
  code(doc: Doc, { lead = '', note }: { lead?: string; note?: Piece } = {}): void {
    const text = render(doc, Math.max(this.width - lead.length - (note ? note[0].length + 2 : 0), 20));
    const pieces: Piece[] = [...(lead ? [[lead, 'words'] as Piece] : []), [text]];
    this.write(note ? [...pieces, ['  '], note] : pieces, ' '.repeat(lead.length));
  }

  premise(number: number, doc: Doc): void {
    const first = this.lines.length;
    this.code(doc, { lead: `${number}. ` });
    for (let line = first; line < this.lines.length; line++) this.premises.push([line, number]);
  }
}

export function textOf(lines: readonly Piece[][]): string {
  return lines.map((line) => line.map(([text]) => text).join('')).join('\n');
}
