// A conjecture is a statement that may become a lemma.
import { variablesOf } from '../../lf/generalise.js';
import type { Mode } from '../../lf/mode.js';
import { asVariable, familyOf, telescope, whnf } from '../../lf/normalise.js';
import {
  constant,
  free,
  isRoot,
  lambda,
  parameter,
  pi,
  Tag,
  TYPE,
  withArgs,
  type Constant,
  type Term,
  type Variable,
} from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import { substitute } from '../../lf/substitute.js';
import type { Unifier } from '../../lf/unify.js';
import {
  indicesOf,
  mapVariables,
  quantify,
  termsOf,
  universal,
  variableOf,
  withExactFlags,
} from '../../writing/terms.js';

export interface Conjecture {
  readonly givens: readonly Variable[];
  readonly goals: readonly Variable[];
  /** The variables in the goals' types that the lemma is to find. All others are inputs. */
  readonly found: readonly Variable[];
  /** An index that is to be an explicit argument, so that the induction can be on it. */
  readonly shown?: Variable;
  /** The proof is to use no induction. */
  readonly byCases?: boolean;
}

/** Of the outputs, those that the others mention are to be found, and the others to be proved. */
export function owing(givens: readonly Variable[], outputs: readonly Variable[]): Conjecture {
  const indices = indicesOf(outputs);
  const [goals, found] = [false, true].map((isIndex) => outputs.filter((each) => indices.has(each) === isIndex));
  return { givens, goals, found };
}

/** Drops each of the `spare` givens in turn, if the rest `holds`. Returns undefined if not even the whole does. */
export function fewest(
  conjecture: Conjecture,
  holds: (fewer: Conjecture) => boolean,
  spare = conjecture.givens,
): Conjecture | undefined {
  if (!holds(conjecture)) return undefined;
  return spare.reduce((least, given) => {
    const fewer = { ...least, givens: least.givens.filter((each) => each !== given) };
    return !indicesOf([...fewer.givens, ...fewer.goals]).has(given) && holds(fewer) ? fewer : least;
  }, conjecture);
}

/** Copies the conjecture, with solutions put in. `replace` may put another term for any subterm. The `kept` are shared. */
export function copied(
  { givens, goals, found, shown }: Conjecture,
  replace: (term: Term) => Term | undefined = () => undefined,
  kept: readonly Variable[] = [],
): Conjecture {
  const copies = new Map(kept.map((each) => [each, each]));
  const copyOf = (variable: Variable): Variable => {
    if (!copies.has(variable)) copies.set(variable, parameter(variable.name, copy(variable.type)));
    return copies.get(variable) as Variable;
  };
  const copy = (written: Term): Term => {
    const original = whnf(written);
    const term = replace(original) ?? original;
    if (term.tag === Tag.Lambda) return lambda(term.name, copy(term.body));
    if (term.tag === Tag.Pi) return pi(term.name, copy(term.domain), copy(term.body), term.dependent);
    const args = term.args.map(copy);
    return term.tag === Tag.Free ? free(copyOf(term.head), args) : withArgs(term, args);
  };
  const statement = { givens: givens.map(copyOf), goals: goals.map(copyOf) };
  return {
    ...statement,
    ...(shown && { shown: copyOf(shown) }),
    found: found.flatMap((each) => copies.get(each) ?? []),
  };
}

interface Kind {
  readonly type: Term;
  readonly implicit: number;
  readonly modes: readonly Mode[];
  /** The variable that stands for each argument. */
  readonly variables: readonly Variable[];
}

/** Adds the variables that matching the term would determine. A term such as `F X` determines neither of its two. */
function addDetermined(written: Term, determined: Set<Variable>): void {
  const term = whnf(written);
  if (term.tag === Tag.Pi) addDetermined(term.domain, determined);
  if (!isRoot(term)) return addDetermined(term.body, determined);
  if (term.tag !== Tag.Free) return term.args.forEach((arg) => addDetermined(arg, determined));
  if (determined.has(term.head) || !term.args.every((arg) => typeof asVariable(arg) === 'number')) return;
  determined.add(term.head);
  addDetermined(term.head.type, determined);
}

