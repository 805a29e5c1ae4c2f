// Search may leave a variable of a clause without a value. A derivation needs one, so its type must have a member.
import { variablesOf } from '../../lf/generalise.js';
import { telescope } from '../../lf/normalise.js';
import { abstractOver, mentionsIndex, substitute } from '../../lf/substitute.js';
import { free, Variable, type FreeRoot, type Pi, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { completeUnifier, type TheoryContext } from '../theory.js';
import { violate } from '../violation.js';
import { Splitter } from './split.js';

const MAX_HEADS = 30;
const MAX_STEPS = 20_000;
/** A domain of values has endless members, and its first few are tried. */
const MAX_ATTEMPTS = 3;

/**
 * `known` is a parameter or a part of the inputs, and `ground` gets its value from a premise. `open` stands in no
 * argument of the head or of a premise. `dropped` does, but only where a function may drop it.
 */
export type Standing = 'known' | 'ground' | 'dropped' | 'open';

/** Rule Total-Member. Each binder lies under those before it, and the standings are theirs. */
export function requireMembers(context: TheoryContext, binders: readonly Pi[], standings: readonly Standing[]): void {
  for (const slots of chosenTogether(binders, standings)) {
    const unifier = completeUnifier(context);
    const values: Term[] = [];
    for (const [slot, { name, domain }] of binders.entries()) {
      const type = substitute(domain, values);
      // The serial 0 keeps a variable rigid.
      const variable = slots.includes(slot) ? unifier.unknown(type) : new Variable(true, 0, 0, type, undefined, 0);
      variable.name = name;
      values.push(free(variable));
    }
    const variables = values.map((value) => (value as FreeRoot).head);
    const known = variables.filter((_, slot) => standings[slot] === 'known');
    const open = slots.map((slot) => variables[slot]);
    unifier.rigidBelow = 1;
    const hasMembers = (some: readonly Variable[]): boolean =>
      unifier.tentatively(() => chooseMembers(context, unifier, some, known));
    if (hasMembers(open)) continue;
    const variable = open.find((each) => !hasMembers([each])) ?? open[open.length - 1];
    violate({ rule: 'Total-Member', variable }, []);
  }
}

/** Groups the slots that need members. Open variables go together where the type of one mentions another. */
function chosenTogether(binders: readonly Pi[], standings: readonly Standing[]): number[][] {
  let groups: number[][] = [];
  standings.forEach((standing, slot) => {
    if (standing !== 'open' && standing !== 'dropped') return;
    const isLinked = (other: number): boolean =>
      standing === 'open' && standings[other] === 'open' && mentionsIndex(binders[slot].domain, slot - 1 - other);
    const linked = groups.filter((group) => group.some(isLinked));
    groups = [...groups.filter((group) => !linked.includes(group)), [...linked.flat(), slot]];
  });
  return groups;
}

/**
 * Solves the `open` unknowns by terms made of constructors and of the `known` variables, or else changes nothing. The
 * unifier holds every other variable rigid.
 */
function chooseMembers(
  { theory }: TheoryContext,
  unifier: Unifier,
  open: readonly Variable[],
  known: readonly Variable[],
): boolean {
  const splitter = new Splitter(theory, unifier, []);
  const start = unifier.mark();
  const terms = open.map((variable) => free(variable));
  let steps = 0;
  let restore: (() => void) | undefined;
  /** Returns whether to go on looking. The last variable goes first, since that settles the indices of its type too. */
  const fill = (heads: number): boolean => {
    const left = variablesOf(terms, unifier).filter((variable) => unifier.isFlexible(variable));
    const last = left.at(-1);
    if (last === undefined && unifier.suspensions.length === 0) restore = unifier.snapshot(start);
    if (last !== undefined && left.length <= heads && ++steps <= MAX_STEPS) {
      const next = (): boolean => fill(heads - 1);
      splitter.forEachCase(last, next, { hypotheses: known });
      if (restore === undefined) forEachProof(unifier, last, next);
    }
    return restore === undefined;
  };
  for (let heads = open.length; heads <= open.length + MAX_HEADS && fill(heads);) heads++;
  restore?.();
  return restore !== undefined;
}

/** Calls `visit` with the variable set to each of the first members that a constraint domain gives for its type. */
function forEachProof(unifier: Unifier, variable: Variable, visit: () => boolean): void {
  const { binders, target } = telescope(variable.type);
  const { solver } = target.head;
  if (solver === undefined || target.loose > 0) return;
  for (let attempt = 0; attempt < Math.min(solver.attempts, MAX_ATTEMPTS); attempt++) {
    const goesOn = unifier.tentatively(() => {
      const proof = solver.solve(target, unifier, 0, attempt);
      const isMember = proof !== undefined && unifier.unify(free(variable), abstractOver(binders.length, proof));
      return !isMember || unifier.undecided().length > 0 || visit();
    });
    if (!goesOn) return;
  }
}
