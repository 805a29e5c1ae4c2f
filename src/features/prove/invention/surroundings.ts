// What the search for lemmas may use at a place in the text.
import type { Checker } from '../../../check/checker.js';
import type { ItemCheck } from '../../../check/item-check.js';
import type { Constant } from '../../../lf/term.js';
import { Workshop } from '../../../prover/lemmas/workshop.js';
import { aliasedBy } from '../../../writing/terms.js';
import { Refuter } from '../../refute/index.js';

/** Most false conjectures fall within so many steps of the search for counterexamples. */
const STEPS_FOR_A_TEST = 4000;

/** A lemma that did not check may be false, so it is left out. */
export function workshopAt(checker: Checker, check: ItemCheck, tick: (steps: number) => void): Workshop {
  const { signature, theory, unverified, poll } = check;
  const named = signature.constants().filter((each) => signature.lookup(each.name) === each);
  const inView = new Set(named.flatMap((each) => [each, (each.definition?.abbreviation && aliasedBy(each)) || each]));
  const totals = [...inView].filter((each) => each.role === 'family' && theory.total.get(each));
  const isSound = (lemma: Constant): boolean => unverified.under([lemma]).every(({ cause }) => cause === 'trusted');
  let refuter: Refuter | undefined;
  return new Workshop({
    theory,
    poll,
    tick,
    library: unverified.hasFailures() ? totals.filter(isSound) : totals,
    isInView: (constant) => inView.has(constant),
    isFalse({ family, modes }, world, isStale) {
      if (isStale || refuter === undefined) refuter = new Refuter(checker, poll);
      return (
        refuter.refute({ kind: 'statement', family, modes, world }, { steps: STEPS_FOR_A_TEST }).counterexample !==
        undefined
      );
    },
  });
}
