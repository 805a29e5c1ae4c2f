import type { Range } from '../../project/document.js';
import type { Caveat, Problem } from '../../project/problem.js';
import { forChecking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import { type Focus, focusAt, focusOnText } from '../../project/focus.js';

export interface ItemReport {
  range: Range;
  /** The reconstruction. */
  text: string;
  problems: Problem[];
  caveats: Caveat[];
}

function describe(focus: Focus, context: Context): ItemReport {
  const { item, source } = focus;
  const { diagnostics, caveat, text } = focus.run((checker, origin) => {
    Object.assign(checker.settings, forChecking(context.settings), { echoDeclarations: false, runQueries: false });
    return checker.describe(item, origin);
  });
  const caveats = caveat ? [{ ...source.document.locate(item), ...caveat }] : [];
  return { range: source.document.rangeOf(item), text, problems: focus.place(diagnostics), caveats };
}

export function checkItem(context: Context, range: Range, query: boolean): ItemReport {
  return describe(focusAt(context, range, query, true), context);
}

export function checkText(context: Context, text: string, query: boolean): ItemReport {
  return describe(focusOnText(context, text, query), context);
}
