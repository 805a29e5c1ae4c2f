// The premises that a clause could go on with: the appeals to induction that its order allows, and lemmas.
import type { ItemCheck } from '../../check/item-check.js';
import { measuredBy, type Block } from '../../judgments/claims.js';
import { dependenciesOf, type Dependency } from '../../judgments/subordination.js';
import { checkLateClauseTerminates } from '../../judgments/termination/clauses.js';
import { violationOf } from '../../judgments/violation.js';
import { checkClauseWorlds } from '../../judgments/worlds.js';
import { variablesOf } from '../../lf/generalise.js';
import type { Mode } from '../../lf/mode.js';
import { asPi, conclusion, familyOf, isDerivation } from '../../lf/normalise.js';
import type { Signature } from '../../lf/signature.js';
import { substitute } from '../../lf/substitute.js';
import { sameElements } from '../../lf/tables.js';
import { constant, free, parameter, pi, type Constant, type Term, type Variable } from '../../lf/term.js';
import { CallContext } from '../../prover/appeal.js';
import { hypothesisName } from '../../writing/naming.js';
import { bindVariables, closeType, constructorOf, mapVariables, quantify } from '../../writing/terms.js';
import { forEachContext, termsAtHand, type AtHand } from './at-hand.js';
import { Bearing } from './bearing.js';
import { CallSearch, inputsOf, type Call } from './calls.js';
import type { ClauseState } from './state.js';

const MAX_APPEALS = 9;
const MAX_LEMMAS = 6;
const MAX_PER_LEMMA = 2;
/** Bounds on the work for one move of the cursor. The latest lemmas are tried first. */
const MAX_TRIES = 1500;
const MAX_CHECKS = 40;
const WORTH_OF_PAYING = 4;

export interface SuggestedPremise {
  readonly family: Constant;
  readonly isAppeal: boolean;
  /** Its variables are the clause's, and the `results`. */
  readonly premise: Term;
  /** New variables, each after those in its type. */
  readonly results: readonly Variable[];
}

interface Candidate extends Call {
  /** Their types no longer depend on the trail of the search. */
  readonly hypotheses: readonly Variable[];
  readonly worth: number;
}

/** Copies the hypotheses, so that the call outlives the search. */
function candidateOf(signature: Signature, call: Call, context: readonly Variable[]): Candidate {
  const hypotheses: Variable[] = [];
  const copy = (term: Term): Term =>
    mapVariables(term, (root) => free(hypotheses[context.indexOf(root.head)] ?? root.head, root.args));
  for (const { name, type } of context) hypotheses.push(parameter(name || hypothesisName(signature, type), copy(type)));
  const worth = call.taken.reduce((sum, hand) => sum + hand.worth, call.paysDebt ? WORTH_OF_PAYING : 0);
  return { ...call, hypotheses, worth, inputs: call.inputs.map((input) => input && copy(input)) };
}

export class Suggester {
  private readonly search: CallSearch;
  private readonly terms: readonly AtHand[];
  private readonly group: readonly Constant[];
  private total: Constant[] | undefined;
  private readonly world: readonly Block[] | undefined;

  /** The family's directives have been assumed. */
  constructor(
    private readonly check: ItemCheck,
    private readonly state: ClauseState,
  ) {
    this.search = new CallSearch(state, check.poll);
    this.terms = termsAtHand(state);
    this.group = check.theory.terminations.get(state.family)?.group ?? [state.family];
    this.world = check.theory.worlds.get(state.family);
  }

  /** The appeals come first, and each kind has its likeliest first. With no goal, a lemma must be `isAskedFor`. */
  suggestions(isAskedFor = false): SuggestedPremise[] {
    return [
      ...this.best(this.candidates(this.group), MAX_APPEALS, MAX_APPEALS),
      ...this.best(this.bearingOnGoal(isAskedFor), MAX_LEMMAS, MAX_PER_LEMMA),
    ];
  }

  /** Where the clause takes apart nothing that its order measures, finds an input that would allow an appeal. */
  betterMeasure(): number | undefined {
    const { family, clause } = this.state;
    const termination = this.check.theory.terminations.get(family);
    const isTakenApart = (position: number): boolean => constructorOf(clause.args[position]?.term) !== undefined;
    if (termination?.group.length !== 1 || measuredBy(termination.order).some(isTakenApart)) return undefined;
    const inputs = inputsOf(family, this.modesOf(family)).filter(({ position }) => isTakenApart(position));
    const appeals = inputs.length > 0 ? this.candidates([family]).slice(0, MAX_APPEALS) : [];
    return inputs.find(({ position }) => appeals.some((each) => this.isAllowed(this.suggestionOf(each), position)))
      ?.position;
  }

