// Random terms and patterns, as text. They are simply typed: the checker drops those whose indices do not fit.
import type { Random } from './random.js';

/** A type without its indices. */
export interface Shape {
  readonly family: string;
  readonly args: readonly Shape[];
}

export interface Named {
  readonly name: string;
  readonly shape: Shape;
}

/** A term with the variables that it introduces. */
export interface Pattern {
  readonly text: string;
  readonly variables: readonly Named[];
}

export const base = (family: string): Shape => ({ family, args: [] });
export const applied = (head: string, args: readonly string[]): string =>
  args.length === 0 ? head : `(${head} ${args.join(' ')})`;
export const keyOf = ({ family, args }: Shape): string => applied(family, args.map(keyOf));

/** The name is a letter and a number, so it is mentioned wherever no further digit follows it. */
export function mentions(text: string, name: string): boolean {
  return text.split(name).some((rest, index) => index > 0 && !/^\d/.test(rest));
}

export function abstracted(parameters: readonly Named[], body: string): string {
  return parameters.length === 0 ? body : `(${parameters.map(({ name }) => `[${name}]`).join(' ')} ${body})`;
}

export class Terms {
  readonly constructors: Named[] = [];
  /** Constants that stand in terms, but are never needed as cases. */
  readonly definitions: Named[] = [];
  private serial = 0;

  constructor(private readonly random: Random) {}

  fresh(prefix: string): string {
    return `${prefix}${++this.serial}`;
  }

  parametersOf({ args }: Shape): Named[] {
    return args.map((shape) => ({ name: this.fresh('x'), shape }));
  }

  /** Mostly a variable of the scope. Where no term can be had, the result is a new variable. */
  term(shape: Shape, scope: readonly Named[], size: number): string {
    const { random } = this;
    const parameters = this.parametersOf(shape);
    const inner = [...scope, ...parameters];
    const fits = (head: Named): boolean => head.shape.family === shape.family;
    const isSmall = (head: Named): boolean => size > 0 || head.shape.args.length === 0;
    const variables = size < 0 ? inner.filter(fits).filter(isSmall) : inner.filter(fits);
    const constants = [...this.constructors, ...random.some(this.definitions, 0.7)].filter(fits).filter(isSmall);
    const takesVariable = variables.length > 0 && (constants.length === 0 || random.chance(size > 0 ? 0.55 : 0.8));
    if (!takesVariable && constants.length === 0) return this.fresh('U');
    const head = takesVariable ? random.recent(variables) : random.pick(constants);
    const args = head.shape.args.map((argument) => {
      const bound = inner.filter(({ name, shape }) => name[0] === 'x' && keyOf(shape) === keyOf(argument));
      if (takesVariable && bound.length > 0 && random.chance(argument.args.length > 0 ? 0.4 : 0.7))
        return random.recent(bound).name;
      return this.term(argument, inner, size - 1);
    });
    return abstracted(parameters, applied(head.name, args));
  }

  /** A new variable, applied to the parameters. */
  variable(shape: Shape, parameters: readonly Named[]): Pattern {
    const name = this.fresh('X');
    const raised = { family: shape.family, args: [...parameters.map((each) => each.shape), ...shape.args] };
    const args = parameters.map((each) => each.name);
    return { text: applied(name, args), variables: [{ name, shape: raised }] };
  }

  /** Patterns that cover the type, but for the parameters of blocks. A variable may ignore a parameter by `slip`. */
  cases(shape: Shape, depth: number, slip: number, outer: readonly Named[] = []): Pattern[] {
    const { random } = this;
    if (depth === 0) return [this.variable(shape, random.some(outer, 1 - slip))];
    const parameters = this.parametersOf(shape);
    const inner = [...outer, ...parameters];
    const heads = [...inner, ...this.constructors].filter((head) => head.shape.family === shape.family);
    return heads.flatMap((head) => {
      const deeper = random.below(head.shape.args.length);
      const columns = head.shape.args.map((arg, at) => this.cases(arg, at === deeper ? depth - 1 : 0, slip, inner));
      return product(columns).map((row) => ({
        text: abstracted(parameters, applied(head.name, textsOf(row))),
        variables: row.flatMap(({ variables }) => variables),
      }));
    });
  }

  pattern(shape: Shape, depth: number, parameters: readonly Named[] = []): Pattern {
    return this.random.pick(this.cases(shape, depth, 0.1, parameters)) ?? this.variable(shape, parameters);
  }
}

export const textsOf = (patterns: readonly { text: string }[]): string[] => patterns.map(({ text }) => text);

export function product<T>(columns: readonly (readonly T[])[]): T[][] {
  return columns.reduce<T[][]>((rows, column) => rows.flatMap((row) => column.map((cell) => [...row, cell])), [[]]);
}
