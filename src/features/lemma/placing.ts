// The `%worlds` of a lemma freezes every family that the lemma depends on, so their rules must all stand above it.
import { latest, type Place } from '../../authoring/directives.js';
import type { FamilyText } from '../../authoring/family.js';
import { afterDeclaration } from '../../authoring/placing.js';
import type { Theory } from '../../judgments/theory.js';
import type { Constant } from '../../lf/term.js';

/** Lists the families of the text that `family` depends on, itself among them. */
export function familiesBelow(text: FamilyText, { signature, subordination }: Theory, family: Constant): Constant[] {
  return signature
    .constants()
    .filter(
      (each) => each.role === 'family' && subordination.isAtOrBelow(each, family) && text.placeOf(each).index >= 0,
    );
}

/** Returns the first place where the lemma could be stated. */
export function afterRules(text: FamilyText, theory: Theory, lemma: Constant): Place {
  const constants = familiesBelow(text, theory, lemma).flatMap((each) => [each, ...theory.signature.clauses.get(each)]);
  const places = constants.map((each) => afterDeclaration(text, each));
  return latest([{ index: 0, offset: 0 }, ...places]);
}
