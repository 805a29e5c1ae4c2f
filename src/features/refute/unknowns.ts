// The unknowns that are left in some terms once their derivations are complete, and the ways to give one a value.
import { variablesOf } from '../../lf/generalise.js';
import { Obstacle, restrict } from '../../lf/invert.js';
import { familyOf, forEachVariable, telescope } from '../../lf/normalise.js';
import { Tag, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { limitExtent } from './extent.js';
import type { Goal, Tools } from './goal.js';
import { isDomainRelation, type Inference } from './program.js';

export function hasUnknowns(terms: readonly Term[], unifier: Unifier): boolean {
  limitExtent(terms);
  let found = false;
  for (const term of terms) forEachVariable(term, (variable) => (found ||= unifier.isFlexible(variable)));
  return found;
}

/** Lists the unknowns, each after those in its type. None takes an argument that could not occur in it. */
export function unknownsIn(terms: readonly Term[], tools: Tools): Variable[] | 'impossible' {
  const { unifier } = tools;
  for (;;) {
    const unknowns = variablesOf(terms, unifier).filter((variable) => unifier.isFlexible(variable));
    if (unknowns.filter((unknown) => dropsArguments(unknown, tools)).length === 0) return unknowns;
    if (!unifier.wake()) return 'impossible';
  }
}

function dropsArguments(unknown: Variable, { unifier, occurrence }: Tools): boolean {
  if (unknown.value !== undefined || unknown.type.tag !== Tag.Pi) return false;
  const { binders, target } = telescope(unknown.type);
  const kept = binders.map(({ domain }) => occurrence.canOccurIn(familyOf(domain), target.head));
  if (!kept.includes(false)) return false;
  const mark = unifier.mark();
  if (restrict(unifier, unknown, kept, unknown.level, []) === Obstacle.None) return true;
  unifier.undo(mark);
  return false;
}

/** Returns those that no other's type mentions. Choosing their values first lets the types decide the rest. */
export function outermost(unknowns: readonly Variable[]): Variable[] {
  const mentioned = new Set<Variable>();
  for (const { type } of unknowns) forEachVariable(type, (variable) => mentioned.add(variable));
  return unknowns.filter((unknown) => !mentioned.has(unknown));
}

export function isDomainFact({ type }: Variable): boolean {
  return isDomainRelation(familyOf(type));
}

/** Chooses the unknown to split: one that an equation waits for, or else `wanted`, or else an outermost one. */
export function nextUnknown(unknowns: readonly Variable[], { unifier }: Tools, wanted?: Variable): Variable {
  for (let constraint = unifier.constraints; constraint !== undefined; constraint = constraint.earlier) {
    const awaited = constraint.blockers.find((blocker) => unknowns.includes(blocker) && !isDomainFact(blocker));
    if (awaited !== undefined) return awaited;
  }
  const fact = unknowns.find(isDomainFact);
  if (fact !== undefined) {
    // A domain can prove a fact once it knows the values in it.
    return variablesOf([fact.type]).findLast((variable) => unifier.isFlexible(variable)) ?? fact;
  }
  return wanted !== undefined && unknowns.includes(wanted) ? wanted : outermost(unknowns)[0];
}

/** Gives the goal's unknown the head of `inference`. On failure the caller unwinds the trail. */
export function split(goal: Goal, inference: Inference, { unifier }: Tools): boolean {
  const instance = goal.resolve(inference, unifier);
  return instance !== undefined && goal.fillBy(instance, unifier);
}

/** Asks a domain for the proof of a fact without unknowns. It says `false` only if no proof exists. */
export function proveFact(goal: Goal, { unifier, program }: Tools): boolean | 'undecided' {
  const family = goal.atom.head;
  const proof = family.solver?.solve(goal.atom, unifier, goal.context?.variable.level ?? 0, 0);
  if (proof !== undefined) return (unifier.suspensions.length === 0 && goal.fill(proof, unifier)) || 'undecided';
  const isOpen = goal.atom.open && variablesOf([goal.atom]).length > 0;
  return isOpen || program.isLacking(family) || goal.candidates([], unifier).length > 0 ? 'undecided' : false;
}
