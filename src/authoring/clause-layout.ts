// Laying new clauses out like their neighbours.
import type { Span } from '../lf/provenance.js';
import type { Document } from '../project/document.js';
import type { Edit } from '../project/draft.js';

const REST_OF_LINE = /^[ \t]*(%([% \t].*)?)?$/;

function indentAt(document: Document, offset: number): string {
  return /^[ \t]*/.exec(document.lineText(document.lineAt(offset)))?.[0] ?? '';
}

/** Whether the line above the item, or above the comment on it, is blank. */
function standsApart(document: Document, { start }: Span): boolean {
  let line = document.lineAt(start) - 1;
  while (line > 0 && /^\s*%([% \t]|$)/.test(document.lineText(line))) line--;
  return line > 0 && document.lineText(line).trim() === '';
}

export class ClauseLayout {
  private readonly indent: string;
  /** Between a clause's name and its head. */
  private readonly colon: string;
  /** Between two clauses. */
  readonly gap: string;

  /** `model` is a clause to imitate, or else the item that the new ones will follow. */
  constructor(document: Document, model: Span, isClause: boolean) {
    this.indent = indentAt(document, model.start);
    const written = isClause ? /^[^\s:]+(\s*:\s*)/.exec(document.slice(model))?.[1] : undefined;
    // Blanks that line one clause up with the next would not line up another name.
    this.colon = written?.includes('\n') ? written : (written?.replace(/ {2,}/g, ' ') ?? ' : ');
    this.gap = (standsApart(document, model) && isClause ? '\n\n' : '\n') + this.indent;
  }

  clause(name: string, head: string): string {
    const continuation = /\n([ \t]*)[^\n]*$/.exec(this.colon)?.[1] ?? this.indent;
    return `${name}${this.colon}${head.replaceAll('\n', `\n${continuation}`)}.`;
  }

  /** After the item that ends at `offset`, and after a comment beside it. `apart` leaves a blank line. */
  insertion(document: Document, offset: number, clauses: readonly string[], apart: boolean): Edit {
    const { end } = document.lineSpan(document.lineAt(offset));
    const text = (apart ? `\n\n${this.indent}` : this.gap) + clauses.join(this.gap);
    const touchesNext = text.startsWith('\n\n') && document.lineText(document.lineAt(offset) + 1).trim() !== '';
    if (REST_OF_LINE.test(document.slice({ start: offset, end }))) {
      return { start: end, end, text: touchesNext ? `${text}\n` : text };
    }
    const blanks = document.slice({ start: offset, end }).search(/[^ \t]/);
    return { start: offset, end: offset + blanks, text: `${text}\n${this.indent}` };
  }
}
