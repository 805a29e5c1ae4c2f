// What the search for lemmas may use at a place in the text.
import type { Checker } from '../../../check/checker.js';
import type { ItemCheck } from '../../../check/item-check.js';
import { Workshop } from '../../../prover/lemmas/workshop.js';
import { aliasedBy } from '../../../writing/terms.js';
import { Refuter } from '../../refute/index.js';
import { isReliable } from '../trust.js';

/** Most false conjectures fall within so many steps of the search for counterexamples. */
const STEPS_FOR_A_TEST = 4000;

export function workshopAt(
  checker: Checker,
  check: ItemCheck,
  tick: (steps: number) => void,
  refuted: readonly string[] = [],
): Workshop {
  const { signature, theory, unverified, poll } = check;
  const named = signature.constants().filter((each) => signature.lookup(each.name) === each);
  const inView = new Set(named.flatMap((each) => [each, (each.definition?.abbreviation && aliasedBy(each)) || each]));
  const totals = [...inView].filter((each) => each.role === 'family' && theory.total.get(each));
  const hasDoubts = unverified.hasFailures() || refuted.length > 0;
  let refuter: Refuter | undefined;
  return new Workshop({
    theory,
    poll,
    tick,
    library: hasDoubts ? totals.filter((lemma) => isReliable(check, lemma, refuted)) : totals,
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
