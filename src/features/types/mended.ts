// The whole item at the cursor, reconstructed as well as its text allows.
import type { Checker } from '../../check/checker.js';
import type { Elaboration } from '../../elaborate/elaborate.js';
import { telescope } from '../../lf/normalise.js';
import type { Span } from '../../lf/provenance.js';
import type { ItemSource } from '../../project/development.js';
import { Draft } from '../../project/draft.js';
import type { Focus } from '../../project/focus.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { readItems } from '../../syntax/parser.js';
import type { Item } from '../../syntax/tree.js';
import { lacksArguments, read } from './subterms.js';

/** Each round completes one application, and they may be nested. */
const MAX_ROUNDS = 4;

export interface Mended {
  readonly item: Item;
  readonly elaboration: Elaboration;
  /** The errors before any argument was supplied, placed in the file. */
  readonly diagnostics: readonly Diagnostic[];
  /** Takes a span of `item` to the file. A `_` that was supplied has no width there. */
  readonly place: (span: Span) => Span;
}

/** Gives `_` to the first application that lacks arguments. */
function completed(text: string, { occurrences = [] }: Elaboration, errors: readonly Diagnostic[]): Draft | undefined {
  const { start, end } = errors.find(lacksArguments)?.span ?? {};
  const found = occurrences.findLast(({ span }) => span.start === start && span.end === end);
  if (found === undefined) return undefined;
  const { span } = found;
  const holes = ' _'.repeat(telescope(found.type).binders.length);
  const isBare = found.outer === span && !/\s/.test(text.slice(span.start, span.end));
  const edits = [
    { start: span.start, end: span.start, text: isBare ? '(' : '' },
    { start: span.end, end: span.end, text: isBare ? `${holes})` : holes },
  ];
  return Draft.ofWhole(text, edits);
}

/** Call it within `focus.run`. It returns nothing for an item without terms, or one that no repair makes readable. */
export function mendedItem(focus: Focus, checker: Checker, source: ItemSource): Mended | undefined {
  const { chosen, diagnostics, draft } = read(focus, [checker, source], (subterms) =>
    subterms.filter(({ subterm }) => subterm.site).slice(0, 1),
  );
  let elaboration = chosen.at(0)?.subterm.site?.elaboration;
  if (elaboration === undefined || draft === undefined) return undefined;
  const itemOf = ({ text }: Draft): Item => {
    const [item] = readItems(text, { dialect: source.dialect, queries: focus.queries });
    return { ...item, periodError: undefined };
  };
  const drafts = [draft];
  let item = itemOf(draft);
  let errors = diagnostics.some(lacksArguments) ? checker.describe(item, source).diagnostics : [];
  for (let next; drafts.length <= MAX_ROUNDS && (next = completed(drafts[0].text, elaboration, errors));) {
    const elaborations: Elaboration[] = [];
    errors = checker.describe(itemOf(next), source, elaborations).diagnostics;
    if (!elaborations.at(0)?.occurrences?.length) break;
    [item, elaboration] = [itemOf(next), elaborations[0]];
    drafts.unshift(next);
  }
  return { item, elaboration, diagnostics, place: (span) => drafts.reduce((at, each) => each.toOriginal(at), span) };
}
