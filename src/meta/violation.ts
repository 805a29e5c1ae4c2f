import type { Constant } from '../core/constant.js';
import type { Poll } from '../core/interrupt.js';
import type { Printer, PrintOptions } from '../core/print.js';
import type { DiagnosticKind, MissingCase, Part } from '../syntax/diagnostic.js';
import type { Theory } from './theory.js';

/** What every judgment here needs. */
export interface Workbench {
  readonly theory: Theory;
  readonly poll: Poll;
  printer(options?: Partial<PrintOptions>): Printer;
}

/** Leads into a clause's type: each step enters the domain of the binder with that number, implicit ones counted. */
export type Path = readonly number[];

/** The type at `path`, or something within its conclusion. */
export interface Place {
  readonly path: Path;
  readonly whole?: boolean;
  /** Counted among the explicit arguments. */
  readonly argument?: number;
  readonly variable?: string;
}

export interface Finding {
  readonly kind: DiagnosticKind;
  readonly message: string;
  readonly parts?: readonly Part[];
  /** Absent where the directive itself is to blame. */
  readonly place?: Place;
  /** The family whose directive is missing, if that is the fault. */
  readonly lacking?: Constant;
  /** The family whose clauses fall short, if that is the fault. */
  readonly uncovered?: Constant;
  readonly missingCases?: readonly MissingCase[];
}

/** A judgment does not hold. */
export class Violation extends Error {
  clause: Constant | undefined;

  constructor(readonly finding: Finding) {
    super(finding.message);
  }
}

export function violate(finding: Finding): never {
  throw new Violation(finding);
}

/** Checks each clause, and blames the first that fails. */
export function forEachClause(clauses: readonly Constant[], check: (clause: Constant) => void): void {
  for (const clause of clauses) {
    try {
      check(clause);
    } catch (error) {
      if (error instanceof Violation) error.clause = clause;
      throw error;
    }
  }
}
