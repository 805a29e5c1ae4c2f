// Carries out `%subord`.
import { underlying } from '../../judgments/subordination.js';
import { telescope } from '../../lf/normalise.js';
import { constant, identitySpine, pi, type Constant, type Term } from '../../lf/term.js';
import type { DeclarationOf } from '../../syntax/tree.js';
import type { ItemCheck } from '../item-check.js';
import { addDependencies, stateDependencies } from './constants.js';

/** Returns `{x1} … {xn} rest (family x1 … xn)`. */
function overArguments(family: Constant, rest: (atom: Term) => Term): Term {
  const { binders } = telescope(family.type);
  const body = rest(constant(family, identitySpine(binders.length)));
  return binders.reduceRight((inner, { name, domain }) => pi(name, domain, inner, true), body);
}

export function declareSubordination(check: ItemCheck, declaration: DeclarationOf<'subord'>): void {
  const pairs = declaration.pairs.map((pair) => pair.map((name) => underlying(check.family(name))));
  const dependencies = pairs.map(([below, above]) => ({ below, above }));
  addDependencies(check, dependencies, check.item);
  for (const { below, above } of dependencies) {
    const target = overArguments(above, (atom) => atom);
    const type = overArguments(below, (atom) => pi('', atom, target, false));
    stateDependencies(check, above.name, type);
  }
}
