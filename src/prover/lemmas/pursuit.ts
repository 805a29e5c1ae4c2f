// Works off the agenda of one theorem. Each conjecture is tested again, made stronger if it can be, and then tried with
// lemmas of its own.
import type { Agenda, Item } from './agenda.js';
import { Effort } from './case-prover.js';
import type { Conjecture } from './conjecture.js';
import type { LemmaProver } from './lemma-finder.js';
import { strongerThan, type Ties } from './strengthen.js';
import type { Proof, Theorem, Workshop, World } from './workshop.js';

interface Prover extends LemmaProver {
  readonly shop: Workshop;
  /** Proves the conjecture outside any case. The efforts up to `failedWith` are left out, and the others tried afresh. */
  proveAside(conjecture: Conjecture, world: World, effort: Effort, failedWith?: Effort): boolean;
  /** Tells, once, whether the theorem has had a clause for each case, and coverage could not see that. */
  wasUncovered(theorem: Theorem): boolean;
}

export class Pursuit {
  /** `again` tries the user's theorem. */
  constructor(
    private readonly prover: Prover,
    private readonly agenda: Agenda,
    private readonly theorem: Theorem,
    private readonly again: () => Proof | undefined,
  ) {}

  /** Tries the stronger theorems that are quickly found. */
  begin(): Proof | undefined {
    return this.strengthen(this.agenda.root, 'evident') ? this.again() : undefined;
  }

  /** Takes up no further conjecture after so many steps. */
  goOn(steps: number): Proof | undefined {
    const { shop } = this.prover;
    const end = shop.steps + steps;
    let proof: Proof | undefined;
    const takeUp = (item: Item, isFirst: boolean): boolean => {
      if (item.lemma) return this.proveLemma(item, item.lemma, isFirst);
      if (!isFirst || this.reorder(item, this.theorem) || this.strengthen(item, 'any')) proof = this.again();
      return proof !== undefined;
    };
    while (proof === undefined && shop.steps < end && this.agenda.advance(takeUp));
    shop.wasCutShort ||= shop.steps >= end;
    return proof;
  }

  private proveLemma(item: Item, lemma: Theorem, isFirst: boolean): boolean {
    const { prover, agenda } = this;
    const { conjecture, world, askers, penalty, generation } = item;
    if (prover.shop.proofs.has(lemma.family)) return true;
    if (isFirst && prover.failsLongerTest(conjecture, world)) return false;
    if (isFirst && this.strengthen(item, penalty === 0 && generation <= 1 ? 'evident' : 'none')) {
      agenda.help([...askers, item]);
      return false;
    }
    if (prover.proveAside(conjecture, world, Effort.Lemmas, isFirst ? Effort.Induction : Effort.Cases)) return true;
    if (this.reorder(item, lemma)) agenda.help(askers);
    return false;
  }

  /** Coverage chooses its splits by the order of the arguments, and may fail where the reverse order passes. */
  private reorder({ conjecture, world }: Item, theorem: Theorem): boolean {
    const reversed = { ...conjecture, givens: conjecture.givens.toReversed() };
    return this.prover.wasUncovered(theorem) && this.prover.proveAside(reversed, world, Effort.Lemmas);
  }

  /** Tells whether a stronger conjecture has been proved. Those that take lemmas of their own stay on the agenda. */
  private strengthen({ conjecture, world }: Item, ties: Ties): boolean {
    const { prover } = this;
    let place = 0;
    for (const stronger of strongerThan(prover, prover.shop, conjecture, world, ties)) {
      if (prover.proveAside(stronger, world, Effort.Induction)) return true;
      this.agenda.promote(prover.stated(stronger, world), place++);
    }
    return false;
  }
}
