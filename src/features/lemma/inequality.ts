// Defines when two terms differ: by their constructors, or by one argument of the same constructor.
import { familyOf, telescope } from '../../lf/normalise.js';
import { constant, pi, Tag, TYPE, type Constant, type Term } from '../../lf/term.js';
import type { Types } from '../../prover/lemmas/types.js';
import type { Workshop } from '../../prover/lemmas/workshop.js';
import { termsOf } from '../../writing/terms.js';
import { opened } from './opened.js';

/** The rules grow with the square of the constructors. */
const MAX_CONSTRUCTORS = 8;

/**
 * Returns an inequality for the type, after one for each type that it is built of. `known` finds one that the text has.
 * There are none unless all those types are first-order, and no two are built of each other.
 */
export function inequalitiesFor(
  shop: Workshop,
  types: Types,
  family: Constant,
  known: (type: Constant) => Constant | undefined,
): Map<Constant, Constant> {
  const declared = new Map<Constant, Constant>();
  const partsOf = (type: Constant): Term[] =>
    shop.rulesOf(type).flatMap((rule) => telescope(rule.type).binders.map(({ domain }) => domain));
  const isPlain = (type: Constant, above: readonly Constant[]): boolean => {
    const { length } = shop.rulesOf(type);
    const isPlainPart = (part: Term): boolean =>
      part.tag === Tag.Constant && (part.head === type || isPlain(part.head, [...above, type]));
    const isData = type.type === TYPE && length > 0 && length <= MAX_CONSTRUCTORS;
    return isData && !above.includes(type) && partsOf(type).every(isPlainPart);
  };
  const rulesOf = (type: Constant, differ: Constant): [string, Term][] => {
    const constructors = shop.rulesOf(type);
    const fresh = (rule: Constant): Term[] => termsOf(opened(rule.type).variables);
    const clashes = constructors.flatMap((one) =>
      constructors
        .filter((other) => other !== one)
        .map((other): [string, Term] => [
          `${one.name}-${other.name}`,
          constant(differ, [constant(one, fresh(one)), constant(other, fresh(other))]),
        ]),
    );
    const inside = constructors.flatMap((rule) =>
      opened(rule.type).variables.map(({ type: part }, at, all): [string, Term] => {
        const [left, right] = [fresh(rule), fresh(rule)];
        const premise = constant(declared.get(familyOf(part)) ?? differ, [left[at], right[at]]);
        const whole = constant(differ, [constant(rule, left), constant(rule, right)]);
        return [all.length > 1 ? `${rule.name}${at + 1}` : rule.name, pi('', premise, whole, false)];
      }),
    );
    return [...clashes, ...inside];
  };
  const declare = (type: Constant): void => {
    if (declared.has(type)) return;
    for (const part of partsOf(type).map(familyOf)) if (part !== type) declare(part);
    const kind = pi('', constant(type), pi('', constant(type), TYPE, false), false);
    declared.set(type, known(type) ?? types.declare(`${type.name} neq`, kind, (differ) => rulesOf(type, differ)));
  };
  if (isPlain(family, [])) declare(family);
  return declared;
}
