// Looks for a counterexample to one claim, within a budget.
import type { Checker } from '../../check/checker.js';
import { chargingLongSteps, hasRunOut, pollingWalks } from '../../lf/budget.js';
import type { Poll } from '../../lf/interrupt.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import { constant, type Constant } from '../../lf/term.js';
import type { Claim } from './claims.js';
import { headsIn, type ClosedCase } from './closed.js';
import type { Work } from './generate.js';
import type { Tools } from './goal.js';
import { Meter, MeteredUnifier, type Budget } from './meter.js';
import { Occurrence } from './occurrence.js';
import { Program } from './program.js';
import { propertyOf, type Declared } from './properties.js';
import { shrinkObjects } from './shrink.js';
import { atRandom, bySize, type Reach, type Space } from './strategies.js';
import { Tester, type Counterexample } from './tester.js';

/** The random walks begin after so many steps, by which most small counterexamples have been found. */
const HEAD_START = 100_000;
/** From then on they get so many steps for each one that goes to the walks by size. */
const RANDOM_SHARE = 2;
/** Once the proof is refuted there is something to report, so the statement gets only this share of the budget. */
const SHARE_AFTER_FAULT = 0.2;
const STEPS_TO_SHRINK = { least: 5000, most: 600_000 };

export interface Refutation {
  readonly claim: Claim;
  /** A counterexample refutes the statement if its reason is `no-outputs`, and otherwise the proof. */
  readonly counterexample: Counterexample | undefined;
  /** The budget ran out while a smaller counterexample was being looked for. */
  readonly mayShrink: boolean;
  /** Every case up to this size was tried. It is -1 if the budget ran out before any size was done. */
  readonly size: number;
  /** The cases ran out before the budget did. */
  readonly isComplete: boolean;
  readonly cases: number;
  /** The number of cases whose tests did not end. They are no counterexamples. */
  readonly undecided: number;
  readonly firstUndecided: readonly ClosedCase[];
  /** The terms of the cases are the arguments of this kind. */
  readonly givens: Counterexample['givens'];
  /** The constraint domains that were given only a few values. */
  readonly domains: readonly Constant[];
  readonly steps: number;
}

/** A hunt is the search for a counterexample to one property. */
class Hunt {
  readonly reach: Reach = { size: -1, isComplete: false };
  isOver = false;
  isShrinking = false;
  private readonly exhaustive: Work;
  private readonly random: Work;
  private lead: number;

  constructor(
    readonly space: Space,
    headStart = HEAD_START,
  ) {
    this.exhaustive = bySize(space, this.reach);
    this.random = atRandom(space, 1);
    this.lead = -headStart;
  }

  takeTurn(): void {
    const { meter } = this.space.tools.unifier;
    const before = meter.steps;
    meter.tick();
    if (this.lead <= 0) {
      this.isOver = this.exhaustive.next().done === true;
      this.lead += meter.steps - before;
    } else {
      this.random.next();
      this.lead -= (meter.steps - before) / RANDOM_SHARE;
    }
  }

  /** Looks for a smaller counterexample, among all cases and among those made of its own parts. */
  shrink(): void {
    const { tester, tools } = this.space;
    const { meter } = tools.unifier;
    const patience = Math.min(Math.max(2 * meter.steps, STEPS_TO_SHRINK.least), STEPS_TO_SHRINK.most);
    this.isShrinking = true;
    for (let known; tester.found !== known && (known = tester.found) !== undefined;) {
      const maxSize = Math.min(this.space.maxSize, known.length - 1);
      const narrow = new Hunt({ ...this.space, maxSize, only: headsIn(known) }, patience / 2);
      const end = meter.steps + patience;
      shrinkObjects(known, tester, tools, meter.steps + patience / 2);
      while (tester.found === known && meter.steps < end && !(this.isOver && narrow.isOver)) {
        if (!this.isOver) this.isOver = this.exhaustive.next().done === true;
        if (!narrow.isOver) narrow.takeTurn();
      }
    }
    this.isShrinking = false;
  }
}

/** A refuter reads the signature as it is, which must not change while the refuter is in use. */
export class Refuter {
  private readonly program: Program;
  private readonly declared: Declared;

