// Random clauses and blocks. They follow the modes, and recur on parts of the input, except where they slip.
import type { Random } from './random.js';
import { applied, base, keyOf, product, textsOf, type Named, type Pattern, type Shape, type Terms } from './terms.js';
import { quantified, type Binder, type Family, type Type, type Types } from './types.js';

export interface Block {
  readonly name: string;
  readonly some: readonly Binder[];
  readonly members: readonly Binder[];
}

export interface Relation extends Family {
  /** Each is `+`, `-` or `*`. */
  modes: readonly string[];
  /** Without worlds, a goal may have any hypotheses. */
  world: readonly Block[] | undefined;
  /** The clauses are cases of the argument at this position. */
  readonly principal: number;
  readonly isTheorem: boolean;
  /** The kinds of claims about the relation that were accepted. */
  readonly holds: Set<string>;
}

/** The choices of one stage from the lists of its theme. */
export interface Style {
  readonly slip: number;
  readonly hypotheses: number;
  readonly nested: number;
  readonly someDerivations: number;
  readonly someFunctions: number;
}

interface Clause extends Type {
  /** The text mentions these without binding them. */
  readonly variables: readonly Named[];
}

export class Clauses {
  constructor(
    private readonly random: Random,
    private readonly terms: Terms,
    private readonly types: Types,
    private readonly style: Style,
    private readonly callees: readonly Relation[],
  ) {}

  private slips(): boolean {
    return this.random.chance(this.style.slip);
  }

  /** The rows of arguments that cover the relation's inputs. */
  rows({ args, modes, principal }: Relation): Pattern[][] {
    const depth = (at: number): number =>
      at === principal ? this.random.pick([0, 1, 1, 1, 1, 2]) : modes[at] === '+' && this.random.chance(0.1) ? 1 : 0;
    const columns = args.map((shape, at) => this.terms.cases(shape, depth(at), this.style.slip));
    return product(columns).slice(0, 8);
  }

  row({ args, modes }: Relation): Pattern[] {
    return args.map((shape, at) => this.terms.pattern(shape, modes[at] === '+' ? this.random.pick([0, 0, 1]) : 0));
  }

  /** `row` gives the head's inputs, `count` is the number of premises, and `around` is what an assumption sees. */
  clause(
    relation: Relation,
    row: readonly Pattern[],
    count: number,
    around: readonly Named[] = [],
    nesting = 0,
  ): Clause {
    const { random, terms } = this;
    const variables: Named[] = [];
    const known = (): Named[] => [...around, ...variables];
    const inputs = row.map((pattern, at) => {
      if (relation.modes[at] === '-') return undefined;
      if (known().length > 0 && random.chance(this.style.slip / 4)) return terms.term(relation.args[at], known(), 1);
      variables.push(...pattern.variables);
      return pattern.text;
    });
    const premises: Type[] = [];
    while (premises.length < count) {
      // A recursive call mostly comes last, where it can use what the others have found.
      const recurs = random.chance(nesting > 0 || premises.length < count - 1 ? 0.1 : count > 1 ? 0.6 : 0.25);
      premises.push(this.premise(recurs ? relation : random.recent(this.callees), known(), variables, nesting));
    }
    const args = relation.args.map((shape, at) => {
      if (inputs[at] !== undefined) return inputs[at];
      if (!random.chance(this.style.slip / 6))
        return terms.term(shape, random.some(known(), 0.85), random.pick([0, 0, 1, 2]));
      variables.push(...row[at].variables);
      return row[at].text;
    });
    const text = [applied(relation.name, args), ...textsOf(premises)].join(' <- ');
    return { text, variables, shape: { family: relation.name, args: premises.map(({ shape }) => shape).reverse() } };
  }

  /** The variables of its outputs are added to `found`. */
  private premise(callee: Relation, known: readonly Named[], found: Named[], nesting: number): Type {
    const { random, terms } = this;
    const hypotheses = random.chance(this.style.hypotheses / (1 + 2 * nesting))
      ? this.hypotheses(callee, known, found, nesting)
      : [];
    const scope = [...known, ...hypotheses];
    const isData = ({ shape }: Named): boolean => this.types.sorts.some(({ name }) => name === shape.family);
    const args = callee.args.map((shape, at) => {
      if (callee.modes[at] === '+') return terms.term(shape, scope, random.pick([0, 0, 0, 1, 2]));
      if (this.slips()) return terms.term(shape, scope, random.below(2));
      const parameters = hypotheses.filter((each) =>
        isData(each) ? random.chance(0.5) : random.chance(at === callee.args.length - 1 ? 0.5 : 0.15),
      );
      const { text, variables } = terms.pattern(shape, this.slips() ? 1 : 0, parameters);
      if (parameters.every(isData)) found.push(...variables);
      return text;
    });
    const atom = applied(callee.name, args);
    // A parameter that nothing mentions would be an assumption, of a family that has no mode.
    const text = hypotheses.length === 0 ? atom : `(${quantified(hypotheses, atom)})`;
    return { text, shape: { family: callee.name, args: hypotheses.map(({ shape }) => shape) } };
  }

