// Proves a theorem with whatever lemmas and directives it needs, and returns the edits once the kernel has certified them.
import { applied } from '../../../authoring/changes.js';
import { endOf, latest, loadTo, type Directive, type Place } from '../../../authoring/directives.js';
import type { InventionWriter } from '../../../authoring/invention/writer.js';
import { writingAt } from '../../../authoring/invention/writing.js';
import type { Change } from '../../../authoring/verify.js';
import type { Checker } from '../../../check/checker.js';
import type { ItemCheck } from '../../../check/item-check.js';
import { hasRunOut } from '../../../lf/budget.js';
import { sameData } from '../../../lf/tables.js';
import type { Constant } from '../../../lf/term.js';
import type { UnsavedText } from '../../../project/files.js';
import { statusOf } from '../../../project/verdict.js';
import type { Context } from '../../../project/workspace.js';
import { kindOf, type Conjecture } from '../../../prover/lemmas/conjecture.js';
import { Inventor } from '../../../prover/lemmas/inventor.js';
import type { Budget } from '../budget.js';
import { directiveChanges, terminationsOf, withFewestReordered } from './directives.js';
import { withRoutineLemmas } from './routine.js';
import { plansFor } from './plans.js';
import {
  insertions,
  measuresOf,
  placesOf,
  reductionsOf,
  type Places,
  type Subject,
} from '../../../authoring/invention/subject.js';
import { workshopAt } from './surroundings.js';

export interface Invention {
  readonly families: readonly Constant[];
  readonly changes: readonly Change[];
  readonly texts: readonly UnsavedText[];
  readonly clauses: number;
  readonly lemmas: readonly string[];
  /** Says which of the user's directives were changed. */
  readonly notes: readonly string[];
  /** The proof uses something that is taken on trust. */
  readonly caveat: string | undefined;
}

interface Lack {
  /** The statement of a lemma that would finish the first case that got stuck. */
  readonly lacking: string | undefined;
  /** Says why a proof that was found is of no use. */
  readonly fault?: string;
}

const UNWRITABLE = 'it cannot be written here so that it reads back the same. A name in it may be shadowed';

/** What a search may spend, and the lemmas that it must not call. */
export interface Means {
  readonly budget: Budget;
  readonly refuted: readonly string[];
}

/** So many steps of the search for lemmas take about as long as one of the search for clauses. */
const STEPS_FOR_ONE = 4;

/** Runs the search at a place in the text, and takes back what it declared. Returns undefined once the budget is spent. */
export function searchAt<T>(
  check: ItemCheck,
  checker: Checker,
  { budget, refuted }: Means,
  search: (inventor: Inventor) => T,
): { inventor: Inventor; found: T | undefined } {
  const tick = (steps: number): void => budget.tick(check.poll, steps / STEPS_FOR_ONE);
  const inventor = new Inventor(workshopAt(checker, check, tick, refuted));
  try {
    return {
      inventor,
      found: check.signature.at(check.signature.mark(), () => check.watched(budget.keepTime, () => search(inventor))),
    };
  } catch (error) {
    if (!hasRunOut(budget, error)) throw error;
    return { inventor, found: undefined };
  }
}

/** `routine` goes by the search for clauses. The others go by cases and conjectures, and `free` may change directives. */
export type Method = 'routine' | 'as written' | 'free';