  constructor(
    { signature, theory, unverified }: Pick<Checker, 'signature' | 'theory' | 'unverified'>,
    private readonly poll: Poll = () => {},
    /** A theorem of one of these families is taken on trust, so its search is not expected to succeed. */
    trusted: ReadonlySet<Constant> = new Set(),
  ) {
    const constants = signature.constants();
    const broken = constants.filter(({ role }) => role === 'broken');
    const aliases = constants.filter(({ role, definition }) => role === 'family' && definition);
    const isNamedInError = ({ name }: Constant): boolean =>
      broken.some(({ provenance }) => provenance.itemText.includes(name));
    const lostDeclaration = (family: Constant): boolean =>
      (unverified.isIncomplete(family) && isNamedInError(family)) ||
      aliases.some((alias) => familyOf(constant(alias)) === family && isNamedInError(alias));
    this.program = new Program(signature, constants, lostDeclaration);
    this.declared = {
      modes(family) {
        const latest = theory.modes.get(family);
        return latest === undefined ? [] : [latest, ...theory.replacedModes.get(family)];
      },
      world: (family) => theory.worlds.get(family),
      isTrusted: (family) => trusted.has(family),
    };
  }

  /** `report` is told now and then how things stand. */
  refute(claim: Claim, budget: Budget, report?: (sofar: Refutation) => void): Refutation {
    const meter = new Meter(budget, this.poll);
    const poll = chargingLongSteps(meter, this.poll, (steps) => meter.spend(steps));
    return pollingWalks(poll, () => this.hunt(claim, budget, meter, report));
  }

  private hunt(claim: Claim, budget: Budget, meter: Meter, report?: (sofar: Refutation) => void): Refutation {
    const members = claim.world.flatMap(({ binders }) => binders.map(({ domain }) => domain));
    const occurrence = new Occurrence(this.program, claim.family, members);
    const tools: Tools = { program: this.program, occurrence, unifier: new MeteredUnifier(meter) };
    const huntFor = (kind: Claim['kind']): Hunt => {
      const tester = new Tester(propertyOf({ ...claim, kind }, this.declared));
      return new Hunt({ tester, tools, world: claim.world, maxSize: budget.size ?? Infinity });
    };
    // A false statement matters more than a wrong proof of it, so that hunt comes first and goes on alone.
    const { kind, isTrusted } = claim;
    const hunts = kind === 'total' || kind === 'covers' ? [huntFor('statement')] : [];
    // Coverage does not imply the statement, so there it is tried only on the inputs that are not covered.
    if (kind === 'covers') hunts[0].isOver = hunts[0].reach.isComplete = true;
    if (kind !== 'total' || !isTrusted) hunts.push(huntFor(kind));
    const outcome = (): Refutation => summarise(claim, hunts, meter.steps);
    try {
      for (let active = hunts.filter(({ isOver }) => !isOver); active.length > 0 && !hunts[0].space.tester.found;) {
        for (const hunt of active) {
          hunt.takeTurn();
          const { found } = hunt.space.tester;
          if (found === undefined) continue;
          const [first] = hunts;
          if (hunt !== first) first.space.tester.keep(found, tools);
          if (budget.anyWillDo) return outcome();
          (kind === 'total' && first.space.tester.found ? first : hunt).shrink();
          if (first.space.tester.found) break;
          if (budget.size === undefined) meter.leave(SHARE_AFTER_FAULT);
        }
        active = active.filter(({ isOver, space }) => !isOver && !space.tester.found);
        report?.(outcome());
      }
    } catch (error) {
      if (!hasRunOut(meter, error)) throw error;
    }
    return outcome();
  }
}

function summarise(claim: Claim, hunts: readonly Hunt[], steps: number): Refutation {
  const testers = hunts.map(({ space }) => space.tester);
  const unfinished = hunts.filter(({ reach }, at) => !reach.isComplete && (at === 0 || !testers[at].found));
  const sizes = (unfinished.length > 0 ? unfinished : hunts).map(({ reach }) => reach.size);
  const doubtful = testers.findLast(({ undecided }) => undecided > 0) ?? testers[0];
  return {
    claim,
    counterexample: testers.find(({ found }) => found)?.found,
    mayShrink: hunts.some(({ isShrinking }) => isShrinking),
    size: unfinished.length > 0 ? Math.min(...sizes) : Math.max(...sizes),
    isComplete: unfinished.length === 0,
    cases: Math.max(...testers.map(({ cases }) => cases)),
    undecided: doubtful.undecided,
    firstUndecided: doubtful.firstUndecided,
    givens: doubtful.givens,
    domains: hunts[0].space.tools.occurrence.domainsIn(telescope(doubtful.givens).binders.map(({ domain }) => domain)),
    steps,
  };
}
