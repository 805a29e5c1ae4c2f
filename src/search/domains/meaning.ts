// A constraint domain attaches an interpreter or a solver to its constants.
import type { InterpreterFor, SolverFor } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';

export type Interpreter = InterpreterFor<Unifier>;
export type Solver = SolverFor<Unifier>;

export interface Meaning {
  readonly interpreter?: Interpreter;
  readonly solver?: Solver;
}
