import type { Origin } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/span.js';
import type { Dialect } from '../syntax/tree.js';
import type { Interpreter, Meaning, Solver } from './domain.js';
import type { CellChain } from './tables.js';
import type { ConstantRoot, Term } from './term.js';

/** `broken` holds the name of a declaration that failed, so that its uses are not errors of their own. */
export type Role = 'sort' | 'family' | 'object' | 'block' | 'broken';

/** Where a constant was declared. The text lets a later error point into the declaration. */
export interface Provenance {
  readonly origin: Origin;
  /** Of the name. */
  readonly span: Span;
  readonly itemSpan: Span;
  readonly itemText: string;
  readonly dialect: Dialect;
}

export interface Definition {
  readonly value: Term;
  /** An abbreviation is expanded where it is used. Any other definition is strict, and so injective. */
  readonly abbreviation: boolean;
  /** The length of the chain of definitions under this one. Unfolding the higher of two first keeps more folded. */
  readonly height: number;
}

const NOWHERE: Span = { start: 0, end: 0 };
export const BUILT_IN: Provenance = {
  origin: { file: '', shift: 0 },
  span: NOWHERE,
  itemSpan: NOWHERE,
  itemText: '',
  dialect: 'twelf',
};

/** Compared by identity, and never changed: what directives say about a constant is kept in the signature. */
export class Constant {
  /** The constant without arguments, shared by all its uses. */
  atom: ConstantRoot | undefined = undefined;
  /** What the tables of its signature hold for it. */
  cells: CellChain | undefined = undefined;
  readonly hash: number;
  /** Of a domain's literal or operator, or a definition that is headed by one. Its arguments are not rigid. */
  readonly interpreter: Interpreter | undefined;
  /** Of a domain's family, which has more members than the signature lists. */
  readonly solver: Solver | undefined;
  /** Neither defined nor interpreted: a term with this head equals no term with another such head. */
  readonly isRigid: boolean;
  /** The rigid constant that is at the head once definitions are unfolded, if one must be. */
  readonly rigidHead: Constant | undefined;

  constructor(
    readonly name: string,
    readonly role: Role,
    /** Closed. Its first `implicit` binders stand for the declaration's free variables. */
    readonly type: Term,
    readonly implicit: number,
    readonly definition: Definition | undefined,
    readonly provenance: Provenance,
    meaning?: Meaning,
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
