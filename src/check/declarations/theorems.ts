// Carries out `%theorem`, `%prove`, `%establish` and `%assert`.
import { Blocked } from '../../elaborate/elaborate.js';
import type { Block, Order } from '../../judgments/claims.js';
import { modesOf } from '../../judgments/preconditions.js';
import { dependenciesOf } from '../../judgments/subordination.js';
import { OutOfSteps } from '../../lf/budget.js';
import type { Mode } from '../../lf/mode.js';
import { telescope } from '../../lf/normalise.js';
import type { Constant } from '../../lf/term.js';
import { NO_ORDER, theoremsOf, type Statement, type Theorem } from '../../prover/theorems.js';
import { reject } from '../../syntax/diagnostic.js';
import type { CallPattern, DeclarationOf } from '../../syntax/tree.js';
import type { ItemCheck } from '../item-check.js';
import { familiesOf } from './call-patterns.js';
import { addDependencies, install } from './constants.js';
import { findProof } from './find-proof.js';
import { readOrders } from './orders.js';
import { requireUnsafe } from './trust.js';
import { closedTelescope } from './worlds.js';

/** States a family and its mode. It claims nothing until a `%prove` or a `%total` does. */
export function declareTheorem(
  check: ItemCheck,
  { name, contexts, implicit, inputs, outputs }: DeclarationOf<'theorem'>,
): void {
  const written = contexts.map(({ some, block }, index): Block => {
    const { binders } = telescope(closedTelescope(check, [...some, ...block]));
    return { name: `${name.text}/context${index + 1}`, binders, some: some.length };
  });
  const kind = closedTelescope(check, [...implicit, ...inputs, ...outputs]);
  const content = { role: 'family', type: kind, implicit: implicit.length, blocks: written } as const;
  const { constant: family, blocks } = check.constantWithBlocks(name, content);
  install(check, family);
  for (const block of blocks) check.statements.push({ tag: 'block', block });
  addDependencies(
    check,
    blocks.flatMap(({ binders }) => binders.flatMap(({ domain }) => dependenciesOf(domain))),
    name,
  );
  theoremsOf(check.signature).contexts.set(family, blocks);
  check.theory.modes.set(family, [
    ...[...implicit, ...inputs].map((): Mode => 'input'),
    ...outputs.map((): Mode => 'output'),
  ]);
}

function statementOf(check: ItemCheck, family: Constant, pattern: CallPattern, order: Order): Statement {
  const modes = modesOf(check.theory, family);
  if (family.definition) reject('directive', pattern, `${family.name} is defined: name the family that it stands for`);
  if (modes.includes('ignored')) {
    reject('directive', pattern, `${family.name} has an argument of mode *: a theorem needs each to be + or -`);
  }
  return { family, modes, order };
}

function blocksOf({ signature }: ItemCheck, statements: readonly Statement[]): Block[] {
  return statements.flatMap(({ family }) => theoremsOf(signature).contexts.get(family) ?? []);
}

export function theoremOf(check: ItemCheck, { depth, order, patterns }: DeclarationOf<'prove'>): Theorem {
  const { families, orders } = readOrders(check, { order, patterns });
  const repeated = families.findIndex((family, index) => families.indexOf(family) < index);
  if (repeated >= 0) reject('directive', patterns[repeated], `${families[repeated].name} has two call patterns`);
  const statements = families.map((family, index) => statementOf(check, family, patterns[index], orders[index]));
  return { statements, blocks: blocksOf(check, statements), depth };
}

/** As in Twelf, the family gains no clauses, and nothing is frozen. */
export function prove(check: ItemCheck, declaration: DeclarationOf<'prove'>): void {
  const theorem = theoremOf(check, declaration);
  check.subjects = theorem.statements.map(({ family }) => family);
  let isProved = false;
  try {
    check.search(() => (isProved = findProof(check, theorem)));
  } catch (error) {
    if (!(error instanceof Blocked || error instanceof OutOfSteps)) throw error;
    check.leaveUnchecked(error);
  }
  // One that failed is a lemma too, so that the proofs which need it report no error of their own.
  const assumed = check.isTrusted && check.caveat === undefined ? 'asserted' : 'failed';
  if (declaration.tag === 'prove')
    theoremsOf(check.signature).lemmas.add(undefined, isProved ? theorem : { ...theorem, assumed });
}

export function assert(check: ItemCheck, { patterns }: DeclarationOf<'assert'>): void {
  requireUnsafe(check, 'assert');
  const families = familiesOf(check, patterns);
  families.forEach((family, index) => {
    const statements = [statementOf(check, family, patterns[index], NO_ORDER)];
    theoremsOf(check.signature).lemmas.add(undefined, {
      statements,
      blocks: blocksOf(check, statements),
      depth: 0,
      assumed: 'asserted',
    });
  });
  check.caveat = { kind: 'trusted', message: `Taken on trust: ${families.map(({ name }) => name).join(', ')}` };
}
