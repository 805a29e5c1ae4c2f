// Puts variables for the indices of a conjecture, and lists the premises that could tie those variables to the rest.
import { OpenClause } from '../../judgments/open.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, telescope, whnf } from '../../lf/normalise.js';
import {
  constant,
  free,
  parameter,
  Tag,
  type Constant,
  type ConstantRoot,
  type Term,
  type Variable,
} from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { indicesOf, mapVariables, variableOf } from '../../writing/terms.js';
import { copied, Keys, type Conjecture } from './conjecture.js';
import type { Workshop } from './workshop.js';

/** An index of a given or of a goal, whose type is plain data. */
interface Site {
  readonly owner: Variable;
  readonly position: number;
  readonly term: Term;
  readonly type: Term;
}

/** A conjecture with new variables, and the terms that those stand for in the original. */
export interface Loosened {
  readonly conjecture: Conjecture;
  readonly values: ReadonlyMap<Variable, Term>;
}

const MAX_SITES = 4;
const MAX_INDICES = 4;
const STEPS_FOR_A_FILLING = 0.1;

function isPlain(shop: Workshop, type: Term): boolean {
  return type.tag === Tag.Constant && type.args.length === 0 && !shop.isEvidence(type.head);
}

function sitesOf(shop: Workshop, { givens, goals, found }: Conjecture): Site[] {
  const indices = indicesOf([...givens, ...goals]);
  return [...givens, ...goals].flatMap((owner) => {
    const { type } = owner;
    if (type.tag !== Tag.Constant || indices.has(owner) || !shop.theory.subordination.isBelow(type.head, type.head))
      return [];
    return telescope(type.head.type).binders.flatMap(({ domain }, position) => {
      const term = whnf(type.args[position]);
      const isFixed = position < type.head.implicit || variablesOf([term]).some((each) => found.includes(each));
      return isFixed || !isPlain(shop, domain) ? [] : { owner, position, term, type: domain };
    });
  });
}

function loosened(conjecture: Conjecture, sites: readonly Site[]): Loosened {
  const keys = new Keys();
  const fresh = new Map(sites.map(({ term, type }) => [keys.of(term), { term, variable: parameter('', type) }]));
  const changed = (owner: Variable): Variable => {
    const own = sites.filter((site) => site.owner === owner);
    if (own.length === 0) return owner;
    const { head, args } = owner.type as ConstantRoot;
    const indexAt = (arg: Term, at: number): Term =>
      own.some(({ position }) => position === at) ? free(fresh.get(keys.of(arg))?.variable as Variable) : arg;
    return parameter('', constant(head, args.map(indexAt)));
  };
  return {
    conjecture: {
      givens: conjecture.givens.map(changed),
      goals: conjecture.goals.map(changed),
      found: conjecture.found,
    },
    values: new Map([...fresh.values()].map(({ term, variable }) => [variable, term])),
  };
}

/**
 * Lists the conjecture with variables for some of the indices that are none, the most general first. With `isApart`, one
 * variable of a goal is also told apart from its other occurrences.
 */
export function loosenings(shop: Workshop, conjecture: Conjecture, isApart = false): Loosened[] {
  const sites = sitesOf(shop, conjecture);
  const terms = sites.filter(({ term }) => variableOf(term) === undefined).slice(0, MAX_SITES);
  const subsets = terms
    .reduce<Site[][]>((sofar, site) => [...sofar.map((some) => [...some, site]), ...sofar], [[]])
    .filter((some) => some.length > 0)
    .sort((one, other) => other.length - one.length);
  const given = indicesOf(conjecture.givens);
  const apart = sites.filter(
    ({ owner, term }) => conjecture.goals.includes(owner) && given.has(variableOf(term) as Variable),
  );
  if (isApart) return subsets.flatMap((some) => apart.map((site) => loosened(conjecture, [...some, site])));
  return [...subsets.map((some) => loosened(conjecture, some)), ...terms.map((site) => throughout(conjecture, site))];
}

/** Puts a variable for the site's term wherever that occurs, also within other terms. */
function throughout(conjecture: Conjecture, { term, type }: Site): Loosened {
  const keys = new Keys();
  const variable = parameter('', type);
  const kept = [variable, ...indicesOf([...conjecture.givens, ...conjecture.goals])].filter((each) => !each.type.open);
  const replace = (each: Term): Term | undefined => (keys.of(each) === keys.of(term) ? free(variable) : undefined);
  return { conjecture: copied(conjecture, replace, kept), values: new Map([[variable, term]]) };
}

/** Returns the term as the original conjecture has it. */
export function originalOf({ values }: Loosened, term: Term): Term {
  return mapVariables(term, (root) => values.get(root.head) ?? root);
}

/** Lists the ways to fill the places with different variables. With `mayBuild`, one place has a constructor instead. */
function* fillings(
  shop: Workshop,
  types: readonly Term[],
  pool: readonly Variable[],
  mayBuild: boolean,
): Generator<Term[]> {
  if (types.length === 0) return yield [];
  const [type, ...others] = types;
  const firsts = pool.filter((each) => familyOf(each.type) === familyOf(type)).map((each): Term => free(each));
  for (const rule of mayBuild ? shop.rulesOf(familyOf(type)) : []) {
    const parts = telescope(rule.type).binders.map(({ domain }) => domain);
    if (parts.length === 0 || !parts.every((each) => isPlain(shop, each))) continue;
    for (const args of fillings(shop, parts, pool, false)) firsts.push(constant(rule, args));
  }
  for (const first of firsts) {
    shop.spend(STEPS_FOR_A_FILLING);
    const used = variablesOf([first]);
    const left = pool.filter((each) => !used.includes(each));
    for (const rest of fillings(shop, others, left, mayBuild && first.tag === Tag.Free)) yield [first, ...rest];
  }
}

/** Tells whether the atom is the conclusion of a rule without premises. */
export function isAxiom(shop: Workshop, atom: Term): boolean {
  return shop.rulesOf(familyOf(atom)).some(({ type }) => {
    const unifier = new Unifier(shop.poll);
    const rule = new OpenClause(type, unifier);
    return rule.premises.length === 0 && unifier.unify(rule.head(), atom);
  });
}

/** Lists the atoms about all the new variables, of the recursive judgments that the conjecture rests on. */
export function tiesFor(shop: Workshop, { conjecture, values }: Loosened): ConstantRoot[] {
  const { givens, goals, found } = conjecture;
  const { subordination } = shop.theory;
  const pool = [...indicesOf([...givens, ...goals])].filter(
    (each) => isPlain(shop, each.type) && !found.includes(each),
  );
  const isRecursive = (family: Constant): boolean =>
    shop.isEvidence(family) && subordination.isBelow(family, family) && !shop.types.has(family);
  const families = [...subordination.closureOf([...givens, ...goals].map(({ type }) => familyOf(type)))];
  const keys = new Keys();
  const stated = [...givens, ...goals].map(({ type }) => keys.of(type));
  return families.filter(isRecursive).flatMap((family) => {
    const types = telescope(family.type).binders.map(({ domain }) => domain);
    if (types.length > MAX_INDICES || !types.every((each) => isPlain(shop, each))) return [];
    return [...fillings(shop, types, pool, true)]
      .filter((args) => [...values.keys()].every((each) => variablesOf(args).includes(each)))
      .map((args) => constant(family, args))
      .filter((atom) => !stated.includes(keys.of(atom)));
  });
}
