// The families that one `%total` proves together, and whether there is anything to prove of them.
import type { ItemCheck } from '../check/item-check.js';
import { Splitter } from '../judgments/coverage/split.js';
import { OpenClause } from '../judgments/open.js';
import { variablesOf } from '../lf/generalise.js';
import type { Mode } from '../lf/mode.js';
import { isDerivation } from '../lf/normalise.js';
import type { Constant, FreeRoot } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import { Refusal } from '../project/refusal.js';
import type { Context } from '../project/workspace.js';
import type { Item } from '../syntax/tree.js';
import { endOf, latest, type Place } from './directives.js';
import { FamilyText } from './family.js';

export interface ProofGroup {
  readonly texts: readonly FamilyText[];
  readonly total: Item;
  /** The place after the `%total`, and after any `%terminates` or `%reduces` that follows it. */
  readonly end: Place;
}

export function proofGroupOf(context: Context, family: Constant): ProofGroup {
  const own = new FamilyText(context, family);
  const total = own.first('total');
  if (total === undefined)
    throw new Refusal(`${family.name} has no %total, so the order of its induction is not known`);
  const group = own.at(endOf(total), total.item, ({ theory }) => {
    const lacking = !theory.modes.get(family) ? '%mode' : !theory.worlds.get(family) ? '%worlds' : undefined;
    if (lacking) throw new Refusal(`${family.name} needs a ${lacking} that checks, above its %total`);
    const termination = theory.terminations.get(family);
    if (!termination || !theory.total.get(family)) throw new Refusal(`Mend the %total of ${family.name} first`);
    return termination.group;
  });
  const texts = group.map((each) => (each === family ? own : new FamilyText(context, each)));
  const ends = [total, ...texts.flatMap(({ measures }) => measures)].map(endOf);
  return { texts, total: total.item, end: latest(ends) };
}

/**
 * Tells whether any total definition would check, so that the types do not say which is meant. An output of an empty
 * type is a contradiction, though, and has to be proved. So has a judgment, if there are no inputs to compute it from.
 */
export function computes(
  { theory, poll }: Pick<ItemCheck, 'theory' | 'poll'>,
  family: Constant,
  modes: readonly Mode[],
): boolean {
  const unifier = new Unifier(poll);
  const args = new OpenClause(family.type, unifier).allValues().map((arg) => (arg as FreeRoot).head);
  const splitter = new Splitter(theory, unifier, theory.worlds.get(family) ?? []);
  const outputs = args.filter((_, position) => modes[position] !== 'input');
  if (outputs.length === args.length && outputs.some(({ type }) => isDerivation(type))) return false;
  return outputs.every(
    (output) =>
      variablesOf([output.type]).every((index) => outputs.includes(index)) &&
      !splitter.forEachCase(output, () => false),
  );
}
