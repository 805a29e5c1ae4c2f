// A failed judgment becomes one error at the right place in the text.
import type { BlockMember } from '../judgments/claims.js';
import { Violation, type Path } from '../judgments/violation.js';
import type { Span } from '../lf/provenance.js';
import { Constant } from '../lf/term.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { readItems } from '../syntax/parser.js';
import { spanOf } from '../syntax/span.js';
import {
  conclusionOf,
  familyNamesIn,
  namesIn,
  spanOfPhrase,
  splitType,
  untrusted,
  unwrap,
  type Phrase,
} from '../syntax/structure.js';
import type { Expression } from '../syntax/tree.js';
import { restingOn } from './caveat.js';
import { explain } from './explain/explain.js';
import type { ErrorFocus } from './explain/explanation.js';
import type { ItemCheck } from './item-check.js';
import { findNarrowings } from './narrowing/find.js';

/** Runs a judgment about `families`. If it fails, they are marked as unverified. Returns whether it held. */
export function judge(check: ItemCheck, families: readonly Constant[], judgment: () => void): boolean {
  try {
    judgment();
    return true;
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    report(check, error);
    for (const family of families) check.markUnverified(family, 'failed');
    return false;
  }
}

/** A failure that an earlier error explains is no error of its own. */
export function report(check: ItemCheck, violation: Violation): void {
  const { unverified, item } = check;
  const {
    kind,
    message,
    parts = [],
    focus,
    lacking,
    uncovered,
    missingCases,
  } = explain(check, violation, item.declaration.tag, findNarrowings(check, violation));
  const faulty = lacking ?? uncovered;
  if (faulty && (unverified.knownLacking.get(faulty) || (!lacking && unverified.isIncomplete(faulty)))) {
    const own = familyNamesIn(item.declaration).map(({ text }) => text);
    check.caveat = restingOn('failure', [faulty.name], own);
    return;
  }
  if (faulty && !check.isTrusted) unverified.knownLacking.set(faulty, true);
  const error: Diagnostic = { kind, span: spanOf(check.item), message, parts, ...(missingCases && { missingCases }) };
  const { source, path } = violation;
  const declared = source instanceof Constant ? source : source?.block.label;
  if (declared && source && path)
    check.errors.push({ ...error, span: locate(source, path, focus), origin: declared.origin });
  else check.errors.push(error);
}

/**
 * Returns the type of a clause, or of a block's member, as it is written. Its spans count from the start of the item.
 */
function writtenType(declared: Constant, source: Constant | BlockMember): Expression | undefined {
  const { itemText, dialect } = declared.provenance;
  const [{ declaration }] = readItems(itemText, { dialect, queries: false });
  const inner = untrusted(declaration);
  if (source instanceof Constant) return inner.tag === 'constant' ? inner.type : undefined;
  return inner.tag === 'block' ? inner.block[source.position - source.block.some].type : undefined;
}

/** Follows the path through the clause's text for as long as that has the same structure: an abbreviation may hide some. */
export function locate(source: Constant | BlockMember, path: Path, focus: ErrorFocus = {}): Span {
  const clause = source instanceof Constant ? source : (source.block.label as Constant);
  const { whole, argument, variable } = focus;
  const { itemSpan } = clause;
  const type = writtenType(clause, source);
  if (type === undefined) return clause.span;
  let phrase: Phrase = [type];
  for (const [depth, slot] of path.entries()) {
    const written = depth === 0 ? slot - clause.implicit : slot;
    let sides = written < 0 ? undefined : splitType(phrase);
    for (let i = 0; i < written && sides; i++) sides = splitType(sides.body);
    if (sides === undefined) break;
    phrase = sides.domain;
  }
  const atom = whole ? unwrap(phrase) : conclusionOf(phrase);
  const given = argument !== undefined && argument >= 0 ? atom.slice(argument + 1, argument + 2) : [];
  const hole = variable === '_' ? given.find(({ tag }) => tag === 'hole') : undefined;
  const mention = [...namesIn(given), ...namesIn(atom)].find(({ text }) => text === variable);
  const { start, end } = hole ?? mention ?? spanOfPhrase(atom);
  return { start: start + itemSpan.start, end: end + itemSpan.start };
}
