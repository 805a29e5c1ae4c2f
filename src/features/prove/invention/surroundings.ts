// What the search for lemmas may use at a place in the text.
import type { Checker } from '../../../check/checker.js';
import type { ItemCheck } from '../../../check/item-check.js';
import { familyOf, isJudgment } from '../../../lf/normalise.js';
import { Workshop } from '../../../prover/lemmas/workshop.js';
import { aliasedBy } from '../../../writing/terms.js';
import { Refuter } from '../../refute/index.js';
import { isReliable } from '../trust.js';

/** Most false conjectures fall within so many steps of the search for counterexamples. */
const STEPS_FOR_A_TEST = 4000;
const SIZE_OF_A_FIRST_CASE = 2;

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
    test({ family, modes, binders }, world, isStale, care) {
      if (isStale || refuter === undefined) refuter = new Refuter(checker, poll);
      const claim = { kind: 'statement', family, modes, world } as const;
      const { counterexample, cases, size, steps } = refuter.refute(claim, {
        steps: care * STEPS_FOR_A_TEST,
        anyWillDo: true,
      });
      // Where no outputs exist, the search for them may not end, and then the test stalls on its very first case.
      const outputs = binders
        .filter((_, at) => at >= family.implicit && modes[at] !== 'input')
        .map(({ domain }) => familyOf(domain));
      const mayStall = [...theory.subordination.closureOf(outputs)].some(
        (each) => isJudgment(each) && theory.subordination.isBelow(each, each),
      );
      const hasStalled = mayStall && steps >= STEPS_FOR_A_TEST && cases === 0 && size <= SIZE_OF_A_FIRST_CASE;
      return {
        verdict: counterexample ? 'refuted' : hasStalled ? 'stalled' : 'passed',
        share: steps / STEPS_FOR_A_TEST,
      };
    },
  });
}
