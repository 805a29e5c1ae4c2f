// The item that a question is about, with the signature as it is where the item stands.
import type { Checker } from '../check/checker.js';
import type { Span } from '../lf/provenance.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { isUpperCase } from '../syntax/lexer.js';
import type { Item } from '../syntax/tree.js';
import { normalize } from './decode.js';
import { itemSource, type ItemSource } from './development.js';
import { Document, type Range } from './document.js';
import type { Problem } from './problem.js';
import { isConfigOf, type Sequence } from './project.js';
import { Refusal } from './refusal.js';
import { forAsking } from './settings.js';
import { itemsOf, type Source } from './source.js';
import type { Loaded } from './loaded.js';
import type { Context } from './workspace.js';

export class Focus {
  constructor(
    readonly loaded: Loaded,
    readonly source: Source,
    readonly item: Item,
    /** Whether a bare `A.` is read as a query. */
    readonly queries = true,
    /** Empty for a cursor. */
    readonly selection: Span = item,
  ) {}

  run<T>(work: (checker: Checker, source: ItemSource) => T): T {
    const { development, point } = this.loaded;
    const source = itemSource(this.source.kind, { file: this.source.document.file, shift: 0 });
    return development.at(point, () => work(development.checker, source));
  }

  place(diagnostics: readonly Diagnostic[]): Problem[] {
    return diagnostics.map((diagnostic) => this.loaded.placer.place(diagnostic, this.source.document, 0));
  }
}

/** The target's file, which is the last of the sequence. */
export function targetSource(context: Context): { sequence: Sequence; source: Source } {
  const { project, target, files } = context;
  if (isConfigOf(project, target.file, files)) throw new Refusal('This is a configuration: it has no declarations');
  const sequence = context.upToFile();
  const source = sequence.sources.at(-1);
  if (source && files.same(source.document.file, target.file)) return { sequence, source };
  throw new Refusal(sequence.gaps.at(-1)?.problem.message ?? `${target.file} is not among the files to load`);
}

function trimmed(text: string, { start, end }: Span): Span {
  while (start < end && /\s/.test(text[start])) start++;
  while (start < end && /\s/.test(text[end - 1])) end--;
  return { start, end };
}

/** A cursor on blanks belongs to the text before it, unless a period on an earlier line has finished that. */
function anchorOf(text: string, offset: number): number {
  if (/\S/.test(text.charAt(offset))) return offset;
  const { end } = trimmed(text, { start: 0, end: offset });
  const isFinished = text[end - 1] === '.' && text.slice(end, offset).includes('\n');
  return end === 0 || isFinished ? offset : end - 1;
}

/** A query file holds queries whatever `query` says, unless that is to be taken `literally`. */
export function focusAt(context: Context, range: Range, query: boolean, literally = false): Focus {
  const { sequence, source } = targetSource(context);
  const { document } = source;
  const selection = trimmed(document.text, document.spanOf(range));
  const anchor = anchorOf(document.text, selection.start);
  const loaded = context.load(sequence, forAsking(context.settings), { upTo: anchor });
  const queries = query || (source.kind === 'query' && !literally);
  for (const item of itemsOf(source, loaded.point.offset, queries)) {
    if (item.end <= anchor) continue;
    const isIndentation = /^[ \t]*$/.test(document.text.slice(selection.start, item.start));
    if (item.start <= anchor || isIndentation) return new Focus(loaded, source, item, queries, selection);
    break;
  }
  throw new Refusal(`The cursor is not in a ${queries ? 'query' : 'declaration'}`);
}

/** `c : A.` is a query too, unless it declares `c`. */
export function queryAt(context: Context, range: Range): Focus {
  const focus = focusAt(context, range, true);
  const [item] = itemsOf(focus.source, focus.item.start);
  const { declaration } = item;
  if (declaration.tag !== 'constant' || isUpperCase(declaration.name.text)) return focus;
  if (focus.run(({ signature }) => signature.lookup(declaration.name.text))) return focus;
  throw new Refusal(`This is the declaration of ${declaration.name.text}, not a query`);
}

/** One item, typed at a prompt or on a command line, where the period may be left out. */
export function focusOnText(context: Context, text: string, query: boolean): Focus {
  const document = new Document(query ? 'query' : 'declaration', normalize(text));
  const source: Source = { document, kind: context.project.dialect === 'elf' ? 'dynamic' : 'twelf' };
  const [item, extra] = itemsOf(source, 0, query);
  if (!item) throw new Refusal(`The ${document.file} is empty`);
  if (extra && item.declaration.tag !== 'malformed') throw new Refusal(`Give one ${document.file} at a time`);
  return new Focus(context.loadSignature(), source, { ...item, periodError: undefined }, query);
}
