// LF's type checker. A term is substituted only once it has been checked, so substitution always ends.
import { refuse } from './refusal.js';
import {
  apply,
  bodyOf,
  Constant,
  expose,
  Form,
  KIND,
  resolve,
  shift,
  substitute,
  TYPE,
  type Root,
  type Telescope,
  type Term,
} from './term.js';

/** Every loop that an input can make long calls this. It may throw, to end the work. */
export type Tick = () => void;

/** A term can be exponentially larger as a tree, so an equality that took so many comparisons is remembered. */
const WORTH_REMEMBERING = 100;

export class Typing {
  /** Only terms without a proof's variables are here, since those stay equal in every case. */
  private equals: WeakMap<Term, Term> | undefined = undefined;
  private comparisons = 0;
  private readonly shared = new WeakMap<Root, { variables: Telescope; type: Term }>();

  constructor(readonly tick: Tick) {}

  /** Says yes only of terms that are equal up to beta, eta and definitions. A no proves nothing. */
  equal(left: Term, right: Term): boolean {
    for (;;) {
      if (left === right) return true;
      this.tick();
      left = resolve(left);
      right = resolve(right);
      if (left.form === Form.Root && right.form === Form.Root && left.head === right.head) {
        return this.haveEqualArguments(left, right);
      }
      if (heightOf(left) > heightOf(right)) left = unfold(left as Root);
      else if (heightOf(right) > 0) right = unfold(right as Root);
      else if (left.form === Form.Pi || right.form === Form.Pi) {
        if (left.form !== Form.Pi || right.form !== Form.Pi || !this.equal(left.domain, right.domain)) return false;
        left = left.body;
        right = right.body;
      } else if (left.form === Form.Lambda || right.form === Form.Lambda) {
        left = bodyOf(left);
        right = bodyOf(right);
      } else return false;
    }
  }

  private haveEqualArguments(left: Root, right: Root): boolean {
    const isLasting = !left.hasVariables && !right.hasVariables;
    if (isLasting && this.equals?.get(left) === right) return true;
    if (left.args.length !== right.args.length) return false;
    const before = this.comparisons++;
    for (let i = 0; i < left.args.length; i++) if (!this.equal(left.args[i], right.args[i])) return false;
    if (isLasting && this.comparisons - before > WORTH_REMEMBERING) {
      (this.equals ??= new WeakMap()).set(left, right);
      this.comparisons = before;
    }
    return true;
  }

  /** Checks `context ⊢ term : type`, where the type is known to be well formed. The context is left as it was. */
  check(term: Term, type: Term, context: Term[]): void {
    if (term.form === Form.Lambda) {
      const expected = expose(type);
      if (expected.form !== Form.Pi) refuse('a function stands where none is expected');
      context.push(expected.domain);
      this.check(term.body, expected.body, context);
      context.pop();
    } else if (!this.equal(this.infer(term, context), type)) {
      refuse('a term does not have the type that is expected of it');
    }
  }

  /** Checks that the term is a type or a kind, and returns `TYPE` or `KIND`. */
  sortOf(classifier: Term, context: Term[]): Term {
    const sort = this.infer(classifier, context);
    return sort === TYPE || sort === KIND ? sort : refuse('a classifier is neither a type nor a kind');
  }

  checkTelescope(domains: Telescope): void {
    const context: Term[] = [];
    for (const domain of domains) {
      this.check(domain, TYPE, context);
      context.push(domain);
    }
  }

  private infer(term: Term, context: Term[]): Term {
    this.tick();
    if (term.form === Form.Lambda) refuse('a function stands where a type is expected');
    if (term.form === Form.Root)
      return term.type ?? (term.type === null ? this.inferShared(term, context) : this.inferRoot(term, context));
    this.check(term.domain, TYPE, context);
    context.push(term.domain);
    const sort = this.sortOf(term.body, context);
    context.pop();
    return sort;
  }

  /** A term's type depends only on the types of the `loose` innermost variables, so it holds wherever they are the same. */
  private inferShared(term: Root, context: Term[]): Term {
    const known = this.shared.get(term);
    const start = context.length - term.loose;
    if (known?.variables.every((type, at) => type === context[start + at])) return known.type;
    const type = this.inferRoot(term, context);
    this.shared.set(term, { variables: context.slice(start), type });
    return type;
  }

  private inferRoot(term: Root, context: Term[]): Term {
    const { head, args } = term;
    if (typeof head === 'number' && head >= context.length) refuse('a variable escapes its scope');
    let rest = typeof head === 'number' ? shift(context[context.length - 1 - head], head + 1) : head.type;
    if (args.length === 0) return rest;
    for (let i = 0; i < args.length; i++) {
      const fn = rest.form === Form.Pi ? rest : expose(rest);
      if (fn.form !== Form.Pi) refuse('a term has too many arguments');
      this.check(args[i], substitute(fn.domain, args, i), context);
      rest = fn.body;
    }
    const type = substitute(rest, args);
    if (term.loose === 0) term.type = type;
    return type;
  }
}

function heightOf(term: Term): number {
  return term.form === Form.Root && term.head instanceof Constant ? term.head.height : 0;
}

function unfold({ head, args }: Root): Term {
  return apply((head as Constant).value as Term, args);
}
