// What a file or a whole project declares.
import type { Location, Range } from '../../project/document.js';
import type { Role } from './roles.js';
import type { View } from './view.js';

const MAX_DETAIL = 120;

/** The location is that of the name. */
export interface SymbolInfo extends Location {
  name: string;
  role: Role;
  /** The whole declaration. */
  extent: Range;
  /** What follows the name, on one line and without comments. */
  detail: string;
}

function detailOf(text: string): string {
  const line = text
    .replace(/%\{[^]*?\}%|%[%\s].*/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
  return line.length > MAX_DETAIL ? `${[...line].slice(0, MAX_DETAIL).join('')}…` : line;
}

/** A configuration stands for all its files. */
export function symbols(view: View, everywhere: boolean): SymbolInfo[] {
  const { index, roles } = view;
  const orders = everywhere || view.isConfig ? [...index.sources.keys()] : [view.order];
  return [...new Set(orders.flatMap((order) => index.declaredIn(order)))].map((constant) => {
    const { document } = constant.source;
    const { name, item, end } = constant.declared;
    return {
      name,
      role: roles.of(constant),
      extent: document.rangeOf(item),
      detail: detailOf(document.slice({ start: end, end: item.end })),
      ...document.locate(constant.declared),
    };
  });
}
