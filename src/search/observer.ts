import type { ConstantRoot, Term } from '../core/term.js';
import type { Variable } from '../core/variable.js';
import type { Rule } from './rule.js';

/** One call of a goal. It is the same object from `entered` to `exhausted`. */
export interface Attempt {
  readonly goal: ConstantRoot;
}

/** Watches a search. The machine then tries every clause, and keeps every choice point. */
export interface Observer {
  goal(goal: Term): void;
  parameter(variable: Variable, isAssumption: boolean): void;
  failed(rule: Rule, goal: ConstantRoot, level: number): void;
  resolved(rule: Rule, subgoals: () => Term[]): void;
  passedOver(goal: Term): void;
  visited(term: Term, type: Term): void;
  entered?(call: Attempt): void;
  /** If it is `committed`, the goal is deterministic and will not be retried. */
  succeeded?(call: Attempt, committed: boolean): void;
  retried?(call: Attempt): void;
  exhausted?(call: Attempt): void;
}
