// A type with a parameter in the place of each of its binders.
import { telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { lambda, type Term, type Variable } from '../../lf/term.js';
import { bindVariables, parametersFor, termsOf } from '../../writing/terms.js';

export function opened(type: Term): { variables: Variable[]; target: Term } {
  const { binders, target } = telescope(type);
  const variables = parametersFor(binders);
  return { variables, target: substitute(target, termsOf(variables)) };
}

/** Returns the function of these parameters. */
export function abstracted(variables: readonly Variable[], body: Term): Term {
  return variables.reduceRight((inner, { name }) => lambda(name, inner), bindVariables(variables, body));
}
