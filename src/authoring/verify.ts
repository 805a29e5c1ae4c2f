// Nothing is offered until the edited text has been checked like any other.
import type { Span } from '../lf/provenance.js';
import { Draft, type Edit } from '../project/draft.js';
import type { UnsavedText } from '../project/files.js';
import type { Problem } from '../project/problem.js';
import { statusOf, type Verdict } from '../project/verdict.js';
import type { Context } from '../project/workspace.js';
import { earliest, loadTo } from './directives.js';
import type { ProofGroup } from './proof-group.js';
import { editsIn, type SourceEdit } from './proposal.js';

export interface NewClause {
  readonly text: string;
  /** The head of a clause that still has holes. */
  readonly unfinished: string | undefined;
}

/** An edit, with the clauses that it writes. */
export interface Change extends SourceEdit {
  readonly clauses: readonly NewClause[];
}

interface Verification {
  /** The edited files. */
  readonly texts: UnsavedText[];
  /** An error in a clause that was meant to be finished. */
  readonly fault: string | undefined;
  /** Every check of the proof's own families holds. */
  readonly holds: boolean;
  /** The last error from the start of the proof to its `%total`. */
  readonly error: Problem | undefined;
  /** The other families that it uses, and that failed or are taken on trust. */
  readonly restsOn: { readonly name: string; readonly isTrusted: boolean }[];
  /** The kernel's verdict on a proof that passes every check, unless it is certified. */
  readonly doubt: Verdict | undefined;
}

export function verify(context: Context, statement: ProofGroup, changes: readonly Change[]): Verification {
  const {
    end,
    texts: [{ sequence }],
  } = statement;
  const finished: (Span & { file: string })[] = [];
  let upTo = end.offset;
  const texts = [...new Set(changes.map(({ index }) => index))].map((index) => {
    const { file, text } = sequence.sources[index].document;
    const edits = editsIn(changes, index);
    const draft = Draft.ofWhole(text, edits);
    if (index === end.index) upTo += draft.text.length - text.length;
    for (const { edit, clauses } of changes.filter((change) => change.index === index)) {
      const from = draft.spanOf(edits.find(({ start }) => start === edit.start) as Edit).start;
      for (const clause of clauses.filter(({ unfinished }) => unfinished === undefined)) {
        const start = draft.text.indexOf(clause.text, from);
        finished.push({ file, start, end: start + clause.text.length });
      }
    }
    return { file, text: draft.text };
  });
  const first = earliest([
    ...changes.map(({ index, edit }) => ({ index, offset: edit.start })),
    ...statement.texts.map((text) => text.placeOf(text.family)).map(({ index, start }) => ({ index, offset: start })),
  ]);
  const edited = context.withTexts(texts);
  const loaded = loadTo(edited, { index: end.index, offset: upTo });
  const { problems, caveats } = loaded.earlyFindings(first.index, first.offset);
  const unchecked = caveats.filter(({ kind }) => kind !== 'rests-on-trust');
  const fault = [...problems, ...unchecked].find(({ file, start }) =>
    finished.some((span) => {
      const offset = span.file === file ? edited.files.read(file).offsetAt(start) : -1;
      return span.start <= offset && offset < span.end;
    }),
  );
  const { signature, unverified, theory } = loaded.development.checker;
  const checked = loaded.development.at(loaded.point, () => {
    const families = statement.texts.flatMap(({ family }) => signature.lookup(family.name) ?? []);
    const doubtful = unverified.under(families);
    const others = new Map(
      doubtful.map(({ family, cause }) => [family, { name: family.name, isTrusted: cause === 'trusted' }]),
    );
    const holds = fault === undefined && families.every((family) => theory.total.get(family) && !others.delete(family));
    for (const family of families) others.delete(family);
    return { families, holds, restsOn: [...others.values()] };
  });
  const { families, holds, restsOn } = checked;
  const verdicts = holds ? loaded.verdictsFrom(first.index, first.offset) : undefined;
  const doubts = families
    .flatMap((family) => verdicts?.ofTotals(family) ?? [])
    .filter((verdict) => statusOf(verdict) !== 'proved');
  const refusal = doubts.flatMap(({ diagnostics }) => diagnostics).at(0);
  const doubt = restsOn.length > 0 ? undefined : doubts.at(0);
  return { texts, fault: (fault ?? refusal)?.message, holds, error: problems.at(-1), restsOn, doubt };
}
