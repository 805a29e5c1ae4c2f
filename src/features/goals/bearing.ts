// How near a lemma's result comes to what a clause still needs. Zero means that it has no bearing on that.
import type { Theory } from '../../judgments/theory.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, isDerivation, telescope } from '../../lf/normalise.js';
import type { Constant, Variable } from '../../lf/term.js';
import { inputsOf, type Call } from './calls.js';
import type { ClauseState } from './state.js';

const RANK = { pays: 4, sameFamily: 3, leadsThere: 2, settles: 1, none: 0 };

export class Bearing {
  private readonly owed: ReadonlySet<Constant>;
  /** A derivation of one of these is a premise of a rule for what is owed, or an input of a theorem that gives one. */
  private readonly steps = new Set<Constant>();
  private readonly inGoal: ReadonlySet<Variable>;

  constructor(
    private readonly theory: Theory,
    state: ClauseState,
    theorems: readonly Constant[],
  ) {
    const later = state.premises.slice(state.step).flatMap((premise) => state.leavesOn(premise, 'input'));
    const atEnd = state.flow.stages[state.flow.stages.length - 1];
    const wanted = [...state.debts, ...later.filter(({ variable }) => variable && !atEnd.has(variable))];
    const types = wanted.map(({ variable, occurrence }) => variable?.type ?? occurrence.type);
    this.owed = new Set(types.map(familyOf));
    this.inGoal = new Set(variablesOf(types));
    for (const family of this.owed)
      for (const { type } of theory.signature.clauses.get(family))
        for (const { domain } of telescope(type).binders) if (isDerivation(domain)) this.steps.add(familyOf(domain));
    const useful = new Set([...this.owed, ...this.steps]);
    for (const theorem of theorems.filter((each) => this.resultsOf(each).some((result) => useful.has(result))))
      for (const slot of inputsOf(theorem, theory.modes.get(theorem) ?? []))
        if (slot.isDerivation) this.steps.add(slot.family);
  }

  get hasGoal(): boolean {
    return this.owed.size > 0;
  }

  ofFamily(lemma: Constant): number {
    const results = this.resultsOf(lemma);
    if (results.some((result) => this.owed.has(result))) return RANK.sameFamily;
    if (results.some((result) => this.steps.has(result))) return RANK.leadsThere;
    // An equality or a contradiction has at most one rule, and may settle a goal of any family.
    const settles = (result: Constant): boolean => this.theory.signature.clauses.get(result).length <= 1;
    return results.some(settles) ? RANK.settles : RANK.none;
  }

  /** A lemma about data alone applies to any variable, so its inputs must be those that the goal speaks of. */
  ofCall({ family, taken, paysDebt }: Call): number {
    if (paysDebt) return RANK.pays;
    if (taken.some(({ type }) => isDerivation(type))) return this.ofFamily(family);
    const inputs = variablesOf(taken.map(({ term }) => term));
    const isAboutGoal = inputs.length > 0 && inputs.every((variable) => this.inGoal.has(variable));
    return isAboutGoal ? this.ofFamily(family) - 0.5 : RANK.none;
  }

  private resultsOf(theorem: Constant): Constant[] {
    const modes = this.theory.modes.get(theorem) ?? [];
    return telescope(theorem.type).binders.flatMap(({ domain }, position) =>
      position >= theorem.implicit && modes[position] === 'output' ? familyOf(domain) : [],
    );
  }
}
