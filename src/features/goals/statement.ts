// What a family claims, in words.
import type { ItemCheck } from '../../check/item-check.js';
import { telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, parameter, type Constant, type Variable } from '../../lf/term.js';
import { isUpperCase } from '../../syntax/lexer.js';
import { Habits, Naming } from '../../writing/naming.js';
import { termsOf } from '../../writing/terms.js';
import { typing } from './clause-sheet.js';
import type { Sheet } from './sheet.js';

/** Gives a variable for each argument, under the name that `given` has for it among the explicit ones, or its own. */
export function argumentsOf(
  { signature }: ItemCheck,
  family: Constant,
  given: readonly string[] = [],
  reserved: readonly string[] = [],
): Variable[] {
  const { binders } = telescope(family.type);
  const variables: Variable[] = [];
  for (const { domain } of binders) variables.push(parameter('', substitute(domain, termsOf(variables))));
  const naming = new Naming(new Habits(signature, family), reserved);
  const taken = new Set(reserved);
  const offer = (variable: Variable, name: string | undefined): void => {
    if (!name || name === '_' || !isUpperCase(name) || taken.has(name) || naming.names.has(variable)) return;
    naming.give(variable, name);
    taken.add(name);
  };
  variables.forEach((variable, position) => offer(variable, binders[position].name));
  given.forEach(
    (name, position) =>
      position < variables.length - family.implicit && offer(variables[family.implicit + position], name),
  );
  naming.giveAll(variables.slice(family.implicit));
  naming.giveAll(variables);
  for (const variable of variables) variable.name = naming.names.get(variable) as string;
  return variables;
}

const LEADS = { input: 'for all ', output: 'there is ', ignored: 'for any ' };

/** Returns each variable with its type. */
export function writeStatement(
  sheet: Sheet,
  check: ItemCheck,
  family: Constant,
  variables: readonly Variable[],
): { name: string; type: string }[] {
  const modes = check.theory.modes.get(family);
  const printer = check.printer({ brief: true, implicit: false });
  for (const variable of variables) printer.names.give(variable, variable.name);
  const writeAll = (lead: string, members: readonly Variable[]): void => {
    // Neighbours of one type share a line.
    const types = members.map(({ type }) => printer.show(type));
    let first = 0;
    members.forEach(({ type }, at) => {
      if (types[at + 1] === types[at]) return;
      const names = members.slice(first, at + 1).map(({ name }) => name);
      sheet.code(typing(printer, names.join(', '), type), { lead: first === 0 ? lead : ' '.repeat(lead.length) });
      first = at + 1;
    });
  };
  if (modes === undefined) writeAll('relates ', variables);
  for (const mode of ['input', 'output', 'ignored'] as const)
    writeAll(
      LEADS[mode],
      variables.filter((_, position) => modes?.[position] === mode),
    );
  if (modes)
    sheet.code(printer.doc(constant(family, termsOf(variables))), {
      lead: modes.includes('output') ? 'such that ' : 'it holds that ',
    });
  return variables.map(({ name, type }) => ({ name, type: printer.show(type) }));
}