/**
 * An input that the givens do not determine is explicit. Twelf would take it for an output if only the goals mention it,
 * and else could not infer it in a call.
 */
export function kindOf({ givens, goals, found, shown }: Conjecture): Kind {
  const isOutput = (variable: Variable): boolean => goals.includes(variable) || found.includes(variable);
  const known = new Set<Variable>();
  for (const given of termsOf(givens)) addDetermined(given, known);
  const all = variablesOf(termsOf([...givens, ...goals]));
  const explicit: Variable[] = [];
  for (const variable of all) {
    const isShown = [...givens, ...goals, shown].includes(variable) || !(known.has(variable) || isOutput(variable));
    if (isShown || variablesOf([variable.type]).some((each) => explicit.includes(each))) explicit.push(variable);
  }
  const implicit = all.filter((each) => !explicit.includes(each));
  const variables = [...implicit, ...explicit.filter((each) => !isOutput(each)), ...explicit.filter(isOutput)];
  const type = withExactFlags(quantify(universal(variables), TYPE));
  return {
    type,
    implicit: implicit.length,
    modes: variables.map((each) => (isOutput(each) ? 'output' : 'input')),
    variables,
  };
}

/** Drops the givens that share no variable with the goals, even by way of other givens. */
export function connected(conjecture: Conjecture): Conjecture {
  const reached = indicesOf(conjecture.goals);
  const touches = (given: Variable): boolean => variablesOf([given.type]).some((each) => reached.has(each));
  for (let size = -1; size < reached.size;) {
    size = reached.size;
    for (const given of conjecture.givens.filter(touches))
      for (const each of variablesOf([given.type])) reached.add(each);
  }
  return { ...conjecture, givens: conjecture.givens.filter(touches) };
}

/** Tells whether `special` has the goals of `general` and at least its givens, with terms for some of its variables. */
export function isInstance(special: Conjecture, general: Conjecture, unifier: Unifier): boolean {
  const unknowns = new Map<Variable, Variable>();
  const open = (term: Term): Term => mapVariables(term, (root) => free(unknowns.get(root.head) as Variable, root.args));
  for (const each of variablesOf(termsOf([...general.givens, ...general.goals])))
    unknowns.set(each, unifier.unknown(open(each.type)));
  const wanted = [
    ...general.goals.map((goal, at) => ({ type: open(goal.type), among: special.goals.slice(at, at + 1) })),
    ...general.givens.map((given) => ({ type: open(given.type), among: special.givens })),
  ];
  const isAlike = (one: Term, other: Term): boolean =>
    familyOf(one) === familyOf(other) && telescope(one).binders.length === telescope(other).binders.length;
  const matchFrom = (at: number): boolean =>
    at === wanted.length ||
    wanted[at].among.some(
      ({ type }) =>
        isAlike(type, wanted[at].type) &&
        unifier.tentatively(() => unifier.unify(wanted[at].type, type) && matchFrom(at + 1)),
    );
  return special.goals.length === general.goals.length && special.found.length >= general.found.length && matchFrom(0);
}

/** Gives equal kinds equal keys. */
export class Keys {
  private readonly numbers = new Map<object, number>();

  of(term: Term): string {
    term = whnf(term);
    if (!isRoot(term)) return `${term.tag === Tag.Pi ? `{${this.of(term.domain)}}` : '[]'}${this.of(term.body)}`;
    const head = term.tag === Tag.Bound ? `#${term.head}` : this.number(term.head);
    return term.args.length === 0 ? `${head}` : `(${head} ${term.args.map((arg) => this.of(arg)).join(' ')})`;
  }

  ofKind({ type, implicit, modes }: Pick<Kind, 'type' | 'implicit' | 'modes'>, world: readonly object[] = []): string {
    const blocks = world.map((block) => this.number(block));
    return `${this.of(type)} ${implicit} ${modes.map((mode) => mode[0]).join('')} ${blocks.join()}`;
  }

