// A search goes on in the signature in which it began, while its files may be edited. This finds its items in them.
import type { Span } from '../../lf/provenance.js';
import type { Constant } from '../../lf/term.js';
import type { Document, Location } from '../../project/document.js';
import type { Files } from '../../project/files.js';
import { Unreadable } from '../../project/refusal.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import type { Breakpoint, Cursor } from './requests.js';
import type { Site } from './sites.js';

/** An item's text, and where that last stood. */
export interface Written {
  readonly file: string;
  readonly text: string;
  readonly start: number;
}

interface Found extends Span {
  readonly document: Document;
}

export function writtenOf({ provenance: { origin, itemText, itemSpan } }: Constant): Written {
  return { file: origin.file, text: itemText, start: itemSpan.start + origin.shift };
}

export class Texts {
  private readonly documents = new Map<string, Document | undefined>();

  constructor(
    private readonly files: Files,
    /** Absent if it was typed at a prompt. */
    readonly query: Written | undefined,
  ) {}

  /** The occurrence of its text that is nearest to where it was. */
  find({ file, text, start: was }: Written): Found | undefined {
    const document = this.read(file);
    if (!document) return undefined;
    const before = document.text.lastIndexOf(text, was);
    const after = before === was ? was : document.text.indexOf(text, was);
    const start = before < 0 || (after >= 0 && after - was <= was - before) ? after : before;
    return start < 0 ? undefined : { document, start, end: start + text.length };
  }

  readonly place = (site: Site): Location | undefined => {
    const written = site === 'query' ? this.query : writtenOf(site.clause);
    const found = written && this.find(written);
    if (site === 'query') return found?.document.locate(found);
    return found?.document.locate(site.span, found.start - site.clause.itemSpan.start);
  };

  /** How far into the item the cursor is, if it is in the item or in the indentation before it. */
  offsetIn(written: Written, cursor: Cursor): number | undefined {
    const found = written.file !== '' && this.files.same(written.file, cursor.file) && this.find(written);
    if (!found) return undefined;
    const offset = found.document.offsetAt(cursor);
    const isInside = offset < found.end && /^[ \t]*$/.test(found.document.text.slice(offset, found.start));
    return isInside ? Math.max(offset - found.start, 0) : undefined;
  }

  /** A line is needed only to tell constants of one name apart, so a breakpoint outlasts an edit of its clause. */
  resolve({ name, file, line }: Breakpoint, constants: readonly Constant[]): Constant[] {
    const named = constants.filter((each) => each.name === name && (!file || this.files.same(each.origin.file, file)));
    if (line === undefined) return named;
    return named.filter((clause) => {
      const place = this.place({ clause, span: clause.span });
      return place ? place.start.line === line : named.length === 1;
    });
  }

  private read(file: string): Document | undefined {
    if (file !== '' && !this.documents.has(file))
      this.documents.set(
        file,
        unlessThrown([Unreadable], () => this.files.read(file)),
      );
    return this.documents.get(file);
  }
}
