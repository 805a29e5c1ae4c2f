// Shrinks a counterexample by its objects. One of them loses a part, and a short walk builds the rest of the case again.
import { familyOf, telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, lambda, Tag, TYPE, withArgs, type Constant, type Root, type Term } from '../../lf/term.js';
import { openCase } from './closed.js';
import { Walk, type Strategy } from './generate.js';
import { levelOf, type Tools } from './goal.js';
import { MeteredUnifier } from './meter.js';
import type { Counterexample, Tester } from './tester.js';

const STEPS_FOR_A_VARIANT = 3000;

type Erase = (family: Constant) => Term;

/** Returns the family of a term that any other of that family can replace. */
function plainFamilyOf(term: Term): Constant | undefined {
  if (term.tag !== Tag.Constant || telescope(term.head.type).binders.length !== term.args.length) return undefined;
  const family = familyOf(term.head.type);
  return family.type === TYPE ? family : undefined;
}

/** Tells whether no argument's type depends on another argument. */
function hasPlainArguments(term: Root): boolean {
  return term.tag !== Tag.Bound && telescope(term.head.type).binders.every(({ domain }) => domain.loose === 0);
}

/** Lists the parts that mention no variable which is bound on the way to them. */
function partsOf(term: Term): Term[] {
  if (term.tag === Tag.Lambda) return [term.body, ...partsOf(term.body)].filter(({ loose }) => loose === 0);
  return term.tag === Tag.Pi ? [] : term.args.flatMap((arg) => [arg, ...partsOf(arg)]);
}

/** In each variant, one part gives way to a part of its own or to an unknown. The boldest come first. */
function* variantsOf(term: Term, erase: Erase, isWhole: boolean): Generator<Term> {
  if (term.tag === Tag.Pi) return;
  if (term.tag === Tag.Lambda) {
    for (const body of variantsOf(term.body, erase, isWhole)) yield lambda(term.name, body);
    return;
  }
  const family = plainFamilyOf(term);
  if (family !== undefined && term.args.length > 0) {
    yield* partsOf(term).filter((part) => plainFamilyOf(part) === family);
    if (!isWhole) yield erase(family);
  }
  if (!hasPlainArguments(term)) return;
  for (const [at, arg] of term.args.entries()) {
    for (const variant of variantsOf(arg, erase, false))
      yield withArgs(
        term,
        term.args.map((each, place) => (place === at ? variant : each)),
      );
  }
}

/** Stops at the first smaller counterexample, which the tester keeps, or once the meter has reached `end`. */
export function shrinkObjects(known: Counterexample, tester: Tester, shared: Tools, end: number): void {
  const { meter } = shared.unifier;
  const tools = { ...shared, unifier: new MeteredUnifier(meter) };
  const { context, parameters } = openCase(known);
  const erase: Erase = (family) => free(tools.unifier.unknown(constant(family), levelOf(context)));
  for (const [position, { domain }] of telescope(known.givens).binders.entries()) {
    if (domain.loose > 0 || tester.isDerivation[position]) continue;
    for (const variant of variantsOf(substitute(known.values[position], parameters), erase, true)) {
      const last = meter.steps + STEPS_FOR_A_VARIANT;
      const strategy: Strategy = {
        size: known.length,
        skipsSmaller: false,
        earlyDepth: -1,
        arrange: (candidates) => candidates,
        delay: (goal, candidates) => candidates + (goal.isBlind(tools) ? 1000 : 0),
        isOver: () => meter.steps >= last || tester.found !== known,
      };
      Array.from(new Walk(tester, tools, strategy).around(position, variant, context));
      if (tester.found !== known || meter.steps >= end) return;
    }
  }
}
