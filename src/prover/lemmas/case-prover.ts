// Proves one case of a theorem: by a clause, by a lemma that takes a result apart, by a split, or by a real lemma.
import type { Clause } from '../../lf/clause.js';
import { familyOf } from '../../lf/normalise.js';
import type { Term, Variable } from '../../lf/term.js';
import { indicesOf, variableOf } from '../../writing/terms.js';
import { covers } from '../clauses/splitting.js';
import type { Case } from './case.js';
import { assumeOutputs, clauseFor, DEEP, solve } from './clause.js';
import { aboutAnything, type Conjecture } from './conjecture.js';
import { callOn, LemmaFinder, type LemmaProver } from './lemma-finder.js';
import { goalFrom, neededToFactor, transportsIn } from './factoring.js';
import { saturate } from './forward.js';
import { givensOf } from './guesses.js';
import { rankSplits, type Split } from './splits.js';

/** How much a proof may invent. Each greater effort allows lemmas whose own proofs take one less. */
export const enum Effort {
  /** Splits and clauses alone. */
  Cases,
  /** Induction, and lemmas that take results apart. */
  Induction,
  Lemmas,
}

const MAX_SPLITS = 6;
/** Near the top of a proof, the second best split is tried too. */
const SPLITS_WITH_A_CHOICE = 2;
const STEPS_FOR_A_CLAUSE = 2500;
const STEPS_TO_LOOK_AHEAD = 250;
const STEPS_TO_FACTOR = 15_000;
const STEPS_TO_SPARE_A_SPLIT = 4000;
/** Where lemmas are allowed, splits alone get only this part of the steps, since they fail slowly. */
const SHARE_WITHOUT_LEMMAS = 0.1;

export class CaseProver {
  /** `patterns` are the theorem's old clauses. `noteStuck` returns what to call if the case is proved after all. */
  constructor(
    private readonly prover: LemmaProver,
    private readonly patterns: readonly Clause[],
    private readonly noteStuck: (present: Case, splits: number) => (() => void) | undefined,
  ) {}

  /** Proves the whole theorem, by cases on the first argument of its measure. */
  proveAll(whole: Case, effort: Effort): Term[] | undefined {
    const [first] = whole.attempt.member.measure;
    const variable = first === undefined ? undefined : variableOf(whole.args[first] as Term);
    if (variable === undefined) {
      if (this.prover.isHasty && effort >= Effort.Lemmas) return this.byIndex(whole, effort);
      const { shop } = whole.attempt;
      const alternative = whole.inputVariables().find(({ type }) => shop.listsAlternatives(familyOf(type)));
      if (alternative && effort >= Effort.Lemmas)
        return this.split(whole, alternative, (part) => this.prove(part, effort, 1, []));
      const steps = effort < Effort.Lemmas ? Infinity : shop.stepsLeft / 4;
      return shop.attempt(steps, () => this.prove(whole, effort, 0, [])) ?? this.byIndex(whole, effort);
    }
    if (this.isCovered(whole)) return [];
    // A case that needs no lemma is not given one, and a hopeless order shows before any is invented.
    const single =
      whole.attempt.group.length > 1
        ? this.clause(saturate(whole, true))
        : this.patterns.length === 0
          ? this.clause(whole, STEPS_TO_LOOK_AHEAD)
          : undefined;
    return single ? [single] : this.split(whole, variable, (part) => this.prove(part, effort, 1, []));
  }

