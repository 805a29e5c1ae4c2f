// Input coverage checks that a family's clauses, and the assumptions of its worlds, take every ground input.
import { Clause } from '../../lf/clause.js';
import { positionsOf, type Mode } from '../../lf/mode.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, Tag, type Constant, type Term } from '../../lf/term.js';
import type { Block, BlockMember } from '../claims.js';
import { requireNoAliases, worldOf } from '../preconditions.js';
import { completeUnifier, type TheoryContext } from '../theory.js';
import { violate, type Gap } from '../violation.js';
import { Coverage } from './cover.js';
import { Splitter } from './split.js';

/** Rule Cover-Inputs. Returns the inputs that neither the family's clauses nor `extraPatterns` take. */
export function missingInputs(
  context: TheoryContext,
  family: Constant,
  modes: readonly Mode[],
  world: readonly Block[],
  extraPatterns: readonly Clause[] = [],
  optional: readonly BlockMember[] = [],
): Gap[] {
  const { theory } = context;
  const unifier = completeUnifier(context);
  const args: Term[] = [];
  for (let rest = family.type; rest.tag === Tag.Pi; rest = rest.body)
    args.push(free(unifier.unknown(substitute(rest.domain, args))));
  const goal = {
    type: constant(family, args),
    args,
    positions: positionsOf(modes, 'input'),
    optional,
    looksTwice: true,
  };
  const patterns = [...theory.signature.clauses.get(family).map(({ type }) => new Clause(type)), ...extraPatterns];
  const coverage = new Coverage(context, unifier, new Splitter(theory, unifier, world), world, goal, patterns);
  coverage.cover();
  return coverage.missing;
}

/** Rule Cover-Inputs. */
export function checkInputCoverage(context: TheoryContext, family: Constant, modes: readonly Mode[]): void {
  requireNoAliases(context.theory, family);
  const gaps = missingInputs(context, family, modes, worldOf(context.theory, family));
  if (gaps.length > 0) violate({ rule: 'Cover-Inputs', family, gaps });
}
