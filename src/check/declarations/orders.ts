// `%terminates`, `%reduces` and `%total`.
import type { Constant } from '../../lf/constant.js';
import type { Order } from '../../judgments/claims.js';
import { modesOf } from '../../judgments/preconditions.js';
import { checkReduction, checkTermination } from '../../judgments/termination/clauses.js';
import { checkTotality } from '../../judgments/totality.js';
import { reject } from '../../syntax/diagnostic.js';
import type { CallPattern, DeclarationOf, OrderSyntax } from '../../syntax/tree.js';
import { judge } from '../blame.js';
import { familiesOf, haveSameShape, ordersOf } from './call-patterns.js';
import type { Job } from '../item-check.js';

interface Ordered {
  readonly order: OrderSyntax;
  readonly patterns: readonly CallPattern[];
}

export function readOrders(job: Job, { order, patterns }: Ordered): { families: Constant[]; orders: Order[] } {
  const families = familiesOf(job, patterns);
  const modes = families.map((family) => modesOf(job.theory, family));
  return { families, orders: ordersOf(order, patterns, families, modes) };
}

function declareOrder(job: Job, declaration: Ordered): Constant[] {
  const { families, orders } = readOrders(job, declaration);
  // Of two call patterns for one family, the later counts.
  const group = families.filter((family, index) => families.lastIndexOf(family) === index);
  for (const family of group) job.theory.declareTermination(family, orders[families.lastIndexOf(family)], group);
  job.subjects = group;
  return group;
}

export function checkTerminates(job: Job, declaration: DeclarationOf<'terminates'>): void {
  const group = declareOrder(job, declaration);
  const holds = judge(job, group, () => group.forEach((family) => checkTermination(job, family)));
  if (holds) job.theory.subordination.freeze(group);
}

export function checkTotal(job: Job, declaration: DeclarationOf<'total'>): void {
  const group = declareOrder(job, declaration);
  for (const family of group) job.theory.total.set(family, true);
  judge(job, group, () => group.forEach((family) => checkTotality(job, family)));
}

export function checkReduces(job: Job, { smaller, relation, larger, patterns }: DeclarationOf<'reduces'>): void {
  const group = familiesOf(job, patterns);
  const [lower, upper] = [smaller, larger].map((order) => ordersOf(order, patterns, group));
  if (!haveSameShape(smaller, larger))
    reject('directive', larger, 'The two sides of %reduces must have the same shape');
  // Each call pattern is a claim, even where two name one family.
  group.forEach((family, index) =>
    job.theory.declareReduction(family, { smaller: lower[index], relation, larger: upper[index] }),
  );
  job.subjects = group;
  const holds = judge(job, group, () => group.forEach((family) => checkReduction(job, family)));
  if (holds) job.theory.subordination.freeze(group);
}
