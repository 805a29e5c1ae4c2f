// Carries out `%terminates`, `%reduces` and `%total`.
import type { Order, Termination } from '../../judgments/claims.js';
import { modesOf } from '../../judgments/preconditions.js';
import { checkReduction, checkTermination } from '../../judgments/termination/clauses.js';
import { checkTotality } from '../../judgments/totality.js';
import { sameData } from '../../lf/tables.js';
import type { Constant } from '../../lf/term.js';
import { reject } from '../../syntax/diagnostic.js';
import type { CallPattern, DeclarationOf, OrderSyntax } from '../../syntax/tree.js';
import { judge } from '../blame.js';
import type { ItemCheck } from '../item-check.js';
import { familiesOf, haveSameShape, ordersOf } from './call-patterns.js';

interface Ordered {
  readonly order: OrderSyntax;
  readonly patterns: readonly CallPattern[];
}

export function readOrders(check: ItemCheck, { order, patterns }: Ordered): { families: Constant[]; orders: Order[] } {
  const families = familiesOf(check, patterns);
  const modes = families.map((family) => modesOf(check.theory, family));
  return { families, orders: ordersOf(order, patterns, families, modes) };
}

function declareOrder(check: ItemCheck, declaration: Ordered): Constant[] {
  const { families, orders } = readOrders(check, declaration);
  // Of two call patterns for one family, the later counts.
  const group = families.filter((family, index) => families.lastIndexOf(family) === index);
  for (const family of group) check.theory.declareTermination(family, orders[families.lastIndexOf(family)], group);
  check.subjects = group;
  return group;
}

export function checkTerminates(check: ItemCheck, declaration: DeclarationOf<'terminates'>): void {
  const group = declareOrder(check, declaration);
  const holds = judge(check, group, () => group.forEach((family) => checkTermination(check, family)));
  if (holds) check.theory.subordination.freeze(group);
}

export function checkTotal(check: ItemCheck, declaration: DeclarationOf<'total'>): void {
  const group = declareOrder(check, declaration);
  for (const family of group) check.theory.total.set(family, true);
  judge(check, group, () => group.forEach((family) => checkTotality(check, family)));
  const { theory, isTrusted } = check;
  const claims = group.map((family) => {
    const [latest, first] = [theory.terminations, theory.firstTerminations].map(
      (table) => (table.get(family) as Termination).order,
    );
    const orders = sameData(latest, first) ? [latest] : [latest, first];
    return { ...check.inItsWorld(family), modes: modesOf(theory, family), orders };
  });
  check.statements.push({ tag: 'total', claims, isTrusted });
}

export function checkReduces(
  check: ItemCheck,
  { smaller, relation, larger, patterns }: DeclarationOf<'reduces'>,
): void {
  const group = familiesOf(check, patterns);
  const [lower, upper] = [smaller, larger].map((order) => ordersOf(order, patterns, group));
  if (!haveSameShape(smaller, larger))
    reject('directive', larger, 'The two sides of %reduces must have the same shape');
  // Each call pattern is a claim, even where two name one family.
  const claims = group.map((family, at) => ({
    ...check.inItsWorld(family),
    reduction: { smaller: lower[at], relation, larger: upper[at] },
  }));
  const countOf = (family: Constant): number => check.theory.reductions.get(family)?.length ?? 0;
  const earlier = group.map(countOf);
  check.theory.declareReductions(claims);
  check.statements.push({ tag: 'reduces', claims, isTrusted: check.isTrusted });
  check.subjects = group;
  const { refusedReductions } = check.unverified;
  const isRefused = (family: Constant, index: number): boolean =>
    group.includes(family) && refusedReductions.get(family).includes(index);
  const holds = judge(check, group, () => group.forEach((family) => checkReduction(check, family, isRefused)));
  if (holds) return check.theory.subordination.freeze(group);
  group.forEach((family, at) => {
    for (let index = earlier[at]; index < countOf(family); index++) refusedReductions.add(family, index);
  });
}
