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
}

function failuresIn(context: Context, files: number): Failure[] {
  const { development, sequence, point } = context.load(
    firstOf(context.everything(), files),
    forChecking(context.settings),
  );
  return sequence.sources.flatMap((_, order) =>
    development.entriesOf(order, sequence.sources.length, point).flatMap(({ diagnostics: [first], caveat }, count) => {
      const message = first?.message ?? (caveat?.kind === 'not-checked' ? caveat.message : undefined);
      return message === undefined ? [] : { order, count, kind: first?.kind, message };
    }),
  );
}

/** Refuses a move that breaks anything, and any change that leaves its declaration ill-formed. Returns the warnings. */
export function tryOut({ context, index }: View, home: Resolved, texts: UnsavedText[], { action }: Change): string[] {
  // An addition leaves work for the author, so only its declaration has to check.
  const files = action === 'add' ? home.order + 1 : index.sources.length;
  const itemOf = ({ order, count }: Failure): Resolved['item'] => [...itemsOf(index.sources[order])][count];
  const homeCount = [...itemsOf(home.source)].findIndex(({ start }) => start === home.item.start);
  const isHome = ({ order, count }: Failure): boolean => order === home.order && count === homeCount;
  const after = failuresIn(context.withTexts(texts), files).filter((failure) => action !== 'add' || isHome(failure));
  if (after.length === 0) return [];
  const keyOf = ({ order, count }: Failure): string => `${order} ${count}`;
  const before = new Set(failuresIn(context, files).map(keyOf));
  const fresh = after.filter((failure) => !before.has(keyOf(failure)));
  const placed = (failure: Failure): string => placeOf(index.sources[failure.order], itemOf(failure));
  const fatal = fresh.find((failure) => action === 'move' || ILL_FORMED.includes(failure.kind));
  if (fatal) throw new Refusal(`At ${placed(fatal)}, the check would fail: ${oneLine(fatal.message)}`);
  return fresh.length === 0 ? [] : [`${counted(fresh.length, 'item')} will fail, the first at ${placed(fresh[0])}.`];
}
