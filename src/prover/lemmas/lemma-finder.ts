// Finds a real lemma for a stuck case. A guess is cut down for as long as no counterexample turns up, since the weaker
// its premises, the stronger its induction hypothesis.
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import { sameElements } from '../../lf/tables.js';
import { free, parameter, type Constant, type Pi, type Term, type Variable } from '../../lf/term.js';
import { indicesOf, termsOf } from '../../writing/terms.js';
import { GroupGrew, withBlocksOf, WorldGrew } from './blocks.js';
import type { Call, Case } from './case.js';
import { unusedIn } from './clause.js';
import { connected, fewest, generalisations, kindOf, withVariablesApart, type Conjecture } from './conjecture.js';
import { goalFrom } from './factoring.js';
import { make } from './forward.js';
import { givensOf, injectivities, missingPremises, properties, uniquenesses, withKnownResults } from './guesses.js';
import { loosenings } from './loosen.js';
import { partsOf } from './measure.js';
import type { Types } from './types.js';
import type { Member, Proof, Theorem, Verdict, World } from './workshop.js';

/** Proves conjectures, and offers each one that it proves to all later searches. */
export interface LemmaProver {
  readonly types: Types;
  /** The proof under way is one of many, so it leaves out the ways that seldom lead anywhere. */
  readonly isHasty: boolean;
  /** Tells whether the conjecture has passed its test. */
  mayHold(conjecture: Conjecture, world: World): boolean;
  verdictOn(conjecture: Conjecture, world: World): Verdict;
  /** Tells whether a longer test finds a counterexample. */
  failsLongerTest(conjecture: Conjecture, world: World): boolean;
  /** Tells whether the conjecture is a theorem whose proof is under way. */
  isUnderWay(conjecture: Conjecture): boolean;
  /** Tells whether it has been proved, or is under way. */
  isSettled(conjecture: Conjecture, world: World): boolean;
  stated(conjecture: Conjecture, world: World): Theorem | undefined;
  prove(conjecture: Conjecture, world: World, effort: number): Theorem | undefined;
  /** Returns the case that takes all inputs, for a look at how an induction would go. */
  open(member: Member, world: World): Case;
}

/** Calls the lemma on the variables that its conjecture was made of. */
export function callOn(present: Case, lemma: Theorem, conjecture: Conjecture): Call {
  return make(present, lemma, { hypotheses: [], args: termsOf(kindOf(conjecture).variables) });
}

/** Lemmas give alternatives whether the case needs them or not, so to take those apart gets only this part of the steps. */
const SHARE_FOR_A_LEMMAS_RESULT = 0.3;

export class LemmaFinder {
  private readonly world: World;
  private readonly givens: ReturnType<typeof givensOf>;

  /** Each lemma's proof may take this `effort`. */
  constructor(
    private readonly prover: LemmaProver,
    private readonly present: Case,
    private readonly effort: number,
  ) {
    this.world = present.attempt.world;
    this.givens = givensOf(present);
  }

  /** Yields the case, perhaps with more calls, whenever a lemma has been proved that may finish it. */
  *attempts(): Generator<Case> {
    const { prover, present, world } = this;
    const goal = goalFrom(present, this.givens.all);
    const absurdity = { givens: this.givens.all, goals: [parameter('', prover.types.empty())], found: [] };
    if (absurdity.givens.length > 0 && !prover.isUnderWay(absurdity) && this.proveSome(absurdity)) yield present;

    const loosest = (conjecture: Conjecture): Conjecture =>
      prover.mayHold(conjecture, world)
        ? (loosenings(present.attempt.shop, conjecture).find((each) => prover.mayHold(each.conjecture, world))
            ?.conjecture ?? conjecture)
        : conjecture;
    const routine = [
      ...properties(present, prover.types.predicates()).map(loosest),
      ...uniquenesses(present, prover.types),
      ...injectivities(present, prover.types),
    ];
    const isNew = (each: Conjecture): boolean => !prover.isSettled(each, world) && prover.mayHold(each, world);
    if (routine.filter((each) => isNew(each) && prover.prove(each, world, this.effort)).length > 0) yield present;

    const ways = missingPremises(present);
    const variantsOf = (hole: Conjecture): Conjecture[] =>
      [...withKnownResults(hole), hole].filter((each) => prover.mayHold(each, world));
    const fills = (way: readonly Conjecture[]): boolean =>
      way.every((hole) => variantsOf(hole).length > 0) &&
      way.every((hole) => variantsOf(hole).some((each) => this.proveSome(each)));
    const single = ways.filter(({ isLikely }) => isLikely).map(({ holes }) => holes);
    for (const way of single) if (fills(way)) yield present;
    yield* this.byAlternatives(single.flat().filter((hole) => variantsOf(hole).length === 0));
    if (!prover.isUnderWay(goal) && this.proveSome(goal)) yield present;
    if (this.proveUntested(goal)) yield present;
    for (const { holes, isLikely } of ways) if (!isLikely && fills(holes)) yield present;
    for (const hole of prover.isHasty ? [] : single.flat())
      if (hole.found.length === 0 && this.proveUntested(hole)) yield present;
  }