  private hypotheses(callee: Relation, known: readonly Named[], found: Named[], nesting: number): Binder[] {
    const { random } = this;
    if (callee.world !== undefined && !random.chance(this.style.slip / 4))
      return callee.world.length === 0 ? [] : this.instance(random.pick(callee.world), known, found);
    const functions = known.flatMap(({ shape }) => shape.args).filter(({ args }) => args.length === 0);
    const sort = this.types.sorts.find(({ name }) => name === random.pick(functions)?.family);
    const parameters = sort && random.chance(0.6) ? [this.types.binder('x', this.types.atom(sort, known))] : [];
    if (parameters.length > 0 && random.chance(0.6)) return parameters;
    const assumed = random.chance(0.6) ? callee : random.recent(this.callees);
    return [...parameters, this.assumption(assumed, [...known, ...parameters], parameters, nesting)];
  }

  /** A `some` variable stands for a term, or now and then for an unknown. */
  private instance({ some, members }: Block, known: readonly Named[], found: Named[]): Binder[] {
    const values = new Map(members.map(({ name }) => [name, this.terms.fresh(name[0])]));
    for (const { name, shape } of some) {
      const unknown = this.random.chance(0.4) ? this.terms.variable(shape, []) : undefined;
      if (unknown && this.random.chance(0.3)) found.push(...unknown.variables);
      values.set(name, unknown?.text ?? this.terms.term(shape, known, 1));
    }
    const substituted = (text: string): string => text.replace(/\w+/g, (word) => values.get(word) ?? word);
    return members.map(({ name, text, shape }) => ({ name: substituted(name), text: substituted(text), shape }));
  }

  /** The assumption is a case for one of the parameters where their types allow that. */
  assumption(relation: Relation, around: readonly Named[], parameters: readonly Named[], nesting = 0): Binder {
    const { random, terms } = this;
    const principal = random.chance(0.5) ? relation.principal : random.below(relation.modes.lastIndexOf('+') + 1);
    const row = relation.args.map((shape, at): Pattern => {
      const own = parameters.filter((parameter) => keyOf(parameter.shape) === keyOf(shape));
      if (own.length > 0 && random.chance(at === principal ? 0.9 : 0.1))
        return { text: random.pick(own).name, variables: [] };
      if (relation.modes[at] === '+' && around.length > 0 && random.chance(0.4))
        return { text: terms.term(shape, random.some(around, 0.6), 0), variables: [] };
      return terms.pattern(shape, random.pick([0, 0, 0, 1]));
    });
    const count = Number(random.chance(this.style.nested / (1 + nesting) ** 3));
    const { text, shape, variables } = this.clause(relation, row, count, around, nesting + 1);
    return this.types.binder('d', { text: `(${variables.map(({ name }) => `{${name}} `).join('')}${text})`, shape });
  }

  /** The function may drop its argument, which then need not exist. */
  private someFunction(): Binder[] | undefined {
    const { random, types } = this;
    if (!random.chance(this.style.someFunctions)) return undefined;
    const argument = types.type(types.sorts, [], 0, true);
    return [argument, types.arrow(argument, types.favourite)].map((type) => types.binder('S', type));
  }

  /** A block has a parameter, and assumptions about it. It may instead add assumptions to an `earlier` block. */
  block(subject: Relation, assumed: readonly Relation[], derivable: readonly Family[], earlier?: Block): Block {
    const { random, types } = this;
    const derived =
      derivable.length > 0 && random.chance(this.style.someDerivations) ? random.recent(derivable) : undefined;
    const someType = (scope: readonly Binder[]): Type => {
      if (derived) return types.atom(derived, scope, true);
      const output = types.sorts.find(({ name, args }) => name === subject.args.at(-1)?.family && args.length === 0);
      if (output && random.chance(0.6)) return types.atom(output, scope);
      return random.chance(0.8) ? types.favourite : types.type(types.sorts, scope, 0.1, true);
    };
    const some =
      earlier?.some ??
      this.someFunction() ??
      types.telescope(random.pick(derived ? [1, 2, 2, 2] : [0, 1, 1, 1, 2]), 'S', someType);
    const wanted: Shape = (assumed[0] ?? subject).args[0] ?? base('nat');
    const sorts = types.sorts.filter(({ name }) => name === wanted.family && random.chance(0.9));
    const parameterType = (scope: readonly Binder[]): Type =>
      types.type(sorts.length > 0 ? sorts : types.sorts, [...some, ...scope], 0.04, true);
    const members = [...(earlier?.members ?? types.telescope(random.pick([1, 1, 1, 1, 1, 2]), 'x', parameterType))];
    const parameters = members.filter(({ name }) => name[0] === 'x');
    for (const relation of assumed) members.push(this.assumption(relation, [...some, ...members], parameters));
    return { name: this.terms.fresh('b'), some, members };
  }
}

export function blockText({ name, some, members }: Block): string {
  const bind = (binders: readonly Binder[]): string => binders.map((each) => `{${each.name}:${each.text}}`).join(' ');
  return `%block ${name} : ${some.length > 0 ? `some ${bind(some)} ` : ''}block ${bind(members)}.`;
}
