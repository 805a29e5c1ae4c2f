// The search machine keeps these on its stacks.
import type { Rule } from '../lf/rule.js';
import type { ConstantRoot, FreeRoot, Term, Variable } from '../lf/term.js';
import type { Activation } from './activation.js';
import type { Assumption, Candidates } from './assumptions.js';

export interface Goal {
  readonly type: Term;
  /** As much of the proof as is given. It is absent where nobody will look at it. */
  readonly proof: Term | undefined;
}

/** A `repeat` is an assumption that is in force already, and is not tried a second time. */
export type Role = 'parameter' | 'assumption' | 'repeat';

export interface Context {
  /** How many parameters are in scope. */
  readonly level: number;
  readonly assumptions: Assumption | undefined;
  readonly innermost: { readonly variable: Variable; readonly role: Role; readonly outer: Context } | undefined;
}

export const TOP: Context = { level: 0, assumptions: undefined, innermost: undefined };

/** The agenda is what remains to be done, first task first. Choice points share these lists. */
export type Agenda =
  | { readonly tag: 'goal'; readonly goal: Goal; readonly context: Context; readonly rest: Agenda }
  /** The premises of a clause from `slots[index]` on. */
  | {
      readonly tag: 'premises';
      readonly instance: Activation;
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

/** A call is an atomic goal, with the alternatives not yet tried for it. */
export interface Call {
  readonly goal: ConstantRoot;
  readonly proof: FreeRoot | undefined;
  /** The proof is a premise's own unknown, which nothing else mentions. */
  readonly isFresh: boolean;
  readonly context: Context;
  rest: Agenda;
  readonly mark: number;
  readonly rules: readonly Rule[];
  assumptions: Candidates | undefined;
  /** If present, these take the place of the assumptions and rules. */
  ways: Ways | undefined;
  /** An index into `ways`, or else `rules`. */
  next: number;
  /** Once the call is a choice point, this is what `Ages.newestChoice` was before. */
  earlierChoice: number;
}

/** A tabled search adds these to the machine. */
export interface Tables {
  /** Sees each call of a tabled family before it runs, and gives it `ways` or adds to its `rest`. */
  consult(call: Call): void;
  repeats(assumption: Variable, context: Context): boolean;
}

/** The machine tells of these before the step that they lead to. */
export interface MachineObserver {
  parameter?(variable: Variable, isAssumption: boolean): void;
  passedOver?(goal: Term): void;
  visited?(term: Term, type: Term): void;
}
