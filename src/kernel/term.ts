// The kernel's own terms, with de Bruijn indices and hereditary substitution. Kinds and types are terms too.
import type { Id } from './input.js';
import { refuse } from './refusal.js';

export const enum Form {
  Root,
  Lambda,
  Pi,
}

interface Summary {
  /** One more than the highest index that escapes the term, or 0 if none does. */
  readonly loose: number;
  readonly hasVariables: boolean;
}

export type Head = Constant | Variable | number;

export interface Root extends Summary {
  readonly form: Form.Root;
  readonly head: Head;
  readonly args: readonly Term[];
  /** The type checker notes the type of a closed root, so that it is checked once. Null marks a root as shared. */
  type: Term | null | undefined;
}

export interface Lambda extends Summary {
  readonly form: Form.Lambda;
  readonly body: Term;
}

export interface Pi extends Summary {
  readonly form: Form.Pi;
  readonly domain: Term;
  readonly body: Term;
}

export type Term = Root | Lambda | Pi;

/** The types of some bound variables, outermost first. Each lies under those before it. */
export type Telescope = readonly Term[];

export const NONE: readonly never[] = [];

export class Constant {
  readonly atom: Root = makeRoot(this, NONE);
  /** The undefined family that the constant is, stands for, or is a member of. */
  readonly family: Constant;
  /** A rigid constant is neither defined nor of a constraint domain, so it is injective and unlike any other. */
  readonly isRigid: boolean;
  /** Of two definitions, unfolding the higher first keeps more folded. */
  readonly height: number;
  private known: Term | undefined;
  private knownTarget: Root | undefined = undefined;

  constructor(
    readonly id: Id,
    readonly name: string,
    type: Term,
    readonly value: Term | undefined,
    readonly isDomain: boolean,
    /** Builds the same type again. */
    private readonly rebuild: () => Term,
  ) {
    this.known = type;
    const isFamily = id <= 0 || endOf(type).head === TYPE.head;
    this.family = isFamily ? (value ? familyOf(value) : this) : familyOf(type);
    this.isRigid = value === undefined && (isFamily || !this.family.isDomain);
    const unfolded = value && endOf(value).head;
    this.height = unfolded === undefined ? 0 : 1 + (unfolded instanceof Constant ? unfolded.height : 0);
  }

  get type(): Term {
    return (this.known ??= this.rebuild());
  }

  /** What the type ends in, under its binders. */
  get target(): Root {
    return (this.knownTarget ??= endOf(this.type));
  }

  /** Frees the memory of the type until it is next asked for. */
  release(): void {
    this.known = this.knownTarget = undefined;
  }
}

/** One instance of a block in the context. Two instances may turn out to be the same. */
export interface Instance {
  readonly block: object;
  readonly some: readonly Term[];
  readonly members: readonly Variable[];
}

/**
 * A variable of a proof stands for a term in the context, or with `instance` for one of the context's hypotheses.
 * Its type and its value have no loose index.
 */
export class Variable {
  readonly atom: Root = makeRoot(this, NONE);
  value: Term | undefined = undefined;
  instance: Instance | undefined = undefined;
  private known: Term | undefined = undefined;

  /** The type is `domain` with the first `count` of `values` put in. Most variables are solved before it is needed. */
  constructor(
    readonly number: number,
    private readonly domain: Term,
    private readonly values: readonly Term[],
    private readonly count: number,
  ) {}

  get type(): Term {
    return (this.known ??= substitute(this.domain, this.values, this.count));
  }
}

function makeRoot(head: Head, args: readonly Term[]): Root {
  let loose = typeof head === 'number' ? head + 1 : 0;
  let hasVariables = head instanceof Variable;
  for (let i = 0; i < args.length; i++) {
    if (args[i].loose > loose) loose = args[i].loose;
    if (args[i].hasVariables) hasVariables = true;
  }
  return { form: Form.Root, loose, hasVariables, head, args, type: undefined };
}

const INDICES = Array.from({ length: 256 }, (_, index) => makeRoot(index, NONE));

export function root(head: Head, args: readonly Term[] = NONE): Root {
  if (args.length > 0) return makeRoot(head, args);
  return typeof head !== 'number' ? head.atom : head < INDICES.length ? INDICES[head] : makeRoot(head, NONE);
}

export function lambda(body: Term): Lambda {
  return { form: Form.Lambda, loose: Math.max(0, body.loose - 1), hasVariables: body.hasVariables, body };
}

export function pi(domain: Term, body: Term): Pi {
  const loose = Math.max(domain.loose, body.loose - 1);
  return { form: Form.Pi, loose, hasVariables: domain.hasVariables || body.hasVariables, domain, body };
}

/** Nothing asks for the classifier of `kind`, which no input can name. */
export const KIND: Root = new Constant(-1, 'kind', INDICES[0], undefined, false, () => INDICES[0]).atom;
export const TYPE: Root = new Constant(0, 'type', KIND, undefined, false, () => KIND).atom;

export function lambdas(count: number, body: Term): Term {
  return count === 0 ? body : lambdas(count - 1, lambda(body));
}

export function pis(domains: Telescope, body: Term): Term {
  for (let at = domains.length - 1; at >= 0; at--) body = pi(domains[at], body);
  return body;
}

