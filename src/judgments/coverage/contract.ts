// Coverage may use `%unique`, by which two derivations with the same inputs have the same outputs.
import type { Mode } from '../../lf/mode.js';
import { Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Block } from '../claims.js';
import type { Theory, TheoryContext } from '../theory.js';
import { isUniqueIn } from '../uniqueness.js';
import { givenVariables } from './given.js';

interface DerivationPair {
  readonly family: Constant;
  readonly derivations: readonly [Variable, Variable];
  /** The `-1` outputs of the two derivations, of which some differ. */
  readonly left: readonly Term[];
  readonly right: readonly Term[];
}

/** Rule Cover-Unique. Pairs up the derivations of a `%unique` family whose inputs are equal and outputs are not. */
export function disagreeingPairs(theory: Theory, unifier: Unifier, variables: Iterable<Variable>): DerivationPair[] {
  const pairs: DerivationPair[] = [];
  const seen: Variable[] = [];
  for (const variable of variables) {
    const { type } = variable;
    if (!variable.flexible || type.tag !== Tag.Constant) continue;
    const modes = theory.uniqueModes.get(type.head);
    if (modes === undefined) continue;
    for (const earlier of seen) {
      const other = earlier.type as ConstantRoot;
      const agree = (mode: Mode): boolean =>
        modes.every((each, at) => each !== mode || unifier.convertible(type.args[at], other.args[at]));
      if (other.head !== type.head || !agree('input') || agree('unique')) continue;
      const [left, right] = [type, other].map(({ args }) => args.filter((_, at) => modes[at] === 'unique'));
      pairs.push({ family: type.head, derivations: [earlier, variable], left, right });
    }
    seen.push(variable);
  }
  return pairs;
}

export class Contraction {
  private readonly mayApply: boolean;
  private readonly holdsInWorld = new Map<Constant, boolean>();

  constructor(
    private readonly context: TheoryContext,
    private readonly unifier: Unifier,
    private readonly world: readonly Block[],
    family: Constant,
    /** Only a derivation that one of these terms gives is known to exist. */
    private readonly ground: readonly Term[],
  ) {
    const { theory } = context;
    this.mayApply = theory.listedUnder(theory.uniqueFamilies, family).length > 0;
  }

  /** Rule Cover-Unique. Returns false if two outputs that must be equal cannot be, so that the goal has no instance. */
  apply(): boolean {
    const { unifier } = this;
    for (let goesOn = this.mayApply; goesOn;) {
      unifier.tick();
      goesOn = false;
      for (const { family, left, right } of this.pairs()) {
        if (!this.holds(family)) continue;
        const mark = unifier.mark();
        if (!unifier.equateAll(left, right) || !unifier.wake()) return false;
        if (unifier.undecided().length > 0) unifier.undo(mark);
        goesOn ||= unifier.mark() > mark;
      }
    }
    return true;
  }

  private pairs(): DerivationPair[] {
    return disagreeingPairs(this.context.theory, this.unifier, givenVariables(this.ground));
  }

  private holds(family: Constant): boolean {
    const holds = this.holdsInWorld.get(family) ?? isUniqueIn(this.context, family, this.world);
    this.holdsInWorld.set(family, holds);
    return holds;
  }
}
