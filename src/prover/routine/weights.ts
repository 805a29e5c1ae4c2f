// The weights of the ways to finish a case, where the search for one clause has 1. They decide only what is tried first.

export const PROMISE = {
  /** Nearly every induction begins by splitting its measure. */
  measure: 6,
  /** An `inversion` is a split whose indices exclude some rules, or whose family is not recursive. */
  derivation: { inversion: 1.2, other: 0.3 },
  data: { inversion: 0.3, other: 0.15 },
  /** The factor for each split of the same family above the variable, so that splits do not go on for ever. */
  nested: 0.4,
  /** For an index of which lemmas speak in each of its forms. */
  awaited: 2,
  /** To use the equations at hand loses nothing, and leaves one case. */
  equations: 3,
  /** For the likeliest result that has a few cases. Each unit of cost takes off `perCost` of the logarithm. */
  choice: { induction: 2, other: 1 },
  perCost: 0.4,
  /** The same, for the result of a lemma that decides. Any case has many such. */
  decision: 0.9,
  /** The factor for each lemma that the case is in already, and that was made for such a choice or for equations. */
  inLemma: 0.5,
  /** For a guess at a lemma that takes an induction. */
  uniqueness: 1.5,
  contradiction: 1.2,
  transport: 1,
};
