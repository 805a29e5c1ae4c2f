// A clause that is narrower than it looks is made general. A new clause for the case would be its twin.
import { headOf } from '../check/clause/written-clause.js';
import type { ItemCheck } from '../check/item-check.js';
import { findNarrowings } from '../check/narrowing/find.js';
import { overlaps } from '../check/narrowing/inputs.js';
import type { Narrowing } from '../check/narrowing/narrowing.js';
import { allIn, isVariable } from '../check/narrowing/sites.js';
import { missingInputs } from '../judgments/coverage/inputs.js';
import { checkPremises } from '../judgments/coverage/outputs.js';
import { requireNoAliases } from '../judgments/preconditions.js';
import { violationOf } from '../judgments/violation.js';
import { Clause } from '../lf/clause.js';
import type { Mode } from '../lf/mode.js';
import { familyOf } from '../lf/normalise.js';
import { Constant, type Term } from '../lf/term.js';
import { keepingComments } from '../syntax/comments.js';
import { outermost, spanOf } from '../syntax/span.js';
import { isAboutDerivations } from '../writing/terms.js';
import type { FamilyText } from './family.js';
import type { Change } from './verify.js';

export interface Mend {
  readonly clause: Constant;
  /** Tells the clause from the others, before and after edits. */
  readonly key: string;
  readonly changes: readonly Change[];
  /** The clause's type afterwards. */
  readonly type: Term;
  /** No hole is left. */
  readonly isFinished: boolean;
  /** A clause for the missing case would take inputs that this one takes. */
  readonly preventsTwin: boolean;
}

function preventsTwin({ gaps, wording }: Narrowing): boolean {
  const clause = new Clause(wording.declared.type);
  return gaps.some((gap) => gap.within(() => overlaps(gap, clause)));
}

/** Tells whether a pattern has a constructor that picks one case among several. */
function picksCase({ signature }: ItemCheck, { wording, isPattern }: Narrowing): boolean {
  const patterns = wording.arguments.filter(isPattern).flatMap(allIn);
  return patterns.some(({ node, ascription }) => {
    const head = headOf(node);
    if (ascription || head.tag !== 'constant') return false;
    return signature.clauses.get(familyOf(head.constant.type)).length > 1;
  });
}

/** Tells whether the author seems to have meant the clause to be narrow, so that the other cases need their own. */
function isDeliberate(check: ItemCheck, narrowing: Narrowing, family: Constant): boolean {
  const { sites, repair, differences, shadowsOthers, isPattern } = narrowing;
  const [first] = sites;
  const isDependence = differences.some(({ tag }) => tag === 'independent');
  // The patterns of a program are its meaning, and a repeated variable there is a test for equality.
  // So the one slip to mend is a variable that lacks a bound argument in a premise too.
  if (!isAboutDerivations(family) && !first.ascription)
    return shadowsOthers || !repair || !isDependence || repair.length < 2;
  if (repair) return false;
  if (shadowsOthers) return true;
  const isVisible = isPattern(first) || first.atom === 'quantifier';
  // A clause such as `subst ([x] D) D` is the usual way to take all that ignores a variable.
  if (preventsTwin(narrowing)) return isVisible && isDependence && !picksCase(check, narrowing);
  // A clause with variables for its patterns has nothing but its premises and outputs to pick its case by.
  return isVisible || !picksCase(check, narrowing);
}

/** A pattern that binds variables cannot simply go: the other results need a lemma that splits them. */
function narrowedPremises(check: ItemCheck, clause: Constant): Narrowing[] {
  const violation = violationOf(() => checkPremises(check, clause.type));
  if (violation?.fault.rule !== 'Cover-Outputs') return [];
  return findNarrowings(check, { fault: violation.fault, path: violation.path, source: clause }).filter(
    ({ repair, sites }) =>
      repair !== undefined || !sites.flatMap(allIn).some((site) => isVariable(site) && !site.ascription),
  );
}

/** `check` sees the signature after the family's directives. Throws a `Violation` if coverage cannot be decided. */
export function mendsOf(text: FamilyText, check: ItemCheck, modes: readonly Mode[]): Mend[] {
  const { family } = text;
  const { theory } = check;
  requireNoAliases(theory, family);
  const gaps = missingInputs(check, family, modes, theory.worlds.get(family) ?? []);
  const narrowings =
    gaps.length > 0
      ? findNarrowings(check, { fault: { rule: 'Cover-Inputs', family, gaps } }).filter(
          (narrowing) => narrowing.wording.subject instanceof Constant && !isDeliberate(check, narrowing, family),
        )
      : (isAboutDerivations(family) ? theory.wellModedClauses(family) : []).flatMap((clause) =>
          narrowedPremises(check, clause),
        );
  return [...new Set(narrowings.map(({ wording }) => wording))].flatMap((wording) => {
    const own = narrowings.filter((narrowing) => narrowing.wording === wording);
    const { dialect } = wording.declared.provenance;
    const loosenings = own.flatMap(({ sites }) => sites.map((site) => wording.loosening(site)));
    const repairs = own.flatMap(({ repair, sites }) => repair ?? sites.map((site) => wording.loosening(site)));
    const edits = [repairs, loosenings]
      .map((each) =>
        outermost(each, spanOf).map((edit) => ({
          ...edit,
          text: keepingComments(wording.textOf(edit), edit.text, dialect),
        })),
      )
      .find((each) => wording.read(each)?.isDecided);
    const reading = edits && wording.read(edits);
    if (!edits || !reading) return [];
    const { index, start } = text.placeOf(wording.declared);
    return {
      clause: wording.declared,
      key: `${family.name} ${check.signature.clauses.get(family).indexOf(wording.declared)}`,
      changes: edits.map((edit) => ({
        index,
        edit: { ...edit, start: start + edit.start, end: start + edit.end },
        clauses: [],
      })),
      type: reading.type,
      isFinished: own.every(({ repair }) => repair),
      preventsTwin: gaps.length === 0 || own.some(preventsTwin),
    };
  });
}

/** Returns `Generalise a, b`, with `verb` for the first word. */
export function mendsInWords(verb: string, mends: readonly Mend[]): string {
  const names = [...new Map(mends.map(({ key, clause }) => [key, clause.name])).values()];
  const unnamed = names.length === 1 ? 'a clause' : `${names.length} clauses`;
  return `${verb} ${names.every((name) => /\p{L}/u.test(name)) ? names.join(', ') : unnamed}`;
}
