// The words for missing cases, with the reason wherever Twelf would have passed over one.
import { disagreeingPairs } from '../../judgments/coverage/contract.js';
import { MAX_MISSING } from '../../judgments/coverage/cover.js';
import { Matcher, Verdict } from '../../judgments/coverage/match.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { isUniqueIn } from '../../judgments/uniqueness.js';
import type { Fault, Gap } from '../../judgments/violation.js';
import { Clause } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { argumentTypes, conclusion, familyOf, forEachVariable, whnf } from '../../lf/normalise.js';
import { Tag, type Term } from '../../lf/term.js';
import type { MissingCase, Part } from '../../syntax/diagnostic.js';
import type { PrintingContext } from '../../writing/context.js';
import { showCase } from '../../writing/show-case.js';
import { unlikeTwelf, type Explanation } from './explanation.js';

/** The notes take some search, so only the first few cases get them. */
const MAX_ANNOTATED = 5;

function textOf({ head, blocks }: MissingCase): string {
  return [head, ...blocks.map((block) => `   % in the block ${block}`)].join('\n');
}

export function explainGaps(
  context: PrintingContext,
  { rule, family, gaps }: Extract<Fault, { rule: 'Cover-Inputs' | 'Cover-Outputs' }>,
): Explanation {
  const cases = gaps.map((gap) => gap.within(() => showCase(context, gap.goal)));
  const distinct = new Map(cases.map((shown) => [textOf(shown), shown]));
  const notes = gaps.flatMap((gap, index) =>
    gap.within(() => domainNote(gap) ?? (index < MAX_ANNOTATED ? twelfNote(context, gap, rule) : undefined) ?? []),
  );
  const parts = [...[...distinct.keys()].map((text) => ({ label: 'missing', text })), ...notes.slice(0, 1)];
  const details = { kind: 'coverage', parts, missingCases: [...distinct.values()] } as const;
  const count =
    distinct.size === 1 ? 'a case' : `${gaps.length >= MAX_MISSING ? 'at least ' : ''}${distinct.size} cases`;
  return rule === 'Cover-Inputs'
    ? { ...details, message: `Coverage: ${family.name} lacks ${count}`, uncovered: family }
    : { ...details, message: `Output coverage: this premise fails in ${count} of what ${family.name} may return` };
}

function domainNote({ goal }: Gap): Part | undefined {
  const domain = variablesOf([goal])
    .map(({ type }) => familyOf(type))
    .find(({ solver }) => solver);
  const text = `${domain?.name} is a constraint domain, whose values cannot be split into cases`;
  return domain && { label: 'note', text };
}

function twelfNote(context: PrintingContext, gap: Gap, rule: 'Cover-Inputs' | 'Cover-Outputs'): Part | undefined {
  const reason =
    (rule === 'Cover-Inputs' ? byVariable(gap) : byFixedVariable(gap)) ??
    byUniqueness(context, gap) ??
    byOccursCheck(context, gap);
  return reason === undefined ? undefined : unlikeTwelf(reason);
}

function isCoveredBy({ unifier, positions, args }: Gap, pattern: Clause): boolean {
  return new Matcher(unifier, positions).compare(args, pattern) === Verdict.Covers;
}

/** The types of the term's parts that lie under no binder. */
function typesOfParts(term: Term): Term[] {
  const root = whnf(term);
  if (root.tag !== Tag.Constant && root.tag !== Tag.Free) return [];
  return [...argumentTypes(root.head.type, root.args), ...root.args.flatMap(typesOfParts)];
}

function byVariable(gap: Gap): string | undefined {
  const family = conclusion(gap.goal).head;
  const covers = (type: Term): boolean => conclusion(type).head === family && isCoveredBy(gap, new Clause(type));
  if (!typesOfParts(gap.goal).some(covers)) return undefined;
  return `it counts a part of the input as a clause of ${family.name}, but search can use only clauses and assumptions`;
}

function byFixedVariable(gap: Gap): string | undefined {
  if (!gap.patterns.some((pattern) => isCoveredBy(gap, pattern))) return undefined;
  return 'it takes a variable of this output for free, but that already has a value, from which the result may differ';
}

function byUniqueness(context: PrintingContext, { unifier, goal, world }: Gap): string | undefined {
  const pair = disagreeingPairs(context.theory, unifier, variablesOf([goal])).find(({ left, right }) =>
    unifier.tentatively(() => !unifier.equateAll(left, right) || unifier.undecided().length === 0),
  );
  if (pair === undefined) return undefined;
  const use = `it uses the %unique of ${pair.family.name}`;
  return isUniqueIn(context, pair.family, world)
    ? `${use} on a derivation that no input supplies, and that may not exist`
    : `${use} in worlds whose assumptions can give ${pair.family.name} a second result`;
}

function byOccursCheck({ theory }: PrintingContext, { unifier, goal, world }: Gap): string | undefined {
  const splitter = new Splitter(theory, unifier, world);
  let isRecursive = false;
  const onUndecided = (): void => {
    for (const { left, right } of unifier.undecided()) {
      const [unknown, other] = [whnf(left), whnf(right)];
      if (unknown.tag !== Tag.Free || (other.tag === Tag.Free && other.head.flexible)) continue;
      forEachVariable(other, (variable) => (isRecursive ||= variable === unknown.head));
    }
  };
  for (const variable of variablesOf([goal])) {
    if (variable.flexible) splitter.forEachCase(variable, () => true, { onUndecided });
  }
  if (!isRecursive) return undefined;
  return 'it calls the case impossible because a function would occur in its own definition, but such an equation can have a solution';
}
