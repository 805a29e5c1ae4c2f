// Answers the three requests: it picks the proofs to look at, and places what is found.
import { newFault } from '../../authoring/changes.js';
import { leavingComments, removal } from '../../authoring/extent.js';
import { placeOf } from '../../authoring/family.js';
import { helpOf, locatedIn, titled, type ProofHelp } from '../../authoring/proposal.js';
import type { Poll } from '../../lf/interrupt.js';
import type { Span } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import { targetSource } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { partsOf, type UnusedPart } from './parts.js';
import type { Unused } from './requests.js';
import { Survey } from './survey.js';

/** The span is in the source of that index. */
type Placed = Span & { readonly index: number } & Pick<UnusedPart, 'kind' | 'message' | 'what'>;

/** Only the clauses whose place passes are looked at. */
function partsWhere(survey: Survey, poll: Poll, passes: (clause: Span & { index: number }) => boolean): Placed[] {
  const placeOfClause = (clause: UnusedPart['clause']): ReturnType<typeof placeOf> =>
    placeOf(survey.loaded.sequence, clause);
  const proofs = survey.proofs.filter(({ clauses }) => clauses.some((clause) => passes(placeOfClause(clause))));
  const observed = proofs.length > 0 ? survey.observed() : undefined;
  return proofs
    .flatMap((proof) => (observed?.has(proof.family) ? [] : partsOf(survey, proof, poll)))
    .flatMap((part) => {
      const place = placeOfClause(part.clause);
      if (!passes(place)) return [];
      return { ...part, index: place.index, start: place.start + part.start, end: place.start + part.end };
    });
}

function listed({ loaded: { sequence } }: Survey, found: Placed[]): Unused[] {
  return found
    .sort((one, other) => one.index - other.index || one.start - other.start)
    .map((each) => ({ kind: each.kind, message: each.message, ...sequence.sources[each.index].document.locate(each) }));
}

export function allUnused(context: Context, poll: Poll, upToFile: boolean): Unused[] {
  const survey = new Survey(context);
  const count = upToFile ? context.upToFile().sources.length : Infinity;
  const lemmas = survey.uncalled().map(({ family }): Placed => {
    const { name, span, origin } = family;
    const place = { start: span.start + origin.shift, end: span.end + origin.shift };
    const { index } = placeOf(survey.loaded.sequence, family);
    return { kind: 'unused-lemma', message: `Nothing calls ${name}`, what: name, index, ...place };
  });
  const isListed = ({ index }: { index: number }): boolean => index < count;
  return listed(survey, [...lemmas.filter(isListed), ...partsWhere(survey, poll, isListed)]);
}

export function unusedParts(context: Context, poll: Poll, shown: readonly string[]): Unused[] {
  const survey = new Survey(context);
  const wanted = new Set(shown.map((file) => context.files.identity(file)));
  const isShown = survey.loaded.sequence.sources.map(({ document }) =>
    wanted.has(context.files.identity(document.file)),
  );
  return listed(
    survey,
    partsWhere(survey, poll, ({ index }) => isShown[index]),
  );
}

/** The part under the cursor comes first, and then any on its line. */
export function removeUnused(context: Context, poll: Poll, range: Range): ProofHelp {
  const { sequence, source } = targetSource(context);
  const { document } = source;
  const cursor = document.spanOf(range).start;
  const line = document.lineSpan(document.lineAt(cursor));
  const index = sequence.sources.length - 1;
  const isOnLine = (span: Span & { index: number }): boolean =>
    span.index === index && span.start <= line.end && line.start < span.end;
  const survey = new Survey(context);
  const parts = partsWhere(survey, poll, isOnLine).filter(isOnLine);
  const part = parts.find(({ start, end }) => start <= cursor && cursor < end) ?? parts.at(0);
  if (!part) throw new Refusal('No unused premise or clause is on this line');
  const changes = [{ index, edit: leavingComments(source, part) ?? removal(document.text, part) }];
  const fault = newFault(context, changes, 'removal');
  if (fault) throw new Refusal(`Removing ${part.what} would cause an error: ${fault}`);
  return helpOf([{ ...titled('Remove', part.what), edits: locatedIn(sequence.sources, changes) }], []);
}
