import type { Origin, Span } from '../lf/provenance.js';

export type DiagnosticKind =
  | 'syntax'
  | 'undeclared'
  | 'type'
  | 'ambiguous'
  | 'query'
  | 'directive'
  | 'freeze'
  | 'mode'
  | 'world'
  | 'termination'
  | 'coverage'
  | 'totality'
  | 'unique'
  | 'kernel'
  | 'unsafe'
  | 'limit'
  | 'file'
  | 'internal';

/** A part is a labelled piece of an error, such as `expected` and a printed type. Each front end lays these out. */
export interface Part {
  readonly label: string;
  readonly text: string;
  /** The part speaks of this piece of an earlier item. */
  readonly place?: { readonly origin: Origin; readonly span: Span };
}

export interface Diagnostic {
  readonly kind: DiagnosticKind;
  readonly span: Span;
  /** The message has one line. */
  readonly message: string;
  readonly parts: readonly Part[];
  /** The origin is given where `span` lies in an earlier item, since a `%total` can fault a clause in another file. */
  readonly origin?: Origin;
  /** An error of the kind `undeclared` gives the name here. */
  readonly name?: string;
  /** The directive parses, but its author seems not to know its form. */
  readonly needsExample?: boolean;
  readonly missingCases?: readonly MissingCase[];
  /** The type that is wanted, if the error is an unfilled hole. */
  readonly hole?: string;
  /** Present if a term has the wrong type, and says whether more arguments would mend that. */
  readonly mismatch?: 'types' | 'too-few-arguments';
}

/** A missing case is one that no clause covers. */
export interface MissingCase {
  /** Reads back as the head of a clause, or for an uncovered output as a premise. */
  readonly head: string;
  /**
   * The instances of blocks whose parameters the case mentions. Such a case is added to the block, not as a clause.
   */
  readonly blocks: readonly string[];
}

/** Abandons one item. The checker turns it back into a value. */
export class Rejection extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0]?.message);
  }
}

export function reject(kind: DiagnosticKind, { start, end }: Span, message: string, ...parts: Part[]): never {
  throw new Rejection([{ kind, span: { start, end }, message, parts }]);
}

/** Returns undefined if `work` throws one of the `expected` errors. */
export function unlessThrown<T>(expected: readonly (new (...args: never[]) => Error)[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (expected.some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}
