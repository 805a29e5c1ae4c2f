// The terms that a new premise can take as inputs, in each context that it could be called in.
import { closed } from '../../check/clause/written-clause.js';
import type { Node } from '../../elaborate/node.js';
import type { Block } from '../../judgments/claims.js';
import { instantiateBlock, openGoal } from '../../judgments/open.js';
import { variablesOf } from '../../lf/generalise.js';
import { expose, familyOf, isDerivation } from '../../lf/normalise.js';
import { apply, substitute } from '../../lf/substitute.js';
import { free, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { nameable } from './naming-edits.js';
import type { ClauseState } from './state.js';

export interface AtHand {
  readonly term: Term;
  readonly type: Term;
  readonly family: Constant;
  /** A premise whose inputs are worth more is offered sooner. */
  readonly worth: number;
  /** The term is a given function, applied to the hypotheses of the context. */
  readonly isApplied?: boolean;
}

/** A variable that waits to be used is the likeliest input, and one that would have to be named first the least. */
const WORTH = { unusedDerivation: 3, derivation: 1, data: 0, pattern: -1, unnamed: -1 };

export function termsAtHand(state: ClauseState): AtHand[] {
  const { given, known, written, clause } = state;
  const entry = (term: Term, type: Term, worth: number): AtHand => ({ term, type, family: familyOf(type), worth });
  const variables = given.map(({ variable, isUnused }) => {
    const derivation = isUnused ? WORTH.unusedDerivation : WORTH.derivation;
    return entry(free(variable), variable.type, isDerivation(variable.type) ? derivation : WORTH.data);
  });
  const unnamed = [...nameable(state)]
    .filter((variable) => variable.flexible && known.has(variable) && !given.some((each) => each.variable === variable))
    .map((variable) => entry(free(variable), variable.type, WORTH.unnamed));
  const patternsIn = (node: Node | undefined): AtHand[] => {
    if (node?.tag === 'ascribe') return patternsIn(node.term);
    const head = node?.tag === 'apply' ? node.head : node;
    const occurrence = node && head?.tag === 'constant' && !node.misfit ? written.occurrenceOf(node) : undefined;
    if (occurrence === undefined) return [];
    const own = entry(closed(occurrence.term, clause.scope), closed(occurrence.type, clause.scope), WORTH.pattern);
    return [own, ...(node?.tag === 'apply' ? node.args.flatMap(patternsIn) : [])];
  };
  const patterns = state.sources
    .filter(([{ scope }]) => scope.length === clause.scope.length)
    .flatMap(([formula, side]) => state.flow.argumentsOf(formula, side).flatMap(({ node }) => patternsIn(node)))
    .filter(({ term }) => variablesOf([term]).every((variable) => known.has(variable)));
  return [...variables, ...patterns, ...unnamed];
}

/** Gives a function the hypotheses that fit it, in order. What that solves stays solved. */
function applied(unifier: Unifier, hand: AtHand, hypotheses: readonly Variable[]): AtHand[] {
  const mark = unifier.mark();
  let { term, type } = hand;
  for (const hypothesis of hypotheses) {
    const binder = expose(type);
    if (binder.tag !== Tag.Pi || familyOf(binder.domain) !== familyOf(hypothesis.type)) continue;
    const before = unifier.mark();
    if (unifier.unify(binder.domain, hypothesis.type))
      [term, type] = [apply(term, [free(hypothesis)]), substitute(binder.body, [free(hypothesis)])];
    else unifier.undo(before);
  }
  if (term !== hand.term) return [{ ...hand, term, type, isApplied: true }];
  unifier.undo(mark);
  return [];
}

/**
 * Visits the empty context, and then each that opens a given derivation of function type: an instance of a block, or
 * the function's own binders if the worlds are not known.
 */
export function forEachContext(
  unifier: Unifier,
  terms: readonly AtHand[],
  world: readonly Block[] | undefined,
  visit: (hypotheses: readonly Variable[], terms: readonly AtHand[]) => void,
): void {
  visit([], terms);
  const functions = terms.filter(({ type }) => expose(type).tag === Tag.Pi);
  for (const opened of functions.filter(({ type }) => isDerivation(type))) {
    const own = (): Variable[] => openGoal(opened.type, []).hypotheses.map(({ variable }) => variable);
    for (const block of world ?? [undefined]) {
      unifier.tentatively(() => {
        const hypotheses = block ? instantiateBlock(block, unifier).members : own();
        const first = applied(unifier, opened, hypotheses);
        const isSettled = !variablesOf(hypotheses.map(({ type }) => type)).some((each) => unifier.isFlexible(each));
        if (first.length === 0 || !isSettled) return;
        const others = functions.flatMap((hand) => (hand === opened ? [] : applied(unifier, hand, hypotheses)));
        const parameters = hypotheses.map((each) => ({
          term: free(each),
          type: each.type,
          family: familyOf(each.type),
          worth: WORTH.data,
        }));
        visit(hypotheses, [...first, ...others, ...parameters, ...terms]);
      });
    }
  }
}
