// What `%use` needs of a constraint domain, and what all the domains share.
import { conclusion, expose, forEachVariable } from '../../lf/normalise.js';
import type { Fixity, LiteralReader } from '../../lf/signature.js';
import { Constant, constant, pi, Tag, type ConstantRoot, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import type { Interpreter, Meaning, Solver } from './meaning.js';

export interface Domain<Exports = unknown> {
  readonly name: string;
  /** Two domains with the same topic would declare the same names, so a signature can use only one of them. */
  readonly topic: string;
  install(installer: Installer): Exports;
}

export interface Installer {
  declare(name: string, type: Term, traits?: Meaning & { fixity?: Fixity; implicit?: number }): Constant;
  readLiterals(reader: LiteralReader): void;
  /** Installs another domain, unless it is in use already. */
  require<Exports>(domain: Domain<Exports>): Exports;
}

/** A domain has endless literals. Each use makes its own constant, so only the interpreter can tell two to be equal. */
export class Literal<Value> extends Constant {
  constructor(
    name: string,
    type: Term,
    interpreter: Interpreter,
    readonly value: Value,
  ) {
    super(name, 'object', type, 0, undefined, conclusion(type).head.provenance, { interpreter });
  }
}

/** Interprets the literals of a type without operators. */
export const BY_NAME: Interpreter = {
  simplify: (term) => term,
  display: (term) => term,
  equate(own, other) {
    const [left, right] = [own, other].map((term) => (expose(term) as ConstantRoot).head);
    return left.interpreter === right.interpreter && left.name === right.name;
  },
};

export function proofLiteral(name: string, type: Term): ConstantRoot {
  return constant(new Literal(name, type, BY_NAME, undefined));
}

export function arrows(...types: Term[]): Term {
  return types.reduceRight((body, domain) => pi('', domain, body, false));
}

export function infix(precedence: number, associativity: 'left' | 'right' | 'none'): Fixity {
  return { position: 'infix', precedence, associativity };
}

/** Tells whether two terms that a domain cannot look into are equal. */
export function sameAtom(one: Term, other: Term): boolean {
  if (one === other) return true;
  if (one.tag === Tag.Free && other.tag === Tag.Free && one.args.length === 0) return one.head === other.head;
  return new Unifier(() => {}).convertible(one, other);
}

export function unknownsIn(terms: readonly Term[], unifier: Unifier): Variable[] {
  const unknowns = new Set<Variable>();
  for (const term of terms) forEachVariable(term, (variable) => unifier.isFlexible(variable) && unknowns.add(variable));
  return [...unknowns];
}

export function isUnknown(term: Term, unifier: Unifier): boolean {
  return term.tag === Tag.Free && unifier.isFlexible(term.head);
}

/** An equation that does not hold as it stands waits for its unknowns. With none, it never will hold. */
export function waitOrFail(left: Term, right: Term, unifier: Unifier): boolean {
  const blockers = unknownsIn([left, right], unifier);
  // In coverage, the parameters of two instances of a block may yet turn out to be the same.
  if (unifier.rigidBelow === 0)
    for (const side of [left, right]) forEachVariable(side, (variable) => variable.instance && blockers.push(variable));
  return blockers.length > 0 && unifier.postpone(left, right, blockers);
}

/** Solves a goal that is the type of a domain's values. Each attempt gives the next value. */
export function enumerating(attempts: number, valueAt: (attempt: number) => Term): Solver {
  return { attempts, modes: [[]], solve: (_goal, _unifier, _level, attempt) => valueAt(attempt) };
}
