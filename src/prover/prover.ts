// The prover proves a theorem together with the lemmas that it uses.
import { OutOfSteps } from '../lf/budget.js';
import type { Block } from '../judgments/claims.js';
import { unsubsumedBlock } from '../judgments/worlds.js';
import type { PrintingContext } from '../writing/context.js';
import type { Effort } from './filling.js';
import { Families, type Proof } from './proof.js';
import type { State } from './state.js';
import { Strategy, type Parameters } from './strategy.js';
import type { Theorem } from './theorems.js';

/** One search may take this many steps in each round. A case that needs a split should not wait for a long search. */
const STEPS_PER_SEARCH = [1000, 15_000, 200_000];

export class Prover {
  readonly families = new Families();
  /** The lemmas that a proof would have used, but that could not be proved again. */
  readonly withdrawn = new Set<Theorem>();
  private steps = 0;

  constructor(
    private readonly context: PrintingContext,
    private readonly parameters: Parameters,
    /** `OutOfSteps` is thrown after this many steps. */
    private readonly budget: number,
  ) {}

  /**
   * The proof of `theorem` last, after those of the lemmas that it uses. Each lemma is proved again: constructors may
   * have been added since, and it must hold in the contexts of the theorem too. One that no longer does is left out.
   */
  prove(theorem: Theorem, lemmas: readonly Theorem[], stuck: (state: State) => void): Proof[] | undefined {
    const own = this.proveAlone(theorem, theorem.blocks, lemmas, stuck);
    if (own === undefined) return undefined;
    const proofs = [own];
    for (const [index, lemma] of [...lemmas.entries()].reverse()) {
      const users = proofs.filter(({ clauses }) => clauses.some((clause) => clause.lemmas.includes(lemma)));
      if (users.length === 0) continue;
      const world = [...new Set([...lemma.blocks, ...users.flatMap((user) => user.world)])];
      const proof = this.proveAlone(lemma, world, lemmas.slice(0, index), () => {});
      if (proof === undefined) {
        this.withdrawn.add(lemma);
        return this.prove(theorem, lemmas.toSpliced(index, 1), stuck);
      }
      proofs.unshift(proof);
    }
    return proofs;
  }

  private proveAlone(
    theorem: Theorem,
    world: readonly Block[],
    lemmas: readonly Theorem[],
    stuck: (state: State) => void,
  ): Proof | undefined {
    const { context, families, parameters } = this;
    if (theorem.assumed) {
      const holds = theorem.statements.every(({ family }) => !unsubsumedBlock(context, world, family, theorem.blocks));
      return holds ? { theorem, world, groups: [families.statementsOf(theorem)], pins: [], clauses: [] } : undefined;
    }
    for (const each of STEPS_PER_SEARCH) {
      let wasCutShort = false;
      const effort: Effort = {
        each: Math.min(each, this.budget),
        spend: (steps, isCutShort) => {
          wasCutShort ||= isCutShort;
          if ((this.steps += steps) > this.budget) throw new OutOfSteps(this);
        },
      };
      const proof = new Strategy(context, { theorem, world, lemmas, families, parameters, effort, stuck }).prove();
      if (proof !== undefined || !wasCutShort) return proof;
    }
    return undefined;
  }
}
