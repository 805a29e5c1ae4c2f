// Checks the edited files before they are offered. The order of premises matters to modes and search, which no
// rewriting of text can see.
import type { UnsavedText } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import { forChecking } from '../../project/settings.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import type { DiagnosticKind } from '../../syntax/diagnostic.js';
import { placeOf, type Resolved, type View } from '../navigation/index.js';
import { counted, oneLine } from '../text.js';
import type { Change } from './change.js';

/** After such an error, the item is not what it was. Any other says that a claim has yet to be proved again. */
const ILL_FORMED: readonly (DiagnosticKind | undefined)[] = ['syntax', 'undeclared', 'type', 'ambiguous'];

/** An edit keeps the number of items, so `order` and `count` name the same item before and after it. */
interface Failure {
  readonly order: number;
  /** So many items stand before it in its file. */
  readonly count: number;
  /** An item that was left unchecked has none. */
  readonly kind: DiagnosticKind | undefined;
  readonly message: string;
  readonly isTooLong: boolean;
}

function failuresIn(context: Context): Failure[] {
  const { development, sequence, point } = context.load(context.everything(), forChecking(context.settings));
  return sequence.sources.flatMap((_, order) =>
    development.entriesOf(order, sequence.sources.length, point).flatMap((entry, count) => {
      const {
        diagnostics: [first],
        caveat,
        itemRecord,
      } = entry;
      const message = first?.message ?? (caveat?.kind === 'not-checked' ? caveat.message : undefined);
      const isTooLong = itemRecord?.cutShortBy !== undefined;
      return message === undefined ? [] : { order, count, kind: first?.kind, message, isTooLong };
    }),
  );
}

/**
 * A move may break nothing, and a removal may leave nothing ill-formed. An addition leaves work for the author, so
 * only its declaration must be well formed. Refuses otherwise, and returns the warnings.
 */
export function tryOut({ context, index }: View, home: Resolved, texts: UnsavedText[], { action }: Change): string[] {
  const after = failuresIn(context.withTexts(texts));
  if (after.length === 0) return [];
  const keyOf = ({ order, count }: Pick<Failure, 'order' | 'count'>): string => `${order} ${count}`;
  const before = new Set(failuresIn(context).map(keyOf));
  const fresh = after.filter((failure) => !before.has(keyOf(failure)));
  const homeKey = keyOf({ ...home, count: [...itemsOf(home.source)].findIndex(({ end }) => end === home.item.end) });
  const isFatal = (failure: Failure): boolean =>
    action === 'move' || (ILL_FORMED.includes(failure.kind) && (action === 'remove' || keyOf(failure) === homeKey));
  const placed = ({ order, count }: Failure): string =>
    placeOf(index.sources[order], [...itemsOf(index.sources[order])][count]);
  const fatal = fresh.find(isFatal);
  if (fatal) throw new Refusal(`At ${placed(fatal)}, the check would fail: ${oneLine(fatal.message)}`);
  if (fresh.length > 0) return [`${counted(fresh.length, 'item')} will fail, the first at ${placed(fresh[0])}.`];
  const untried = after.find(({ isTooLong }) => isTooLong);
  return untried ? [`The item at ${placed(untried)} runs too long, and was not tried.`] : [];
}
