// What a family claims, in words.
import type { ItemCheck } from '../../check/item-check.js';
import { constant, type Constant, type Variable } from '../../lf/term.js';
import { termsOf } from '../../writing/terms.js';
import { typing } from './clause-sheet.js';
import type { Sheet } from './sheet.js';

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