  /** Lists the calls of lemmas that may help, the nearest to the goal first. */
  private bearingOnGoal(isAskedFor: boolean): Candidate[] {
    const lemmas = this.lemmas();
    const bearing = new Bearing(this.check.theory, this.state, [...this.group, ...this.totalFamilies()]);
    if (!bearing.hasGoal) return isAskedFor ? this.candidates(lemmas) : [];
    const ranked = this.candidates(lemmas.filter((lemma) => bearing.ofFamily(lemma) > 0)).map((call) => ({
      call,
      rank: bearing.ofCall(call),
    }));
    return ranked
      .filter(({ rank }) => rank > 0)
      .sort((one, other) => other.rank - one.rank)
      .map(({ call }) => call);
  }

  private totalFamilies(): Constant[] {
    const { signature, theory } = this.check;
    return (this.total ??= signature.constants().filter((each) => each.role === 'family' && theory.total.get(each)));
  }

  /** Lists those whose inputs may be at hand. The ones that take a derivation come first, the latest of them first. */
  private lemmas(): Constant[] {
    const { signature } = this.check;
    const atHand = new Set(this.terms.map(({ family }) => family));
    const [onDerivations, onData]: Constant[][] = [[], []];
    for (const lemma of this.totalFamilies()) {
      const modes = this.modesOf(lemma);
      const inputs = inputsOf(lemma, modes);
      if (!inputs.every((slot) => !slot.isDerivation || atHand.has(slot.family)) || !modes.includes('output')) continue;
      if (signature.lookup(lemma.name) === lemma && !this.group.includes(lemma))
        (inputs.at(0)?.isDerivation ? onDerivations : onData).push(lemma);
    }
    return [...onData, ...onDerivations].reverse();
  }

  private modesOf(family: Constant): readonly Mode[] {
    return this.check.theory.modes.get(family) ?? [];
  }

  private candidates(families: readonly Constant[]): Candidate[] {
    const { search } = this;
    const found: Candidate[] = [];
    const limit = search.tries + MAX_TRIES;
    search.within(() =>
      forEachContext(search.unifier, this.terms, this.world, (context, terms) => {
        const opened = new Set(terms.flatMap(({ isApplied, family }) => (isApplied ? family : [])));
        for (const family of families) {
          const modes = this.modesOf(family);
          if (search.tries >= limit || modes.length === 0) continue;
          if (context.length > 0 && !inputsOf(family, modes).some((slot) => opened.has(slot.family))) continue;
          for (const call of search.find(family, modes, terms)) {
            if (context.length === 0 || call.taken.some(({ isApplied }) => isApplied))
              found.push(candidateOf(this.check.signature, call, context));
          }
        }
      }),
    );
    // Where some choice of data gives what is owed, the other choices are only noise.
    const derivationsOf = ({ taken }: Call): AtHand[] => taken.filter(({ type }) => isDerivation(type));
    const paying = found.filter(({ paysDebt }) => paysDebt);
    const isOutdone = (call: Call): boolean =>
      paying.some((other) => other.family === call.family && sameElements(derivationsOf(other), derivationsOf(call)));
    const isWanted = (call: Call): boolean => call.paysDebt || this.group.includes(call.family) || !isOutdone(call);
    return found.filter(isWanted).sort((one, other) => other.worth - one.worth);
  }

  private best(candidates: readonly Candidate[], most: number, mostOfOne: number): SuggestedPremise[] {
    const { state } = this;
    const keyOf = (family: Constant, scope: readonly Variable[], args: readonly (Term | undefined)[]): Term =>
      constant(
        family,
        args.flatMap((arg, at) => (arg && this.modesOf(family)[at] === 'input' ? bindVariables(scope, arg) : [])),
      );
    const seen = state.premises.flatMap(({ family, scope, args }) => {
      const terms = args.map(({ term }) => term);
      return family ? keyOf(family, scope.slice(state.clause.scope.length), terms) : [];
    });
    const chosen: SuggestedPremise[] = [];
    let checks = 0;
    for (const candidate of candidates) {
      if (chosen.length === most || checks === MAX_CHECKS) break;
      const { family, inputs } = candidate;
      if (chosen.filter((each) => each.family === family).length === mostOfOne) continue;
      const key = keyOf(family, parametersAmong(candidate.hypotheses, inputs), inputs);
      if (seen.some((other) => this.isSame(key, other))) continue;
      seen.push(key);
      checks++;
      const suggestion = this.suggestionOf(candidate);
      if (this.isAllowed(suggestion)) chosen.push(suggestion);
    }
    return chosen;
  }

