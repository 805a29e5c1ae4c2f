// Finishes a proof under the directives that it has, by the search for clauses and the routine lemmas that it lacks.
import { findGaps } from '../../../authoring/gaps.js';
import type { Subject } from '../../../authoring/invention/subject.js';
import type { ItemCheck } from '../../../check/item-check.js';
import { RoutineSearch } from '../../../prover/routine/search.js';
import type { Inventor } from '../../../prover/lemmas/inventor.js';
import type { Proof } from '../../../prover/lemmas/workshop.js';
import type { Budget } from '../budget.js';
import { writtenOrder } from './plans.js';

export function withRoutineLemmas(
  inventor: Inventor,
  check: ItemCheck,
  { group, world }: Subject,
  budget: Budget,
): Proof | undefined {
  const members = writtenOrder(group);
  const search = new RoutineSearch(inventor, () => budget.tick(check.poll));
  return (
    members &&
    search.prove(
      members,
      world,
      (family) => findGaps(check, family, check.theory.modes.get(family) ?? [], world).clauses,
    )
  );
}
