// To go under n nested binders one at a time would copy the innermost body n times. A closure puts the copying off.
import { apply, substitute } from '../lf/substitute.js';
import { isRoot, Tag, withArgs, type Lambda, type Term } from '../lf/term.js';

/** A closure is `source` with the first `count` of `values` for its outer variables. The values are closed. */
class Closure implements Lambda {
  readonly tag = Tag.Lambda;
  readonly loose = 0;
  readonly open = true;
  readonly name: string;
  private knownBody: Term | undefined = undefined;

  constructor(
    readonly source: Lambda,
    /** Closures share this array, and only ever add to its end. */
    readonly values: Term[],
    readonly count: number,
  ) {
    this.name = source.name;
  }

  get body(): Term {
    return (this.knownBody ??= (substitute(this.source, this.values, this.count) as Lambda).body);
  }
}

/** Works as `apply` does, on closed terms, and leaves the functions inside the result as closures. */
export function applyLazily(fn: Term, args: readonly Term[]): Term {
  for (let i = 0; i < args.length; i++) {
    if (fn.tag !== Tag.Lambda) return apply(fn, args.slice(i));
    if (fn instanceof Closure) {
      const values = fn.values.length === fn.count ? fn.values : fn.values.slice(0, fn.count);
      fn = delay(fn.source.body, values, values.push(args[i]));
    } else {
      fn = delay(fn.body, [args[i]], 1);
    }
  }
  return fn;
}

function delay(term: Term, values: Term[], count: number): Term {
  if (term.loose === 0) return term;
  if (!isRoot(term))
    return term.tag === Tag.Lambda ? new Closure(term, values, count) : substitute(term, values, count);
  const args = term.args.length === 0 ? term.args : term.args.map((arg) => delay(arg, values, count));
  return term.tag === Tag.Bound ? apply(values[count - 1 - term.head], args) : withArgs(term, args);
}
