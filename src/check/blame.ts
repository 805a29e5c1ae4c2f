// Turning a failed judgment into one error at the right place in the text.
import type { Constant } from '../core/constant.js';
import { Violation, type Place } from '../meta/violation.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { readItems } from '../syntax/parser.js';
import { spanOf, type Span } from '../syntax/span.js';
import { conclusionOf, namesIn, spanOfPhrase, splitType, unwrap, type Phrase } from '../syntax/structure.js';
import type { Job } from './job.js';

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
export function report(job: Job, { finding, clause }: Violation): void {
  const { theory } = job;
  const { kind, message, parts = [], place, lacking, uncovered, missingCases } = finding;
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
  job.errors.push(clause && place ? { ...error, span: locate(clause, place), origin: clause.origin } : error);
}

/** Follows the path through the clause's text for as long as that has the same structure: an abbreviation may hide some. */
export function locate(clause: Constant, { path, whole, argument, variable }: Place): Span {
  const { itemText, itemSpan, dialect } = clause.provenance;
  const [{ declaration }] = readItems(itemText, { dialect, queries: false });
  const inner = declaration.tag === 'trustme' ? declaration.declaration : declaration;
  if (inner.tag !== 'constant' || inner.type === undefined) return clause.span;
  let phrase: Phrase = [inner.type];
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
