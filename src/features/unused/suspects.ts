// Quick tests for the parts of a proof that look unused. They only spare work: a second check decides.
import { Coverage } from '../../judgments/coverage/cover.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { OpenClause } from '../../judgments/open.js';
import { completeUnifier, type TheoryContext } from '../../judgments/theory.js';
import { violationOf } from '../../judgments/violation.js';
import { variablesOf } from '../../lf/generalise.js';
import { candidatesAmong } from '../../lf/clause-index.js';
import { positionsOf } from '../../lf/mode.js';
import { familyOf } from '../../lf/normalise.js';
import { ruleOf } from '../../lf/rule.js';
import type { Constant } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';

/** The premises count from 0, outermost first, and the clause has `count` of them. */
export interface Idle {
  readonly idle: readonly number[];
  readonly count: number;
}

/** Returns the premises whose results occur nowhere else. */
export function idlePremises({ theory, poll }: TheoryContext, clause: Constant): Idle {
  const open = new OpenClause(clause.type, new Unifier(poll));
  const { head, args } = open.head();
  const inputs = positionsOf(theory.modes.get(head) ?? [], 'input').map((position) => args[position]);
  const known = new Set(variablesOf(inputs));
  const mentioned = open.premises.map((slot) => variablesOf([open.typeAt(slot)]));
  const lastNeeded = new Map(
    [...mentioned, variablesOf(args)].flatMap((variables, nth) => variables.map((each) => [each, nth])),
  );
  const idle = mentioned.flatMap((variables, nth) => {
    const results = variables.filter((each) => !known.has(each));
    for (const result of results) known.add(result);
    return results.some((result) => lastNeeded.get(result) !== nth) ? [] : mentioned.length - 1 - nth;
  });
  return { idle, count: mentioned.length };
}

/** Lists those of one family's clauses whose inputs the others take, or that no ground input matches. The last comes first. */
export function coveredClauses(context: TheoryContext, clauses: readonly Constant[]): Constant[] {
  const { theory } = context;
  if (clauses.length === 0) return [];
  const family = familyOf(clauses[0].type);
  const world = theory.worlds.get(family) ?? [];
  const positions = positionsOf(theory.modes.get(family) ?? [], 'input');
  const unifier = completeUnifier(context);
  const splitter = new Splitter(theory, unifier, world);
  const patterns = clauses.map(ruleOf);
  const isCovered = ({ type }: Constant, nth: number): boolean => {
    const head = new OpenClause(type, unifier).head();
    const others = candidatesAmong(patterns, head.args, undefined, positions).filter(
      (other) => other !== patterns[nth],
    );
    const coverage = new Coverage(
      context,
      unifier,
      splitter,
      world,
      { type: head, args: head.args, positions },
      others,
    );
    return violationOf(() => coverage.cover()) === undefined && coverage.missing.length === 0;
  };
  return clauses.filter((clause, nth) => unifier.tentatively(() => isCovered(clause, nth))).reverse();
}
