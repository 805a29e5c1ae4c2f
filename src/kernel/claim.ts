// A claim says: in every context of its world, for all inputs, the other binders have values that keep the promises.
import type { Id } from './input.js';
import { dependenciesOf, type Signature } from './signature.js';
import { Blocked, itemAt, refuse } from './refusal.js';
import { familyOf, markMentioned, openType, pis, TYPE, type Constant, type Telescope, type Term } from './term.js';
import type { Block } from './worlds.js';

export interface Comparison {
  readonly smaller: number;
  readonly larger: number;
  readonly isStrict: boolean;
  readonly floor: Constant;
}

export interface Claim {
  readonly id: Id;
  /** The claim sees the hypotheses of this family, and of those below it. */
  readonly family: Constant;
  readonly world: readonly Block[];
  readonly binders: Telescope;
  readonly isInput: readonly boolean[];
  readonly equations: readonly (readonly [number, number])[];
  readonly promises: readonly (readonly Comparison[])[];
}

/** Checks what does not depend on the signature, for well-typed binders. */
export function checkForm({ binders, isInput, equations, promises }: Claim): void {
  if (isInput.length !== binders.length) refuse('a claim has the wrong number of modes');
  const needed: boolean[] = [];
  binders.forEach((type, at) => isInput[at] && markMentioned(type, at, needed));
  if (needed.some((_, at) => !isInput[at])) refuse('the type of an input mentions an output');
  const typeAt = (position: number): Term => itemAt(binders, position, 'a promise is about no binder');
  for (const { smaller, larger } of promises.flat()) [smaller, larger].forEach(typeAt);
  for (const [left, right] of equations) {
    if (!areAlike(typeAt(left), typeAt(right))) refuse('an equation has sides of different types');
  }
}

/** Checks that the signature knows all the terms that the claim ranges over. Its family is frozen. */
export function checkRange({ family, binders }: Claim, signature: Signature): void {
  for (const spoilt of signature.spoilt) {
    if (signature.isAtOrBelow(spoilt, family)) throw new Blocked(`a declaration for ${spoilt.name} was refused`);
  }
  for (const { below, above } of dependenciesOf(pis(binders, TYPE), family)) {
    if (!signature.isAtOrBelow(below, above)) refuse(`${below.name} does not lie below ${above.name}`);
  }
}

/** Tells whether two types are the same but for their indices. */
function areAlike(one: Term, other: Term): boolean {
  const [left, right] = [openType(one).domains, openType(other).domains];
  const haveSameEnd = familyOf(one) === familyOf(other) && left.length === right.length;
  return haveSameEnd && left.every((domain, at) => areAlike(domain, right[at]));
}
