import type { Span } from '../lf/provenance.js';

export interface Edit extends Span {
  readonly text: string;
}

/** A stretch of text with edits made to it, and the way from offsets in the result back to the original. */
export class Draft {
  readonly text: string;
  /** Where each edit's text stands in the result. */
  private readonly placed: Span[] = [];

  /** `edits` are in order, within `stretch`, and do not overlap. */
  constructor(
    original: string,
    private readonly stretch: Span,
    private readonly edits: readonly Edit[],
  ) {
    let text = '';
    let copied = stretch.start;
    for (const edit of edits) {
      text += original.slice(copied, edit.start);
      this.placed.push({ start: text.length, end: text.length + edit.text.length });
      text += edit.text;
      copied = edit.end;
    }
    this.text = text + original.slice(copied, stretch.end);
  }

  static ofWhole(text: string, edits: readonly Edit[]): Draft {
    return new Draft(text, { start: 0, end: text.length }, edits);
  }

  spanOf(edit: Edit): Span {
    return this.placed[this.edits.indexOf(edit)];
  }

  /** An end within an edit's text widens to all that the edit replaced. */
  toOriginal({ start, end }: Span): Span {
    return { start: this.back(start, 'start'), end: this.back(end, 'end') };
  }

  private back(offset: number, side: keyof Span): number {
    const index = this.placed.findLastIndex(({ start }) => (side === 'start' ? start <= offset : start < offset));
    if (index < 0) return this.stretch.start + offset;
    const [edit, { end }] = [this.edits[index], this.placed[index]];
    return offset < end ? edit[side] : edit.end + offset - end;
  }
}
