// A goal is a term to be found, and a move is one way to begin it.
import type { ClauseInstance } from '../../lf/clause.js';
import { expose } from '../../lf/normalise.js';
import { apply, shortLambda, substitute } from '../../lf/substitute.js';
import { free, parameter, Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../../lf/term.js';
import { bindVariables } from '../../writing/terms.js';
import type { Demand } from '../demands.js';
import type { Callee } from './callee.js';
import type { Call, Fact } from './facts.js';
import type { Lemma, LemmaArgument } from './library.js';

export interface CallMove {
  readonly kind: 'call';
  readonly lemma: Lemma;
  readonly callee: Callee;
  readonly demands: readonly Demand[];
  /** The slot of the result that solves the goal. */
  readonly slot: number;
  /** For each argument of the result, this is the goal's hypothesis that stands for it, or -1. */
  readonly hypotheses: readonly number[];
}

export type Move =
  | { readonly kind: 'hypothesis'; readonly index: number }
  | { readonly kind: 'fact'; readonly fact: Fact }
  | { readonly kind: 'rule'; readonly rule: Constant }
  | CallMove;

/** A step is the move that was last made for a goal. It counts only while the trail still has its effects. */
export interface Step {
  readonly move: Move;
  readonly head: Term;
  readonly instance: ClauseInstance;
  /** Indexed by the slot of the instance. */
  readonly subgoals: readonly (Goal | undefined)[];
  /** The inputs of the call, if the move is one. */
  readonly inputs: readonly (Goal | undefined)[];
}

/** Stands for the calls of a lemma in all contexts. Most lemmas are never tried, so those are listed only on demand. */
export interface LemmaChoice {
  readonly kind: 'lemma';
  readonly argument: LemmaArgument;
  calls?: readonly Costed<CallMove>[];
}

export interface Costed<M = Move | LemmaChoice> {
  readonly move: M;
  readonly cost: number;
}

/** What a like clause has in the place of a goal. */
export interface Lead {
  /** Returns the moves for the goal, with the costs that the clause suggests. */
  choose(goal: Goal, usual: readonly Costed[]): Costed[];
  /** Leads the subgoals and the inputs of the goal's step. */
  follow(step: Step): void;
}

export interface GoalOptions {
  /** A goal that types mention has a term, which is unified with what is found. */
  term?: Term | undefined;
  /** The goal is this argument of `parent`. */
  parent?: Constant;
  position?: number;
  /** The goal is a measure, or the argument of a function that is one. */
  demand?: Demand | 'hypothesis' | undefined;
  /** The goal is an input of this call. */
  call?: Call;
  /** Only the user's premises before this one have run. */
  before?: number;
}

export class Goal {
  /** The levels of these count up from 1. Those from `own` on are the goal's own binders. */
  readonly hypotheses: readonly Variable[];
  readonly target: ConstantRoot;
  readonly term: Term | undefined;
  readonly parent: Constant | undefined;
  readonly position: number;
  readonly demand: GoalOptions['demand'];
  readonly call: Call | undefined;
  readonly before: number;
  /** The search begins the goal with this fact alone. */
  only: Fact | undefined = undefined;
  lead: Lead | undefined = undefined;
  /** The goal is a term that a fact or a result is applied to, and that their types mention. */
  isInstance = false;
  step: Step | undefined = undefined;
  /** The goal's fingerprint while it is being solved, if it is ground. */
  key = 0;
  private readonly own: number;

  /** An input of a call stands outside the hypotheses of the goal `above` it. */
  constructor(
    type: Term,
    readonly above: Goal | undefined,
    { term, parent, position = 0, demand, call, before }: GoalOptions,
  ) {
    let hypotheses = above && !call ? above.hypotheses : [];
    this.own = hypotheses.length;
    for (type = expose(type); type.tag === Tag.Pi;) {
      const variable = parameter(type.name, type.domain, hypotheses.length + 1);
      hypotheses = [...hypotheses, variable];
      term &&= apply(term, [free(variable)]);
      type = expose(substitute(type.body, [free(variable)]));
    }
    this.hypotheses = hypotheses;
    this.target = type as ConstantRoot;
    this.term = term;
    this.parent = parent;
    this.position = position;
    this.demand = demand;
    this.call = call;
    this.before = before ?? above?.before ?? Infinity;
  }

  get ownHypotheses(): readonly Variable[] {
    return this.hypotheses.slice(this.own);
  }

  /** Returns the term that was found. */
  solution(): Term {
    const { head, instance, subgoals } = this.step as Step;
    const body = this.term ?? apply(head, valuesOf(instance, subgoals));
    return this.ownHypotheses.reduceRight(
      (inner, variable) => shortLambda(variable.name, bindVariables([variable], inner)),
      body,
    );
  }

  /** Lists the facts that the solution uses. */
  facts(): Fact[] {
    if (this.step === undefined) return [];
    const { move, subgoals, inputs } = this.step;
    return [
      ...(move.kind === 'fact' ? [move.fact] : []),
      ...[...subgoals, ...inputs].flatMap((goal) => goal?.facts() ?? []),
    ];
  }

  isInside(call: Call | undefined): boolean {
    return call !== undefined && (this.call === call || this.above?.isInside(call) === true);
  }
}

export function valuesOf(instance: ClauseInstance, goals: readonly (Goal | undefined)[]): Term[] {
  return instance.clause.binders.map((_, slot) => {
    const goal = goals[slot];
    return goal && !goal.term ? goal.solution() : instance.valueAt(slot);
  });
}