  /** A lemma that takes a result apart only moves the case elsewhere, so it may invent as much as the case may. */
  proveByCases(): boolean {
    const { prover, present } = this;
    const alternatives = present
      .resultVariables()
      .filter(({ type }) => present.attempt.shop.listsAlternatives(familyOf(type)));
    const factored = alternatives.length > 0 && this.fewest(goalFrom(present, this.givens.all), alternatives);
    if (!factored) return false;
    const { shop } = present.attempt;
    const inductions = present.calls.filter(({ premise }) => shop.isUnproved(familyOf(premise)));
    // Without induction, the lemma could do nothing with a part of the measure that has yet to be appealed on.
    const appealed = variablesOf(inductions.flatMap(({ inputs }) => inputs));
    if (factored.givens.some((each) => this.isBelowMeasure(each) && !appealed.includes(each))) return false;
    const results = variablesOf(termsOf(inductions.flatMap((call) => call.results)));
    const share = alternatives.some((each) => results.includes(each)) ? 1 : SHARE_FOR_A_LEMMAS_RESULT;
    const byCases = (): Theorem | undefined =>
      prover.prove({ ...factored, byCases: true }, this.world, this.effort + 1);
    return shop.attempt(shop.stepsLeft * share, byCases) !== undefined;
  }

  /** Tells whether the induction could be appealed to on the derivation. */
  private isBelowMeasure(given: Variable): boolean {
    const { attempt, args, theorem } = this.present;
    return attempt.member.measure.some(
      (at) =>
        familyOf(given.type) === familyOf(theorem.binders[at].domain) && partsOf(args[at] as Term).includes(given),
    );
  }

  /** Where each of two rules lacks a premise that is not always true, one or the other may be. */
  private *byAlternatives(holes: readonly Conjecture[]): Generator<Case> {
    const { prover, present, world } = this;
    const variables = present.variables();
    const plain = holes.filter(({ goals }) => variablesOf([goals[0].type]).every((each) => variables.includes(each)));
    const types = plain.map(({ goals }) => goals[0].type).filter((type) => telescope(type).binders.length === 0);
    yield* this.byDecisions(types);
    const choices = types.flatMap((one, at) => types.slice(at + 1).map((other) => [one, other]));
    // A rule may apply only where two variables are the same.
    for (const [at, type] of types.entries()) {
      const [one, other, ...more] = variablesOf([type]);
      const isPair = other !== undefined && more.length === 0 && familyOf(one.type) === familyOf(other.type);
      const equation = isPair ? prover.types.equation(one.type, free(one), free(other)) : undefined;
      if (equation === undefined) continue;
      const isConverse = (each: Term): boolean => sameElements(variablesOf([each]), [other, one]);
      choices.push(
        [equation, type],
        ...types
          .slice(at + 1)
          .filter(isConverse)
          .map((each) => [equation, type, each]),
      );
    }
    for (const choice of choices) {
      const whole = { givens: this.givens.all, goals: [parameter('', prover.types.either(choice))], found: [] };
      const least = this.fewest(whole);
      for (const conjecture of least ? [least, this.withUnused(whole, least)] : []) {
        const lemma = prover.prove(conjecture, world, this.effort);
        if (lemma === undefined) continue;
        yield present.with([callOn(present, lemma, conjecture)]);
        break;
      }
    }
  }

  /** What a conjecture is true without may still be what its proof needs, such as the result of an induction. */
  private withUnused(whole: Conjecture, least: Conjecture): Conjecture {
    const isKept = (given: Variable): boolean => least.givens.includes(given) || this.givens.unused.includes(given);
    return connected({ ...whole, givens: whole.givens.filter(isKept) });
  }

  /** Asks the lemmas that exist which alternative holds of the variables of each atom. */
  private *byDecisions(atoms: readonly Term[]): Generator<Case> {
    const { present, world } = this;
    for (const atom of atoms) {
      const variables = variablesOf([atom]);
      for (const lemma of present.attempt.shop.lemmasDeciding(familyOf(atom), world)) {
        const inputs = lemma.binders.filter((_, at) => lemma.modes[at] === 'input');
        const fits = ({ domain }: Pi, at: number): boolean =>
          lemma.binders[at] === inputs[at] &&
          !domain.loose &&
          present.attempt.unifier.convertible(domain, variables[at].type);
        const isAsked = present.calls.some(
          ({ premise, inputs: taken }) =>
            familyOf(premise) === lemma.family && sameElements(variablesOf(taken), variables),
        );
        if (!isAsked && inputs.length === variables.length && inputs.every(fits))
          yield present.with([make(present, lemma, { hypotheses: [], args: termsOf(variables) })]);
      }
    }
  }