  /** `spared` are the variables that are not to be split. */
  prove(unsaturated: Case, effort: Effort, depth: number, spared: readonly Variable[]): Term[] | undefined {
    if (this.isCovered(unsaturated) || this.emptyIn(unsaturated)) return [];
    const present = saturate(unsaturated, true);
    const clause = this.byOneClause(present, effort);
    if (clause !== undefined) return [clause];
    const candidates =
      depth < MAX_SPLITS
        ? [...present.inputVariables(), ...present.finiteIndices(present.inputVariables())].filter(
            (each) => !spared.includes(each),
          )
        : [];
    const ranked = rankSplits(present, candidates, (part) => this.isClosed(part));
    const bySplit = (some: readonly Split[], own: Effort): Term[] | undefined =>
      this.bySplit(present, some, own, depth, spared);
    const { shop, member } = present.attempt;
    const steps = effort < Effort.Lemmas ? Infinity : shop.stepsLeft * SHARE_WITHOUT_LEMMAS;
    const best = ranked.slice(0, depth < SPLITS_WITH_A_CHOICE ? 2 : 1);
    const plain = shop.attempt(steps, () => bySplit(best, Math.min(effort, Effort.Induction)));
    if (plain !== undefined || effort === Effort.Cases) return plain;
    const forget = member.measure.length > 0 && !ranked.at(0)?.isInversion ? this.noteStuck(present, depth) : undefined;
    if (effort < Effort.Lemmas) return undefined;
    // The later parts of a lexicographic measure are there to be split.
    const measured = member.measure.slice(1).flatMap((position) => variableOf(present.args[position] as Term) ?? []);
    const inversions = [
      ...measured.map((variable) => ({ variable, cases: Infinity, open: Infinity, isInversion: false })),
      ...ranked.filter((each) => informs(present, each)),
    ].slice(0, 1);
    const others = ranked
      .slice(0, this.prover.isHasty && depth > 1 ? 0 : 1)
      .filter(({ variable }) => variable !== inversions.at(0)?.variable);
    const clauses =
      bySplit(inversions, effort) ?? this.conjecture(present, effort, depth, spared) ?? bySplit(others, effort);
    if (clauses === undefined) assumeOutputs(present);
    else forget?.();
    return clauses;
  }

  /**
   * Twelf finds a case to be impossible only by the splits that some clause leads it to. Returns such clauses for a case
   * that it has left.
   */
  lead(present: Case): Term[] | undefined {
    const [best] = rankSplits(present, present.inputVariables(), (part) => this.isClosed(part));
    const refute = (part: Case): Term[] | undefined => {
      const empty = this.emptyIn(part);
      if (empty === undefined) {
        const clauses = this.prove(part, Effort.Induction, 1, []);
        return clauses?.length === 0 ? this.lead(part) : clauses;
      }
      const clause = this.byLemmaOn(part, [empty]);
      return clause && [clause];
    };
    const clause = this.clause(saturate(present, true));
    return clause ? [clause] : best && this.split(present, best.variable, refute);
  }

  private byOneClause(present: Case, effort: Effort): Term | undefined {
    const clause = this.clause(present) ?? (effort > Effort.Cases ? this.factor(present) : undefined);
    if (clause !== undefined || effort < Effort.Lemmas) return clause;
    const deep = solve(present, true, STEPS_FOR_A_CLAUSE, (solution) => clauseFor(present, solution), DEEP);
    if (deep !== undefined) return deep;
    // To split an input instead would give a clause for each of its rules.
    return new LemmaFinder(this.prover, present, effort - 1).proveByCases()
      ? this.clause(saturate(present, true))
      : undefined;
  }

  /** Takes the first of the splits whose cases can all be proved. */
  private bySplit(
    present: Case,
    splits: readonly Split[],
    effort: Effort,
    depth: number,
    spared: readonly Variable[],
  ): Term[] | undefined {
    for (const { variable, cases } of splits) {
      const clauses = this.split(present, variable, (part) => this.prove(part, effort, depth + 1, spared));
      if (clauses !== undefined)
        return (cases === 1 && this.without(present, variable, depth, spared, clauses)) || clauses;
    }
    return undefined;
  }

  private byIndex(whole: Case, effort: Effort): Term[] | undefined {
    const isProved =
      effort >= Effort.Lemmas &&
      this.patterns.length === 0 &&
      new LemmaFinder(this.prover, whole, effort - 1).proveOnIndex();
    return isProved ? this.prove(whole, Effort.Cases, 0, []) : undefined;
  }

  private clause(present: Case, steps = STEPS_FOR_A_CLAUSE): Term | undefined {
    return solve(present, true, steps, (solution) => clauseFor(present, solution));
  }

  private split(present: Case, variable: Variable, prove: (part: Case) => Term[] | undefined): Term[] | undefined {
    const clauses: Term[] = [];
    const isDone = present.split(variable, (part) => {
      const found = prove(part);
      return found !== undefined && clauses.push(...found) >= 0;
    });
    return isDone ? clauses : undefined;
  }

