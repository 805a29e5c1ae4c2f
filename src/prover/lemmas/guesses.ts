// Says what a stuck case may lack. Nothing here is known to be true: each guess is tested, and then has to be proved.
import { variablesOf } from '../../lf/generalise.js';
import { dependsOn, familyOf, telescope, typeAfter, whnf } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, parameter, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import { indicesOf, termsOf, variableOf } from '../../writing/terms.js';
import { Backward, TOP } from './backward.js';
import type { Call, Case } from './case.js';
import { unlessCircular } from './clause.js';
import { copied, Keys, kindOf, type Conjecture } from './conjecture.js';
import type { Types } from './types.js';

const MAX_HOLES = 2;
const MAX_DEPTH = 2;
const MAX_WAYS = 32;
const STEPS_TO_FIND_HOLES = 4000;

/** Lists the derivations of the case, first those that a lemma is least likely to need: a call has taken them. */
export function givensOf(present: Case): { all: Variable[]; unused: Variable[] } {
  const taken = present.calls.flatMap(({ inputs }) => inputs.flatMap((input) => visibleVariables(input)));
  const derivations = present.derivations();
  const unused = derivations.filter((each) => !taken.includes(each));
  return { all: [...derivations.filter((each) => taken.includes(each)), ...unused], unused };
}

interface Way {
  readonly holes: readonly Conjecture[];
  /** The way lacks one derivation, and that is no input of a lemma with indices that are still to be found. */
  readonly isLikely: boolean;
}

/** Lists the ways to finish the case but for some premises of its rules, or some inputs of its calls. */
export function missingPremises(present: Case): Way[] {
  const { shop, unifier } = present.attempt;
  const ways = new Map<string, Way>();
  const keys = new Keys();
  const { all } = givensOf(present);
  present.searching(() => {
    const search = new Backward(present);
    const { outputs } = present.openHead();
    // One of several outputs may follow from what it takes to find the others.
    const isAllOpen = (): boolean => {
      const open = search.holes.filter((hole) => outputs.includes(hole));
      return open.length > 0 && (search.holes.length > 1 || search.calls.length === 0);
    };
    const note = (): boolean => {
      if (search.holes.length < search.maxHoles || isAllOpen()) return false;
      const made = search.calls.map((call) => unifier.tentatively(call));
      const isRepeated = (call: Call): boolean =>
        present.calls.some(
          ({ premise, inputs }) =>
            familyOf(premise) === familyOf(call.premise) &&
            inputs.every((input, at) => keys.of(input) === keys.of(call.inputs[at])),
        );
      if (made.some((call) => call === undefined || isRepeated(call))) return false;
      const foundIn = (goals: readonly Variable[]): Variable[] =>
        variablesOf(goals.map(({ type }) => type)).filter((each) => unifier.isFlexible(each));
      // Premises that must agree on an unknown have to come from one lemma.
      const isJoint = search.holes.flatMap((hole) => foundIn([hole])).length > foundIn(search.holes).length;
      const givensFor = (goals: readonly Variable[]): Variable[] => {
        const isBefore = (call: Call): boolean =>
          !variablesOf(call.inputs).some((each) => goals.includes(each) || unifier.isFlexible(each));
        const results = (made as Call[]).filter(isBefore).flatMap((call) => call.results);
        return [...all, ...results.filter(({ type }) => type.tag !== Tag.Pi && shop.isEvidence(familyOf(type)))];
      };
      const holes = (isJoint ? [[...search.holes]] : search.holes.map((hole) => [hole])).map((goals) =>
        withoutParameters({ givens: givensFor(goals), goals, found: foundIn(goals) }, present.variables()),
      );
      const callsLemma = (made as Call[]).some(({ premise }) => !shop.isUnproved(familyOf(premise)));
      const isLikely = search.holes.length === 1 && !(callsLemma && holes[0].found.length > 0);
      ways.set(holes.map((each) => keys.of(kindOf(each).type)).join(), { holes, isLikely });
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

/** Lists the pairs of variables in which two terms differ, if they differ in nothing else. */
function differingVariables(left: Term, right: Term): [Variable, Variable][] | undefined {
  const [one, other] = [whnf(left), whnf(right)];
  const [first, second] = [variableOf(one), variableOf(other)];
  if (first && second) return first === second ? [] : [[first, second]];
  if (one.tag !== Tag.Constant || other.tag !== Tag.Constant || one.head !== other.head) return undefined;
  const parts = one.args.map((arg, at) => differingVariables(arg, other.args[at]));
  return parts.includes(undefined) ? undefined : (parts.flat() as [Variable, Variable][]);
}

/** Lists the conjectures that two derivations about a constructor agree in its parts, as those of `append K [X] L` do. */
export function injectivities(present: Case, types: Types): Conjecture[] {
  const derivations = present.derivations();
  return derivations.flatMap((one, at) =>
    derivations.slice(at + 1).flatMap((other) => {
      const pairs = differingVariables(one.type, other.type) ?? [];
      const shared = [...indicesOf([one])].filter((each) => indicesOf([other]).has(each));
      if (pairs.length !== 2 || shared.length === 0) return [];
      const equations = pairs.flatMap(([left, right]) => types.equation(left.type, free(left), free(right)) ?? []);
      return equations.length < 2
        ? []
        : { givens: [one, other], goals: equations.map((each) => parameter('', each)), found: [] };
    }),
  );
}
