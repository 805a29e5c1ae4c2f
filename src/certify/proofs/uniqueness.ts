// `%unique` as a lemma: two derivations with the same inputs have the same `-1` outputs.
import type { Claim } from '../../kernel/claim.js';
import type { LemmaInput, Proof } from '../../kernel/input.js';
import {
  apply,
  familyOf,
  innermost,
  NONE,
  openType,
  root,
  substitute,
  type Constant,
  type Term,
  type Variable,
} from '../../kernel/term.js';
import type { Mode } from '../../lf/mode.js';
import { encode } from './encode.js';
import type { Appeal, Steps } from './steps.js';
import { variablesOf } from './variables.js';

/** One `%unique` of a family. `claim` returns its lemma for the caller's world, if that can be established. */
export interface Uniqueness {
  readonly modes: readonly Mode[];
  claim(): Claim | undefined;
}

/** The binders are the family's arguments, then those that are not inputs once more, and then the two derivations. */
export function uniquenessLemma(family: Constant, modes: readonly Mode[]): Omit<LemmaInput, 'id' | 'world'> {
  const { domains } = openType(family.type);
  const binders = [...domains];
  const first = [...domains.keys()];
  const second: number[] = [];
  const terms = (positions: readonly number[]): Term[] => positions.map((at) => root(binders.length - 1 - at));
  domains.forEach((type, at) =>
    second.push(modes[at] === 'input' ? at : binders.push(substitute(type, terms(second))) - 1),
  );
  for (const positions of [first, second]) binders.push(root(family, terms(positions)));
  const equations = first.filter((at) => modes[at] === 'unique').map((at) => [at, second[at]] as const);
  return { family: family.id, code: encode(binders), isInput: binders.map(() => true), equations, promises: NONE };
}

/** Proves the lemma by induction on the first derivation, with the second split beside it. */
export function proveUniqueness(steps: Steps, contraction: Contraction): Proof | undefined {
  const { claim, case: present, setting } = steps;
  const derivations = present.variables.slice(-2);
  const isDone = (): boolean =>
    claim.equations.every(([one, other]) => setting.typing.equal(present.inputs[one], present.inputs[other]));
  const settle = (): Proof | undefined =>
    isDone()
      ? steps.finish(NONE)
      : contraction.applyOne(
          derivations.map(({ atom }) => atom),
          settle,
          () => steps.fail('two derivations may have different outputs'),
        );
  return isDone() ? settle() : steps.split(derivations[0], () => steps.split(derivations[1], settle));
}

/** Identifies the outputs of two derivations that a `%unique` says are equal. */
export class Contraction {
  /** A pair's equations may stay undecided, so the same pair is not tried again further down. */
  private readonly tried: { one: Variable; other: Variable; modes: readonly Mode[] }[] = [];

  constructor(
    private readonly steps: Steps,
    /** Undefined where no family at or below the claim's has a `%unique`. */
    private readonly uniquenessOf: ((family: Constant) => readonly Uniqueness[]) | undefined,
  ) {}

  /** Makes one call for derivations in the terms and goes on with `next`, or with `otherwise` if there is none. */
  applyOne(
    terms: readonly Term[],
    next: () => Proof | undefined,
    otherwise: () => Proof | undefined,
  ): Proof | undefined {
    const { uniquenessOf, tried } = this;
    if (uniquenessOf === undefined) return otherwise();
    const derivations = variablesOf(terms).filter(({ type }) => uniquenessOf(familyOf(type)).length > 0);
    for (const [at, other] of derivations.entries()) {
      for (const one of derivations.slice(0, at).filter(({ type }) => familyOf(type) === familyOf(other.type))) {
        for (const { modes, claim } of uniquenessOf(familyOf(one.type))) {
          if (tried.some((pair) => pair.one === one && pair.other === other && pair.modes === modes)) continue;
          const appeal = this.appealFor(one, other, modes);
          const callee = appeal && claim();
          if (appeal === undefined || callee === undefined) continue;
          tried.push({ one, other, modes });
          const skip = (): Proof | undefined => this.applyOne(terms, next, otherwise);
          const proof = this.steps.call({ ...appeal, callee }, () => NONE, next, skip);
          tried.pop();
          return proof;
        }
      }
    }
    return otherwise();
  }

  /** Returns the call, if the two have the same hypotheses and inputs, and outputs that are not yet known to be equal. */
  private appealFor(one: Variable, other: Variable, modes: readonly Mode[]): Omit<Appeal, 'callee'> | undefined {
    const { typing } = this.steps.setting;
    const [left, right] = [openType(one.type), openType(other.type)];
    const hypotheses = left.domains;
    if (hypotheses.length !== right.domains.length) return undefined;
    if (!hypotheses.every((type, at) => typing.equal(type, right.domains[at]))) return undefined;
    const agree = (mode: Mode): boolean =>
      modes.every((each, at) => each !== mode || typing.equal(left.target.args[at], right.target.args[at]));
    if (!agree('input') || agree('unique')) return undefined;
    const derivations = [one, other].map(({ atom }) => apply(atom, innermost(hypotheses.length)));
    const again = right.target.args.filter((_, at) => modes[at] !== 'input');
    return { hypotheses, inputs: [...left.target.args, ...again, ...derivations] };
  }
}
