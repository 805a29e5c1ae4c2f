// `%unique`: at most one clause applies to given inputs, and its `-1` outputs are functions of them.
import { Clause, ClauseInstance } from '../core/clause.js';
import type { Constant } from '../core/constant.js';
import { conclusion } from '../core/normalise.js';
import type { ConstantRoot, Term } from '../core/term.js';
import { Unifier } from '../core/unify.js';
import type { Mode } from '../syntax/tree.js';
import { requireNoAliases, worldOf } from './coverage/inputs-outputs.js';
import { checkModes } from './modes.js';
import { instantiateBlock } from './open.js';
import type { Block } from './theory.js';
import { forEachClause, violate, type Workbench } from './violation.js';

interface Case {
  readonly name: string;
  readonly type: Term;
}

/** Levels: an older block's variables and members, a newer block's, then the variables of clauses. */
const [OLDER, NEWER, INNERMOST] = [0, 1, 2];

export function checkUniqueness(workbench: Workbench, family: Constant, modes: readonly Mode[]): void {
  const { theory } = workbench;
  requireNoAliases(theory, family);
  const world = worldOf(theory, family);
  const unifier = new Unifier(workbench.poll);
  const headOf = ({ type }: Case): ConstantRoot => {
    const clause = new Clause(type);
    return new ClauseInstance(clause, unifier, INNERMOST).build(clause.head) as ConstantRoot;
  };
  const requireApart = (one: Case, other: Case): void =>
    unifier.tentatively(() => {
      const [left, right] = [headOf(one), headOf(other)];
      if (!modes.every((mode, at) => mode !== 'input' || unifier.unify(left.args[at], right.args[at]))) return;
      const printer = workbench.printer({ brief: true });
      const parts = [left, right].map((head, index) => ({
        label: index === 0 ? 'first' : 'second',
        text: printer.show(head),
      }));
      violate({
        kind: 'unique',
        message: `${family.name} is not unique: ${one.name} and ${other.name} overlap`,
        parts,
      });
    });
  const assumptionsOf = (block: Block, level: number): Case[] =>
    instantiateBlock(block, unifier, level, () => level + 1)
      .members.filter(({ type }) => conclusion(type).head === family)
      .map(({ name, type }) => ({ name: `${name || 'an assumption'} of the block ${block.name}`, type }));
  const requirePairwiseApart = (cases: readonly Case[]): void =>
    cases.forEach((one, index) => cases.slice(index + 1).forEach((other) => requireApart(one, other)));

  const clauses = theory.signature.clauses.get(family);
  requirePairwiseApart(clauses);
  for (const block of world) {
    const assumptions = assumptionsOf(block, OLDER);
    requirePairwiseApart(assumptions);
    const others = [...world.flatMap((newer) => assumptionsOf(newer, NEWER)), ...clauses];
    for (const one of assumptions) for (const other of others) requireApart(one, other);
  }
  forEachClause(theory.wellModedClauses(family), (clause) => checkModes(workbench, clause, 'uniqueness'));
}
