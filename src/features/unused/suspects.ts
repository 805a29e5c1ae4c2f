// Quick tests for the parts of a proof that look unused. They only spare work: a second check decides.
import { Coverage, positionsOf } from '../../judgments/coverage/cover.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { OpenClause } from '../../judgments/open.js';
import { completeUnifier, type TheoryContext } from '../../judgments/theory.js';
import { violationOf } from '../../judgments/violation.js';
import { Clause } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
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
  const inHead = variablesOf(args);
  const idle = mentioned.flatMap((variables, nth) => {
    const results = variables.filter((each) => !known.has(each));
    for (const result of results) known.add(result);
    const needed = new Set([inHead, ...mentioned.slice(nth + 1)].flat());
    return results.some((result) => needed.has(result)) ? [] : mentioned.length - 1 - nth;
  });
  return { idle, count: mentioned.length };
}

/** Lists the clauses whose inputs the others take, or that no ground input matches. The last comes first. */
export function coveredClauses(context: TheoryContext, clauses: readonly Constant[]): Constant[] {
  const { theory } = context;
  const patterns = clauses.map(({ type }) => new Clause(type));
  const isCovered = ({ type }: Constant, nth: number): boolean => {
    const family = familyOf(type);
    const world = theory.worlds.get(family) ?? [];
    const unifier = completeUnifier(context);
    const head = new OpenClause(type, unifier).head();
    const goal = { type: head, args: head.args, positions: positionsOf(theory.modes.get(family) ?? [], 'input') };
    const splitter = new Splitter(theory, unifier, world);
    const coverage = new Coverage(context, unifier, splitter, world, goal, patterns.toSpliced(nth, 1));
    return violationOf(() => coverage.cover()) === undefined && coverage.missing.length === 0;
  };
  return clauses.filter(isCovered).reverse();
}