  number(thing: object): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing) as number;
  }
}

/** Lists the conjecture with a variable in the place of each term of plain data that it mentions more than once. */
export function generalisations(conjecture: Conjecture, isData: (family: Constant) => boolean): Conjecture[] {
  const keys = new Keys();
  const seen = new Map<string, { term: Term; count: number }>();
  const visit = (written: Term): void => {
    const term = whnf(written);
    if (term.tag === Tag.Pi) visit(term.domain);
    if (!isRoot(term)) return visit(term.body);
    term.args.forEach(visit);
    if (term.tag !== Tag.Constant || term.loose > 0 || term.head.role !== 'object' || term.args.length === 0) return;
    if (!isData(familyOf(term.head.type)) || variablesOf([term]).some((each) => conjecture.found.includes(each)))
      return;
    const key = keys.of(term);
    seen.set(key, { term, count: (seen.get(key)?.count ?? 0) + 1 });
  };
  for (const { type } of [...conjecture.givens, ...conjecture.goals]) visit(type);
  return [...seen].flatMap(([key, { term, count }]) => {
    const type = term.tag === Tag.Constant ? typeOfData(term.head, term.args.length) : undefined;
    if (count < 2 || type === undefined) return [];
    const variable = free(parameter('', type));
    return copied(conjecture, (each) => (each.tag === Tag.Constant && keys.of(each) === key ? variable : undefined));
  });
}

/** A variable is told apart if it occurs at most so often. */
const MAX_OCCURRENCES = 5;

/**
 * A given such as `ofh S H S` does not keep its form under induction. Lists the conjecture with a new variable in one of
 * the two places, and in any of the others.
 */
export function withVariablesApart(conjecture: Conjecture): Conjecture[] {
  const repeated = conjecture.givens.flatMap(({ type }) =>
    visibleVariables(type).filter((each, at, all) => all.indexOf(each) < at),
  );
  return [...new Set(repeated)].flatMap((variable) => {
    let count = 0;
    const withOther = (chosen: number): Conjecture => {
      const other = free(parameter('', variable.type));
      count = 0;
      return copied(conjecture, (term) =>
        variableOf(term) === variable && (chosen >> count++) & 1 ? other : undefined,
      );
    };
    withOther(0);
    // The first occurrence stays, since to swap the two variables gives nothing new.
    const choices = count > MAX_OCCURRENCES || variable.type.open ? 0 : 2 ** (count - 1) - 1;
    return Array.from({ length: choices }, (_, at) => withOther(2 * (at + 1)));
  });
}

/** Returns the type of the constructor with so many arguments, if that is a type without indices. */
function typeOfData({ type }: Constant, count: number): Term | undefined {
  for (; count > 0 && type.tag === Tag.Pi; count--) type = type.body;
  return type.tag === Tag.Constant && type.args.length === 0 ? type : undefined;
}

/**
 * From a contradiction the goals follow whatever their indices are, and that lemma serves every such case. `values` gets
 * what each new variable stands for.
 */
export function aboutAnything(conjecture: Conjecture, values = new Map<Variable, Term>()): Conjecture {
  const standIn = (type: Term, value: Term): Variable => {
    const variable = parameter('', type);
    values.set(variable, value);
    return variable;
  };
  const goals = conjecture.goals.map((goal) => {
    const { type } = goal;
    if (type.tag !== Tag.Constant) return goal;
    const { binders } = telescope(type.head.type);
    const isFound = (index: Term): boolean => variablesOf([index]).some((each) => conjecture.found.includes(each));
    if (binders.some(({ domain }) => domain.loose > 0) && type.args.some(isFound)) return goal;
    const indices: Term[] = [];
    for (const [at, index] of type.args.entries())
      indices.push(isFound(index) ? index : free(standIn(substitute(binders[at].domain, indices), index)));
    return standIn(constant(type.head, indices), free(goal));
  });
  return { ...conjecture, goals };
}
