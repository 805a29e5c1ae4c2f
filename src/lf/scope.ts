import { shift } from './substitute.js';
import { identitySpine, NO_ARGS, pi, type Term } from './term.js';

/** A scope lists the bound variables around a term. Each type lies in the scope outside its own variable. */
export class Scope {
  static readonly EMPTY = new Scope('', undefined, undefined);
  readonly size: number;
  private knownSpine: readonly Term[] | undefined;

  private constructor(
    readonly name: string,
    private readonly type: Term | undefined,
    private readonly outer: Scope | undefined,
  ) {
    this.size = outer === undefined ? 0 : outer.size + 1;
    this.knownSpine = outer === undefined ? NO_ARGS : undefined;
  }

  extend(name: string, type: Term): Scope {
    return new Scope(name, type, this);
  }

  /** Returns the type of the variable with this index, as seen from here. */
  typeOf(index: number): Term {
    let scope = this as Scope;
    for (let i = 0; i < index; i++) scope = scope.outer as Scope;
    return shift(scope.type as Term, index + 1);
  }

  /** Returns all the variables, as the arguments of an unknown that may depend on them. */
  get spine(): readonly Term[] {
    return (this.knownSpine ??= identitySpine(this.size));
  }

  /** Closes a type of this scope by quantifying over every variable. */
  raise(type: Term): Term {
    for (let scope = this as Scope; scope.outer !== undefined; scope = scope.outer) {
      type = pi(scope.name, scope.type as Term, type, true);
    }
    return type;
  }

  /** Lists the variables, outermost first. */
  entries(): { name: string; type: Term }[] {
    const entries: { name: string; type: Term }[] = [];
    for (let scope = this as Scope; scope.outer !== undefined; scope = scope.outer) {
      entries.push({ name: scope.name, type: scope.type as Term });
    }
    return entries.reverse();
  }
}
