// Asks the search for counterexamples about one directive. It goes by meaning, and shares no rule with the checks.
import type { Checker } from '../../src/check/checker.js';
import { claimsOf, Refuter, type Claim } from '../../src/features/refute/index.js';
import { sameElements } from '../../src/lf/tables.js';
import type { Item } from '../../src/syntax/tree.js';

export const SOURCE = { origin: { file: 'a.elf', shift: 0 }, dialect: 'twelf', dynamic: true } as const;

/** A `%mode` no longer claims anything once another has replaced it. */
function isInForce({ theory }: Checker, { kind, family, modes }: Claim): boolean {
  return kind !== 'mode' || sameElements(modes, theory.modes.get(family) ?? []);
}

/** Says how the directive is false, if a counterexample turns up within `steps` for each of its families. */
export function refutationOf(checker: Checker, item: Item, steps: number): string | undefined {
  const refuter = new Refuter(checker);
  for (const claim of claimsOf(checker, item, SOURCE)) {
    if (!isInForce(checker, claim)) continue;
    const { counterexample } = refuter.refute(claim, { steps });
    if (counterexample !== undefined) return `${claim.family.name}: ${counterexample.reason}`;
  }
  return undefined;
}
