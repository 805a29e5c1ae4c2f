// Output coverage checks that each premise of a clause is total, and takes whatever its family returns.
import { Clause } from '../../lf/clause.js';
import { positionsOf } from '../../lf/mode.js';
import { asPi, asVariable, forEachVariable } from '../../lf/normalise.js';
import { Scope } from '../../lf/scope.js';
import { abstractOver, mentionsIndex, substitute } from '../../lf/substitute.js';
import {
  constant,
  free,
  isRoot,
  pi,
  Tag,
  withArgs,
  type FreeRoot,
  type Pi,
  type Term,
  type Variable,
} from '../../lf/term.js';
import { typeOfMember, type BlockMember } from '../claims.js';
import { OpenClause } from '../open.js';
import { modesOf, worldOf } from '../preconditions.js';
import { completeUnifier, type Theory, type TheoryContext } from '../theory.js';
import { violate, type Path } from '../violation.js';
import { Coverage } from './cover.js';
import { Splitter } from './split.js';

/** A binder around an assumption is a variable of its block, or a parameter. */
interface Surrounding {
  readonly binder: Pi;
  readonly isParameter: boolean;
}

/** Rule Total-Premise, for a closed clause that has passed the rule Free. */
export function checkPremises(context: TheoryContext, clause: Term): void {
  checkPremisesUnder(context, [], clause);
}

/** Rule Total-Premise, for an assumption of a block. */
export function checkMemberPremises(context: TheoryContext, member: BlockMember): void {
  const { binders, some } = member.block;
  const around = binders.slice(0, member.position).map((binder, at) => ({ binder, isParameter: at >= some }));
  checkPremisesUnder(context, around, typeOfMember(member));
}

/** Rule Total-Premise. An assumption of a premise is an instance of a block's, which is checked in its place. */
function checkPremisesUnder(context: TheoryContext, around: readonly Surrounding[], type: Term): void {
  const { theory } = context;
  const clause = new Clause(type);
  let fixing: number[] | undefined;
  for (let slot = clause.binders.length - 1; slot >= 0; slot--) {
    if (clause.binders[slot].dependent) continue;
    const at = [slot];
    const premise = new Clause(clause.binders[slot].domain);
    const family = premise.head.head;
    if (!theory.total.get(family)) violate({ rule: 'Declared', family, directive: 'total' }, at);
    const positions = positionsOf(modesOf(theory, family), 'output');
    if (!takesAnything(premise, positions, slot))
      checkOutputs(context, around, clause, (fixing ??= fixedFrom(theory, clause)), slot, positions, at);
  }
}

/** Rule Cover-Outputs, for the usual premise. It has no hypotheses, and distinct free variables as its outputs. */
function takesAnything({ binders, head }: Clause, positions: readonly number[], slot: number): boolean {
  if (binders.length > 0) return positions.length === 0;
  const variables = positions.map((position) => asVariable(head.args[position]));
  return variables.every((found, at) => typeof found === 'number' && found < slot && variables.indexOf(found) === at);
}

/**
 * Gives each variable of the clause the highest slot whose premise may find it with a value when it returns, or -1.
 * To stand in the type of a hypothesis gives it none: the outputs are ground, so they are the same whatever it is.
 */
function fixedFrom(theory: Theory, { binders, head }: Clause): number[] {
  const slots = binders.map(() => -1);
  const note = (term: Term, size: number, outer: number, slot: number): void => {
    if (term.loose <= size - outer) return;
    if (term.tag === Tag.Pi) note(term.domain, size, outer, slot);
    if (!isRoot(term)) return note(term.body, size + 1, outer, slot);
    const variable = term.tag === Tag.Bound ? size - 1 - term.head : outer;
    if (variable >= 0 && variable < outer && slots[variable] < slot) slots[variable] = slot;
    for (let i = 0; i < term.args.length; i++) note(term.args[i], size, outer, slot);
  };
  modesOf(theory, head.head).forEach((mode, at) => {
    if (mode === 'input') note(head.args[at], binders.length, binders.length, binders.length);
  });
  binders.forEach(({ domain, dependent }, slot) => {
    if (dependent) return;
    const { binders: hypotheses, head: atom } = new Clause(domain);
    modesOf(theory, atom.head).forEach((mode, at) =>
      note(atom.args[at], slot + hypotheses.length, slot, mode === 'input' ? slot : slot - 1),
    );
  });
  return slots;
}

