// What the search machine keeps on its stacks.
import type { ClauseInstance } from '../lf/clause.js';
import type { Rule } from '../lf/rule.js';
import type { ConstantRoot, FreeRoot, Term, Variable } from '../lf/term.js';

export interface Goal {
  readonly type: Term;
  /** The proof, or as much of it as is given. Absent where nobody will look at it. */
  readonly proof: Term | undefined;
}

/** Newest first. */
export type Assumptions = { readonly rule: Rule; readonly earlier: Assumptions } | undefined;

/** A `repeat` is an assumption that is in force already, and is not tried a second time. */
export type Role = 'parameter' | 'assumption' | 'repeat';

export interface Context {
  /** How many parameters are in scope. */
  readonly level: number;
  readonly assumptions: Assumptions;
  readonly innermost: { readonly variable: Variable; readonly role: Role; readonly outer: Context } | undefined;
}

export const TOP: Context = { level: 0, assumptions: undefined, innermost: undefined };

/** What remains to be done, first task first. Choice points share these lists. */
export type Agenda =
  | { readonly tag: 'goal'; readonly goal: Goal; readonly context: Context; readonly rest: Agenda }
  /** The premises of a clause from `slots[index]` on. */
  | {
      readonly tag: 'premises';
      readonly instance: ClauseInstance;
      readonly slots: readonly number[];
      readonly index: number;
      readonly wantsProof: boolean;
      readonly context: Context;
      readonly rest: Agenda;
    }
  /** A deterministic goal has succeeded: the choices made since it began are dropped. */
  | { readonly tag: 'commit'; readonly choices: number; readonly rest: Agenda }
  /** Lets a table or an observer see that a goal has succeeded. */
  | { readonly tag: 'test'; readonly passes: () => boolean; readonly rest: Agenda }
  | undefined;

/** The solutions of a goal that come from a domain's solver or a table. */
export interface Ways {
  readonly count: number;
  /** Solves the goal, and returns the proof if it has one. The caller wakes constraints, or unwinds the trail. */
  attempt(index: number): Term | undefined | false;
}

/** An atomic goal, and the alternatives not yet tried for it. */
export interface Call {
  readonly goal: ConstantRoot;
  readonly proof: FreeRoot | undefined;
  /** The proof is a premise's own unknown, which nothing else mentions. */
  readonly isFresh: boolean;
  readonly context: Context;
  rest: Agenda;
  readonly mark: number;
  readonly rules: readonly Rule[];
  assumptions: Assumptions;
  /** If present, in place of the assumptions and rules. */
  ways: Ways | undefined;
  /** An index into `ways`, or else `rules`. */
  next: number;
}

/** What a tabled search adds to the machine. */
export interface Tables {
  /** Sees each call of a tabled family before it runs, and gives it `ways` or adds to its `rest`. */
  consult(call: Call): void;
  repeats(assumption: Variable, context: Context): boolean;
}
