// All that the kernel is told, as plain data. None of it is trusted: docs/kernel.md says what is checked.

/**
 * A code builds a list of terms on a stack. `[Op.Constant, z, 0, Op.Constant, s, 1]` leaves the one term `s z`.
 * Terms have de Bruijn indices and no redex, and a head may lack arguments, since terms are equal up to eta.
 */
export type Code = ArrayLike<number>;

export const enum Op {
  /** Followed by a constant's id and the number of its arguments, which it takes from the stack. */
  Constant,
  /** Followed by a de Bruijn index and the number of arguments. */
  Bound,
  /** Followed by the number of a proof's variable and the number of arguments. */
  Variable,
  /** Takes the body. */
  Lambda,
  /** Takes the domain and the body. */
  Pi,
  Type,
  /** Remembers the term on top of the stack, and leaves it there. */
  Keep,
  /** Followed by n. Pushes the nth term that was remembered, counting from 0, so that sharing is kept. */
  Again,
}

/** Constants, blocks and claims are named by ids. An id keeps its first meaning for as long as the kernel lives. */
export type Id = number;

export interface ConstantInput {
  readonly id: Id;
  readonly name: string;
  /** The type or kind, and then the value if the constant is defined. */
  readonly code: Code;
  /** A constraint domain's family has more members than are declared, and equations between them. */
  readonly isDomain: boolean;
}

export interface BlockInput {
  readonly id: Id;
  readonly name: string;
  /** The type of each binder, under those before it. */
  readonly code: Code;
  /** So many of the first binders are the block's `some` variables. The others are its members. */
  readonly some: number;
}

/** `%total`: in the world's contexts, for all inputs, there are outputs and a derivation of the family. */
export interface TotalityInput {
  readonly id: Id;
  readonly family: Id;
  readonly isInput: readonly boolean[];
  readonly world: readonly Id[];
}

/** Compares the heights of two of a claim's binders, counting the families at or above `floor`. */
export interface ComparisonInput {
  readonly smaller: number;
  readonly larger: number;
  readonly isStrict: boolean;
  readonly floor: Id;
}

/** In the world's contexts, for all inputs among the binders, the others exist and the promises hold. */
export interface LemmaInput extends TotalityInput {
  /** The type of each binder, under those before it. All lie at or below `family`. */
  readonly code: Code;
  /** Each pair of binders is equal. */
  readonly equations: readonly (readonly [number, number])[];
  /** In each list, at least one comparison holds. */
  readonly promises: readonly (readonly ComparisonInput[])[];
}

/** One place of a lexicographic measure: a number, or the height of an input. */
type MeasureInput = number | { readonly input: number; readonly floor: Id };

/** Says which of some hypotheses make up one instance of a block. */
export interface InstanceInput {
  readonly block: Id;
  /** The positions of the hypotheses that stand for the block's visible members. */
  readonly members: readonly number[];
  /** The values of the `some` variables that those mention, under the hypotheses before the first member. */
  readonly some: Code;
}

/** Picks one of several comparisons, and lists the facts from which it follows, from the larger side down. */
export interface Reason {
  readonly choice: number;
  readonly facts: readonly number[];
}

export interface Call {
  readonly step: 'call';
  readonly claim: Id;
  /** The types of the hypotheses under which the call is made. */
  readonly hypotheses: Code;
  readonly instances: readonly InstanceInput[];
  readonly inputs: Code;
  /** For a recursive call, the place at which the measure falls. */
  readonly descent?: Reason;
  /** Absent if the callee's equations have no solution. */
  readonly next?: Proof;
}

export type Proof =
  /** One proof for each case that the kernel cannot rule out, in its order. */
  | { readonly step: 'split'; readonly variable: number; readonly cases: readonly Proof[] }
  | Call
  /** One proof for each alternative of a promise that a call has made. */
  | { readonly step: 'either'; readonly fact: number; readonly cases: readonly Proof[] }
  /** Each of these instances would have to come before the next, and the last before the first. */
  | { readonly step: 'cycle'; readonly instances: readonly number[] }
  | { readonly step: 'return'; readonly outputs: Code; readonly reasons: readonly Reason[] };

/** Reads a block of the caller's world as instances of the callee's. Positions count the binders that the caller sees. */
export interface Inclusion {
  readonly block: Id;
  readonly callee: Id;
  readonly instances: readonly InstanceInput[];
}

export interface ProvedClaim {
  readonly claim: Id;
  readonly measure: readonly MeasureInput[];
  readonly inclusions: readonly Inclusion[];
  readonly proof: Proof;
}

/** The claims of a certificate may call each other, as long as the measure falls. */
export type Certificate = readonly ProvedClaim[];
