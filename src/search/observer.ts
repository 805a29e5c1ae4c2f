import type { Term, Variable } from '../lf/term.js';
import type { Step } from './stepper.js';

/** Watches a `Stepper`. */
export interface Observer {
  step(step: Step): void;
  /** These three come before the step that they lead to. */
  parameter?(variable: Variable, isAssumption: boolean): void;
  passedOver?(goal: Term): void;
  visited?(term: Term, type: Term): void;
}
