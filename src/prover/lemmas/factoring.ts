// A clause cannot ask which case a premise returned, or use an equation that it returned. A lemma that takes the result
// as an input can. The functions here say which lemmas of that kind a case needs.
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import { free, parameter, type Term, type Variable } from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import { indicesOf, settled } from '../../writing/terms.js';
import type { Case } from './case.js';
import { solve } from './clause.js';
import { copied, type Conjecture } from './conjecture.js';
import { saturate } from './forward.js';
import { partsOf } from './measure.js';
import { rankSplits } from './splits.js';

const MAX_SPLITS = 5;
const STEPS_FOR_A_LEAF = 250;

/** Returns the conjecture that the case's own goal follows from these variables. */
export function goalFrom(present: Case, givens: readonly Variable[]): Conjecture {
  return present.searching(() => {
    const { outputs } = present.openHead();
    const indices = indicesOf(outputs);
    const [goals, found] = [false, true].map((isIndex) => outputs.filter((each) => indices.has(each) === isIndex));
    return copied({ givens, goals, found }, undefined, present.variables());
  });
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
    const candidates = depth === 0 ? results : derivationsOf(present);
    const [best] = rankSplits(present, candidates, (part) => isClosed(part));
    return (
      best !== undefined &&
      mark([free(best.variable)]) &&
      present.split(best.variable, (part) => finishes(part, depth + 1))
    );
  };
  return finishes(start, 0) ? roots.filter((root) => used.has(root)) : undefined;
}

/** Lists the conjectures that restate a derivation by an equation among the results. */
export function transports(present: Case): Conjecture[] {
  const { shop, member, unifier } = present.attempt;
  const variables = present.variables();
  const measured = member.measure.flatMap((position) => partsOf(present.args[position] as Term));
  return present.resultVariables().flatMap((equation) => {
    if (shop.rulesOf(familyOf(equation.type)).length !== 1) return [];
    const others = present.derivations().filter((each) => each !== equation && !measured.includes(each));
    const restated: { fact: Variable; type: Term }[] = [];
    const before = others.map(({ type }) => settled(type));
    present.split(equation, () => {
      for (const fact of others) restated.push({ fact, type: settled(fact.type) });
      return true;
    });
    return restated
      .filter(
        ({ type }, at) =>
          !unifier.convertible(type, before[at]) && variablesOf([type]).every((each) => variables.includes(each)),
      )
      .map(({ fact, type }) => ({ givens: [equation, fact], goals: [parameter('', type)], found: [] }));
  });
}
