// A counterexample is copied out of the search as closed terms, which the kernel checks.
import { KernelError, verify } from '../../certify/verify.js';
import { argumentTypes, simplify, telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { free, lambda, pi, Tag, TYPE, withArgs, type Constant, type Pi, type Term } from '../../lf/term.js';
import { bindVariables, quantify } from '../../writing/terms.js';
import { Hypothesis, hypothesesOf, type Context, type Goal } from './goal.js';

/** Each binder lies under those before it, and each value under all of them. */
export interface ClosedCase {
  readonly context: readonly Pi[];
  readonly values: readonly Term[];
}

/** The type lies under the context of its case, and has the goal's further hypotheses. It may have unknowns. */
export interface ClosedGoal {
  readonly type: Term;
  /** The root is the claim's own goal, as it was posed. */
  readonly isRoot: boolean;
}

function bindersOf(hypotheses: readonly Hypothesis[]): Parameters<typeof quantify>[0] {
  return hypotheses.map(({ variable, isParameter }) => ({ variable, dependent: isParameter }));
}

/** Works out the operators of the domains. */
function evaluated(term: Term): Term {
  term = simplify(term);
  if (term.tag === Tag.Lambda) return lambda(term.name, evaluated(term.body));
  if (term.tag === Tag.Pi) return pi(term.name, evaluated(term.domain), evaluated(term.body), term.dependent);
  return withArgs(term, term.args.map(evaluated));
}

export function closeCase(values: readonly Term[], context: Context): ClosedCase {
  const hypotheses = hypothesesOf(context);
  const variables = hypotheses.map(({ variable }) => variable);
  return {
    context: telescope(quantify(bindersOf(hypotheses), TYPE)).binders,
    values: values.map((value) => evaluated(bindVariables(variables, value))),
  };
}

export function closeGoal({ atom, context, parent }: Goal, base: Context, isRoot = parent === undefined): ClosedGoal {
  const outer = hypothesesOf(base).map(({ variable }) => variable);
  return { type: bindVariables(outer, quantify(bindersOf(hypothesesOf(context).slice(outer.length)), atom)), isRoot };
}

/** Gives the case new parameters, which are returned as terms too. */
export function openCase(closed: ClosedCase): { values: Term[]; context: Context; parameters: Term[] } {
  const parameters: Term[] = [];
  let context: Context;
  for (const { name, domain, dependent } of closed.context) {
    context = new Hypothesis(name, substitute(domain, parameters), dependent, context);
    parameters.push(free(context.variable));
  }
  return { values: closed.values.map((value) => substitute(value, parameters)), context, parameters };
}

/** Tells whether the kernel accepts the context, and each value at the type of its binder in `givens`. */
export function isWellTyped({ context, values }: ClosedCase, givens: Term): boolean {
  const typeOver = (type: Term): Term =>
    context.reduceRight((body, { name, domain }) => pi(name, domain, body, true), type);
  const valueOver = (value: Term): Term => context.reduceRight((body, { name }) => lambda(name, body), value);
  try {
    verify(typeOver(TYPE));
    argumentTypes(givens, values).forEach((type, at) => verify(typeOver(type), valueOver(values[at])));
    return true;
  } catch (error) {
    if (error instanceof KernelError) return false;
    throw error;
  }
}

/** Lists the heads in the case, each as often as it is written. A variable is listed as undefined. */
export function headsIn({ context, values }: ClosedCase): (Constant | undefined)[] {
  const heads: (Constant | undefined)[] = [];
  const visit = (term: Term): void => {
    if (term.tag === Tag.Pi) visit(term.domain);
    if (term.tag === Tag.Pi || term.tag === Tag.Lambda) return visit(term.body);
    heads.push(term.tag === Tag.Constant ? term.head : undefined);
    term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0).forEach(visit);
  };
  [...context.map(({ domain }) => domain), ...values].forEach(visit);
  return heads;
}
