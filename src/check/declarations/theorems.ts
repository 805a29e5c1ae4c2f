// `%theorem`, `%prove`, `%establish` and `%assert`.
import type { Constant } from '../../lf/constant.js';
import { telescope } from '../../lf/normalise.js';
import { Blocked } from '../../elaborate/elaborate.js';
import { NO_ORDER, type Statement, type Theorem } from '../../prover/theorems.js';
import { modesOf } from '../../judgments/preconditions.js';
import { dependenciesOf } from '../../judgments/subordination.js';
import type { Block, Order } from '../../judgments/claims.js';
import { reject } from '../../syntax/diagnostic.js';
import type { CallPattern, DeclarationOf, Mode } from '../../syntax/tree.js';
import { familiesOf } from './call-patterns.js';
import { addDependencies, install } from './constants.js';
import { closedTelescope } from './worlds.js';
import type { Job } from '../item-check.js';
import { findProof } from './find-proof.js';
import { readOrders } from './orders.js';
import { requireUnsafe } from './trust.js';

/** States a family and its mode. It claims nothing until a `%prove` or a `%total` does. */
export function declareTheorem(
  job: Job,
  { name, contexts, implicit, inputs, outputs }: DeclarationOf<'theorem'>,
): void {
  const blocks = contexts.map(({ some, block }, index): Block => {
    const { binders } = telescope(closedTelescope(job, [...some, ...block]));
    return { name: `${name.text}/context${index + 1}`, binders, some: some.length };
  });
  const kind = closedTelescope(job, [...implicit, ...inputs, ...outputs]);
  const family = job.constant(name, 'family', kind, implicit.length);
  install(job, family);
  addDependencies(
    job,
    blocks.flatMap(({ binders }) => binders.flatMap(({ domain }) => dependenciesOf(domain))),
    name,
  );
  job.theory.theorems.contexts.set(family, blocks);
  job.theory.modes.set(family, [
    ...[...implicit, ...inputs].map((): Mode => 'input'),
    ...outputs.map((): Mode => 'output'),
  ]);
}

function statementOf(job: Job, family: Constant, pattern: CallPattern, order: Order): Statement {
  const modes = modesOf(job.theory, family);
  if (family.definition) reject('directive', pattern, `${family.name} is defined: name the family that it stands for`);
  if (modes.includes('ignored')) {
    reject('directive', pattern, `${family.name} has an argument of mode *: a theorem needs each to be + or -`);
  }
  return { family, modes, order };
}

function blocksOf({ theory }: Job, statements: readonly Statement[]): Block[] {
  return statements.flatMap(({ family }) => theory.theorems.contexts.get(family) ?? []);
}

/** As in Twelf, the family gains no clauses, and nothing is frozen. */
export function prove(job: Job, { tag, depth, order, patterns }: DeclarationOf<'prove'>): void {
  const { families, orders } = readOrders(job, { order, patterns });
  const repeated = families.findIndex((family, index) => families.indexOf(family) < index);
  if (repeated >= 0) reject('directive', patterns[repeated], `${families[repeated].name} has two call patterns`);
  const statements = families.map((family, index) => statementOf(job, family, patterns[index], orders[index]));
  const theorem: Theorem = { statements, blocks: blocksOf(job, statements), depth };
  job.subjects = families;
  let isProved = false;
  try {
    job.search(() => (isProved = findProof(job, theorem)));
  } catch (error) {
    if (!(error instanceof Blocked)) throw error;
    job.leaveUnchecked(error);
  }
  // One that failed is a lemma too, so that the proofs which need it report no error of their own.
  const assumed = job.isTrusted && job.caveat === undefined ? 'asserted' : 'failed';
  if (tag === 'prove') job.theory.theorems.lemmas.add(undefined, isProved ? theorem : { ...theorem, assumed });
}

export function assert(job: Job, { patterns }: DeclarationOf<'assert'>): void {
  requireUnsafe(job, 'assert');
  const families = familiesOf(job, patterns);
  families.forEach((family, index) => {
    const statements = [statementOf(job, family, patterns[index], NO_ORDER)];
    job.theory.theorems.lemmas.add(undefined, {
      statements,
      blocks: blocksOf(job, statements),
      depth: 0,
      assumed: 'asserted',
    });
  });
  job.caveat = { kind: 'trusted', message: `Taken on trust: ${families.map(({ name }) => name).join(', ')}` };
}
