// The weights of the clause search. Odds say how likely a choice is, and need not add up to anything. A cost is minus
// the logarithm of odds, so one unit makes a choice about a third as likely. The weights decide only what is tried
// first, never what is accepted, and the benchmark `prove` measures a change to them.

/** How the steps of one round are shared out. */
export const EFFORT = {
  forward: 0.6,
  backward: 0.6,
  /** The share that goes to following like clauses besides. */
  imitation: 0.4,
  /** Each new fact widens every later choice, so their number grows only with the root of the steps. */
  factsPerRootOfSteps: 1.1,
  /** The share of a case's steps that its splits get besides. */
  splits: 0.6,
  /** Past so many steps, that share falls with this power of the steps. */
  splitsFadeAfter: 1500,
  splitsFade: 0.5,
  /** Forward search stops at a cost that grows with the logarithm of the steps, from the least at the first round. */
  costLimit: { least: 2, steps: 400, perLog: 1.4 },
  /** Added to a split's number of cases, so that even a split into one case has less to spend than its parent. */
  splitOverhead: 0.5,
};

/** How much an existing clause counts as a model for the case at hand. */
export const MODEL = {
  /** Old clauses still show the author's habits. */
  oldest: 0.2,
  /** A clause of the same proof counts even if its case looks quite different. */
  sibling: 0.1,
  siblingSimilarity: 2,
  /** So does a clause of a family that is proved together with this one, but less. */
  mutual: 0.03,
  /** Lets age alone rank the clauses of other proofs that resemble nothing. */
  unrelated: 0.01,
  /** The part of an unrelated clause's weight that does not fade with age. */
  ageless: 0.5,
  /** A clause of a like proof, translated into this one, is often the answer as it stands. */
  analogue: 1.5,
  /** A clause that counts less is not worth following call by call. */
  leastToImitate: 0.03,
};

/** How alike two families are, from 0 to 1. */
export const LIKENESS = {
  /** Below this, translating a proof is not worth the time. */
  least: 0.25,
  /** The statements repeat their families in different places, so a renaming fits only in part. */
  otherShape: 0.5,
  /** A different number of implicit arguments is weaker evidence against. */
  otherSize: 0.8,
};

/** How alike the types of two arguments are. Only the order of the sums matters. */
export const TYPE_LIKENESS = {
  /** For the family: it is the renamed one, has stood for the other, has as many indices, or is just of the same sort. */
  renamed: 1,
  akin: 0.9,
  sameArity: 0.3,
  any: 0.01,
  sameHypotheses: 0.8,
  sameConstructors: 0.1,
  /** For the same place, in lists of the same length. */
  samePlace: 0.15,
};

/**
 * The evidence on where an argument comes from. Clauses near the case count more than the signature overall, and the
 * same argument more than any of its family. `doubt` is added to the number of examples, so that a few prove little.
 */
export const SOURCE = {
  nearArgument: { weight: 3, doubt: 0.5 },
  nearFamily: { weight: 1.5, doubt: 1 },
  overallArgument: { weight: 1, doubt: 1.5 },
  overallFamily: { weight: 0.7, doubt: 3 },
};

/** The same doubts, for which lemma takes a fact and for which rule is passed to a lemma. Near clauses need fewer. */
export const CONSUMER_DOUBT = { near: 0.5, overall: 2 };
/** The weight of how often a lemma takes any fact of a family, wherever that came from. */
export const CONSUMER_POPULARITY = { near: 0.5, overall: 0.5 };
export const HABIT_DOUBT = { near: 0.3, overall: 0.5 };

/** The odds of a source before any example. */
export const PRIOR = {
  /** A clause mostly builds its result from what it has, and a parameter is bound in order to be used. */
  parameter: 2,
  input: 1,
  rule: 0.12,
  /** A derived rule is seldom needed, since the rules that define it will do. */
  definition: 0.03,
  /** Most cases appeal to induction. */
  induction: 0.6,
  /** No lemma is ruled out. */
  anyLemma: 0.012,
  /** A lemma that nothing calls yet was most likely proved for what follows it. Both fade with distance. */
  unusedLemma: 0.5,
  usedLemma: 0.08,
  /** Factors for each derivation that a lemma takes, by whether the case has one of its family. */
  inputAtHand: 1.6,
  inputLacking: 0.85,
  /** A theorem is often named after the lemma that does its work, as `subst` is after `subst-e`. */
  nameContained: 0.5,
  wordsShared: 0.3,
};

