// Substitution is hereditary, so it leaves no redex. Every function returns its argument itself where nothing changes.
import { tickWalk } from './budget.js';
import { bound, isRoot, lambda, NO_ARGS, pi, Tag, withArgs, type Term } from './term.js';

/** Adds `by` to each index that escapes `depth` binders. With a negative `by`, the indices dropped must not occur. */
export function shift(term: Term, by: number, depth = 0): Term {
  if (term.loose <= depth || by === 0) return term;
  if (term.tag === Tag.Lambda) return lambda(term.name, shift(term.body, by, depth + 1));
  if (term.tag === Tag.Pi) {
    return pi(term.name, shift(term.domain, by, depth), shift(term.body, by, depth + 1), term.dependent);
  }
  let { args } = term;
  if (args.length > 0) {
    tickWalk();
    const shifted = new Array<Term>(args.length);
    for (let i = 0; i < args.length; i++) shifted[i] = shift(args[i], by, depth);
    args = shifted;
  }
  return term.tag === Tag.Bound && term.head >= depth ? bound(term.head + by, args) : withArgs(term, args);
}

/** Replaces the `count` innermost variables by the first `count` of `values`, which lists them outermost first. */
export function substitute(term: Term, values: readonly Term[], count = values.length): Term {
  return count === 0 ? term : replace(term, values, count, 0);
}

function replace(term: Term, values: readonly Term[], count: number, depth: number): Term {
  if (term.loose <= depth) return term;
  if (term.tag === Tag.Lambda) return lambda(term.name, replace(term.body, values, count, depth + 1));
  if (term.tag === Tag.Pi) {
    const domain = replace(term.domain, values, count, depth);
    return pi(term.name, domain, replace(term.body, values, count, depth + 1), term.dependent);
  }
  let { args } = term;
  if (args.length > 0) {
    tickWalk();
    const replaced = new Array<Term>(args.length);
    for (let i = 0; i < args.length; i++) replaced[i] = replace(args[i], values, count, depth);
    args = replaced;
  }
  if (term.tag !== Tag.Bound || term.head < depth) return withArgs(term, args);
  const index = term.head - depth;
  return index < count ? apply(shift(values[count - 1 - index], depth), args) : bound(term.head - count, args);
}

export function apply(fn: Term, args: readonly Term[]): Term {
  if (args.length === 0) return fn;
  if (isRoot(fn)) return withArgs(fn, fn.args.length === 0 ? args : fn.args.concat(args));
  let body: Term = fn;
  let count = 0;
  for (; count < args.length && body.tag === Tag.Lambda; count++) body = body.body;
  if (count === 0) throw new Error('A function type was applied to an argument');
  const reduced = fn.loose === 0 && isIdentity(args, count) ? body : replace(body, args, count, 0);
  return count === args.length ? reduced : apply(reduced, args.slice(count));
}

export function isIdentity(args: readonly Term[], count: number): boolean {
  for (let i = 0; i < count; i++) {
    const arg = args[i];
    if (arg.tag !== Tag.Bound || arg.head !== count - 1 - i || arg.args.length > 0) return false;
  }
  return true;
}

const INNERMOST: readonly Term[] = [bound(0)];

/** Returns what stands under a function's binder, whether or not the function is written as a lambda. */
export function functionBody(fn: Term): Term {
  return fn.tag === Tag.Lambda ? fn.body : apply(shift(fn, 1), INNERMOST);
}

/** Tells whether the index occurs as the term is written, without looking into solved variables. */
export function mentionsIndex(term: Term, index: number): boolean {
  if (term.loose <= index) return false;
  if (term.loose === index + 1) return true;
  tickWalk();
  if (term.tag === Tag.Lambda) return mentionsIndex(term.body, index + 1);
  if (term.tag === Tag.Pi) return mentionsIndex(term.domain, index) || mentionsIndex(term.body, index + 1);
  if (term.tag === Tag.Bound && term.head === index) return true;
  for (let i = 0; i < term.args.length; i++) if (mentionsIndex(term.args[i], index)) return true;
  return false;
}

/** Returns `[x1] … [xn] body` in its eta-short form, in which `[x] f x` is `f`. */
export function abstractOver(count: number, body: Term, name = ''): Term {
  if (count > 0 && isRoot(body)) {
    const { args } = body;
    let trailing = 0;
    while (trailing < count && trailing < args.length && args[args.length - 1 - trailing] === bound(trailing))
      trailing++;
    if (body.tag === Tag.Bound && body.head < trailing) trailing = body.head;
    for (let i = 0; i < args.length - trailing; i++) {
      for (let index = 0; index < trailing; index++) if (mentionsIndex(args[i], index)) trailing = index;
    }
    if (trailing > 0)
      body = shift(withArgs(body, trailing === args.length ? NO_ARGS : args.slice(0, -trailing)), -trailing);
    count -= trailing;
  }
  for (; count > 0; count--) body = lambda(name, body);
  return body;
}

export function shortLambda(name: string, body: Term): Term {
  return abstractOver(1, body, name);
}