  private proveSome(conjecture: Conjecture): boolean {
    const { prover, world, present } = this;
    const least = this.fewest(conjecture);
    if (least === undefined) return false;
    const isData = (family: Constant): boolean => !present.attempt.shop.isEvidence(family);
    const isPlain = ({ type }: Variable): boolean => familyOf(type).implicit === 0;
    const apart = [...least.givens, ...least.goals].every(isPlain) ? withVariablesApart(least) : [];
    const proves = (each: Conjecture): boolean =>
      !prover.isUnderWay(each) && prover.mayHold(each, world) && this.proveLeanly(each);
    if ([...apart, ...generalisations(least, isData), least, this.withUnused(conjecture, least)].some(proves))
      return true;
    // The result of a call may have taken the place of plainer givens.
    const results = present.resultVariables();
    const plainer =
      least.givens.some((each) => results.includes(each)) &&
      this.fewest({
        ...conjecture,
        givens: conjecture.givens.filter((each) => !results.includes(each) && !this.isBelowMeasure(each)),
      });
    return Boolean(plainer && proves(plainer));
  }

  /** Where tests stall, nothing says which givens are needed. */
  private proveUntested(conjecture: Conjecture): boolean {
    const { prover, world } = this;
    const unused = connected({
      ...conjecture,
      givens: conjecture.givens.filter((each) => this.givens.unused.includes(each) && !this.isBelowMeasure(each)),
    });
    return (
      prover.verdictOn(conjecture, world) === 'stalled' &&
      prover.verdictOn(unused, world) !== 'refuted' &&
      !prover.isUnderWay(unused) &&
      this.proveLeanly(unused)
    );
  }

  /** A test may have kept a given that the proof turns out not to use. */
  private proveLeanly(conjecture: Conjecture): boolean {
    const { prover, world, effort } = this;
    const { attempt } = this.present;
    const { shop } = attempt;
    this.enlist(conjecture);
    const lemma = prover.prove(conjecture, world, effort);
    if (lemma === undefined) return false;
    const needed = withBlocksOf(shop, lemma.family, world);
    const mayGrow = world.every((block, at) => needed[at] === block || attempt.mayChange(block));
    if (mayGrow && !sameElements(needed, world)) throw new WorldGrew(needed);
    const { clauses } = shop.proofs.get(lemma.family) as Proof;
    const unused = unusedIn(clauses, conjecture);
    const givens = conjecture.givens.filter((given) => !unused.includes(given));
    if (givens.length < conjecture.givens.length) prover.prove({ ...conjecture, givens }, world, effort);
    return true;
  }

  /** A lemma about a part of the measure, in a family that the measure's can be part of, needs the theorem in its turn. */
  private enlist(conjecture: Conjecture): void {
    const { attempt, args, theorem } = this.present;
    const [position, ...others] = attempt.member.measure;
    if (position === undefined || others.length > 0) return;
    const own = familyOf(theorem.binders[position].domain);
    const isMutual = ({ type }: Variable): boolean =>
      familyOf(type) !== own && attempt.shop.theory.subordination.isBelow(own, familyOf(type));
    const part = partsOf(args[position] as Term).find((each) => conjecture.givens.includes(each) && isMutual(each));
    const lemma = part && this.prover.stated(conjecture, this.world);
    if (lemma && attempt.mayEnlist(lemma))
      throw new GroupGrew({ theorem: lemma, measure: [kindOf(conjecture).variables.indexOf(part)] });
  }

  /** Twelf's orders name only explicit arguments, so an induction on an index needs the theorem to be stated again. */
  proveOnIndex(): boolean {
    const theorem = goalFrom(this.present, this.givens.all);
    const { subordination } = this.present.attempt.shop.theory;
    const isRecursive = ({ type }: Variable): boolean =>
      !type.open && subordination.isBelow(familyOf(type), familyOf(type));
    const count = (index: Variable): number => theorem.givens.filter((given) => indicesOf([given]).has(index)).length;
    return [...indicesOf(theorem.givens)]
      .filter(isRecursive)
      .sort((one, other) => count(other) - count(one))
      .some((shown) => this.prover.prove({ ...theorem, shown }, this.world, this.effort));
  }

  /** Returns undefined if the conjecture is false even with all its givens. */
  private fewest(conjecture: Conjecture, kept: readonly Variable[] = []): Conjecture | undefined {
    const spare = conjecture.givens.filter((each) => !kept.includes(each));
    return fewest(conjecture, (each) => this.prover.mayHold(each, this.world), spare);
  }
}
