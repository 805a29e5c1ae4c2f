// `%reduces` as a lemma: the arguments of every derivation keep some promises about their heights.
import type { LemmaInput, Proof } from '../../kernel/input.js';
import { apply, familyOf, innermost, NONE, openType, root, type Constant } from '../../kernel/term.js';
import { encode } from './encode.js';
import type { Appeals, Steps } from './steps.js';
import type { Lemmas } from './totality.js';
import { variablesOf } from './variables.js';

/** The binders are the family's arguments, and then the derivation. */
export function reductionLemma(family: Constant, promises: LemmaInput['promises']): Omit<LemmaInput, 'id' | 'world'> {
  const { domains } = openType(family.type);
  const binders = [...domains, root(family, innermost(domains.length))];
  return { family: family.id, code: encode(binders), isInput: binders.map(() => true), equations: NONE, promises };
}

/** Proves the lemma by induction on the derivation. */
export function proveReduction(steps: Steps, reductionsOf: Lemmas['reductionsOf']): Proof | undefined {
  const derivation = steps.case.variables[steps.case.variables.length - 1];
  const helps = (): Appeals =>
    variablesOf([derivation.atom])
      .reverse()
      .flatMap(({ atom, type }) => {
        const { domains, target } = openType(type);
        return reductionsOf(familyOf(type), domains, [...target.args, apply(atom, innermost(domains.length))]);
      });
  return steps.split(derivation, () => steps.finish(NONE, helps));
}
