// Terms of LF are in spine form, with de Bruijn indices. They hold no redex, except under a solved variable.
// Terms, constants and variables each hold the others, so they share this file.
// Lambdas have no annotations and are kept eta-short. An unknown is closed: made under binders, it takes their
// variables as arguments. Its type is worked out only when needed, since most are solved first.
import type { Mode } from './mode.js';
import { BUILT_IN, type Origin, type Provenance, type Span } from './provenance.js';

export const enum Tag {
  Constant,
  Bound,
  Free,
  Lambda,
  Pi,
}

/** The summary lets a traversal skip a subterm. */
interface Summary {
  /** One more than the highest de Bruijn index that escapes the term, or 0 if none does. */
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
/** A root is a head with its arguments. It may lack some, since terms are equal up to eta and short ones are cheap. */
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

/**
 * Gives the literals and operators of a constraint domain their meaning. Two of them may be equal though their heads or
 * arguments differ. `Engine` is the unifier, which cannot be named here because it is built on terms.
 */
export interface InterpreterFor<Engine> {
  /** Returns the normal form of an operator with all its arguments, as the unknowns stand now. */
  simplify(term: ConstantRoot): Root;
  /** Works as `simplify` does, in the order that Twelf prints. */
  display(term: ConstantRoot): Root;
  /** Works as `Unifier.equate` does, at a base type. The head of `own` has this interpreter. */
  equate(own: ConstantRoot, other: Term, unifier: Engine): boolean;
}

/** Decides the goals of a constraint domain's family, in place of clauses. */
export interface SolverFor<Engine> {
  /** A goal is tried this often, with `attempt` counting from 0. */
  readonly attempts: number;
  /** The family can be called in any of these modes. */
  readonly modes: readonly (readonly Mode[])[];
  /** Returns a proof, which has unknowns where the goal waits in a `Suspension`. The caller wakes constraints. */
  solve(goal: ConstantRoot, unifier: Engine, level: number, attempt: number): Term | undefined;
}

/** The cells that the signature's tables keep for one constant, each with the table that it belongs to. */
export interface CellChain {
  readonly owner: object;
  readonly next: CellChain | undefined;
}

/** `broken` holds the name of a declaration that failed, so that its uses are not errors of their own. */
export type Role = 'sort' | 'family' | 'object' | 'block' | 'broken';

export interface Definition {
  readonly value: Term;
  /** An abbreviation is expanded where it is used. Any other definition is strict, and so injective. */
  readonly abbreviation: boolean;
  /** `%clause` makes search use the definition as a clause. */
  readonly isClause: boolean;
  /**
   * The length of the chain of definitions under this one. Unfolding the higher of two first keeps more folded.
   */
  readonly height: number;
}

/** A constant is compared by identity and never changed. What directives say about it is kept in the signature. */
export class Constant {
  /** The constant without arguments, shared by all its uses. */
  atom: ConstantRoot | undefined = undefined;
  /** What the tables of the constant's signature hold for it. */
  cells: CellChain | undefined = undefined;
  readonly hash: number;
  /** A domain's literal or operator has one, and so has a definition headed by one. Its arguments are not rigid. */
  readonly interpreter: InterpreterFor<object> | undefined;
  /** A domain's family has one, since it has more members than the signature lists. */
  readonly solver: SolverFor<object> | undefined;
  /** A rigid constant is neither defined nor interpreted, so two terms headed by different ones are never equal. */
  readonly isRigid: boolean;
  /** The rigid constant that is at the head once definitions are unfolded, if one must be. */
  readonly rigidHead: Constant | undefined;

  constructor(
    readonly name: string,
    readonly role: Role,
    /** The type is closed. Its first `implicit` binders stand for the declaration's free variables. */
    readonly type: Term,
    readonly implicit: number,
    readonly definition: Definition | undefined,
    readonly provenance: Provenance,
    meaning?: Partial<Pick<Constant, 'interpreter' | 'solver'>>,
  ) {
    this.hash = hashOfName(name);
    const unfolded = definition && constantAtHead(definition.value);
    this.interpreter = definition ? unfolded?.interpreter : meaning?.interpreter;
    this.solver = meaning?.solver;
    this.isRigid = definition === undefined && this.interpreter === undefined;
    this.rigidHead = this.isRigid ? this : unfolded?.rigidHead;
  }

  /** Nothing asks for the classifier of `kind`, which has none. */
  static sort(name: string, classifier: Term | undefined): Constant {
    return new Constant(name, 'sort', classifier as Term, 0, undefined, BUILT_IN);
  }

  get origin(): Origin {
    return this.provenance.origin;
  }

  get span(): Span {
    return this.provenance.span;
  }

  get itemSpan(): Span {
    return this.provenance.itemSpan;
  }
}

function constantAtHead(value: Term): Constant | undefined {
  while ('body' in value) value = value.body;
  return value.head instanceof Constant ? value.head : undefined;
}

function hashOfName(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = (hash * 33 + name.charCodeAt(i)) & 0xffffff;
  return hash;
}

/** Works out a variable's type when it is first needed. Most variables are solved before that. */
export interface TypeSource {
  typeAt(index: number): Term;
}

/** An instance has the parameters that one use of a `%block` adds. Two instances may turn out to be the same. */
export interface BlockInstance {
  readonly block: object;
  readonly some: readonly Term[];
  readonly members: readonly Variable[];
}

/**
 * An unknown that unification may solve (flexible), or a parameter that it may not. Its type and value are closed:
 * an unknown made under binders takes their variables as arguments.
 */
export class Variable {
  value: Term | undefined = undefined;
  /** The name is empty unless the user gave one. */
  name = '';
  instance: BlockInstance | undefined = undefined;
  /** Only generalise.ts uses these two, to mark the variables that it has met. */
  collectedIn: object | undefined = undefined;
  position = 0;

  constructor(
    readonly flexible: boolean,
    /** An unknown may mention the parameters up to its own level. Those in scope have a level each, or else level 0. */
    public level: number,
    /** Serials count up in order of creation. */
    readonly serial: number,
    private knownType: Term | undefined,
    private readonly source: TypeSource | undefined,
    private readonly index: number,
  ) {}

  get type(): Term {
    return (this.knownType ??= (this.source as TypeSource).typeAt(this.index));
  }
}

export function parameter(name: string, type: Term, level = 0): Variable {
  const variable = new Variable(false, level, 0, type, undefined, 0);
  variable.name = name;
  return variable;
}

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

function newSpine(count: number): Term[] {
  const spine = new Array<Term>(count);
  for (let at = 0; at < count; at++) spine[at] = bound(count - 1 - at);
  return spine;
}

const SHORT_SPINES = Array.from({ length: 32 }, (_, count) => (count === 0 ? NO_ARGS : newSpine(count)));

/** Returns the `count` innermost variables, outermost first. */
export function identitySpine(count: number): readonly Term[] {
  return count < SHORT_SPINES.length ? SHORT_SPINES[count] : newSpine(count);
}

export const KIND: ConstantRoot = constant(Constant.sort('kind', undefined));
export const TYPE: ConstantRoot = constant(Constant.sort('type', KIND));
