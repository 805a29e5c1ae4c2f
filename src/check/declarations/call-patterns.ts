// Reads the call patterns and orders of `%worlds`, `%terminates`, `%reduces` and `%total`.
import type { Order } from '../../judgments/claims.js';
import type { Mode } from '../../lf/mode.js';
import type { Constant } from '../../lf/term.js';
import { reject, Rejection } from '../../syntax/diagnostic.js';
import { spanOf } from '../../syntax/span.js';
import type { CallPattern, OrderSyntax } from '../../syntax/tree.js';
import { refuseDefined, type ItemCheck } from '../item-check.js';

export function familiesOf(check: ItemCheck, patterns: readonly CallPattern[]): Constant[] {
  return patterns.map((pattern) => {
    const family = check.subject(pattern.family);
    if (family.definition) refuseDefined(family, pattern.family);
    check.requireArity(family, pattern.args.length, pattern);
    return family;
  });
}

/** Returns the order as each family sees it. With `modes`, one list for each family, its arguments must be inputs. */
export function ordersOf(
  syntax: OrderSyntax,
  patterns: readonly CallPattern[],
  families: readonly Constant[],
  modes?: readonly (readonly Mode[])[],
): Order[] {
  const named = patterns.flatMap(({ args }, owner) =>
    args
      .map((name, index) => ({ name, owner, position: families[owner].implicit + index }))
      .filter(({ name }) => name.text !== '_'),
  );
  const repeated = named.find(({ name }, index) => named.findIndex((other) => other.name.text === name.text) < index);
  if (repeated) reject('directive', repeated.name, `${repeated.name.text} names two arguments`);
  const translate = (order: OrderSyntax): Order[] => {
    if (order.tag !== 'argument') {
      const components = order.orders.map(translate);
      return families.map((_, owner) => ({ tag: order.tag, orders: components.map((component) => component[owner]) }));
    }
    const chosen = order.names.map((name) => {
      const argument = named.find((other) => other.name.text === name.text);
      if (argument === undefined) {
        const message = `${name.text} is not an argument in the call patterns`;
        throw new Rejection([{ kind: 'directive', span: spanOf(name), message, parts: [], needsExample: true }]);
      }
      if (modes && modes[argument.owner][argument.position] !== 'input') {
        reject(
          'directive',
          name,
          `${name.text} is not an input of ${families[argument.owner].name}, so it cannot be the measure`,
        );
      }
      return argument;
    });
    return families.map((family, owner) => {
      const own = chosen.filter((argument) => argument.owner === owner);
      if (own.length !== 1) reject('directive', order, `This must name exactly one argument of ${family.name}`);
      return { tag: 'argument', argument: own[0].position };
    });
  };
  return translate(syntax);
}

export function haveSameShape(one: OrderSyntax, other: OrderSyntax): boolean {
  if (one.tag === 'argument' || other.tag !== one.tag) return one.tag === other.tag;
  return (
    one.orders.length === other.orders.length && one.orders.every((order, at) => haveSameShape(order, other.orders[at]))
  );
}
