// A clause cannot use an equation that a premise returned. A lemma can, to restate a derivation.
import { telescope, whnf } from '../../lf/normalise.js';
import { abstractOver, apply } from '../../lf/substitute.js';
import { parameter, Tag, type Term, type Variable } from '../../lf/term.js';
import { indicesOf, mapVariables, variableOf } from '../../writing/terms.js';
import type { Conjecture } from './conjecture.js';

/** An equation, read in one direction. */
interface Rewrite {
  readonly equation: Variable;
  readonly values: ReadonlyMap<Variable, Term>;
}

/** Lists the variables of one side with what the other side has in their places. */
function valuesIn(side: Term, other: Term): [Variable, Term][] {
  const [variable, left, right] = [variableOf(side), whnf(side), whnf(other)];
  if (variable) return variable === variableOf(other) ? [] : [[variable, other]];
  const isAlike = left.tag === Tag.Constant && right.tag === Tag.Constant && left.head === right.head;
  return isAlike ? left.args.flatMap((arg, at) => valuesIn(arg, right.args[at])) : [];
}

function rewritesBy(equation: Variable): Rewrite[] {
  const { binders, target } = telescope(equation.type);
  const sides = target.args.slice(target.head.implicit).map((side) => abstractOver(binders.length, side));
  return (sides.length === 2 ? sides : []).map((side, at) => ({
    equation,
    values: new Map(valuesIn(side, sides[1 - at])),
  }));
}

function restated(fact: Variable, rewrites: readonly Rewrite[]): Conjecture {
  const values = new Map(rewrites.flatMap((rewrite) => [...rewrite.values]));
  const type = mapVariables(fact.type, (root) => {
    const value = values.get(root.head);
    return value ? apply(value, root.args) : root;
  });
  return { givens: [...rewrites.map(({ equation }) => equation), fact], goals: [parameter('', type)], found: [] };
}

/** Lists the conjectures that restate one of the facts by one of the equations, and then by all that bear on it. */
export function transports(facts: readonly Variable[], equations: readonly Variable[]): Conjecture[] {
  const rewrites = equations.flatMap(rewritesBy);
  const bearsOn = (fact: Variable, { equation, values }: Rewrite): boolean =>
    equation !== fact && [...indicesOf([fact])].some((each) => values.has(each));
  const singly = rewrites.flatMap((rewrite) =>
    facts.filter((fact) => bearsOn(fact, rewrite)).map((fact) => restated(fact, [rewrite])),
  );
  const jointly = facts.flatMap((fact) => {
    const own = equations.flatMap(
      (equation) => rewrites.find((each) => each.equation === equation && bearsOn(fact, each)) ?? [],
    );
    return own.length > 1 && !equations.includes(fact) ? restated(fact, own) : [];
  });
  return [...singly, ...jointly];
}
