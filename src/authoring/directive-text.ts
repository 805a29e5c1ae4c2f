// These write the directives that a proof by clauses needs.
import type { Block, Order } from '../judgments/claims.js';
import { telescope } from '../lf/normalise.js';
import type { Constant } from '../lf/term.js';
import type { Printer } from '../print/printer.js';
import type { Statement } from '../prover/theorems.js';

function callPattern(family: Constant, nameAt: (position: number) => string): string {
  const args = telescope(family.type).binders.map((_, position) => nameAt(position));
  return `(${[family.name, ...args.slice(family.implicit)].join(' ')})`;
}

export function worldsText(blocks: readonly string[], group: readonly Statement[]): string {
  return `%worlds (${blocks.join(' | ')}) ${group.map(({ family }) => callPattern(family, () => '_')).join(' ')}.`;
}

/** The orders of a group have the same shape. */
export function totalText(group: readonly Statement[]): string {
  const names = group.map(() => new Map<number, string>());
  const taken = new Set<string>();
  const nameOf = (member: number, position: number): string => {
    const { name } = telescope(group[member].family.type).binders[position];
    const stem = /^[A-Z]/.test(name) ? name : 'D';
    let chosen = stem;
    for (let number = 1; taken.has(chosen); number++) chosen = stem + number;
    taken.add(chosen);
    names[member].set(position, chosen);
    return chosen;
  };
  const show = (orders: readonly Order[]): string => {
    const [first] = orders;
    if (first.tag === 'argument') {
      const leaves = orders.map((order, member) => nameOf(member, (order as typeof first).argument));
      return leaves.length === 1 ? leaves[0] : `(${leaves.join(' ')})`;
    }
    const parts = first.orders
      .map((_, at) => show(orders.map((order) => (order as typeof first).orders[at])))
      .join(' ');
    return first.tag === 'lexicographic' ? `{${parts}}` : `[${parts}]`;
  };
  const order = show(group.map((statement) => statement.order));
  const patterns = group.map(({ family }, member) =>
    callPattern(family, (position) => names[member].get(position) ?? '_'),
  );
  return `%total ${order} ${patterns.join(' ')}.`;
}

export function blockText(printer: Printer, name: string, { binders, some }: Block): string {
  const bindings = binders.map(({ name: hint, domain, dependent }) => {
    const type = printer.show(domain).replaceAll('\n', '\n      ');
    return `{${dependent ? printer.enter(hint, domain) : printer.enterAs('_', domain)}:${type}}`;
  });
  const [variables, members] = [bindings.slice(0, some), bindings.slice(some)];
  const gap = bindings.join(' ').length > 60 ? '\n   ' : ' ';
  return `%block ${name} :${some > 0 ? ` some ${variables.join(' ')}` : ''}${gap}block ${members.join(gap)}.`;
}
