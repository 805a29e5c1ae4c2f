// A clause cannot ask which case a premise returned, or use an equation that it returned. A lemma that takes the result
// as an input can. The functions here say which lemmas of that kind a case needs.
import { familyOf } from '../../lf/normalise.js';
import { free, type Term, type Variable } from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import type { Case } from './case.js';
import { solve } from './clause.js';
import { copied, owing, type Conjecture } from './conjecture.js';
import { saturate } from './forward.js';
import { partsOf } from './measure.js';
import { rankSplits } from './splits.js';
import { transports } from './transport.js';

const MAX_SPLITS = 5;
const STEPS_FOR_A_LEAF = 250;

/** Returns the conjecture that the case's own goal follows from these variables. */
export function goalFrom(present: Case, givens: readonly Variable[]): Conjecture {
  return present.searching(() => copied(owing(givens, present.openHead().outputs), undefined, present.variables()));
}

/** Returns the derivations that finish the case if results too may be split, or undefined if that does not help. */
export function neededToFactor(start: Case): Variable[] | undefined {
  const roots = start.derivations();
  const results = start.resultVariables();
  if (results.length === 0) return undefined;
  const used = new Set<Variable>();
  const mark = (terms: readonly Term[]): true => {
    const shown = terms.flatMap((term) => visibleVariables(term));
    for (const root of roots) if (visibleVariables(free(root)).some((each) => shown.includes(each))) used.add(root);
    return true;
  };
  const derivationsOf = (present: Case): Variable[] => [...present.resultVariables(), ...present.inputVariables()];
  const isClosed = (present: Case, note: (terms: readonly Term[]) => true = () => true): boolean => {
    const empty = derivationsOf(present).find((each) => present.hasNoCase(each));
    if (empty !== undefined) return note([free(empty)]);
    const later = (calls: readonly unknown[]): Term[] =>
      calls.flatMap((call) =>
        (start.calls as readonly unknown[]).includes(call) ? [] : (call as Case['calls'][number]).inputs,
      );
    const found = solve(present, false, STEPS_FOR_A_LEAF, ({ head, calls }) =>
      note([...head.args.filter((_, at) => present.theorem.modes[at] !== 'input'), ...later(calls)]),
    );
    return found === true;
  };
  const finishes = (unsaturated: Case, depth: number): boolean => {
    const present = depth === 0 ? unsaturated : saturate(unsaturated, false);
    if (isClosed(present, mark)) return true;
    if (depth === MAX_SPLITS) return false;
    // Until a result has been split, the clauses themselves could do as well.
    const candidates =
      depth === 0 ? results : [...derivationsOf(present), ...present.finiteIndices(derivationsOf(present))];
    const [best] = rankSplits(present, candidates, (part) => isClosed(part));
    return (
      best !== undefined &&
      mark([free(best.variable)]) &&
      present.split(best.variable, (part) => finishes(part, depth + 1))
    );
  };
  return finishes(start, 0) ? roots.filter((root) => used.has(root)) : undefined;
}

/** The parts of the measure stay as they are, since a restated derivation is not known to be smaller. */
export function transportsIn(present: Case): Conjecture[] {
  const { shop, member } = present.attempt;
  const measured = member.measure.flatMap((position) => partsOf(present.args[position] as Term));
  const equations = present.resultVariables().filter(({ type }) => shop.rulesOf(familyOf(type)).length === 1);
  return transports(
    present.derivations().filter((each) => !measured.includes(each)),
    equations,
  );
}
