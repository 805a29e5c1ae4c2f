// Writes `%mode`, `%block`, `%worlds` and `%total`.
import { MODE_SIGN } from '../check/explain/modes.js';
import type { ItemCheck } from '../check/item-check.js';
import type { Block, Order } from '../judgments/claims.js';
import type { Mode } from '../lf/mode.js';
import { familyOf, telescope } from '../lf/normalise.js';
import type { Signature } from '../lf/signature.js';
import type { Constant, Variable } from '../lf/term.js';
import type { Printer } from '../print/printer.js';
import { isUpperCase } from '../syntax/lexer.js';
import { Habits, hypothesisName, Naming } from '../writing/naming.js';
import { parametersFor } from '../writing/terms.js';

/** Gives a variable for each argument, under the name that `given` has for it among the explicit ones, or its own. */
export function namedArguments(
  { signature }: ItemCheck,
  family: Constant,
  given: readonly string[] = [],
  reserved: readonly string[] = [],
): Variable[] {
  const { binders } = telescope(family.type);
  const variables = parametersFor(binders);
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

/** Returns what follows `%mode`. `names` and `modes` are those of the explicit arguments. */
export function modedText(family: Constant, names: readonly string[], modes: readonly Mode[]): string {
  return [family.name, ...names.map((name, at) => MODE_SIGN[modes[at]] + name)].join(' ');
}

function callPattern(family: Constant, names?: ReadonlyMap<number, string>): string {
  const args = telescope(family.type).binders.map((_, position) => names?.get(position) ?? '_');
  return `(${[family.name, ...args.slice(family.implicit)].join(' ')})`;
}

export function worldsText(blocks: readonly string[], group: readonly { family: Constant }[]): string {
  return `%worlds (${blocks.join(' | ')}) ${group.map(({ family }) => callPattern(family)).join(' ')}.`;
}

type ArgumentNamer = (family: Constant, position: number) => string;

function freshNames(): ArgumentNamer {
  const taken = new Set<string>();
  return (family, position) => {
    const { name } = telescope(family.type).binders[position];
    const stem = /^[A-Z]/.test(name) ? name : 'D';
    let chosen = stem;
    for (let number = 1; taken.has(chosen); number++) chosen = stem + number;
    taken.add(chosen);
    return chosen;
  };
}

/** The orders of a group have the same shape. Positions count the implicit arguments too. */
export function totalText(group: readonly { family: Constant; order: Order }[], nameOf = freshNames()): string {
  const names = group.map(() => new Map<number, string>());
  const show = (orders: readonly Order[]): string => {
    const [first] = orders;
    if (first.tag === 'argument') {
      const leaves = (orders as (typeof first)[]).map(({ argument }, member) => {
        const name = nameOf(group[member].family, argument);
        names[member].set(argument, name);
        return name;
      });
      return leaves.length === 1 ? leaves[0] : `(${leaves.join(' ')})`;
    }
    const parts = first.orders.map((_, at) => show(orders.map((order) => (order as typeof first).orders[at])));
    return first.tag === 'lexicographic' ? `{${parts.join(' ')}}` : `[${parts.join(' ')}]`;
  };
  const order = show(group.map((member) => member.order));
  return `%total ${order} ${group.map(({ family }, member) => callPattern(family, names[member])).join(' ')}.`;
}

/** Bindings that are longer than this together get a line for each member, in a block that `isTerse`. */
const BLOCK_WIDTH = 60;

/** A block that `isTerse` calls an assumption `_`. Any other has a name for each, and stands on one line. */
export function blockText(
  printer: Printer,
  signature: Signature,
  name: string,
  { binders, some }: Block,
  isTerse = false,
): string {
  const bindings = binders.map(({ name: hint, domain, dependent }, position) => {
    const isUnnamed = dependent && signature.isShadowed(familyOf(domain));
    const type = isUnnamed ? '_' : printer.show(domain).replaceAll('\n', '\n      ');
    if (isTerse && position >= some)
      return `{${dependent ? printer.enter(hint, domain) : printer.enterAs('_', domain)}:${type}}`;
    const chosen = hint || (position < some ? printer.names.forUnknown(domain) : hypothesisName(signature, domain));
    return `{${printer.enter(chosen, domain)}:${type}}`;
  });
  const [variables, members] = [bindings.slice(0, some), bindings.slice(some)];
  const gap = isTerse && bindings.join(' ').length > BLOCK_WIDTH ? '\n   ' : ' ';
  return `%block ${name} :${some > 0 ? ` some ${variables.join(' ')}` : ''}${gap}block ${members.join(gap)}.`;
}
