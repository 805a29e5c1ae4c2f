// A box is a rectangle of text, as pieces at their rows and columns.
import type { Step } from '../model/tree.js';
import type { Ruler } from './ruler.js';

export interface Piece {
  /** Rows count downwards, and may be negative. */
  readonly row: number;
  readonly column: number;
  readonly text: string;
  readonly width: number;
  readonly role?: 'bar' | 'label';
  readonly rule?: number;
}

export interface Box {
  readonly pieces: readonly Piece[];
  readonly width: number;
}

export function moved(pieces: readonly Piece[], rows: number, columns: number): Piece[] {
  return pieces.map((piece) => ({ ...piece, row: piece.row + rows, column: piece.column + columns }));
}

/** Moves the pieces so that the leftmost is in column 0. */
export function boxOf(pieces: readonly Piece[]): Box {
  const left = pieces.reduce((least, { column }) => Math.min(least, column), Infinity);
  const right = pieces.reduce((most, { column, width }) => Math.max(most, column + width), left);
  return { pieces: moved(pieces, 0, -left), width: right - left };
}

/** The last line is in row 0. */
export function textBox(ruler: Ruler, text: string, room: number): Box {
  const lines = ruler.wrap(text, room);
  return boxOf(
    lines.map((line, index) => ({ row: index + 1 - lines.length, column: 0, text: line, width: ruler.width(line) })),
  );
}

export function labelOf({ ground, label }: Step<number>): string {
  return ground === 'omitted' ? '⋮' : label;
}

/** A bar in row 0, with the step's label beside it. It is dotted where the derivation above it is not shown. */
export function barOf(ruler: Ruler, step: Step<number>, column: number, width: number): Piece[] {
  const stroke = step.ground === 'unknown' || step.ground === 'omitted' ? ruler.dots : ruler.bar;
  const text = labelOf(step);
  return [
    { row: 0, column, text: stroke.repeat(width), width, role: 'bar' },
    { row: 0, column: column + width + 1, text, width: ruler.width(text), role: 'label', rule: step.rule },
  ];
}

/** Puts the boxes side by side, in as many rows as `room` requires. Their rows 0 line up. */
export function flow(boxes: readonly Box[], room: number, gap: number): Box[] {
  const rows: { pieces: Piece[]; width: number }[] = [];
  for (const { pieces, width } of boxes) {
    const last = rows.at(-1);
    if (last && last.width + gap + width <= room) {
      last.pieces.push(...moved(pieces, 0, last.width + gap));
      last.width += gap + width;
    } else rows.push({ pieces: [...pieces], width });
  }
  return rows;
}

export function topOf({ pieces }: Box): number {
  return pieces.reduce((top, { row }) => Math.min(top, row), Infinity);
}
