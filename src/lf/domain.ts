// All that the core knows of constraint domains: constants that carry an interpreter, and families that carry a solver.
import type { Mode } from '../syntax/tree.js';
import type { Constant } from './constant.js';
import { ListTable } from './dependency-log.js';
import { perLedger } from './per-signature.js';
import type { ConstantRoot, Root, Term } from './term.js';
import type { Unifier } from './unify.js';

/** Gives literals and operators their meaning. Two of them may be equal though their heads or arguments differ. */
export interface Interpreter {
  /** The normal form of an operator with all its arguments, as the unknowns stand now. */
  simplify(term: ConstantRoot): Root;
  /** As `simplify`, in the order that Twelf prints. */
  display(term: ConstantRoot): Root;
  /** As `Unifier.equate`, at a base type. The head of `own` has this interpreter. */
  equate(own: ConstantRoot, other: Term, unifier: Unifier): boolean;
}

/** Decides the goals of a family, in place of clauses. */
export interface Solver {
  /** A goal is tried this often, with `attempt` counting from 0. */
  readonly attempts: number;
  /** The ways in which it can be called. */
  readonly modes: readonly (readonly Mode[])[];
  /** A proof, which has unknowns of `level` where the goal waits in a `Suspension`. The caller wakes constraints. */
  solve(goal: ConstantRoot, unifier: Unifier, level: number, attempt: number): Term | undefined;
}

export interface Meaning {
  readonly interpreter?: Interpreter;
  readonly solver?: Solver;
}

export type LiteralReader = (name: string) => Constant | undefined;

/** Those of the domains in use. They are asked for a name that nothing declares. */
export const literalReaders = perLedger((ledger) => new ListTable<undefined, LiteralReader>(ledger));
