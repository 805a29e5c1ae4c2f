// Generalisation closes terms over the variables that are left in them.
import { simplify, whnf } from './normalise.js';
import type { Store } from './store.js';
import { shortLambda } from './substitute.js';
import { bound, isRoot, lambda, pi, Tag, withArgs, type Term, type Variable } from './term.js';

/** A variable's type mentions the variable itself, so no order of quantifiers can bind it. */
export class CircularType extends Error {
  constructor(readonly variable: Variable) {
    super('A variable occurs in its own type');
  }
}

const ENTERED = -1;

/** Most terms are small trees, so a walk starts to remember shared subterms only after so many steps. */
const STEPS_BEFORE_SHARING = 1000;

/** A collection marks the variables that it meets, which is much quicker than a set. */
class Collection {
  readonly variables: Variable[] = [];
  private steps = 0;
  private visited: Set<Term> | undefined = undefined;

  constructor(private readonly store: Store | undefined) {}

  visit(term: Term): void {
    while (term.open) {
      this.store?.tick();
      term = simplify(whnf(term));
      if (isRoot(term)) {
        if (term.tag === Tag.Free) this.meet(term.head);
        if (this.visited?.has(term)) return;
        for (let i = 0; i < term.args.length; i++) this.visit(term.args[i]);
        if (++this.steps > STEPS_BEFORE_SHARING) (this.visited ??= new Set()).add(term);
        return;
      }
      if (term.tag === Tag.Pi) this.visit(term.domain);
      term = term.body;
    }
  }

  private meet(variable: Variable): void {
    if (variable.collectedIn === this) {
      if (variable.position === ENTERED) throw new CircularType(variable);
      return;
    }
    variable.collectedIn = this;
    variable.position = ENTERED;
    if (variable.instance === undefined) this.visit(variable.type);
    else for (const some of variable.instance.some) this.visit(some);
    variable.position = this.variables.push(variable) - 1;
  }
}

/** Returns the unsolved variables of `terms` in order of occurrence, each after those in its type. */
export function variablesOf(terms: readonly Term[], store?: Store): Variable[] {
  const collection = new Collection(store);
  for (const term of terms) collection.visit(term);
  return collection.variables;
}

/** Turns the variables of some terms into bound ones. Results have exact `dependent` flags and short lambdas. */
export class Generalisation {
  readonly variables: readonly Variable[];
  /** For each binder inside the term being closed, outermost first, whether its variable has occurred. */
  private readonly used: boolean[] = [];
  private quantified = 0;
  /** The checks walk a clause as a tree, so only a definition may share the subterms that have indices. */
  private isDefinition = false;
  private steps = 0;
  /** Shared subterms stay shared, as the indices of a derivation are. A result with an index holds only in its place. */
  private shared: Map<Term, { result: Term; binders: number }> | undefined = undefined;

  constructor(
    terms: readonly Term[],
    /** The store allows an interrupt: a solution may share its parts, and be exponentially larger as a tree. */
    private readonly store?: Store,
  ) {
    this.variables = variablesOf(terms, store);
  }

  /** Returns `{X1} … {Xn} type`. */
  type(type: Term, isDefinition = false): Term {
    this.number();
    this.isDefinition = isDefinition;
    return this.variables.reduceRight(
      (body, variable, position) => pi(variable.name, this.under(position, variable.type), body, true),
      this.under(this.variables.length, type),
    );
  }

  /** Returns `[X1] … [Xn] value`. */
  value(value: Term): Term {
    this.number();
    this.isDefinition = true;
    const body = this.under(this.variables.length, value);
    return this.variables.reduceRight((inner, { name }) => lambda(name, inner), body);
  }

  /** Numbers the variables again, since another collection may have marked them. */
  private number(): void {
    this.variables.forEach((variable, position) => (variable.position = position));
  }

  private under(quantified: number, term: Term): Term {
    this.quantified = quantified;
    return this.close(term, 0);
  }

  private close(term: Term, depth: number): Term {
    this.store?.tick();
    term = simplify(whnf(term));
    if (term.loose > 0 || ++this.steps <= STEPS_BEFORE_SHARING) return this.rebuild(term, depth);
    const shared = (this.shared ??= new Map());
    const binders = depth + this.quantified;
    const known = shared.get(term);
    if (known !== undefined && (known.result.loose === 0 || (this.isDefinition && known.binders === binders)))
      return known.result;
    const result = this.rebuild(term, depth);
    shared.set(term, { result, binders });
    return result;
  }

  private rebuild(term: Term, depth: number): Term {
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
    return term.tag === Tag.Free ? bound(depth + this.quantified - 1 - term.head.position, args) : withArgs(term, args);
  }
}
