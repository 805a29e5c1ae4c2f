// Closing terms over the variables that are left in them.
import { forEachVariable, simplify, whnf } from './normalise.js';
import { shortLambda } from './substitute.js';
import { bound, lambda, pi, Tag, withArgs, type Term } from './term.js';
import type { Variable } from './variable.js';

/** A variable's type mentions the variable itself, so no order of quantifiers can bind it. */
export class CircularType extends Error {
  constructor(readonly variable: Variable) {
    super('A variable occurs in its own type');
  }
}

/** The unsolved variables of `terms` in order of occurrence, each after those in its type, with their positions. */
export function collectVariables(terms: readonly Term[]): Map<Variable, number> {
  const positions = new Map<Variable, number>();
  const entered: Variable[] = [];
  const visit = (variable: Variable): void => {
    if (positions.has(variable)) return;
    if (entered.includes(variable)) throw new CircularType(variable);
    entered.push(variable);
    if (variable.instance === undefined) forEachVariable(variable.type, visit);
    else for (const some of variable.instance.some) forEachVariable(some, visit);
    entered.pop();
    positions.set(variable, positions.size);
  };
  for (const term of terms) forEachVariable(term, visit);
  return positions;
}

/** Turns the variables of some terms into bound ones. Results have exact `dependent` flags and short lambdas. */
export class Generalisation {
  readonly variables: readonly Variable[];
  private readonly positions: Map<Variable, number>;
  /** For each binder inside the term being closed, outermost first, whether its variable has occurred. */
  private readonly used: boolean[] = [];
  private quantified = 0;

  constructor(terms: readonly Term[]) {
    this.positions = collectVariables(terms);
    this.variables = [...this.positions.keys()];
  }

  /** `{X1} … {Xn} type`. */
  type(type: Term): Term {
    return this.variables.reduceRight(
      (body, variable, position) => pi(variable.name, this.under(position, variable.type), body, true),
      this.under(this.variables.length, type),
    );
  }

  /** `[X1] … [Xn] value`. */
  value(value: Term): Term {
    const body = this.under(this.variables.length, value);
    return this.variables.reduceRight((inner, { name }) => lambda(name, inner), body);
  }

  private under(quantified: number, term: Term): Term {
    this.quantified = quantified;
    return this.close(term, 0);
  }

  private close(term: Term, depth: number): Term {
    term = simplify(whnf(term));
    if (term.tag === Tag.Lambda) {
      this.used[depth] = false;
      return shortLambda(term.name, this.close(term.body, depth + 1));
    }
    if (term.tag === Tag.Pi) {
      const domain = this.close(term.domain, depth);
      this.used[depth] = false;
      const body = this.close(term.body, depth + 1);
      return pi(term.name, domain, body, this.used[depth]);
    }
    if (!term.open && term.loose === 0) return term;
    let { args } = term;
    if (args.length > 0) {
      const closed = new Array<Term>(args.length);
      for (let i = 0; i < args.length; i++) closed[i] = this.close(args[i], depth);
      args = closed;
    }
    if (term.tag === Tag.Bound) this.used[depth - 1 - term.head] = true;
    if (term.tag !== Tag.Free) return withArgs(term, args);
    return bound(depth + this.quantified - 1 - (this.positions.get(term.head) as number), args);
  }
}
