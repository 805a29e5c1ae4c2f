// The premises and clauses that one proof checks without.
import { removal } from '../../authoring/extent.js';
import { OutOfSteps, pollWithin } from '../../lf/budget.js';
import { Clause } from '../../lf/clause.js';
import type { Poll } from '../../lf/interrupt.js';
import { familyOf } from '../../lf/normalise.js';
import type { Span } from '../../lf/provenance.js';
import { sameElements } from '../../lf/tables.js';
import type { Constant } from '../../lf/term.js';
import { itemSource } from '../../project/development.js';
import { Draft } from '../../project/draft.js';
import type { Entry } from '../../project/entry.js';
import { dialectOf, itemsOf } from '../../project/source.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import { readItems } from '../../syntax/parser.js';
import { premisesIn } from '../../syntax/structure.js';
import type { Unused } from './requests.js';
import type { Proof, Survey } from './survey.js';
import { coveredClauses, idlePremises, type Idle } from './suspects.js';

/** The span counts from the start of the clause, so it holds when the clause moves. */
export interface UnusedPart extends Span, Pick<Unused, 'kind' | 'message'> {
  readonly clause: Constant;
  /** What a message calls it. */
  readonly what: string;
}

interface Finding {
  readonly entries: readonly Entry[];
  readonly budget: number;
  readonly parts: UnusedPart[];
}

/** An editor asks after each edit. An entry lasts for as long as its item and all that it reads stay the same. */
const known = new WeakMap<Entry, Map<Constant, Finding>>();

/**
 * Checks a proof again, and then puts the signature back. `texts` has the new text of each changed step, which is empty
 * if it goes. No step up to `last` may fare worse.
 */
function stillChecks({ loaded, steps }: Survey, texts: ReadonlyMap<number, string>, last: number): boolean {
  const { development, sequence, point } = loaded;
  const { checker } = development;
  const first = Math.min(...texts.keys());
  return development.at({ ...point, mark: steps[first].mark }, () =>
    steps.slice(first, last + 1).every(({ index, entry }, nth) => {
      const text = texts.get(first + nth);
      if (text === '' || (text === undefined && entry.itemRecord && checker.repeat(entry.itemRecord))) return true;
      const source = sequence.sources[index];
      const [item] =
        text === undefined
          ? itemsOf(source, entry.start)
          : readItems(text, { dialect: dialectOf(source.kind), queries: false });
      const { diagnostics, caveat } = checker.check(item, itemSource(source.kind, { file: entry.file, shift: 0 }));
      return diagnostics.length <= entry.diagnostics.length && (!caveat || caveat.kind === entry.caveat?.kind);
    }),
  );
}

function unusedClauses(survey: Survey, { family, last }: Proof, suspects: readonly Constant[]): UnusedPart[] {
  // Each trial also leaves out those found so far, so only one of two equal clauses is unused.
  const gone = new Map<number, string>();
  return suspects.flatMap((clause): UnusedPart | [] => {
    const position = survey.positionOf(clause);
    if (!stillChecks(survey, new Map([...gone, [position, '']]), last)) return [];
    gone.set(position, '');
    const what = clause.name === '-' ? `a clause of ${family.name}` : `the clause ${clause.name}`;
    const message = `Coverage does not need ${what}`;
    return { kind: 'unused-clause', message, what, clause, start: 0, end: clause.provenance.itemText.length };
  });
}

function unusedPremises(survey: Survey, last: number, clause: Constant, { idle, count }: Idle): UnusedPart[] {
  const { itemText, dialect } = clause.provenance;
  const [{ declaration }] = readItems(itemText, { dialect, queries: false });
  const written = declaration.tag === 'constant' && declaration.type ? premisesIn([declaration.type]) : [];
  // An abbreviation can hide premises, which then have no text of their own.
  if (written.length !== count) return [];
  const types = new Clause(clause.type).binders.filter(({ dependent }) => !dependent);
  return idle.flatMap((nth): UnusedPart | [] => {
    const { withArrow } = written[nth];
    const { text } = Draft.ofWhole(itemText, [removal(itemText, withArrow)]);
    if (!stillChecks(survey, new Map([[survey.positionOf(clause), text]]), last)) return [];
    const what = `the premise ${familyOf(types[nth].domain).name}`;
    return { kind: 'unused-premise', message: `Nothing needs the result of ${what}`, what, clause, ...withArrow };
  });
}

function findParts(survey: Survey, proof: Proof, poll: Poll): UnusedPart[] {
  const { development, point } = survey.loaded;
  const context = { theory: development.checker.theory, poll: pollWithin(point.budget ?? Infinity, poll) };
  const { covered, idle } = development.at(point, () => ({
    covered: coveredClauses(context, proof.clauses),
    idle: proof.clauses.map((clause) => idlePremises(context, clause)),
  }));
  const clauses = unusedClauses(survey, proof, covered);
  const premises = proof.clauses.flatMap((clause, nth) =>
    idle[nth].idle.length === 0 || clauses.some((part) => part.clause === clause)
      ? []
      : unusedPremises(survey, proof.last, clause, idle[nth]),
  );
  return [...clauses, ...premises];
}

export function partsOf(survey: Survey, proof: Proof, poll: Poll): UnusedPart[] {
  const positions = proof.clauses.map((clause) => survey.positionOf(clause));
  if (!proof.holds || positions.some((position) => position < 0 || position > proof.last)) return [];
  const entries = positions.map((position) => survey.steps[position].entry);
  const { entry } = survey.steps[proof.last];
  const { budget = Infinity } = survey.loaded.point;
  const byFamily = known.get(entry) ?? new Map<Constant, Finding>();
  known.set(entry, byFamily);
  const earlier = byFamily.get(proof.family);
  if (earlier && earlier.budget >= budget && sameElements(earlier.entries, entries)) return earlier.parts;
  const parts = unlessThrown([OutOfSteps], () => findParts(survey, proof, poll)) ?? [];
  byFamily.set(proof.family, { entries, budget, parts });
  return parts;
}
