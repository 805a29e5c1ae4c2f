// `%unique` checks that at most one clause applies to given inputs, and that its `-1` outputs are functions of them.
import { candidatesAmong } from '../lf/clause-index.js';
import { Clause, ClauseInstance } from '../lf/clause.js';
import { positionsOf, type Mode } from '../lf/mode.js';
import { conclusion } from '../lf/normalise.js';
import { clash } from '../lf/rule.js';
import type { Constant, ConstantRoot, Term } from '../lf/term.js';
import { calleesOf, reachableFrom } from './call-graph.js';
import { assumptionsIn, typeOfMember, type Block, type BlockMember } from './claims.js';
import { checkMemberModes, checkModes } from './modes/clauses.js';
import { instantiateBlock } from './open.js';
import { requireNoAliases, worldOf } from './preconditions.js';
import { completeUnifier, type TheoryContext } from './theory.js';
import { checkEach, violate, violationOf } from './violation.js';
import { unsubsumedBlock } from './worlds.js';

/** A case is a clause, or an assumption of one instance of a block. */
interface Case {
  readonly source: Constant | BlockMember;
  readonly type: Term;
  /** The last parameter of the instance has this level. */
  readonly level: number;
}

/** Rule Unique. The family has been given its `%unique` modes. */
export function checkUniqueness(context: TheoryContext, family: Constant): void {
  requireNoAliases(context.theory, family);
  checkUniquenessIn(context, family, worldOf(context.theory, family));
}

/** Rule Unique, in any world. */
function checkUniquenessIn(context: TheoryContext, family: Constant, world: readonly Block[]): void {
  const { theory } = context;
  const modes = theory.uniqueModes.get(family) ?? violate({ rule: 'Declared', family, directive: 'unique' });
  requireApart(context, family, modes, world);
  checkEach(theory.wellModedClauses(family), ({ type }) => checkModes(context, type, 'uniqueness'));
  checkEach(assumptionsIn(world, family), (member) => checkMemberModes(context, member, 'uniqueness'));
}

/** Rule Unique-Elsewhere. Tells whether a family that passed `%unique` is unique in `world` too. */
export function isUniqueIn(context: TheoryContext, family: Constant, world: readonly Block[]): boolean {
  const { theory } = context;
  const foreignTo = (callee: Constant): Block[] =>
    world.filter((block) => unsubsumedBlock(context, [block], callee, worldOf(theory, callee)));
  if (theory.worlds.get(family) === undefined) return false;
  if (foreignTo(family).length === 0) return true;
  const reached = reachableFrom(theory, family);
  const holdsOf = (callee: Constant): boolean => {
    const foreign = foreignTo(callee);
    // Premises there could lead to families and contexts that nothing here accounts for.
    if (assumptionsIn(foreign, callee).some((member) => calleesOf(typeOfMember(member)).length > 0)) return false;
    return !violationOf(() => checkUniquenessIn(context, callee, [...worldOf(theory, callee), ...foreign]));
  };
  return reached !== undefined && [...reached].every(holdsOf);
}

/** Rule Apart. */
function requireApart(context: TheoryContext, family: Constant, modes: readonly Mode[], world: readonly Block[]): void {
  const unifier = completeUnifier(context);
  // Each parameter of the older and of the newer instance has a level of its own, and a clause's variables see all.
  const withHead = ({ source, type }: Case, level: number): { source: Case['source']; head: ConstantRoot } => {
    const clause = new Clause(type);
    return { source, head: new ClauseInstance(clause, unifier, level).build(clause.head) as ConstantRoot };
  };
  const compare = (one: Case, other: Case): void => {
    const mark = unifier.mark();
    // The context may go on after both instances, so one more level stands for the rest.
    const level = Math.max(one.level, other.level) + 1;
    const [left, right] = [withHead(one, level), withHead(other, level)];
    if (modes.every((mode, at) => mode !== 'input' || unifier.unify(left.head.args[at], right.head.args[at])))
      violate({ rule: 'Apart', family, cases: [left, right] });
    unifier.undo(mark);
  };
  const assumptionsOf = (block: Block, level: number): Case[] => {
    const { members } = instantiateBlock(block, unifier, level, (position) => level + position + 1);
    return assumptionsIn([block], family).map((source) => ({
      source,
      type: members[source.position - block.some].type,
      level: level + members.length,
    }));
  };

  const clauses = context.theory.signature.clauses
    .get(family)
    .map((source, place) => ({ source, type: source.type, level: 0, head: conclusion(source.type), place }));
  const inputs = positionsOf(modes, 'input');
  for (const one of clauses) {
    for (const other of candidatesAmong(clauses, one.head.args, undefined, inputs)) {
      if (other.place > one.place && !inputs.some((at) => clash(one.head.args[at], other.head.args[at])))
        compare(one, other);
    }
  }
  for (const block of world) {
    const assumptions = assumptionsOf(block, 0);
    assumptions.forEach((one, index) => assumptions.slice(index + 1).forEach((other) => compare(one, other)));
    const others = [...world.flatMap((newer) => assumptionsOf(newer, block.binders.length - block.some)), ...clauses];
    for (const one of assumptions) for (const other of others) compare(one, other);
  }
}
