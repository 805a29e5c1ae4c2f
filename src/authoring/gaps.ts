// The cases that a family lacks, as clause heads with holes for the outputs.
import type { ItemCheck } from '../check/item-check.js';
import type { Block } from '../judgments/claims.js';
import { missingInputs } from '../judgments/coverage/inputs.js';
import { OpenClause } from '../judgments/open.js';
import { requireNoAliases } from '../judgments/preconditions.js';
import { Clause } from '../lf/clause.js';
import type { Mode } from '../lf/mode.js';
import { conclusion, whnf } from '../lf/normalise.js';
import { ruleOf } from '../lf/rule.js';
import { Tag, type Constant, type Term } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import type { MissingCase } from '../syntax/diagnostic.js';
import { subsumes } from '../writing/reading.js';
import { instancesIn, showCase } from '../writing/show-case.js';
import { closeType } from '../writing/terms.js';
import { forEachWritable } from '../writing/writable.js';
import { GeneralCases } from './general-cases.js';

const MAX_NEW_CLAUSES = 1000;
const MAX_ROUNDS = 30;

export interface Gaps {
  /** The closed type of each clause to add. */
  readonly clauses: Term[];
  /** The cases about a parameter, which no clause can mention. */
  readonly inBlocks: MissingCase[];
  /** Whether coverage finds no other case once the clauses are there. */
  readonly isComplete: boolean;
}

interface Case {
  /** Closed, with a variable for each parameter. */
  readonly type: Term;
  readonly inBlock: MissingCase | undefined;
  /** Whether a parameter heads an argument, and does not merely occur within one. */
  readonly isAboutParameter: boolean;
}

function caseOf(check: ItemCheck, goal: Term): Case {
  const { head, args } = conclusion(goal);
  const isParameter = (arg: Term): boolean => arg.tag === Tag.Free && arg.head.instance !== undefined;
  return {
    type: closeType(goal),
    inBlock: instancesIn(goal).length > 0 ? showCase(check, goal) : undefined,
    isAboutParameter: args.slice(head.implicit).map(whnf).some(isParameter),
  };
}

/** The clauses of the types `mended` count as written. */
export function findGaps(
  check: ItemCheck,
  family: Constant,
  modes: readonly Mode[],
  world: readonly Block[],
  mended: readonly Term[] = [],
): Gaps {
  requireNoAliases(check.theory, family);
  const written = check.signature.clauses.get(family);
  let clauses: Term[] = [];
  const subsumesOneOf = (types: readonly Term[], type: Term): boolean =>
    types.some((other) => subsumes(check, type, other, modes));
  // Coverage reports only so many cases at a time, and has the last word on whether the new clauses are enough.
  for (let round = 0; ; round++) {
    const added = [...mended, ...clauses].map((type) => new Clause(type));
    const cases = missingInputs(check, family, modes, world, added).map((gap) =>
      gap.within(() => caseOf(check, gap.goal)),
    );
    const general = new GeneralCases(check, family, modes, world, [...written.map(ruleOf), ...added]);
    let next = general.find(cases.map(({ type }) => new Clause(type)));
    if (next.length === 0) {
      // With a variable for the parameter a clause can take a block's case, as `[x] E` does. A catch-all would be no help.
      const all = [...written.map(({ type }) => type), ...mended, ...clauses];
      const usable = cases.filter(({ type, inBlock, isAboutParameter }) =>
        inBlock
          ? subsumesOneOf([type], type) && !(isAboutParameter && subsumesOneOf(all, type))
          : !subsumesOneOf(clauses, type),
      );
      next = usable
        .map(({ type }) => type)
        .filter((type, at, types) => !types.slice(0, at).some((earlier) => subsumes(check, earlier, type, modes)));
    }
    if (next.length === 0 || clauses.length >= MAX_NEW_CLAUSES || round >= MAX_ROUNDS) {
      const inBlocks = cases.flatMap(({ inBlock }) => inBlock ?? []);
      return { clauses, inBlocks, isComplete: inBlocks.length === cases.length };
    }
    clauses = clauses.filter((earlier) => !next.some((type) => subsumes(check, type, earlier, modes)));
    const unifier = new Unifier(check.poll);
    for (const atom of next.map((type) => new OpenClause(type, unifier).head())) {
      forEachWritable(check.theory, unifier, atom, () => clauses.push(closeType(atom)));
    }
  }
}
