// Turning a failed judgment into one error at the right place in the text.
import { Constant } from '../lf/constant.js';
import type { BlockMember } from '../judgments/claims.js';
import { Violation, type Path } from '../judgments/violation.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { readItems } from '../syntax/parser.js';
import { spanOf, type Span } from '../syntax/span.js';
import { conclusionOf, namesIn, spanOfPhrase, splitType, unwrap, type Phrase } from '../syntax/structure.js';
import type { Expression } from '../syntax/tree.js';
import { explain } from './explain/explain.js';
import type { Focus } from './explain/explanation.js';
import type { Job } from './item-check.js';

/** Runs a judgment about `families`. If it fails, they stay in the theory under doubt. Returns whether it held. */
export function judge(job: Job, families: readonly Constant[], judgment: () => void): boolean {
  try {
    judgment();
    return true;
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    report(job, error);
    for (const family of families) job.doubt(family, 'failed');
    return false;
  }
}

/** A failure that an earlier error explains is no error of its own. */
export function report(job: Job, violation: Violation): void {
  const { theory, item } = job;
  const {
    kind,
    message,
    parts = [],
    focus,
    lacking,
    uncovered,
    missingCases,
  } = explain(job, violation, item.declaration.tag);
  const faulty = lacking ?? uncovered;
  if (faulty && (theory.knownLacking.get(faulty) || (!lacking && theory.isIncomplete(faulty)))) {
    job.caveat = {
      kind: 'rests-on-failure',
      message: `Not proved: it rests on ${faulty.name}, which did not check`,
    };
    return;
  }
  if (faulty && !job.isTrusted) theory.knownLacking.set(faulty, true);
  const error: Diagnostic = { kind, span: spanOf(job.item), message, parts, ...(missingCases && { missingCases }) };
  const { source, path } = violation;
  const declared = source instanceof Constant ? source : source?.block.label;
  if (declared && source && path)
    job.errors.push({ ...error, span: locate(source, path, focus), origin: declared.origin });
  else job.errors.push(error);
}

/** The type of a clause, or of a block's member, as it is written. Its spans count from the start of the item. */
function writtenType(declared: Constant, source: Constant | BlockMember): Expression | undefined {
  const { itemText, dialect } = declared.provenance;
  const [{ declaration }] = readItems(itemText, { dialect, queries: false });
  const inner = declaration.tag === 'trustme' ? declaration.declaration : declaration;
  if (source instanceof Constant) return inner.tag === 'constant' ? inner.type : undefined;
  return inner.tag === 'block' ? inner.block[source.position - source.block.some].type : undefined;
}

/** Follows the path through the clause's text for as long as that has the same structure: an abbreviation may hide some. */
export function locate(source: Constant | BlockMember, path: Path, focus: Focus = {}): Span {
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
