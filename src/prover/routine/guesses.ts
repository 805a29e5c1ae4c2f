// The routine lemmas that a stuck case may lack, and that it would call as it calls any other. Each is only a guess until it is proved.
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import { parameter, type Constant, type Variable } from '../../lf/term.js';
import { variableOf } from '../../writing/terms.js';
import type { Findings } from '../clauses/case-search.js';
import type { Fact } from '../clauses/facts.js';
import { Fingerprint } from '../clauses/patterns.js';
import { fewest, type Conjecture } from '../lemmas/conjecture.js';
import type { Difference } from '../lemmas/guesses.js';
import type { Types } from '../lemmas/types.js';
import type { Workshop } from '../lemmas/workshop.js';

/** Only so likely a fact is compared with others. */
const MAX_COST = 2.5;
const MAX_DIFFERENCES = 2;

export function differencesIn(shop: Workshop, { facts, unifier }: Findings): Difference[] {
  const isCandidate = ({ term, cost, rule }: Fact): boolean =>
    cost < MAX_COST &&
    variableOf(term) !== undefined &&
    rule.head.args.length > 1 &&
    shop.rulesOf(rule.head.head).length > 1;
  const candidates = [...new Set(facts.filter(isCandidate))].map(({ rule }) => ({
    family: rule.head.head,
    binders: rule.binders.length,
    indices: rule.head.args.map((index) => new Fingerprint(unifier).add(index).hash),
  }));
  return candidates.flatMap(({ family, binders, indices }, at) =>
    candidates.slice(at + 1).flatMap((other) => {
      if (other.family !== family || other.binders !== binders) return [];
      const positions = [...indices.keys()].filter((position) => indices[position] !== other.indices[position]);
      const isNear = positions.length > 0 && positions.length <= Math.min(MAX_DIFFERENCES, indices.length - 1);
      return isNear ? { family, positions } : [];
    }),
  );
}

/** Returns the conjecture that some of the inputs contradict each other, with as few of them as `mayHold` allows. */
export function contradiction(
  shop: Workshop,
  types: Types,
  { inputs }: Findings,
  mayHold: (conjecture: Conjecture) => boolean,
): Conjecture | undefined {
  const derivations = variablesOf(inputs).filter(({ type }) => shop.isEvidence(familyOf(type)));
  if (derivations.length === 0) return undefined;
  return fewest(
    { givens: derivations, goals: [parameter('', types.empty())], found: [] },
    mayHold,
    derivations.toReversed(),
  );
}

/** Lists the inputs that an appeal to induction may take beside its measure. */
export function takenBeside({ facts }: Findings, isTaken: (family: Constant) => boolean): Variable[] {
  return facts.flatMap(({ term, source, bounds, rule }) =>
    source === 'input' && bounds.size === 0 && isTaken(rule.head.head) ? (variableOf(term) ?? []) : [],
  );
}
