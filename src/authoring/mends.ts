// A clause that is narrower than it looks is made general. A new clause for the case would be its twin.
import type { ItemCheck } from '../check/item-check.js';
import { findNarrowings } from '../check/narrowing/find.js';
import type { Narrowing } from '../check/narrowing/narrowing.js';
import { allIn, headOf, isVariable } from '../check/narrowing/sites.js';
import { outermost } from '../check/narrowing/wording.js';
import { missingInputs } from '../judgments/coverage/inputs.js';
import { checkPremises } from '../judgments/coverage/outputs.js';
import { requireNoAliases } from '../judgments/preconditions.js';
import { violationOf } from '../judgments/violation.js';
import type { Mode } from '../lf/mode.js';
import { isDerivation, telescope } from '../lf/normalise.js';
import { Constant, type Term } from '../lf/term.js';
import { subsumes } from '../writing/reading.js';
import { closeType } from '../writing/terms.js';
import type { FamilyText } from './family.js';
import type { Change } from './verify.js';

export interface Mend {
  readonly clause: Constant;
  readonly changes: readonly Change[];
  /** The clause's type afterwards. */
  readonly type: Term;
  /** No hole is left. */
  readonly isFinished: boolean;
  /** A clause for the missing case would take all that this one does. */
  readonly preventsTwin: boolean;
}

function isTheorem(family: Constant): boolean {
  return telescope(family.type).binders.some(({ domain }) => isDerivation(domain));
}

function preventsTwin(check: ItemCheck, { gaps, wording }: Narrowing, modes: readonly Mode[]): boolean {
  return gaps.some((gap) => gap.within(() => subsumes(check, closeType(gap.goal), wording.declared.type, modes)));
}

/** Tells whether the author seems to have meant the clause to be narrow, so that the other cases need their own. */
function isDeliberate(check: ItemCheck, narrowing: Narrowing, family: Constant, modes: readonly Mode[]): boolean {
  const { wording, sites, repair, differences, shadowsOthers, isPattern } = narrowing;
  const [first] = sites;
  const isDependence = differences.some(({ tag }) => tag === 'independent');
  // The patterns of a program are its meaning, so only a slip that has an obvious cure is mended there.
  if (!isTheorem(family) && !first.ascription) return !(repair && isDependence && !shadowsOthers);
  if (repair) return false;
  if (shadowsOthers) return true;
  if (!isPattern(first) && first.atom !== 'quantifier') return false;
  const hasConstructor = wording.arguments
    .filter(isPattern)
    .flatMap(allIn)
    .some(({ node, ascription }) => !ascription && headOf(node).tag === 'constant');
  return !hasConstructor || !preventsTwin(check, narrowing, modes);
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
          (narrowing) =>
            narrowing.wording.subject instanceof Constant && !isDeliberate(check, narrowing, family, modes),
        )
      : (isTheorem(family) ? theory.wellModedClauses(family) : []).flatMap((clause) => narrowedPremises(check, clause));
  return [...new Set(narrowings.map(({ wording }) => wording))].flatMap((wording) => {
    const own = narrowings.filter((narrowing) => narrowing.wording === wording);
    const loosenings = own.flatMap(({ sites }) => sites.map((site) => wording.loosening(site)));
    const repairs = own.flatMap(({ repair, sites }) => repair ?? sites.map((site) => wording.loosening(site)));
    const edits = [repairs, loosenings].map(outermost).find((each) => wording.read(each)?.isDecided);
    const reading = edits && wording.read(edits);
    if (!edits || !reading) return [];
    const { index, start } = text.placeOf(wording.declared);
    return {
      clause: wording.declared,
      changes: edits.map((edit) => ({
        index,
        edit: { ...edit, start: start + edit.start, end: start + edit.end },
        clauses: [],
      })),
      type: reading.type,
      isFinished: own.every(({ repair }) => repair),
      preventsTwin: gaps.length === 0 || own.some((narrowing) => preventsTwin(check, narrowing, modes)),
    };
  });
}

/** Returns `Generalise a, b`, with `verb` for the first word. */
export function mendsInWords(verb: string, mends: readonly Mend[]): string {
  const names = mends.map(({ clause }) => clause.name);
  const unnamed = mends.length === 1 ? 'a clause' : `${mends.length} clauses`;
  return `${verb} ${names.every((name) => /\p{L}/u.test(name)) ? names.join(', ') : unnamed}`;
}
