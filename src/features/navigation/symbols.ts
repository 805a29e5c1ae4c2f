// What a file or a whole project declares.
import type { Location, Range } from '../../project/document.js';
import { withoutLayout } from '../../syntax/one-line.js';
import type { DeclaredConstant } from './referent.js';
import type { Role } from './roles.js';
import { type Rows, rowsOf } from './rows.js';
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

function detailOf({ source, declared }: DeclaredConstant): string {
  const line = withoutLayout(source.document.slice({ start: declared.end, end: declared.item.end }));
  return line.length > MAX_DETAIL ? `${[...line].slice(0, MAX_DETAIL).join('')}…` : line;
}

/** A configuration stands for all its files. */
function declaredIn(view: View, everywhere: boolean): DeclaredConstant[] {
  const { index } = view;
  const orders = everywhere || view.isConfig ? [...index.sources.keys()] : [view.order];
  return [...new Set(orders.flatMap((order) => index.declaredIn(order)))];
}

export function symbolRows(view: View, range: Range): { rows: Rows; current: number } {
  const constants = declaredIn(view, false);
  const rows = rowsOf(
    constants,
    ({ source, declared }) => [source.document, declared],
    // The list's window drops leading blanks, so a mark sets the members of a family apart.
    (each) => `${view.roles.of(each) === 'family' ? '' : '· '}${each.declared.name} ${detailOf(each)}`,
  );
  const lineEnd = view.isConfig ? -1 : view.source.document.lineSpan(range.start.line).end;
  return {
    rows,
    current:
      Math.max(
        constants.findLastIndex(({ declared }) => declared.item.start <= lineEnd),
        0,
      ) + 1,
  };
}

export function symbols(view: View, everywhere: boolean): SymbolInfo[] {
  return declaredIn(view, everywhere).map((constant) => {
    const { document } = constant.source;
    const { name, item } = constant.declared;
    return {
      name,
      role: view.roles.of(constant),
      extent: document.rangeOf(item),
      detail: detailOf(constant),
      ...document.locate(constant.declared),
    };
  });
}
