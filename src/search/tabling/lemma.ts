// A lemma is a goal that is closed over its context, its unknowns and their constraints, so it outlives its search.
import { Clause, ClauseInstance } from '../../lf/clause.js';
import { Generalisation, variablesOf } from '../../lf/generalise.js';
import { Inversion, Obstacle } from '../../lf/invert.js';
import { asPi } from '../../lf/normalise.js';
import { abstractOver, apply, substitute } from '../../lf/substitute.js';
import { free, lambda, parameter, pi, TYPE, type ConstantRoot, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';

/** A sequent is a goal with the parameters and assumptions that count for it, outermost first. */
export interface Sequent {
  readonly parameters: readonly Variable[];
  readonly goal: ConstantRoot;
  readonly level: number;
}

/** A condition is the two sides of a postponed equation, or one goal of a domain. */
type Condition = readonly Term[];

/** Its proof and conditions are functions of its unknowns and then its parameters. */
export interface Lemma {
  /** The type has the form `{unknowns} {parameters} goal`. */
  readonly type: Term;
  readonly unknowns: number;
  readonly proof: Term | undefined;
  readonly conditions: readonly Condition[];
}

const NO_TARGET = parameter('', TYPE);

/** Returns undefined if the goal or a condition mentions a parameter that the sequent lacks. */
export function toLemma({ parameters, goal }: Sequent, proof: Term | undefined, unifier: Unifier): Lemma | undefined {
  let isClosed = true;
  // Inversion also makes each unknown a function of the parameters that it can see.
  const bind = (term: Term, count = parameters.length): Term => {
    const inversion = new Inversion(unifier, NO_TARGET, 0, parameters.slice(0, count));
    const inverted = inversion.invert(term, 0, true);
    isClosed &&= inversion.obstacle === Obstacle.None;
    return inverted;
  };
  const abstract = (term: Term): Term => parameters.reduce((body) => lambda('', body), bind(term));
  return unifier.tentatively(() => {
    const type = parameters.reduceRight<Term>(
      (body, { name, type: domain }, position) => pi(name, bind(domain, position), body, true),
      bind(goal),
    );
    const conditions = conditionsOn(type, unifier).map((condition) => condition.map(abstract));
    const value = proof && abstract(proof);
    if (!isClosed) return undefined;
    const general = new Generalisation([type, ...conditions.flat(), ...(value ? [value] : [])]);
    return {
      type: general.type(type),
      unknowns: general.variables.length,
      proof: value && general.value(value),
      conditions: conditions.map((condition) => condition.map((term) => general.value(term))),
    };
  });
}

/** Returns what is undecided about the unknowns of `type`, and about the unknowns that this brings in. */
function conditionsOn(type: Term, unifier: Unifier): Condition[] {
  if (unifier.constraints === undefined && unifier.suspensions.length === 0) return [];
  const unknownsOf = (terms: Condition): Variable[] => variablesOf(terms).filter((each) => each.flexible);
  const others = new Set<Condition>([
    ...unifier
      .undecided()
      .map(({ left, right }) => [left, right].map((side) => abstractOver(Math.max(left.loose, right.loose), side))),
    ...unifier.suspensions.flatMap(({ goals }) => goals.map((goal) => [goal.type])),
  ]);
  const conditions: Condition[] = [];
  const reached = new Set(unknownsOf([type]));
  for (const unknown of reached) {
    for (const condition of others) {
      const unknowns = unknownsOf(condition);
      if (!unknowns.includes(unknown)) continue;
      others.delete(condition);
      conditions.push(condition);
      for (const each of unknowns) reached.add(each);
    }
  }
  return conditions;
}

/** Solves the sequent by a lemma with as many parameters. Returns as `Ways.attempt` does. */
export function applyLemma(
  lemma: Lemma,
  { parameters, goal, level }: Sequent,
  unifier: Unifier,
): Term | undefined | false {
  const args: Term[] = [];
  let rest = lemma.type;
  for (; args.length < lemma.unknowns; rest = asPi(rest).body) {
    args.push(free(unifier.unknown(substitute(asPi(rest).domain, args))));
  }
  for (const variable of parameters) {
    if (!unifier.equate(substitute(asPi(rest).domain, args), variable.type)) return false;
    args.push(free(variable));
    rest = asPi(rest).body;
  }
  if (!unifier.equate(substitute(rest, args), goal)) return false;
  for (const condition of lemma.conditions) {
    const [first, second] = condition.map((term) => apply(term, args));
    const holds = second ? unifier.equate(first, second) : solveInDomain(first as ConstantRoot, unifier, level);
    if (!holds) return false;
  }
  return lemma.proof && apply(lemma.proof, args);
}

function solveInDomain(goal: ConstantRoot, unifier: Unifier, level: number): boolean {
  return goal.head.solver?.solve(goal, unifier, level, 0) !== undefined;
}

/** Tells whether `special` is `general` with terms for its unknowns. Both have the same kinds of parameters. */
export function subsumes(general: Lemma, special: Lemma, unifier: Unifier): boolean {
  if (general.conditions.length > 0) return false;
  const fixed: Term[] = [];
  let type = special.type;
  for (; fixed.length < special.unknowns; type = asPi(type).body) {
    fixed.push(free(parameter('', substitute(asPi(type).domain, fixed))));
  }
  let pattern = general.type;
  for (let i = 0; i < general.unknowns; i++) pattern = asPi(pattern).body;
  const { constraints } = unifier;
  return unifier.tentatively(() => {
    const instance = new ClauseInstance(new Clause(general.type), unifier, 0);
    const isEqual = unifier.unify(instance.build(pattern, general.unknowns), substitute(type, fixed));
    return isEqual && unifier.constraints === constraints;
  });
}
