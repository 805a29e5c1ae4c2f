// A premise must take whatever it is given, so a result with several cases is split in a helper lemma of its own.
import { measuredBy, type Order } from '../judgments/claims.js';
import type { Mode } from '../lf/mode.js';
import { argumentTypes } from '../lf/normalise.js';
import { BUILT_IN } from '../lf/provenance.js';
import { substitute } from '../lf/substitute.js';
import { Constant, constant, free, parameter, TYPE, type Term, type Variable } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { bindVariables, quantify, termsOf, universal } from '../writing/terms.js';
import { argumentsOf, newFamily, type ProofClause } from './proof.js';
import { State } from './state.js';
import { NO_ORDER, type Statement } from './theorems.js';

export interface Helper {
  readonly statement: Statement;
  /** A helper has one if it takes part in the induction. */
  readonly pin: Constant | undefined;
  /** The caller's case, with `copies` for its variables. */
  readonly state: State;
  readonly copies: readonly Variable[];
  /** The caller's clause. */
  readonly call: ProofClause;
}

function renumbered(order: Order, positionOf: (old: number) => number): Order {
  if (order.tag === 'argument') return { tag: 'argument', argument: positionOf(order.argument) };
  return { tag: order.tag, orders: order.orders.map((inner) => renumbered(inner, positionOf)) };
}

/**
 * The helper takes all the variables of the case. To appeal to induction it takes the caller's measure too, and a
 * derivation by the one rule `pin`, which tells the coverage checker what the measure is made of.
 */
export function helperFor(caller: State, name: string, unifier: Unifier, mayRecur: boolean): Helper {
  const { statement, variables } = caller;
  const leaves = mayRecur ? measuredBy(statement.order) : [];
  const types = argumentTypes(statement.family.type, caller.args);
  const measures = leaves.map((position) => parameter('', types[position]));
  const measured = [...termsOf(variables), ...leaves.map((position) => caller.args[position])];
  const pinned = newFamily(`${name}/measure`, quantify(universal([...variables, ...measures]), TYPE), variables.length);
  const rule = quantify(universal(variables), constant(pinned, measured));
  const pin =
    leaves.length > 0 ? new Constant(`${name}/pin`, 'object', rule, variables.length, undefined, BUILT_IN) : undefined;
  const witness = pin ? [parameter('', constant(pinned, termsOf([...variables, ...measures])))] : [];
  const inputs = pin ? [...measured, constant(pin, termsOf(variables))] : measured;

  const outputs: Variable[] = [];
  const newOutput = (type: Term, hint: string): Term => free(outputs[outputs.push(parameter(hint, type)) - 1]);
  const head = argumentsOf(statement, 'output', newOutput, caller.args);
  const own: Statement = {
    family: newFamily(name, quantify(universal([...variables, ...measures, ...witness, ...outputs]), TYPE)),
    modes: [...inputs.map((): Mode => 'input'), ...outputs.map((): Mode => 'output')],
    order: pin ? renumbered(statement.order, (old) => variables.length + leaves.indexOf(old)) : NO_ORDER,
  };
  const results = termsOf(outputs);
  const call = caller.withPremise({ type: constant(own.family, [...inputs, ...results]), results, lemma: undefined });

  const copies: Variable[] = [];
  const moved = (term: Term): Term =>
    substitute(bindVariables(variables.slice(0, copies.length), term), termsOf(copies));
  for (const { type } of variables) copies.push(unifier.unknown(moved(type)));
  const state = new State(own, [...inputs.map(moved), ...outputs.map(() => TYPE)], {
    former: caller.former.map(({ term, type }) => ({ term: moved(term), type: moved(type) })),
    inherited: caller.appealsMade.map(moved),
    owner: pin && caller.owner,
  });
  return { statement: own, pin, state, copies, call: call.toClause(head) };
}