export function invent(context: Context, subject: Subject, means: Means, method: Method): Invention | Lack {
  const { group, neighbours, item } = subject;
  const all = [...group, ...neighbours];
  const { late } = placesOf(context, subject, all);
  const reductions = reductionsOf(subject);
  const outcome = group[0].text.at(late, item, (check, checker) => {
    const { inventor, found } = searchAt(check, checker, means, (each) => {
      check.theory.declareReductions(reductions);
      return method === 'routine'
        ? withRoutineLemmas(each, check, subject, means.budget)
        : each.proveTheorem(plansFor(each.shop, subject, method === 'free'));
    });
    const writing = <T>(write: (writer: InventionWriter) => T): T | undefined =>
      writingAt(context, check, checker, inventor.shop, all, late, write);
    const { lacking } = inventor;
    if (found === undefined) return { lacking: lacking && writing((writer) => statementOf(writer, lacking)) };
    return (
      writing((writer) => {
        check.theory.declareReductions(reductions);
        return { proof: found, text: writer.writeProof(found), paragraphs: writer.paragraphs, lemmas: writer.lemmas };
      }) ?? { lacking: undefined, fault: UNWRITABLE }
    );
  });
  if ('lacking' in outcome) return outcome;
  const { proof, text, paragraphs, lemmas } = outcome;
  const members = all.filter((member) => proof.members.some(({ theorem }) => theorem.family === member.text.family));
  const places = placesOf(context, subject, members);
  const families = members.map((member) => member.text.family);
  const closing = subject.worlds || subject.total ? [] : [...text.blocks, text.worlds, text.total];
  const own = [...text.clauses, ...(closing.length > 0 ? [closing.join('\n')] : [])];
  const measures = measuresOf(members);
  const ends = [subject.worlds ?? [], subject.total ?? [], measures].flat().map(endOf);
  let fault: string | undefined;
  const reordering = (terminations: readonly Directive[]): Invention | undefined => {
    const notes: string[] = [];
    const directives = directiveChanges(subject, proof, text, notes, terminations);
    for (const [lemmaPlace, clausePlace] of placings(places)) {
      const changes = [...insertions(subject, members, lemmaPlace, paragraphs, clausePlace, own), ...directives];
      const certified = certify(context, changes, families, latest([clausePlace, ...ends]));
      if ('texts' in certified) return { ...certified, families, changes, clauses: text.clauses.length, lemmas, notes };
      fault = certified.fault;
    }
    return undefined;
  };
  const orders = method === 'free' ? terminationsOf(measures, families) : [];
  return withFewestReordered(orders, families, reordering) ?? { lacking: undefined, fault };
}

function statementOf(writer: InventionWriter, conjecture: Conjecture): string {
  const { type, implicit } = kindOf(conjecture);
  return writer.declarationText('lemma', writer.translate(type, ''), implicit);
}

/** Lemmas go above the theorem, unless they need something that is declared between its statement and its directives. */
function placings({ above, near, late }: Places): [Place, Place][] {
  return sameData(near, late)
    ? [
        [above, near],
        [near, near],
      ]
    : [
        [above, near],
        [above, late],
        [late, late],
      ];
}

/** Checks the edited text as far as `end`, which is a place in the old one. The edits must bring no error. */
function certify(
  context: Context,
  changes: readonly Change[],
  families: readonly Constant[],
  end: Place,
): Pick<Invention, 'texts' | 'caveat'> | Pick<Lack, 'fault'> {
  const texts = applied(context, changes);
  const edited = context.withTexts(texts);
  const last = changes
    .filter(({ index }) => index === end.index)
    .reduce((offset, { edit }) => Math.max(offset, edit.end), end.offset);
  const [before, after] = [context, edited].map((each) => each.everything().sources[end.index].document.text.length);
  const oldErrors = loadTo(context, end)
    .earlyFindings()
    .problems.map(({ message }) => message);
  const loaded = loadTo(edited, { index: end.index, offset: last + after - before });
  const { signature, unverified } = loaded.development.checker;
  const { current, hasFailed } = loaded.development.at(loaded.point, () => {
    const all = signature.constants().filter((each) => each.role === 'family');
    const own = families.map(({ name }) => all.findLast((each) => each.name === name) as Constant);
    const failures = unverified.under(own).filter(({ family, cause }) => own.includes(family) && cause !== 'trusted');
    return { current: own, hasFailed: failures.length > 0 };
  });
  const verdicts = current.map((family) => loaded.verdicts().ofTotals(family).at(-1));
  const holds = !hasFailed && verdicts.every((verdict) => verdict !== undefined && statusOf(verdict) !== 'unproved');
  const { problems } = loaded.findings();
  if (!holds || problems.length > oldErrors.length) {
    const fresh = problems.findLast(({ message }) => !oldErrors.includes(message));
    return { fault: fresh && `it does not check: ${fresh.message}` };
  }
  return { texts, caveat: verdicts.find((verdict) => verdict?.caveat)?.caveat?.message };
}