function under(binders: readonly Pi[], body: Term): Term {
  return binders.reduceRight((inner, { name, domain, dependent }) => pi(name, domain, inner, dependent), body);
}

/** Rule Cover-Outputs. The goal is the premise with unknowns for its outputs, and the one pattern is the premise. */
function checkOutputs(
  context: TheoryContext,
  around: readonly Surrounding[],
  clause: Clause,
  fixing: readonly number[],
  slot: number,
  positions: readonly number[],
  path: Path,
): void {
  const { theory } = context;
  const premise = new Clause(clause.binders[slot].domain);
  const family = premise.head.head;
  const world = worldOf(theory, family, path);
  const unifier = completeUnifier(context);
  const splitter = new Splitter(theory, unifier, world);
  const closed = (args: readonly Term[]): Term[] => args.map((arg) => abstractOver(premise.binders.length, arg));
  const binders = [...around.map(({ binder }) => binder), ...clause.binders.slice(0, slot)];
  const pattern = under(binders, withArgs(premise.head, closed(premise.head.args)));

  const variables = new OpenClause(pattern, unifier).named();
  const call = new Clause(variables.build(clause.binders[slot].domain));
  const scope = call.binders.reduce((inner, { name, domain }) => inner.extend(name, domain), Scope.EMPTY);
  const args: Term[] = [];
  let rest = family.type;
  for (const arg of call.head.args) {
    const { domain, body } = asPi(rest);
    args.push(positions.includes(args.length) ? splitter.unknownIn(scope, substitute(domain, args)) : arg);
    rest = body;
  }

  const fixed: Term[] = [];
  const parameters: Variable[] = [];
  binders.forEach(({ dependent }, at) => {
    if (!dependent || (at >= around.length && fixing[at - around.length] < slot)) return;
    fixed[at] = variables.valueAt(at);
    const index = binders.length + premise.binders.length - 1 - at;
    if (around[at]?.isParameter && mentionsIndex(premise.head, index)) parameters.push((fixed[at] as FreeRoot).head);
  });
  // The modes make the clause's own variables ground wherever they stand in an input. A block's need not be.
  const alsoGround: Term[] = [];
  const isAround = (variable: Variable): boolean =>
    around.some((_, at) => (fixed[at] as FreeRoot | undefined)?.head === variable);
  for (const input of args.filter((_, at) => !positions.includes(at)))
    forEachVariable(input, (variable) => isAround(variable) || alsoGround.push(free(variable)));
  const goal = {
    type: under(call.binders, constant(family, args)),
    args: closed(args),
    positions,
    fixed,
    alsoGround,
    looksTwice: true,
  };
  const coverage = new Coverage(context, unifier, splitter, world, goal, [new Clause(pattern)]);
  forEachPlacing(splitter, parameters, () => coverage.cover());
  if (coverage.missing.length > 0) violate({ rule: 'Cover-Outputs', family, gaps: coverage.missing }, path);
}

/** Rule Cover-Outputs. A parameter from around an assumption may be any member of the callee's blocks. */
function forEachPlacing(splitter: Splitter, parameters: readonly Variable[], visit: () => void): void {
  if (parameters.length === 0) return visit();
  const placeOthers = (): true => {
    forEachPlacing(splitter, parameters.slice(1), visit);
    return true;
  };
  const [first] = parameters;
  // Left unsplit, it stands for any term of its type, which includes the parameters.
  if (first.value !== undefined || !splitter.forEachCase(first, placeOthers, { isParameter: true })) placeOthers();
}