  /** A needless split would break when the language grows. */
  private without(
    present: Case,
    variable: Variable,
    depth: number,
    spared: readonly Variable[],
    clauses: readonly Term[],
  ): Term[] | undefined {
    const { shop } = present.attempt;
    // The proof is at hand, and must not be lost for lack of steps.
    const steps = Math.min(STEPS_TO_SPARE_A_SPLIT, shop.stepsLeft / 3);
    const others = shop.within(steps, () => this.prove(present, Effort.Cases, depth, [...spared, variable]));
    return others && others.length <= clauses.length ? others : undefined;
  }

  private factor(present: Case): Term | undefined {
    const { shop, world } = present.attempt;
    const once = (known: Case): Term | undefined => {
      const givens = shop.within(STEPS_TO_FACTOR, () => neededToFactor(known));
      return givens && this.byLemmaOn(known, givens);
    };
    const clause = once(present);
    if (clause !== undefined) return clause;
    const calls = transportsIn(present).flatMap((conjecture) => {
      const lemma = this.prover.prove(conjecture, world, Effort.Cases);
      return lemma ? callOn(present, lemma, conjecture) : [];
    });
    if (calls.length === 0) return undefined;
    const restated = saturate(present.with(calls), true);
    return this.clause(restated) ?? once(restated);
  }

  /** Finishes the case with a lemma that needs no induction, and that takes as few of these derivations as it can. */
  private byLemmaOn(present: Case, givens: readonly Variable[]): Term | undefined {
    const { world } = present.attempt;
    const isProved = (conjecture: Conjecture): boolean =>
      this.prover.prove(conjecture, world, Effort.Cases) !== undefined;
    let needed = givens;
    const results = present.resultVariables();
    for (const given of givens.length > 1 ? givens : []) {
      const fewer = needed.filter((each) => each !== given);
      if (!indicesOf(fewer).has(given) && isProved(goalFrom(present, fewer))) needed = fewer;
    }
    // Without a result to take apart, the clauses themselves can do the splitting.
    const isAbsurd = needed.length === 1 && present.hasNoCase(needed[0]);
    if (!isAbsurd && !needed.some((each) => results.includes(each))) return undefined;
    const conjecture = goalFrom(present, needed);
    if (isAbsurd && isProved(aboutAnything(conjecture))) return this.clause(present);
    const lemma = this.prover.prove(conjecture, world, Effort.Cases);
    return lemma && this.clause(present.with([callOn(present, lemma, conjecture)]));
  }

  private conjecture(present: Case, effort: Effort, depth: number, spared: readonly Variable[]): Term[] | undefined {
    for (const helped of new LemmaFinder(this.prover, present, effort - 1).attempts()) {
      // A new lemma may give the case more to conjecture from.
      const richer = saturate(helped, true);
      const clauses = this.prove(
        richer,
        richer.calls.length > helped.calls.length ? effort : Effort.Induction,
        depth,
        spared,
      );
      if (clauses !== undefined) return clauses;
    }
    return undefined;
  }

  private isClosed(part: Case): boolean {
    return (
      this.emptyIn(part) !== undefined ||
      this.isCovered(part) ||
      solve(part, true, STEPS_TO_LOOK_AHEAD, () => true) === true
    );
  }

  private emptyIn(present: Case): Variable | undefined {
    return present.inputVariables().find((each) => present.hasNoCase(each));
  }

  /** Tells whether the theorem's old clauses, or the assumptions of its blocks, take the case. */
  private isCovered(present: Case): boolean {
    const { shop, unifier } = present.attempt;
    if (this.patterns.length === 0 && !present.variables().some(({ instance }) => instance)) return false;
    return unifier.tentatively(() => covers(shop, this.patterns, { head: present.openHead().head, unifier }));
  }
}

/** An inversion makes a conjecture about less, and any other split makes it about a special case. */
function informs(present: Case, { variable, isInversion, cases, open }: Split): boolean {
  // A clause cannot name the parameter that a split would bring.
  if (present.attempt.shop.rulesOf(familyOf(variable.type)).length === 0) return false;
  // What a call has taken says more by the call's results.
  if (cases > 1 && !givensOf(present).unused.includes(variable)) return false;
  const elsewhere = indicesOf(present.derivations().filter((each) => each !== variable));
  return isInversion && (cases === 1 || open < cases || [...indicesOf([variable])].some((each) => elsewhere.has(each)));
}
