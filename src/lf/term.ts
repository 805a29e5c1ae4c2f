// Terms of LF in spine form, with de Bruijn indices. A term never holds a redex, except under a solved variable.
import { Constant } from './constant.js';
import type { Variable } from './variable.js';

export const enum Tag {
  Constant,
  Bound,
  Free,
  Lambda,
  Pi,
}

/** What lets a traversal skip a subterm. */
interface Summary {
  /** One more than the highest de Bruijn index that escapes the term; 0 if none does. */
  readonly loose: number;
  /** Whether a `Variable` occurs, solved or not. */
  readonly open: boolean;
}

interface Application<T extends Tag, Head> extends Summary {
  readonly tag: T;
  readonly head: Head;
  readonly args: readonly Term[];
}

export type ConstantRoot = Application<Tag.Constant, Constant>;
export type BoundRoot = Application<Tag.Bound, number>;
export type FreeRoot = Application<Tag.Free, Variable>;
/** A head with its arguments. It may lack some: terms are equal up to eta, and the short form is the cheap one. */
export type Root = ConstantRoot | BoundRoot | FreeRoot;

/** The variable's type is not kept: it follows from the place where the function stands. */
export interface Lambda extends Summary {
  readonly tag: Tag.Lambda;
  readonly name: string;
  readonly body: Term;
}

export interface Pi extends Summary {
  readonly tag: Tag.Pi;
  readonly name: string;
  readonly domain: Term;
  readonly body: Term;
  /** False for `A -> B`, whose body still lies under a binder. In a clause that makes `A` a premise. */
  readonly dependent: boolean;
}

export type Term = Root | Lambda | Pi;

export const NO_ARGS: readonly Term[] = [];

function root(tag: Tag, head: Root['head'], args: readonly Term[], loose: number, open: boolean): Root {
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.loose > loose) loose = arg.loose;
    if (arg.open) open = true;
  }
  return { tag, loose, open, head, args } as Root;
}

export function constant(head: Constant, args: readonly Term[] = NO_ARGS): ConstantRoot {
  if (args.length === 0) return (head.atom ??= root(Tag.Constant, head, NO_ARGS, 0, false) as ConstantRoot);
  return root(Tag.Constant, head, args, 0, false) as ConstantRoot;
}

const SMALL_INDICES = Array.from({ length: 256 }, (_, index) => root(Tag.Bound, index, NO_ARGS, index + 1, false));

export function bound(index: number, args: readonly Term[] = NO_ARGS): BoundRoot {
  const isShared = args.length === 0 && index < SMALL_INDICES.length;
  return (isShared ? SMALL_INDICES[index] : root(Tag.Bound, index, args, index + 1, false)) as BoundRoot;
}

export function free(head: Variable, args: readonly Term[] = NO_ARGS): FreeRoot {
  return root(Tag.Free, head, args, 0, true) as FreeRoot;
}

export function withArgs(term: Root, args: readonly Term[]): Root {
  if (args === term.args) return term;
  if (term.tag === Tag.Constant) return constant(term.head, args);
  return term.tag === Tag.Bound ? bound(term.head, args) : free(term.head, args);
}

export function lambda(name: string, body: Term): Lambda {
  return { tag: Tag.Lambda, loose: body.loose > 0 ? body.loose - 1 : 0, open: body.open, name, body };
}

export function pi(name: string, domain: Term, body: Term, dependent: boolean): Pi {
  const loose = Math.max(domain.loose, body.loose - 1);
  return { tag: Tag.Pi, loose, open: domain.open || body.open, name, domain, body, dependent };
}

export function isRoot(term: Term): term is Root {
  return term.tag <= Tag.Free;
}

/** The `count` innermost variables, outermost first. */
export function identitySpine(count: number): Term[] {
  const spine: Term[] = [];
  for (let index = count - 1; index >= 0; index--) spine.push(bound(index));
  return spine;
}

export const KIND: ConstantRoot = constant(Constant.sort('kind', undefined));
export const TYPE: ConstantRoot = constant(Constant.sort('type', KIND));
