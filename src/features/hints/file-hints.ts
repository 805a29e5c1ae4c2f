// The hints of a file. An editor asks for all of them after each edit, so those of unchanged items are kept.
import { type Development, itemSource } from '../../project/development.js';
import type { Range } from '../../project/document.js';
import type { Entry } from '../../project/entry.js';
import { targetSource } from '../../project/focus.js';
import { forAsking } from '../../project/settings.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { type ItemHint, itemHints } from './item-hints.js';
import type { Hint } from './requests.js';

/** To look into any other directive would be to run its check again. */
const WITH_TERMS: ReadonlySet<Entry['tag']> = new Set(['constant', 'block', 'query', 'querytabled', 'goal']);

/** An entry lasts for as long as its item and all that it reads stay the same. */
const known = new WeakMap<Entry, { notation: string; hints: ItemHint[] }>();

/** The directives that change how terms are printed, which a check need not read. */
function notationOf({ units }: Development, count: number): string {
  const directives = units
    .slice(0, count)
    .flatMap(({ entries }) => entries.filter(({ tag }) => tag === 'name' || tag === 'fixity'));
  return directives.map(({ fingerprint }) => fingerprint).join('\n');
}

export function fileHints(context: Context, range: Range | undefined): Hint[] {
  const { sequence, source } = targetSource(context);
  const { document } = source;
  const { start, end } = range ? document.spanOf(range) : { start: 0, end: Infinity };
  const { development, point: last } = context.load(sequence, forAsking(context.settings));
  const unit = development.units[sequence.sources.length - 1];
  const notation = notationOf(development, sequence.sources.length);
  const origin = itemSource(source.kind, { file: document.file, shift: 0 });
  return unit.entries.slice(0, unit.confirmed).flatMap((entry, index) => {
    if (
      entry.end < start ||
      entry.start > end ||
      entry.itemRecord?.cutShortBy === 'itemBudget' ||
      !WITH_TERMS.has(entry.tag)
    )
      return [];
    let found = known.get(entry);
    if (found?.notation !== notation) {
      const offset = unit.offsetBefore(index);
      const [item] = itemsOf(source, offset);
      const point = { ...last, mark: unit.markBefore(index), offset };
      found = { notation, hints: development.at(point, () => itemHints(development.checker, item, origin)) };
      known.set(entry, found);
    }
    return found.hints.map(({ offset, ...hint }) => ({ ...hint, position: document.positionAt(entry.start + offset) }));
  });
}
