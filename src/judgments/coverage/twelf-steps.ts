// Twelf dismisses some cases by steps that are not sound. Knowing which tells coverage where to look harder.
import { Clause } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { argumentTypes, conclusion, familyOf, forEachVariable, whnf } from '../../lf/normalise.js';
import { Tag, type Constant, type Term } from '../../lf/term.js';
import type { Theory } from '../theory.js';
import type { Gap } from '../violation.js';
import { disagreeingPairs } from './contract.js';
import { givenVariables } from './given.js';
import { Matcher, Match } from './match.js';
import { Splitter } from './split.js';

export type TwelfStep =
  | { readonly tag: 'domain' | 'part-as-clause' | 'unique'; readonly family: Constant }
  | { readonly tag: 'fixed-output' | 'occurs' | 'not-given' };

/** The goal's variables must be split as they were when the gap was found. No verdict of OK rests on the answer. */
export function twelfStep(theory: Theory, gap: Gap, isOfOutputs: boolean): TwelfStep | undefined {
  return (
    byDomain(gap) ??
    (isOfOutputs ? byFixedVariable(gap) : byPart(gap)) ??
    byUniqueness(theory, gap) ??
    bySplit(theory, gap)
  );
}

export function byDomain({ goal }: Gap): TwelfStep | undefined {
  const family = variablesOf([goal])
    .map(({ type }) => familyOf(type))
    .find(({ solver }) => solver);
  return family && { tag: 'domain', family };
}

function isCoveredBy({ unifier, positions, args }: Gap, pattern: Clause): boolean {
  return new Matcher(unifier, positions).compare(args, pattern) === Match.Covers;
}

/** The types of the term's parts that lie under no binder. */
function typesOfParts(term: Term): Term[] {
  const root = whnf(term);
  if (root.tag !== Tag.Constant && root.tag !== Tag.Free) return [];
  return [...argumentTypes(root.head.type, root.args), ...root.args.flatMap(typesOfParts)];
}

function byPart(gap: Gap): TwelfStep | undefined {
  const family = conclusion(gap.goal).head;
  const covers = (type: Term): boolean => conclusion(type).head === family && isCoveredBy(gap, new Clause(type));
  return typesOfParts(gap.goal).some(covers) ? { tag: 'part-as-clause', family } : undefined;
}

function byFixedVariable(gap: Gap): TwelfStep | undefined {
  return gap.patterns.some((pattern) => isCoveredBy(gap, pattern)) ? { tag: 'fixed-output' } : undefined;
}

function byUniqueness(theory: Theory, { unifier, goal }: Gap): TwelfStep | undefined {
  const pair = disagreeingPairs(theory, unifier, variablesOf([goal])).find(({ left, right }) =>
    unifier.tentatively(() => !unifier.equateAll(left, right) || unifier.undecided().length === 0),
  );
  return pair && { tag: 'unique', family: pair.family };
}

function bySplit(theory: Theory, { unifier, goal, world, args, positions }: Gap): TwelfStep | undefined {
  const splitter = new Splitter(theory, unifier, world);
  const matched = positions.map((position) => args[position]);
  const given = givenVariables(matched);
  const doubtful = variablesOf(matched).filter((variable) => !given.has(variable));
  let step: TwelfStep | undefined;
  const onUndecided = (): void => {
    for (const { left, right } of unifier.undecided()) {
      const [unknown, other] = [whnf(left), whnf(right)];
      if (unknown.tag !== Tag.Free || (other.tag === Tag.Free && other.head.flexible)) continue;
      forEachVariable(other, (variable) => variable === unknown.head && (step = { tag: 'occurs' }));
    }
  };
  for (const variable of variablesOf([goal]).filter(({ flexible }) => flexible)) {
    let cases = 0;
    const isDecided = splitter.forEachCase(variable, () => ++cases > 0, { onUndecided });
    if (isDecided && cases === 0 && doubtful.includes(variable)) step ??= { tag: 'not-given' };
  }
  return step;
}
