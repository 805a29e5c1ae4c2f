// Says which results of a stuck case's calls are worth taking apart.
import { calleesOf } from '../../judgments/call-graph.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import type { Constant, Variable } from '../../lf/term.js';
import type { Callee } from '../clauses/callee.js';
import { decidedBy } from '../clauses/library.js';
import type { Findings } from '../clauses/case-search.js';
import type { Fact } from '../clauses/facts.js';
import type { Workshop, World } from '../lemmas/workshop.js';
import { variableOf } from '../../writing/terms.js';

export interface Result {
  readonly variable: Variable;
  readonly isInduction: boolean;
  readonly isDecision: boolean;
  /**
   * An `absurdity` has no case, and an `equation` has one that says something of other variables. A `choice` has a few.
   * Any other result is a mere `fact`.
   */
  readonly kind: 'absurdity' | 'equation' | 'choice' | 'fact';
  readonly cases: number;
  readonly cost: number;
}

const MAX_CASES = 4;
/** A derivation of a recursive family is less often taken apart than one of "is a value or takes a step". */
const COST_OF_INVERSION = 2;
const BONUS_FOR_THE_GOAL = 2;

function takesEvidence(shop: Workshop, { slots, telescope }: Callee): boolean {
  return slots.some(({ isOutput }, slot) => !isOutput && shop.isEvidence(familyOf(telescope.binders[slot].domain)));
}

export class Results {
  private readonly known = new Map<Fact, Result | undefined>();

  constructor(
    private readonly shop: Workshop,
    private readonly world: World,
    private readonly findings: Findings,
  ) {}

  /** The likeliest is first. */
  list(): Result[] {
    for (const fact of this.findings.facts) if (!this.known.has(fact)) this.known.set(fact, this.resultOf(fact));
    return [...this.known.values()].filter((each) => each !== undefined).sort((one, other) => one.cost - other.cost);
  }

  private resultOf({ term, call, cost }: Fact): Result | undefined {
    const { shop } = this;
    const variable = variableOf(term);
    const family = variable && familyOf(variable.type);
    if (!variable || !family || !call?.results.includes(variable) || !shop.isEvidence(family)) return undefined;
    const { cases, tells } = this.casesOf(variable, call.results);
    const isDecision = decidedBy(shop, call.callee.family).length > 0;
    const result = { variable, cases, cost, isInduction: shop.isUnproved(call.callee.family), isDecision };
    if (cases === 0) return { ...result, kind: 'absurdity' };
    if (cases === 1) return { ...result, kind: tells ? 'equation' : 'fact' };
    if (!isDecision && !result.isInduction && !takesEvidence(shop, call.callee)) return { ...result, kind: 'fact' };
    if (cases <= MAX_CASES && shop.listsAlternatives(family))
      return {
        ...result,
        kind: 'choice',
        cost: cost - (isDecision && this.servesGoal(family) ? BONUS_FOR_THE_GOAL : 0),
      };
    if (cases <= MAX_CASES && cases < shop.rulesOf(family).length)
      return { ...result, kind: 'choice', cost: cost + COST_OF_INVERSION };
    return { ...result, kind: 'fact' };
  }

  /** Tells whether one of the alternatives brings a derivation of a goal's family. */
  private servesGoal(family: Constant): boolean {
    const goals = this.findings.holes.map(({ type }) => familyOf(type));
    return this.shop.rulesOf(family).some(({ type }) => calleesOf(type).some((premise) => goals.includes(premise)));
  }

  /** `tells` says that a case solves a variable of the type that is none of the call's `own`. */
  private casesOf(variable: Variable, own: readonly Variable[]): { cases: number; tells: boolean } {
    const { unifier } = this.findings;
    const { rigidBelow } = unifier;
    const indices = variablesOf([variable.type]).filter((each) => !own.includes(each));
    let [cases, tells] = [0, false];
    unifier.rigidBelow = 0;
    try {
      const isDecided = new Splitter(this.shop.theory, unifier, this.world).forEachCase(variable, () => {
        tells ||= indices.some(({ value }) => value !== undefined);
        return ++cases <= MAX_CASES;
      });
      return { cases: isDecided ? cases : Infinity, tells };
    } finally {
      unifier.rigidBelow = rigidBelow;
    }
  }
}