/** The odds and costs of one move of backward search. */
export const MOVE = {
  /** Every move costs something, so that a forced chain of moves ends too. */
  leastCost: 0.12,
  /** The odds that no move is right. */
  doubt: 0.12,
  /** The odds of a lemma that concludes the goal from a contradiction which is at hand. */
  absurdity: 10,
  /** A result that has been paid for costs little to use again. */
  reuseCost: 0.3,
  /** A fact's cost has been paid once, so it counts only in part against using the fact. */
  factCostShare: 0.3,
  /** A cost below zero marks a result that the user asked for, and counts more than fully. */
  factBonusShare: 1.2,
  /** Even a far-fetched fact is worth a try, since it leaves no subgoal. */
  anyFact: 0.2,
  /** The factor for a call under blocks in which no clause calls that lemma. */
  unfamiliarContext: 0.4,
  /** The factor for each hypothesis that a call drops. One that it lacks counts twice. */
  contextMismatch: 0.6,
  /** The cost of a call grows with the logarithm of its rank among the contexts in which the lemma fits. */
  perLogOfContexts: 0.7,
};

/** The most that a solved goal costs the goals after it: a base for its move, and more as it has more solutions. */
export const SOLUTION_COST = { call: 0.8, withSubgoals: 0.5, leaf: 0.15, perLogOfRank: 1.5 };

/** The costs of a call that forward search makes. */
export const CALL_COST = {
  /** No call is free, so that chains of likely calls end. */
  least: 0.3,
  /** A result comes after the facts that it was made from. */
  afterInputs: 0.1,
  /** A lemma that takes a function with just the hypotheses of a fact was most likely made for such facts. */
  sameHypotheses: -1.2,
  /** For each hypothesis of a fact that the call has no place for. */
  spareHypothesis: 0.7,
  /** For blocks in which no clause calls that lemma. */
  unfamiliarContext: 0.5,
  /** The share that the call pays of what its other inputs cost to find. */
  inputShare: 0.5,
  /** For each further call that is made only to supply an input. */
  helperCall: 0.7,
  /** A call that joins two facts is likely, if the second costs less than `plausibleFact`. */
  joinsFacts: -0.5,
  plausibleFact: 1.5,
  /** A call that takes a fact twice, or a result of its own lemma, is mostly idle. */
  repeatsFact: 1.5,
  feedsItself: 0.8,
  /** Evidence that is built from no fact says nothing about the case. */
  madeUpEvidence: 2.5,
  /** For each input that nothing determines, and for each of up to two terms that the case does not speak of. */
  guess: 1.2,
  newTerm: 0.9,
  /** A lemma that decides is called only where its result can be taken apart, so it pays only this share. */
  decisionShare: 0.4,
  /** For each variable that it is asked about, and that no goal mentions. A larger term counts twice. */
  asideFromGoal: 0.6,
  /** The user wrote a premise for the sake of its result, so one that nothing uses yet is tried before all else. */
  unusedResult: -1.5,
};

/** How the search follows a like clause. */
export const IMITATION = {
  /** A call is tried within each of these in turn. The first allows no departure, and the last allows further calls. */
  bounds: [0.45, 1.5, 4],
  /** The steps of one such try. */
  steps: 300,
  /** The cost of a result grows with the calls so far that had to depart from the clause. */
  cost: 0.3,
  costPerDeparture: 0.6,
  mostCost: 3.5,
  /** A call counts as half a departure for each further bound that it needs. One that fails counts as this many. */
  failure: 1.5,
  /** A clause is given up once its departures are more than these, and so many for each call so far. */
  spareDepartures: 2,
  departuresPerCall: 0.7,
  /** Added to the cost of a move that the clause does not make. */
  departure: 1,
  /** The cost of another fact than the one that corresponds, and the share of its usual cost that is added. */
  otherFact: 0.5,
  usualShare: 0.2,
  /** The cost of making one of the clause's calls again, for the sake of the goal at hand. */
  callAgain: 0.1,
  /** Added for a lemma that only has a like name. */
  otherLemma: 0.5,
  /** The costs of a rule that stays though a like one exists, and of any rule with as many premises. */
  sameRule: 0.05,
  otherRule: 0.4,
  /** The bounds for the outputs, and their steps in all. */
  outputs: [0.5, 2, 3.5, 5],
  outputSteps: 1500,
};

/** How forward search tries to find the inputs of a call. */
export const TRY = {
  /** The bound and the steps of the first try. */
  lemma: { bound: 3, steps: 100 },
  induction: { bound: 4, steps: 300 },
  /** A retry may call lemmas for the inputs, and spend so much more on them. */
  boundPerRetry: 1.5,
  retryCost: 1.5,
  /** Each further try has so many times the steps. One that only has more steps comes so much later. */
  growth: 4,
  extensionCost: 1,
};

/** A whole argument is split sooner than a part of one, as authors do. */
export const WHOLE_ARGUMENT_BONUS = 0.5;
