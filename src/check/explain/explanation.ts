import type { Constant } from '../../lf/term.js';
import type { DiagnosticKind, MissingCase, Part } from '../../syntax/diagnostic.js';

/** Narrows an error's place from the atom at the violation's path to something else. */
export interface ErrorFocus {
  /** The whole type, and not only its conclusion. */
  readonly whole?: boolean;
  /** Counted among the explicit arguments. */
  readonly argument?: number;
  readonly variable?: string;
}

/** A violation in words. */
export interface Explanation {
  readonly kind: DiagnosticKind;
  readonly message: string;
  readonly parts?: readonly Part[];
  readonly focus?: ErrorFocus;
  /** The family whose directive is missing, if that is the fault. */
  readonly lacking?: Constant;
  /** The family whose clauses fall short, if that is the fault. */
  readonly uncovered?: Constant;
  readonly missingCases?: readonly MissingCase[];
}

/** Says by which step Twelf lets the fault pass. The claim may be true all the same. */
export function unlikeTwelf(reason: string): Part {
  return { label: 'note', text: `Twelf accepts this by an unsound step: ${reason}` };
}
