// The typed subterms of the item at the cursor, repaired first if it is half typed.
import type { Span } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import type { Draft } from '../../project/draft.js';
import type { Focus } from '../../project/focus.js';
import { dialectOf, syntaxErrorOf } from '../../project/source.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { readItems } from '../../syntax/parser.js';
import { encloses } from '../../syntax/span.js';
import { inspect } from './inspect.js';
import { drafts, type Hole } from './repair.js';

export interface SubtermInfo {
  range: Range;
  term: string;
  type: string;
  /** Bound variables in scope, outermost first, then the item's free variables. */
  variables: { name: string; type: string; bound: boolean }[];
}

export type Subterm = ReturnType<typeof inspect>['subterms'][number];

/** A subterm, and where it stands in the file. */
export interface Placed {
  subterm: Subterm;
  span: Span;
}

interface Reading {
  /** Innermost first. */
  chosen: Placed[];
  /** Placed in the file. */
  diagnostics: Diagnostic[];
  /** The text that was read, if any could be. */
  draft?: Draft;
}

export function lacksArguments({ mismatch }: Diagnostic): boolean {
  return mismatch === 'too-few-arguments';
}

/** Weighs the errors of a repair. An unfinished clause is ill moded however it is read, and may well lack arguments. */
export function faultsIn(diagnostics: readonly Diagnostic[]): number {
  return diagnostics.reduce((sum, each) => sum + (each.kind === 'mode' ? 0 : lacksArguments(each) ? 0.5 : 1), 0);
}

function length({ start, end }: Span): number {
  return end - start;
}

/** Those around `probe`, innermost first, and one for each span. */
function around(subterms: readonly Placed[], probe: Span): Placed[] {
  return subterms
    .filter(({ span }) => encloses(span, probe))
    .sort(
      (one, other) => length(one.span) - length(other.span) || length(one.subterm.span) - length(other.subterm.span),
    )
    .filter(({ span }, index, all) => index === 0 || length(span) > length(all[index - 1].span));
}

/**
 * Tries the item as it stands and then its repairs, and takes the one with fewest errors in which `choose` finds something.
 * Call it within `focus.run`: a subterm's details are worked out on demand, from the signature.
 */
export function read(
  focus: Focus,
  [checker, origin]: Parameters<Parameters<Focus['run']>[0]>,
  choose: (subterms: Placed[], draft: Draft) => Placed[],
  hole?: Hole,
): Reading {
  const { source, item, selection, queries } = focus;
  const dialect = dialectOf(source.kind);
  const tried = new Set<string>();
  let best: Reading = { chosen: [], diagnostics: [] };
  for (const draft of drafts(source.document.text, dialect, item, selection.end, hole)) {
    if (tried.has(draft.text)) continue;
    tried.add(draft.text);
    const [repaired] = readItems(draft.text, { dialect, queries });
    if (!repaired || repaired.declaration.tag === 'malformed') continue;
    const inspection = inspect(checker, { ...repaired, periodError: undefined }, origin);
    const placed = inspection.subterms.map((subterm) => ({ subterm, span: draft.toOriginal(subterm.span) }));
    const chosen = choose(placed, draft);
    const diagnostics = inspection.diagnostics.map((found) =>
      found.origin && found.origin !== origin.origin ? found : { ...found, span: draft.toOriginal(found.span) },
    );
    const faults = faultsIn(diagnostics);
    const isBetter = chosen.length > 0 && (best.chosen.length === 0 || faults < faultsIn(best.diagnostics));
    if (isBetter || tried.size === 1) best = { chosen, diagnostics, draft };
    // What is whole is not second-guessed, even if it has type errors.
    if (chosen.length > 0 && (faults === 0 || (tried.size === 1 && !syntaxErrorOf(item)))) break;
  }
  return best;
}

export function describeSubterm({ source }: Focus, { subterm, span }: Placed): SubtermInfo {
  return {
    range: source.document.rangeOf(span),
    term: subterm.term(),
    type: subterm.type(),
    variables: subterm.variables(),
  };
}

/** The smallest subterm under the cursor or around the selection, then those around it. Failing that, the one before it. */
export function atCursor({ source, selection, item }: Focus, subterms: readonly Placed[]): Placed[] {
  if (length(selection) > 0) return around(subterms, selection);
  const { text } = source.document;
  const { start } = selection;
  const under = around(subterms, { start, end: start + 1 });
  if (under.length > 0 && /[^\s.]/.test(text.charAt(start))) return under;
  const last = item.start + text.slice(item.start, start).trimEnd().length;
  const before = around(subterms, { start: last - 1, end: last });
  if (last === start && before[0]?.span.end === start) return before;
  if (under.length > 0) return under;
  if (before.length > 0 && /[\s.]|^$/.test(text.charAt(start))) return before;
  const next = start + text.slice(start, item.end).search(/[^\s:=]/);
  return next > start ? around(subterms, { start: next, end: next + 1 }) : [];
}
