// Tests the cases that the walks come to, and keeps the smallest that fails.
import { familyOf, telescope } from '../../lf/normalise.js';
import { free, type Term } from '../../lf/term.js';
import { withExactFlags } from '../../writing/terms.js';
import { closeCase, headsIn, isWellTyped, openCase, type ClosedCase } from './closed.js';
import { limitExtent } from './extent.js';
import type { Goal, Tools } from './goal.js';
import { inhabit } from './inhabit.js';
import { Keys } from './keys.js';
import { MeteredUnifier } from './meter.js';
import { Inference, isJudgment } from './program.js';
import type { Case, Fault, Property, TestResult } from './properties.js';

const STEPS = { general: 3000, early: 600, completion: 3000, least: 16_000, most: 2_000_000 };
const UNDECIDED_KEPT = 3;
/** With less room than this, it is quicker to finish a case than to test it early. */
const LEAST_ROOM = 2;

export interface Counterexample extends ClosedCase, Fault {
  /** The kind whose arguments the values are. */
  readonly givens: Term;
  /** The number of names in the case. */
  readonly length: number;
}

export class Tester {
  cases = 0;
  undecided = 0;
  readonly firstUndecided: ClosedCase[] = [];
  found: Counterexample | undefined;
  readonly givens: Term;
  /** Which terms are derivations. Those are built from the rules down, before any object. */
  readonly isDerivation: readonly boolean[];
  /** The steps that went into tests that decided nothing. */
  private wasted = 0;
  /** The undecided cases have had so many steps each. */
  private retried = STEPS.least;
  private readonly undecidedKeys = new Set<string>();
  private readonly keys = new Keys();
  private early = { tries: 0, hits: 0, skipped: 0 };

  constructor(readonly property: Property) {
    this.givens = property.givens;
    this.isDerivation = telescope(withExactFlags(property.givens)).binders.map(
      ({ domain, dependent }, at) => !dependent && isJudgment(familyOf(domain)) && !property.reads?.[at],
    );
  }

  count(isNew: boolean): void {
    if (isNew) this.cases++;
  }

  /** Counts a case that could not even be built. */
  giveUp(): void {
    this.cases++;
    this.undecided++;
  }

  /** Tells whether the claim holds for all values of the unknowns. If not, the unifier may name one that matters. */
  holdsInGeneral(given: Case, tools: Tools, steps = STEPS.general): boolean {
    const { unifier } = tools;
    return unifier.trial(steps, () => (unifier.hold(), this.property.test(given, tools))) === 'holds';
  }

  /** Tells whether it holds however the open derivations go on. This is tried less often while it rarely does. */
  holdsAlready(given: Case, open: readonly Goal[], room: number, tools: Tools): boolean {
    const { early } = this;
    if (this.property.reads === undefined || room - open.length < LEAST_ROOM) return false;
    if (early.tries > 200 && early.hits * 50 < early.tries && early.skipped++ % 16 !== 0) return false;
    const lemmas = open
      .filter(({ outer }) => outer === given.context)
      .map(({ type }) => new Inference(free(tools.unifier.unknown(type)), type));
    const holds = this.holdsInGeneral({ ...given, lemmas }, tools, STEPS.early);
    early.tries++;
    if (holds) early.hits++;
    // A walk by size comes here again for each larger size.
    if (holds && room - open.length === LEAST_ROOM) this.cases++;
    return holds;
  }

  /** Gives every unknown in `roots` the smallest value that it can have, and tests that case. */
  testSmallest(given: Case, roots: readonly Term[], tools: Tools): void {
    const { unifier } = tools;
    const { rigidBelow } = unifier;
    unifier.tentatively(() => {
      const wanted = { terms: roots, context: given.context, builds: true };
      const result = unifier.meter.within(STEPS.completion, () => inhabit(wanted, tools));
      unifier.rigidBelow = rigidBelow;
      if (result === 'found') this.test(given, tools);
    });
  }

  /** The case has no unknowns. */
  test(given: Case, tools: Tools): void {
    const { unifier } = tools;
    const { meter } = unifier;
    if (!unifier.isSettled) return;
    if (meter.within(STEPS.most, () => (limitExtent(given.values), true)) === undefined) return this.giveUp();
    const key = this.undecidedKeys.size > 0 ? this.keyOf(given, tools) : undefined;
    if (key !== undefined && this.undecidedKeys.has(key)) return;
    const before = meter.steps;
    // A long test may be the one that fails, but such tests must leave most of the time to the others.
    const steps = Math.min(Math.max(STEPS.least, before / 4 - this.wasted), STEPS.most);
    const verdict = unifier.trial(steps, () => this.property.test(given, tools)) ?? 'undecided';
    this.cases++;
    if (verdict === 'holds') return;
    if (verdict !== 'undecided') return this.keep(closeCase(given.values, given.context), tools);
    this.wasted += meter.steps - before;
    this.undecided++;
    this.undecidedKeys.add(key ?? this.keyOf(given, tools));
    if (this.firstUndecided.length < UNDECIDED_KEPT) this.firstUndecided.push(closeCase(given.values, given.context));
  }

  /** Tests the first undecided cases again, with a share of the steps so far, or with all if no other case is left. */
  retry(tools: Tools, isLast: boolean): void {
    const { unifier } = tools;
    const steps = isLast ? STEPS.most : Math.min(unifier.meter.steps / 32, STEPS.most);
    if (steps < 2 * this.retried) return;
    this.retried = steps;
    for (const closed of [...this.firstUndecided]) {
      const verdict = unifier.trial(steps, () => this.property.test(openCase(closed), tools)) ?? 'undecided';
      if (verdict === 'undecided') continue;
      if (verdict !== 'holds') return this.keep(closed, tools);
      this.firstUndecided.splice(this.firstUndecided.indexOf(closed), 1);
      this.undecided--;
    }
  }

  private keyOf({ values, context }: Case, { unifier }: Tools): string {
    const closed = closeCase(values, context);
    return this.keys.of([...closed.context.map(({ domain }) => domain), ...closed.values], unifier);
  }

  /** A case counts only if the kernel accepts its terms, and it fails again with nothing left of the search. */
  keep(closed: ClosedCase, tools: Tools): void {
    const { length } = headsIn(closed);
    if (length >= (this.found?.length ?? Infinity) || !isWellTyped(closed, this.givens)) return;
    const unifier = new MeteredUnifier(tools.unifier.meter);
    const again = (): TestResult => this.property.test({ ...openCase(closed), explains: true }, { ...tools, unifier });
    const verdict = unifier.trial(STEPS.most, again);
    if (typeof verdict === 'object') this.found = { ...closed, ...verdict, givens: this.givens, length };
  }
}
