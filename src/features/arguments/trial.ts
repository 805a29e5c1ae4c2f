// Checks the edited files before they are offered. The order of premises matters to modes and search, which no
// rewriting of text can see.
import type { UnsavedText } from '../../project/files.js';
import { firstOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { forChecking } from '../../project/settings.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import type { DiagnosticKind } from '../../syntax/diagnostic.js';
import { placeOf, type Resolved, type View } from '../navigation/index.js';
import { counted, oneLine } from '../text.js';
import type { ArgumentChange } from './change.js';

/** After such an error, the item is not what it was. Any other says that a claim has yet to be proved again. */
const ILL_FORMED: readonly (DiagnosticKind | undefined)[] = ['syntax', 'undeclared', 'type', 'ambiguous'];

interface Failure {
  /** So many items stand before it in its file. An edit keeps that number. */
  readonly count: number;
  /** An item that was left unchecked has none. */
  readonly kind: DiagnosticKind | undefined;
  readonly message: string;
  readonly isTooLong: boolean;
}

/** Checks as far as the end of the source `order`, and returns the failures in that source. */
function failuresIn(context: Context, order: number): Failure[] {
  const { development, point } = context.load(firstOf(context.everything(), order + 1), forChecking(context.settings));
  return development.entriesOf(order, order + 1, point).flatMap(({ diagnostics, caveat, itemRecord }, count) => {
    const first = diagnostics.at(0);
    const message = first?.message ?? (caveat?.kind === 'not-checked' ? caveat.message : undefined);
    const isTooLong = itemRecord?.cutShortBy !== undefined;
    return message === undefined ? [] : { count, kind: first?.kind, message, isTooLong };
  });
}

/**
 * A move may break nothing, and a removal may leave nothing ill-formed. An addition leaves work for the author, so
 * only its declaration is judged. Refuses at the first file that falls short, and else returns the warnings.
 */
export function tryOut(
  { context, index }: View,
  home: Resolved,
  texts: UnsavedText[],
  { action }: ArgumentChange,
): string[] {
  const edited = context.withTexts(texts);
  const orders = action === 'add' ? [home.order] : [...index.sources.keys()].slice(home.order);
  const broken: string[] = [];
  let untried: string | undefined;
  let earlier: Failure[][] | undefined;
  for (const order of orders) {
    const source = index.sources[order];
    const failures = failuresIn(edited, order);
    if (failures.length === 0) continue;
    earlier ??= orders.map((each) => failuresIn(context, each));
    const items = [...itemsOf(source)];
    const known = new Set(earlier[order - home.order].map(({ count }) => count));
    for (const { count, kind, message, isTooLong } of failures) {
      if (action === 'add' && items[count].start !== home.item.start) continue;
      const place = placeOf(source, items[count]);
      if (isTooLong) untried ??= place;
      if (known.has(count)) continue;
      if (action === 'move' || ILL_FORMED.includes(kind)) {
        throw new Refusal(`At ${place}, the check would fail: ${oneLine(message)}`);
      }
      if (action === 'remove') broken.push(place);
    }
  }
  if (broken.length > 0) return [`${counted(broken.length, 'item')} will fail, the first at ${broken[0]}.`];
  return untried ? [`The item at ${untried} runs too long, and was not tried.`] : [];
}
