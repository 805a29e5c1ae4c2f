// Says what a stuck case may lack. Nothing here is known to be true: each guess is tested, and then has to be proved.
import { variablesOf } from '../../lf/generalise.js';
import { dependsOn, familyOf, telescope, typeAfter } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, parameter, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import { indicesOf, termsOf, variableOf } from '../../writing/terms.js';
import { Backward, TOP } from './backward.js';
import type { Case } from './case.js';
import { unlessCircular } from './clause.js';
import { copied, Keys, kindOf, type Conjecture } from './conjecture.js';
import type { Types } from './types.js';

const MAX_HOLES = 2;
const MAX_DEPTH = 2;
const MAX_WAYS = 12;
const STEPS_TO_FIND_HOLES = 4000;

/** Lists the derivations of the case, first those that a lemma is least likely to need: a call has taken them. */
export function givensOf(present: Case): { all: Variable[]; unused: Variable[] } {
  const taken = present.calls.flatMap(({ inputs }) => inputs.flatMap((input) => visibleVariables(input)));
  const derivations = present.derivations();
  const unused = derivations.filter((each) => !taken.includes(each));
  return { all: [...derivations.filter((each) => taken.includes(each)), ...unused], unused };
}

/** Lists the ways to finish the case but for some premises of its rules, or some inputs of its calls. */
export function missingPremises(present: Case): Conjecture[][] {
  const { shop, unifier } = present.attempt;
  const ways = new Map<string, Conjecture[]>();
  const keys = new Keys();
  const { all } = givensOf(present);
  present.searching(() => {
    const search = new Backward(present);
    const { outputs } = present.openHead();
    const note = (): boolean => {
      if (search.holes.length < search.maxHoles || search.holes.some((hole) => outputs.includes(hole))) return false;
      const made = search.calls.map((call) => unifier.tentatively(call));
      if (made.includes(undefined)) return false;
      const foundIn = (goals: readonly Variable[]): Variable[] =>
        variablesOf(goals.map(({ type }) => type)).filter((each) => unifier.isFlexible(each));
      // Premises that must agree on an unknown have to come from one lemma.
      const isJoint = search.holes.flatMap((hole) => foundIn([hole])).length > foundIn(search.holes).length;
      const way = (isJoint ? [[...search.holes]] : search.holes.map((hole) => [hole])).map((goals) =>
        withoutParameters({ givens: all, goals, found: foundIn(goals) }, present.variables()),
      );
      ways.set(way.map((each) => keys.of(kindOf(each).type)).join(), way);
      return ways.size >= MAX_WAYS;
    };
    shop.within(STEPS_TO_FIND_HOLES, () => {
      for (search.maxHoles = 1; search.maxHoles <= MAX_HOLES; search.maxHoles++) {
        for (let depth = MAX_DEPTH; depth > 0; depth--)
          if (unlessCircular(() => search.solveAll(outputs, TOP, depth, note))) return;
      }
    });
  });
  return [...ways.values()];
}

/** A goal under binders becomes one about any terms in the place of `E x`. The `kept` variables are not copied. */
function withoutParameters(conjecture: Conjecture, kept: readonly Variable[]): Conjecture {
  const isParameter = (term: Term): boolean =>
    variableOf(term)?.flexible === false && !kept.includes(variableOf(term) as Variable);
  const general = new Map<Variable, Variable>();
  const generalise = (term: Term): Term | undefined => {
    if (term.tag !== Tag.Free || !term.head.flexible || term.args.length === 0 || !term.args.every(isParameter))
      return undefined;
    if (!general.has(term.head)) general.set(term.head, parameter('', typeAfter(term.head.type, term.args)));
    return free(general.get(term.head) as Variable);
  };
  const found = (): Variable[] => conjecture.found.map((each) => general.get(each) ?? each);
  copied(conjecture, generalise);
  return copied({ ...conjecture, found: found() }, generalise, kept);
}

/** A lemma that names its result is stronger than one that finds some result, and so has a stronger induction. */
export function withKnownResults(conjecture: Conjecture): Conjecture[] {
  const [wanted, ...others] = conjecture.found;
  if (wanted === undefined || others.length > 0 || wanted.type.open) return [];
  const keys = new Keys();
  const shared = variablesOf(termsOf(conjecture.givens));
  return [...indicesOf([...conjecture.goals, ...conjecture.givens])]
    .filter((each) => each !== wanted && keys.of(each.type) === keys.of(wanted.type))
    .map((each) => copied(conjecture, (term) => (variableOf(term) === wanted ? free(each) : undefined), shared));
}

/** Lists the conjectures that an index of a derivation has some property, such as being a value. */
export function properties(present: Case, predicates: readonly Constant[]): Conjecture[] {
  const keys = new Keys();
  return present.inputVariables().flatMap((given) => {
    if (given.type.tag !== Tag.Constant) return [];
    return given.type.args.flatMap((index) => {
      const variable = variableOf(index);
      const fits = (predicate: Constant): boolean =>
        predicate !== familyOf(given.type) &&
        keys.of(telescope(predicate.type).binders[0].domain) === keys.of((variable as Variable).type);
      const goals = variable
        ? predicates.filter(fits).map((predicate) => parameter('', constant(predicate, [index])))
        : [];
      return goals.map((goal) => ({ givens: [given], goals: [goal], found: [] }));
    });
  });
}

/** Two derivations of one family that differ in these indices, and agree in some others. */
export interface Difference {
  readonly family: Constant;
  readonly positions: readonly number[];
}

/** Returns the conjecture that the other indices determine those that differ, if equations can say that. */
export function uniqueness(types: Types, { family, positions }: Difference): Conjecture | undefined {
  const sides: [Term[], Term[]] = [[], []];
  const goals: Variable[] = [];
  for (const [at, { domain }] of telescope(family.type).binders.entries()) {
    if (positions.some((position) => position < at && dependsOn(domain, at - 1 - position))) return undefined;
    const type = substitute(domain, sides[0]);
    const left = free(parameter('', type));
    const right = positions.includes(at) ? free(parameter('', type)) : left;
    sides[0].push(left);
    sides[1].push(right);
    if (left === right) continue;
    const equation = types.equation(type, left, right);
    if (equation === undefined) return undefined;
    goals.push(parameter('', equation));
  }
  return { givens: sides.map((args) => parameter('', constant(family, args))), goals, found: [] };
}

/** Lists the conjectures that two derivations which agree in all but one index agree in that too. */
export function uniquenesses(present: Case, types: Types): Conjecture[] {
  const { unifier } = present.attempt;
  const atoms = present
    .derivations()
    .flatMap(({ type }) => (type.tag === Tag.Constant && type.args.length > 1 ? type : []));
  return atoms.flatMap(({ head: family, args }, at) =>
    atoms.slice(at + 1).flatMap((other) => {
      if (other.head !== family) return [];
      const positions = [...args.keys()].filter((index) => !unifier.convertible(args[index], other.args[index]));
      return (positions.length === 1 && uniqueness(types, { family, positions })) || [];
    }),
  );
}
