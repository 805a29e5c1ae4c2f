// `%terminates`, `%reduces` and `%total`.
import type { Constant } from '../core/constant.js';
import { auditTotality } from '../meta/audit.js';
import { checkReduction, checkTermination } from '../meta/termination.js';
import type { Order } from '../meta/theory.js';
import { checkTotality } from '../meta/totality.js';
import { violate } from '../meta/violation.js';
import { reject } from '../syntax/diagnostic.js';
import type { CallPattern, DeclarationOf, Mode, OrderSyntax } from '../syntax/tree.js';
import { judge } from './blame.js';
import { familiesOf, haveSameShape, ordersOf } from './call-patterns.js';
import type { Job } from './job.js';
import { audit } from './trust.js';

interface Ordered {
  readonly order: OrderSyntax;
  readonly patterns: readonly CallPattern[];
}

export function modesOf({ theory }: Job, family: Constant): readonly Mode[] {
  return (
    theory.modes.get(family) ??
    violate({ kind: 'mode', message: `${family.name} has no %mode declaration`, lacking: family })
  );
}

export function readOrders(job: Job, { order, patterns }: Ordered): { families: Constant[]; orders: Order[] } {
  const families = familiesOf(job, patterns);
  const modes = families.map((family) => modesOf(job, family));
  return { families, orders: ordersOf(order, patterns, families, modes) };
}

function declareOrder(job: Job, declaration: Ordered): Constant[] {
  const { families, orders } = readOrders(job, declaration);
  // Of two call patterns for one family, the later counts.
  const group = families.filter((family, index) => families.lastIndexOf(family) === index);
  families.forEach((family, index) => job.theory.terminations.set(family, { order: orders[index], group }));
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
  const holds = judge(job, group, () => group.forEach((family) => checkTotality(job, family, modesOf(job, family))));
  if (holds) audit(job, group, auditTotality);
}

export function checkReduces(job: Job, { smaller, relation, larger, patterns }: DeclarationOf<'reduces'>): void {
  const group = familiesOf(job, patterns);
  const [lower, upper] = [smaller, larger].map((order) => ordersOf(order, patterns, group));
  if (!haveSameShape(smaller, larger))
    reject('directive', larger, 'The two sides of %reduces must have the same shape');
  group.forEach((family, index) =>
    job.theory.reductions.set(family, { smaller: lower[index], relation, larger: upper[index] }),
  );
  job.subjects = group;
  const holds = judge(job, group, () => group.forEach((family) => checkReduction(job, family)));
  if (holds) job.theory.subordination.freeze(group);
}