/** Adds `by` to each index that escapes `depth` binders. */
export function shift(term: Term, by: number, depth = 0): Term {
  if (term.loose <= depth || by === 0) return term;
  if (term.form === Form.Lambda) return lambda(shift(term.body, by, depth + 1));
  if (term.form === Form.Pi) return pi(shift(term.domain, by, depth), shift(term.body, by, depth + 1));
  const { head } = term;
  const args = term.args.length === 0 ? NONE : new Array<Term>(term.args.length);
  for (let i = 0; i < args.length; i++) (args as Term[])[i] = shift(term.args[i], by, depth);
  return root(typeof head === 'number' && head >= depth ? head + by : head, args);
}

/** Replaces the `count` innermost indices that escape `depth` by the first `count` of `values`, outermost first. */
export function substitute(term: Term, values: readonly Term[], count = values.length, depth = 0): Term {
  if (term.loose <= depth || count === 0) return term;
  if (term.form === Form.Lambda) return lambda(substitute(term.body, values, count, depth + 1));
  if (term.form === Form.Pi) {
    return pi(substitute(term.domain, values, count, depth), substitute(term.body, values, count, depth + 1));
  }
  const { head } = term;
  const args = term.args.length === 0 ? NONE : new Array<Term>(term.args.length);
  for (let i = 0; i < args.length; i++) (args as Term[])[i] = substitute(term.args[i], values, count, depth);
  if (typeof head !== 'number' || head < depth) return root(head, args);
  const slot = count - 1 - (head - depth);
  return slot < 0 ? root(head - count, args) : apply(shift(values[slot], depth), args);
}

export function apply(fn: Term, args: readonly Term[]): Term {
  if (args.length === 0) return fn;
  if (fn.form === Form.Root) return root(fn.head, fn.args.length === 0 ? args : fn.args.concat(args));
  let count = 0;
  let body: Term = fn;
  for (; count < args.length && body.form === Form.Lambda; count++) body = body.body;
  if (count === 0) refuse('a function type is applied');
  const reduced = substitute(body, args, count);
  return count === args.length ? reduced : apply(reduced, args.slice(count));
}

/** Returns what stands under a function's binder, whether or not the function is written as a lambda. */
export function bodyOf(fn: Term): Term {
  return fn.form === Form.Lambda ? fn.body : apply(shift(fn, 1), innermost(1));
}

/** Replaces solved variables at the head. */
export function resolve(term: Term): Term {
  while (term.form === Form.Root && term.head instanceof Variable && term.head.value !== undefined) {
    term = apply(term.head.value, term.args);
  }
  return term;
}

/** Replaces solved variables and definitions at the head. */
export function expose(term: Term): Term {
  while (term.form === Form.Root && typeof term.head !== 'number' && term.head.value !== undefined) {
    term = apply(term.head.value, term.args);
  }
  return term;
}

/** Returns what stands under all the binders of a term, as it is written. */
export function endOf(term: Term): Root {
  while (term.form !== Form.Root) term = term.body;
  return term;
}

/** Returns the undefined family that a type ends in. */
export function familyOf(type: Term): Constant {
  const { head } = endOf(type);
  return head instanceof Constant ? head.family : refuse('a variable stands where a type family is expected');
}

/** Takes a type or kind apart, through definitions. The target lies under all the domains. */
export function openType(type: Term): { domains: Term[]; target: Root } {
  const domains: Term[] = [];
  for (type = expose(type); type.form === Form.Pi; type = expose(type.body)) domains.push(type.domain);
  return { domains, target: type as Root };
}

/** Lists these bound variables. `map` would make another kind of array, on which V8 keeps recompiling `makeRoot`. */
export function indices(numbers: readonly number[]): Term[] {
  const variables = new Array<Term>(numbers.length);
  for (let at = 0; at < numbers.length; at++) variables[at] = root(numbers[at]);
  return variables;
}

/** Lists the `count` innermost bound variables, outermost first. */
export function innermost(count: number): Term[] {
  const variables = new Array<Term>(count);
  for (let at = 0; at < count; at++) variables[at] = root(count - 1 - at);
  return variables;
}

/** Returns the index that the term is, up to eta. */
export function indexOf(term: Term): number | undefined {
  let binders = 0;
  for (term = resolve(term); term.form === Form.Lambda; term = resolve(term.body)) binders++;
  if (term.form !== Form.Root || typeof term.head !== 'number' || term.args.length !== binders) return undefined;
  for (let i = 0; i < binders; i++) if (indexOf(term.args[i]) !== binders - 1 - i) return undefined;
  return term.head >= binders ? term.head - binders : undefined;
}

/** Sets `marks[p]` for each of the `size` binders around the term that it mentions, outermost first. */
export function markMentioned(term: Term, size: number, marks: boolean[], depth = 0): void {
  if (term.loose <= depth) return;
  if (term.form === Form.Pi) markMentioned(term.domain, size, marks, depth);
  if (term.form !== Form.Root) return markMentioned(term.body, size, marks, depth + 1);
  if (typeof term.head === 'number' && term.head >= depth) marks[size - 1 - (term.head - depth)] = true;
  for (let i = 0; i < term.args.length; i++) markMentioned(term.args[i], size, marks, depth);
}
