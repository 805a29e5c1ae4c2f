// What a load found is placed in the files' present text.
import { basename } from 'node:path';
import type { Span } from '../lf/provenance.js';
import type { Diagnostic, DiagnosticKind, Part } from '../syntax/diagnostic.js';
import type { Development, Point } from './development.js';
import type { Document } from './document.js';
import { Entry } from './entry.js';
import { type Outgrown, outgrownAt } from './outgrown.js';
import { outlineOf } from './outline.js';
import { problemOf, type Caveat, type Detail, type Problem } from './problem.js';
import type { Sequence } from './project.js';
import { skippedOf, type Source } from './source.js';
import type { Unit } from './unit.js';
import type { Verdict } from './verdict.js';

export const MAX_PROBLEMS = 5000;
const MAX_CAVEATS = 500;

export interface Findings {
  /** The problems are in the order of the items that failed. Both lists are cut at a limit. */
  problems: Problem[];
  caveats: Caveat[];
  /** The counts include what the lists leave out. */
  counts: Record<Caveat['kind'] | 'errors' | 'files' | 'declarations', number>;
}

/** After a file that could not be read, any other kind of error most likely follows from that. */
const SELF_CONTAINED: ReadonlySet<DiagnosticKind> = new Set(['syntax', 'type', 'limit', 'file', 'internal', 'unsafe']);

export function detailOf({ label, text, place }: Part): Detail {
  if (!(place?.origin instanceof Entry)) return { label, text };
  return { label, text, location: place.origin.unit.document.locate(place.span, place.origin.shift) };
}

/** Places diagnostics, and says where an undeclared name is declared too late. */
export class Placer {
  private readonly indices = new Map<Source, Map<string, number>>();

  /** `sources` are all of the project's, loaded or not. */
  constructor(private readonly sources: readonly Source[]) {}

  /** `document` and `shift` are those of the item that was checked. */
  place(diagnostic: Diagnostic, document: Document, shift: number): Problem {
    const { origin, name, span, parts } = diagnostic;
    if (origin instanceof Entry) [document, shift] = [origin.unit.document, origin.shift];
    const problem = { ...problemOf(diagnostic, document, shift), parts: parts.map(detailOf) };
    const later = diagnostic.kind === 'undeclared' && name && this.later(name, document, span.end + shift);
    if (later) problem.parts.unshift({ label: 'declared later', text: later });
    return problem;
  }

  private later(name: string, document: Document, offset: number): string | undefined {
    const here = this.sources.findIndex((source) => source.document.file === document.file);
    for (const source of here < 0 ? [] : this.sources.slice(here)) {
      const isHere = source === this.sources[here];
      if (!this.indices.has(source) && !source.document.text.includes(name)) continue;
      const start = this.indexOf(source).get(name);
      if (start === undefined || (isHere && start < offset)) continue;
      const line = source.document.lineAt(start);
      if (isHere) return `on line ${line} of this file`;
      return `in ${basename(source.document.file)} on line ${line}, and that file is loaded after this one`;
    }
    return undefined;
  }

  private indexOf(source: Source): Map<string, number> {
    const index = this.indices.get(source) ?? new Map(outlineOf(source).map(({ name, start }) => [name, start]));
    this.indices.set(source, index);
    return index;
  }
}

export function emptyCounts(): Findings['counts'] {
  return {
    errors: 0,
    files: 0,
    declarations: 0,
    'not-checked': 0,
    'rests-on-failure': 0,
    'not-certified': 0,
    trusted: 0,
    'rests-on-trust': 0,
  };
}

class Collector implements Findings {
  problems: Problem[] = [];
  caveats: Caveat[] = [];
  counts = emptyCounts();
  afterGap = false;

  addProblem(make: () => Problem): void {
    if (this.counts.errors++ < MAX_PROBLEMS) this.problems.push(make());
  }

  addEntry(entry: Entry, { caveat, diagnostics }: Verdict, { document }: Unit, placer: Placer): void {
    this.counts.declarations++;
    if (this.afterGap && diagnostics.some(({ kind }) => !SELF_CONTAINED.has(kind))) {
      const message = `Not checked, since a file before it could not be read (${diagnostics[0].message})`;
      caveat = { kind: 'rests-on-failure', message };
      diagnostics = [];
    }
    for (const diagnostic of diagnostics) this.addProblem(() => placer.place(diagnostic, document, entry.shift));
    if (caveat) this.addCaveat(caveat, document, entry.span, entry.shift);
  }

  addCaveat(
    { kind, message, isCutShort }: Pick<Caveat, 'kind' | 'message' | 'isCutShort'>,
    document: Document,
    span: Span,
    shift = 0,
  ): void {
    this.counts[kind]++;
    if (this.caveats.length < MAX_CAVEATS)
      this.caveats.push({ ...document.locate(span, shift), kind, message, ...(isCutShort && { isCutShort }) });
  }
}

/** Leaves out the proofs that were outgrown at the mark `since` already. */
function newlyOutgrown(
  development: Development,
  end: Point,
  since: number | undefined,
): Map<Entry, Outgrown['caveat']> {
  const all = [...outgrownAt(development, end)];
  const known = all.length > 0 && since !== undefined ? outgrownAt(development, { mark: since, offset: 0 }) : undefined;
  return new Map(all.filter(([family]) => !known?.has(family)).map(([, { entry, caveat }]) => [entry, caveat]));
}

/** `sequence` has just been loaded as far as `end`. What precedes `offset` in the source at `from` is left out. */
export function findingsOf(
  development: Development,
  { sources, gaps }: Sequence,
  end: Point,
  placer: Placer,
  verdictOf: (entry: Entry) => Verdict,
  from = 0,
  offset = 0,
): Findings {
  const { units } = development;
  const found = new Collector();
  const since = from < sources.length ? units[from].mark : end.mark;
  for (const [entry, caveat] of newlyOutgrown(development, end, from === 0 ? undefined : since))
    found.addCaveat(caveat, entry.unit.document, entry.span, entry.shift);
  for (let index = from, gap = 0; ; index++) {
    for (; gaps[gap]?.before <= index; gap++) {
      found.addProblem(() => gaps[gap].problem);
      found.afterGap = true;
    }
    if (index >= sources.length) return found;
    const unit = development.units[index];
    found.counts.files++;
    const entries = development.entriesOf(index, sources.length, end);
    for (const entry of entries.slice(index === from ? unit.countWithin(offset) : 0))
      found.addEntry(entry, verdictOf(entry), unit, placer);
    const isWhole = index < sources.length - 1 || (unit.complete && unit.offsetBefore(unit.confirmed) <= end.offset);
    for (const { message, ...span } of skippedOf(sources[index])) {
      if (isWhole || span.end <= end.offset)
        found.addCaveat({ kind: 'not-checked', message }, sources[index].document, span);
    }
  }
}