  private isSame(one: Term, other: Term): boolean {
    const [left, right] = [conclusion(one), conclusion(other)];
    const isAlike = left.head === right.head && left.args.length === right.args.length;
    return isAlike && this.search.unifier.convertible(one, other);
  }

  /** A result is a function of those hypotheses that can occur in it. */
  private suggestionOf({ family, inputs, hypotheses }: Candidate): SuggestedPremise {
    const { subordination } = this.check.theory;
    const results: Variable[] = [];
    const args: Term[] = [];
    const context = new CallContext(subordination, hypotheses);
    const newResult = (type: Term): Variable => results[results.push(parameter('', type)) - 1];
    for (let rest = family.type; args.length < inputs.length; rest = asPi(rest).body)
      args.push(inputs[args.length] ?? context.raised(substitute(asPi(rest).domain, args), newResult));
    const parameters = parametersAmong(hypotheses, args);
    const isAppeal = this.group.includes(family);
    // A lemma is spared the assumptions that it cannot see.
    const binders = hypotheses
      .map((variable) => ({ variable, dependent: parameters.includes(variable) }))
      .filter((each) => isAppeal || each.dependent || subordination.isAtOrBelow(familyOf(each.variable.type), family));
    return { family, isAppeal, results, premise: quantify(binders, constant(family, args)) };
  }

  /** The checks themselves decide, on the head with the new premise and those that promise a smaller result. */
  private isAllowed({ premise, isAppeal }: SuggestedPremise, measure?: number): boolean {
    const { check, state, world } = this;
    const { theory } = check;
    const { family, clause } = state;
    const args = clause.args.flatMap(({ term }) => term ?? []);
    if (args.length !== this.modesOf(family).length) return false;
    const withPremises = (premises: readonly Term[]): Term =>
      closeType(premises.reduce<Term>((rest, each) => pi('', each, rest, false), constant(family, args)));
    const { subordination } = theory;
    const isForbidden = ({ below, above }: Dependency): boolean =>
      subordination.isFrozen(above) && !subordination.isBelow(below, above);
    if (dependenciesOf(premise).some(isForbidden)) return false;
    if (world && violationOf(() => checkClauseWorlds(check, withPremises([premise]), world))) return false;
    if (!isAppeal) return true;
    const promises = state.premises.slice(0, state.step).flatMap(({ family: callee, type }) => {
      const isPromising = callee && theory.reductions.get(callee) && theory.firstTerminations.get(callee);
      return isPromising && type ? type : [];
    });
    const type = withPremises([...promises, premise]);
    const lowers = (): boolean => {
      // An assumption must also call only what its family calls, but a clause is what decides that.
      const rule = violationOf(() => checkLateClauseTerminates(check, type))?.fault.rule;
      return rule === undefined || rule === 'Call-Earlier';
    };
    const lowersAt = (argument: number): boolean =>
      check.signature.at(check.signature.mark(), () => {
        theory.firstTerminations.set(family, undefined);
        theory.declareTermination(family, { tag: 'argument', argument }, [family]);
        return lowers();
      });
    if (measure !== undefined) return lowersAt(measure);
    if (theory.firstTerminations.get(family)) return lowers();
    // Any input may yet become the measure.
    return inputsOf(family, this.modesOf(family)).some(({ position }) => lowersAt(position));
  }
}

/** A hypothesis that nothing mentions is an assumption, which is written with an arrow. */
function parametersAmong(hypotheses: readonly Variable[], args: readonly (Term | undefined)[]): Variable[] {
  const terms = [...args.flatMap((arg) => arg ?? []), ...hypotheses.map(({ type }) => type)];
  const mentioned = variablesOf(terms);
  return hypotheses.filter((each) => mentioned.includes(each));
}
