// Proves a theorem from its statement: it chooses the order and the world, and invents the lemmas on the way.
import type { Block } from '../../judgments/claims.js';
import { missingInputs } from '../../judgments/coverage/inputs.js';
import { Clause } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import type { Constant, Term, Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { subsumes } from '../../writing/reading.js';
import { termsOf } from '../../writing/terms.js';
import { objectionTo } from '../clauses/vet.js';
import { Agenda } from './agenda.js';
import { GroupGrew, WorldGrew, worldForLemma } from './blocks.js';
import { Case, type Attempt } from './case.js';
import { CaseProver, Effort } from './case-prover.js';
import { connected, copied, Keys, kindOf, type Conjecture } from './conjecture.js';
import type { LemmaProver } from './lemma-finder.js';
import { goalFrom } from './factoring.js';
import { givensOf } from './guesses.js';
import { measuresFor } from './measure.js';
import { Pursuit } from './pursuit.js';
import { Types } from './types.js';
import {
  install,
  theoremOf,
  type Member,
  type Proof,
  type Theorem,
  type Verdict,
  type Workshop,
  type World,
} from './workshop.js';

/** What a proof may choose, and what is settled. */
export interface Plan {
  /** The ways in which the induction may go, the likeliest first. */
  readonly inductions: readonly (readonly Member[])[];
  readonly world: World;
  mayChange(block: Block | undefined): boolean;
}

/** What is known of a conjecture in one world. */
interface Standing {
  readonly theorem: Theorem;
  readonly world: World;
  verdict: Verdict | undefined;
  /** No proof was found with this effort, in this round. */
  failedWith: number;
}

/** So many steps go to one way of induction, for each effort. */
const STEPS = [6000, 40_000, 200_000, 600_000, 1_500_000];
/** After each effort, the agenda gets so many times its steps. */
const STEPS_FOR_THE_AGENDA = 4;
/** A conjecture is tested for so many times as long, before it is taken up. */
const CARE_BEFORE_A_LONG_TRY = 10;
const MAX_RESTARTS = 12;
const MAX_GROUP = 4;
const MAX_ROUNDS_OF_COVERAGE = 4;
const MAX_GIVENS_SHOWN = 7;

export class Inventor implements LemmaProver {
  readonly types: Types;
  /** The first case of the theorem itself that got stuck, as the lemma that would finish it. */
  lacking: Conjecture | undefined = undefined;
  isHasty = false;
  private readonly standings = new Map<string, Standing>();
  private readonly underWay = new Set<string>();
  /** The theorems that had a clause for each case, where coverage could not see that. */
  private readonly uncovered = new Set<Constant>();
  private readonly keys = new Keys();
  private agenda: Agenda | undefined;
  private depth = 0;
  private splitsOfLacking = Infinity;
  /** Each round gives every attempt more steps. */
  private scale = 1;

  constructor(readonly shop: Workshop) {
    this.types = new Types(shop);
  }

  /** Goes on until it has a proof, more steps would not help, or the workshop's `tick` throws. */
  proveTheorem(plans: readonly Plan[]): Proof | undefined {
    if (plans.length === 0) return undefined;
    const { inductions, world } = plans[0];
    const whole = this.open(inductions[0][0], world);
    this.agenda = new Agenda(copied(goalFrom(whole, whole.derivations())), world, this.shop.poll);
    const withEffort = (effort: Effort): Proof | undefined => {
      for (const plan of plans) {
        const proof = this.follow(plan, effort);
        if (proof !== undefined) return proof;
      }
      return undefined;
    };
    const again = (): Proof | undefined => withEffort(Effort.Induction) ?? withEffort(Effort.Lemmas);
    const pursuit = new Pursuit(this, this.agenda, whole.theorem, again);
    const pursue = (effort: Effort): Proof | undefined => {
      if (effort >= Effort.Lemmas) return pursuit.goOn(STEPS_FOR_THE_AGENDA * STEPS[effort] * this.scale);
      return effort === Effort.Induction && this.scale === 1 ? pursuit.begin() : undefined;
    };
    for (; ; this.scale *= 4) {
      this.shop.wasCutShort = false;
      for (const standing of this.standings.values()) standing.failedWith = -1;
      for (let effort = Effort.Cases; effort < STEPS.length; effort++) {
        const proof = withEffort(effort) ?? this.underWayWith(inductions, () => pursue(effort));
        if (proof !== undefined) return proof;
      }
      if (!this.shop.wasCutShort) return undefined;
    }
  }

  proveAside(conjecture: Conjecture, world: World, effort: Effort, failedWith?: Effort): boolean {
    const standing = this.standingOf(conjecture, world);
    if (standing && failedWith !== undefined) standing.failedWith = failedWith;
    this.isHasty = true;
    try {
      return this.nested(() => this.prove(conjecture, world, effort)) !== undefined;
    } finally {
      this.isHasty = false;
    }
  }

  failsLongerTest(conjecture: Conjecture, world: World): boolean {
    const standing = this.standingOf(conjecture, world) as Standing;
    standing.verdict = this.shop.test(standing.theorem, standing.world, CARE_BEFORE_A_LONG_TRY);
    return standing.verdict === 'refuted';
  }

  wasUncovered({ family }: Theorem): boolean {
    return this.uncovered.delete(family);
  }

  open(member: Member, world: World): Case {
    install(this.shop.theory, [member], world);
    return Case.of(this.attemptAt(member, [member], world, { mayChange: () => false }, () => false));
  }

  mayHold(conjecture: Conjecture, world: World): boolean {
    return this.verdictOn(conjecture, world) === 'passed';
  }

  verdictOn(conjecture: Conjecture, world: World): Verdict {
    const standing = this.standingOf(conjecture, world);
    return standing ? (standing.verdict ??= this.shop.test(standing.theorem, standing.world)) : 'refuted';
  }

  isUnderWay(conjecture: Conjecture): boolean {
    return this.underWay.has(this.keys.ofKind(kindOf(conjecture)));
  }

  isSettled(conjecture: Conjecture, world: World): boolean {
    const family = this.standingOf(conjecture, world)?.theorem.family;
    return this.isUnderWay(conjecture) || (family !== undefined && this.shop.proofs.has(family));
  }

  stated(conjecture: Conjecture, world: World): Theorem | undefined {
    return this.standingOf(conjecture, world)?.theorem;
  }

  prove(conjecture: Conjecture, outer: World, effort: number): Theorem | undefined {
    const { shop } = this;
    const standing = this.standingOf(conjecture, outer);
    if (standing === undefined || standing.verdict === 'refuted' || this.isUnderWay(conjecture)) return undefined;
    const { theorem } = standing;
    if (shop.proofs.has(theorem.family)) return theorem;
    const prove = (): boolean => this.proveLemma(conjecture, standing, effort);
    const isProved =
      this.agenda && effort > Effort.Cases && !conjecture.byCases
        ? this.agenda.asking(theorem, copied(conjecture), outer, prove)
        : prove();
    return isProved ? theorem : undefined;
  }

  private proveLemma(conjecture: Conjecture, standing: Standing, effort: number): boolean {
    const { shop } = this;
    const { theorem, world } = standing;
    const shown = conjecture.shown && kindOf(conjecture).variables.indexOf(conjecture.shown);
    const measures = measuresFor(shop, theorem).filter((measure) => shown === undefined || measure[0] === shown);
    const inductions = (own: Effort): Member[][] =>
      (own === Effort.Cases || conjecture.byCases ? [[]] : measures).map((measure) => [{ theorem, measure }]);
    const mayChange = (block: Block | undefined): boolean => block?.label === undefined;
    for (let own = standing.failedWith + 1; own <= effort; own++) {
      if (conjecture.byCases && own < effort) continue;
      const proof = this.follow({ inductions: inductions(own), world, mayChange }, own);
      if (proof !== undefined) {
        shop.addLemma(proof, effort > Effort.Cases);
        return true;
      }
      standing.failedWith = own;
    }
    return false;
  }

  /** Proves a case that the user has written in part, for the sake of the lemmas and the blocks that it needs. */
  proveCase(open: (attempt: Attempt) => Case, member: Member, plan: Plan): Proof | undefined {
    const { shop } = this;
    const [members] = plan.inductions;
    for (
      let effort = Effort.Induction, { world } = plan, restarts = 0;
      effort < STEPS.length && restarts < MAX_RESTARTS;
    ) {
      install(shop.theory, members, world);
      const attempt = this.attemptAt(member, members, world, plan, () => false);
      try {
        const clauses = shop.within(STEPS[effort], () => {
          // A new block brings cases of its own, which may add assumptions to it.
          if (world !== plan.world) this.clausesOf(attempt, effort);
          const present = open({ ...attempt, unifier: new Unifier(shop.poll) });
          return new CaseProver(this, [], () => undefined).prove(present, effort, 1, []);
        });
        if (clauses !== undefined) return { members, world, clauses };
        effort++;
      } catch (error) {
        if (!(error instanceof WorldGrew)) throw error;
        ({ world } = error);
        restarts++;
      }
    }
    return undefined;
  }

  private nested<T>(work: () => T): T {
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  private follow(plan: Plan, effort: Effort): Proof | undefined {
    return this.nested(() =>
      this.underWayWith(plan.inductions, () => {
        for (const members of plan.inductions) {
          // Pairs are many, and seldom needed together with lemmas that have lemmas of their own.
          const isPair = members[0].measure.length > 1 && plan.inductions.length > 1;
          if (isPair && effort > (this.isHasty ? Effort.Induction : Effort.Lemmas + 1)) continue;
          // A pair multiplies the cases, so a single measure with a real lemma goes before a pair with a routine one.
          if (isPair && effort === Effort.Induction && this.depth === 1) continue;
          const proof = this.shop.attempt(STEPS[effort] * this.scale, () =>
            this.inSomeWorld(plan, members, plan.world, effort),
          );
          if (proof !== undefined) return proof;
        }
        return undefined;
      }),
    );
  }

  /** No theorem of these groups is conjectured while `work` runs. */
  private underWayWith<T>(groups: readonly (readonly Member[])[], work: () => T): T {
    const keys = groups.flat().map(({ theorem }) => this.keys.ofKind({ ...theorem, ...theorem.family }));
    const added = keys.filter((key) => !this.underWay.has(key) && this.underWay.add(key));
    try {
      return work();
    } finally {
      for (const key of added) this.underWay.delete(key);
    }
  }

  private inSomeWorld(plan: Plan, members: readonly Member[], world: World, effort: Effort): Proof | undefined {
    const refused: Constant[] = [];
    const mayEnlist = ({ family }: Theorem): boolean =>
      plan.mayChange(undefined) &&
      members.length < MAX_GROUP &&
      !members.some(({ order }) => order) &&
      !refused.includes(family) &&
      !this.shop.proofs.has(family);
    for (let count = 0; count < MAX_RESTARTS; count++) {
      try {
        install(this.shop.theory, members, world);
        const clauses: Term[] = [];
        for (const member of members) {
          const found = this.clausesOf(this.attemptAt(member, members, world, plan, mayEnlist), effort);
          if (found === undefined) return undefined;
          clauses.push(...found);
        }
        return { members, world, clauses };
      } catch (error) {
        if (error instanceof WorldGrew) world = error.world;
        else if (!(error instanceof GroupGrew)) throw error;
        else {
          const larger = [error.member, ...members];
          const proof = this.underWayWith([larger], () =>
            this.shop.attempt(this.shop.stepsLeft / 2, () => this.inSomeWorld(plan, larger, world, effort)),
          );
          if (proof !== undefined) return proof;
          refused.push(error.member.theorem.family);
        }
      }
    }
    return undefined;
  }

  private attemptAt(
    member: Member,
    group: readonly Member[],
    world: World,
    { mayChange }: Pick<Plan, 'mayChange'>,
    mayEnlist: Attempt['mayEnlist'],
  ): Attempt {
    const { shop } = this;
    return { shop, unifier: new Unifier(shop.poll), member, group, world, mayChange, mayEnlist };
  }

  private clausesOf(attempt: Attempt, effort: Effort): Term[] | undefined {
    const { shop, member, world } = attempt;
    const { family, modes } = member.theorem;
    const old = shop.theory.signature.clauses.get(family);
    if (old.some((clause) => !shop.theory.illModed.get(clause) && objectionTo(shop, clause.type))) return undefined;
    const cases = new CaseProver(
      this,
      old.map(({ type }) => new Clause(type)),
      (stuck, splits) => this.noteStuck(stuck, splits),
    );
    let clauses = cases.proveAll(Case.of(attempt), effort);
    for (let round = 0; clauses !== undefined && round < MAX_ROUNDS_OF_COVERAGE; round++) {
      clauses = this.withoutSubsumed(clauses, modes);
      const gaps = missingInputs(
        shop,
        family,
        modes,
        world,
        clauses.map((type) => new Clause(type)),
      );
      if (gaps.length === 0) return clauses;
      this.uncovered.add(family);
      for (const { unifier, args, within } of gaps) {
        const inputs = args.map((arg, at) => (modes[at] === 'input' ? arg : undefined));
        const leading = within(() => cases.lead(new Case({ ...attempt, unifier }, inputs)));
        clauses = clauses && leading && [...clauses, ...leading];
      }
    }
    return undefined;
  }

  private withoutSubsumed(clauses: readonly Term[], modes: Theorem['modes']): Term[] {
    const takes = (one: Term, other: Term): boolean => subsumes(this.shop, one, other, modes);
    return clauses.filter(
      (clause, at) =>
        !clauses.some((other, index) => index !== at && takes(other, clause) && (index < at || !takes(clause, other))),
    );
  }

  /** The case after the fewest splits is the most general, so it says best what is lacking. */
  private noteStuck(present: Case, splits: number): (() => void) | undefined {
    if (this.depth > 1 || splits > this.splitsOfLacking) return undefined;
    const { unused } = givensOf(present);
    const inductions = present.calls.filter(({ premise }) => this.shop.isUnproved(familyOf(premise)));
    const own = variablesOf([...present.inputs, ...inductions.flatMap(({ results }) => termsOf(results))]);
    // In a large library many lemmas apply, and their results would bury the statement.
    const givens =
      unused.length > MAX_GIVENS_SHOWN ? present.derivations().filter((each) => own.includes(each)) : unused;
    const lacking = copied(connected(goalFrom(present, givens)));
    // A case that is given all that it owes is stuck on its block, not on a lemma.
    const unifier = new Unifier(this.shop.poll);
    const isGiven = (goal: Variable): boolean =>
      lacking.givens.some(({ type }) => unifier.convertible(type, goal.type));
    if (lacking.goals.length > 0 && lacking.goals.every(isGiven)) return undefined;
    if (splits < this.splitsOfLacking) [this.lacking, this.splitsOfLacking] = [lacking, splits];
    return () => {
      if (this.lacking && this.keys.ofKind(kindOf(this.lacking)) === this.keys.ofKind(kindOf(lacking)))
        [this.lacking, this.splitsOfLacking] = [undefined, Infinity];
    };
  }

  private standingOf(conjecture: Conjecture, outer: World): Standing | undefined {
    const kind = kindOf(conjecture);
    const key = this.keys.ofKind(kind, outer);
    if (!this.standings.has(key)) {
      const family = this.shop.declare('', kind.type, kind.implicit);
      if (family === undefined) return undefined;
      const world = worldForLemma(this.shop, family, outer);
      this.standings.set(key, { theorem: theoremOf(family, kind.modes), world, verdict: undefined, failedWith: -1 });
    }
    return this.standings.get(key);
  }
}
