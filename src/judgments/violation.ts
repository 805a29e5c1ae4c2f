// A violation says how a rule of docs/rules.md fails. Its message is worded outside the trusted base.
import type { Clause } from '../lf/clause.js';
import type { Mode } from '../lf/mode.js';
import type { Constant, ConstantRoot, Pi, Term, Variable } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import type { Block, BlockMember, Claim } from './claims.js';
import type { Dependency } from './subordination.js';

/** A path leads into a clause's type. Each step enters the domain of that binder, implicit ones counted. */
export type Path = readonly number[];

export type Directive = 'mode' | 'worlds' | 'terminates' | 'reduces' | 'total' | 'unique';

/** A variable of a clause is not known well enough, or is known too well, at one argument of an atom. */
export interface ModeFault {
  readonly rule: 'Ground' | 'Free' | 'Determined';
  readonly family: Constant;
  readonly modes: readonly Mode[];
  readonly position: number;
  /** The binders of the clause come after those that are around it. */
  readonly binders: readonly Pi[];
  /** The variable and the premise have these places in `binders`. The head has no slot. */
  readonly variable: number;
  readonly slot: number | undefined;
  /** The last atom that said something of the variable, or `around` if it is bound around an assumption. */
  readonly source: Constant | 'head' | 'around' | undefined;
  /** The source's outputs would be determined, if only this hypothesis of it were. */
  readonly hypothesis: Pi | undefined;
  readonly isUniqueness: boolean;
  /** The clause was checked against a mode that a later `%mode` has replaced. */
  readonly replacedModes: readonly Mode[] | undefined;
}

/** A gap is a goal of coverage that no pattern takes. */
export interface Gap {
  readonly goal: Term;
  readonly args: readonly Term[];
  readonly positions: readonly number[];
  readonly patterns: readonly Clause[];
  /** For outputs, the pattern's variables have these values already, by slot. */
  readonly fixed: readonly Term[] | undefined;
  readonly world: readonly Block[];
  readonly unifier: Unifier;
  /** Runs `work` with the goal's variables split as they were when the gap was found. */
  within<T>(work: () => T): T;
}

export interface OrderFault {
  readonly rule: 'Call-Smaller' | 'Reduces';
  readonly family: Constant;
  readonly claim: Claim;
  readonly assumed: readonly Claim[];
  /** The promises that could not be used here, as they rest on the assumption being checked. */
  readonly withheld: readonly Claim[];
  /** The promises that could not be used here, by the rule Promise-Earlier. */
  readonly tooLate: readonly Claim[];
  /** The claims mention its variables. */
  readonly unifier: Unifier;
}

export type Fault =
  | ModeFault
  | OrderFault
  | { readonly rule: 'Declared'; readonly family: Constant; readonly directive: Directive }
  | { readonly rule: 'Frozen'; readonly dependency: Dependency }
  | { readonly rule: 'No-Alias'; readonly family: Constant; readonly alias: Constant | undefined }
  | {
      readonly rule: 'World-Subsumed';
      readonly caller: Constant;
      readonly callee: Constant;
      readonly block: Block;
      readonly allowed: readonly Block[];
    }
  | {
      readonly rule: 'World-Call';
      readonly callee: Constant;
      readonly hypothesis: Variable;
      readonly endsInBlock: boolean;
      readonly hypotheses: readonly Variable[];
      /** Tells whether other blocks would allow the call. */
      fits(blocks: readonly Block[]): boolean;
      readonly allowed: readonly Block[];
    }
  | { readonly rule: 'Call-Earlier'; readonly caller: Constant; readonly callee: Constant }
  | { readonly rule: 'Total-Member'; readonly variable: Variable }
  | { readonly rule: 'Total-Modes'; readonly family: Constant; readonly position: number }
  | { readonly rule: 'Cover-Inputs' | 'Cover-Outputs'; readonly family: Constant; readonly gaps: readonly Gap[] }
  | { readonly rule: 'Cover-Limit'; readonly family: Constant; readonly exceeded: 'depth' | 'cases' }
  | {
      readonly rule: 'Apart';
      readonly family: Constant;
      readonly cases: readonly { readonly source: Constant | BlockMember; readonly head: ConstantRoot }[];
    };

export class Violation extends Error {
  /** `path` leads into this clause, or this assumption of a block. */
  source: Constant | BlockMember | undefined;

  constructor(
    readonly fault: Fault,
    /** There is none where the directive itself is to blame. */
    readonly path: Path | undefined,
  ) {
    super(fault.rule);
  }
}

export function violate(fault: Fault, path?: Path): never {
  throw new Violation(fault, path);
}

/** Checks each clause or assumption, and blames the first that fails. */
export function checkEach<Source extends Constant | BlockMember>(
  sources: readonly Source[],
  check: (source: Source) => void,
): void {
  for (const source of sources) {
    try {
      check(source);
    } catch (error) {
      if (error instanceof Violation) error.source = source;
      throw error;
    }
  }
}

/** Returns the violation that a check ends in, if any. */
export function violationOf(check: () => void): Violation | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof Violation) return error;
    throw error;
  }
}
