import type { Range } from '../../project/document.js';
import type { Caveat, Problem } from '../../project/problem.js';
import { outgrownAt } from '../../project/outgrown.js';
import { forAsking, forChecking } from '../../project/settings.js';
import { statusOf, tagOf } from '../../project/verdict.js';
import { spanOf } from '../../syntax/span.js';
import type { Context } from '../../project/workspace.js';
import { type Focus, focusAt, focusOnText } from '../../project/focus.js';

export interface ItemReport {
  range: Range;
  /** The reconstruction. */
  text: string;
  problems: Problem[];
  caveats: Caveat[];
}

/** The text below a `%prove` can make its theorem false. */
function laterCaveatOf({ item, source }: Focus, context: Context): Pick<Caveat, 'kind' | 'message'> | undefined {
  if (item.declaration.tag !== 'prove' && item.declaration.tag !== 'establish') return undefined;
  const { development, point } = context.load(context.everything(), forAsking(context.settings));
  const outgrown = [...outgrownAt(development, point).values()];
  return outgrown.find(({ entry }) => entry.file === source.document.file && entry.end === item.end)?.caveat;
}

function describe(focus: Focus, context: Context): ItemReport {
  const { item, source } = focus;
  const { text, ...outcome } = focus.run((checker, origin) => {
    Object.assign(checker.settings, forChecking(context.settings), { echoDeclarations: false, runQueries: false });
    return checker.describe(item, origin);
  });
  const next = { ...outcome, tag: tagOf(item), span: spanOf(item) };
  const needsKernel = next.statements.length > 0 && statusOf(next) !== 'unproved';
  const { diagnostics, caveat: own } = needsKernel ? focus.loaded.verdicts(next).of(next) : next;
  const caveat = own ?? laterCaveatOf(focus, context);
  const caveats = caveat ? [{ ...source.document.locate(item), ...caveat }] : [];
  return { range: source.document.rangeOf(item), text, problems: focus.place(diagnostics), caveats };
}

export function checkItem(context: Context, range: Range, query: boolean): ItemReport {
  return describe(focusAt(context, range, query, true), context);
}

export function checkText(context: Context, text: string, query: boolean): ItemReport {
  return describe(focusOnText(context, text, query), context);
}
