// The hints of a file. An editor asks for all of them after each edit, so those of unchanged items are kept.
import { OutOfSteps } from '../../lf/budget.js';
import { countWhile } from '../../lf/lists.js';
import { type Development, itemSource } from '../../project/development.js';
import type { Range } from '../../project/document.js';
import type { Entry } from '../../project/entry.js';
import { targetSource } from '../../project/focus.js';
import { outlineOf } from '../../project/outline.js';
import { forAsking } from '../../project/settings.js';
import { itemsOf, type Source } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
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

/** Returns an offset past the item at `offset`, so that the items below need not be checked first. */
function reach(source: Source, offset: number): number {
  const outline = outlineOf(source);
  return outline.at(countWhile(outline, ({ item }) => item.start <= offset))?.previousEnd ?? Infinity;
}

export function fileHints(context: Context, range: Range | undefined): Hint[] {
  const { sequence, source } = targetSource(context);
  const { document } = source;
  const { start, end } = range ? document.spanOf(range) : { start: 0, end: Infinity };
  const { development, point: last } = context.load(sequence, forAsking(context.settings), {
    upTo: reach(source, end),
  });
  const unit = development.units[sequence.sources.length - 1];
  const notation = notationOf(development, sequence.sources.length);
  const origin = itemSource(source.kind, { file: document.file, shift: 0 });
  const wanted = [];
  for (let index = unit.countWithin(start - 1), count = unit.countWithin(last.offset); index < count; index++) {
    const entry = unit.entries[index];
    if (entry.start > end || entry.itemRecord?.cutShortBy === 'itemBudget' || !WITH_TERMS.has(entry.tag)) continue;
    wanted.push({ ...last, mark: unit.markBefore(index), offset: unit.offsetBefore(index), entry });
  }
  development.atEach(
    wanted.filter(({ entry }) => known.get(entry)?.notation !== notation),
    ({ entry, offset }) => {
      const [item] = itemsOf(source, offset);
      known.set(entry, {
        notation,
        hints: unlessThrown([OutOfSteps], () => itemHints(development.checker, item, origin)) ?? [],
      });
    },
  );
  return wanted.flatMap(({ entry }) =>
    (known.get(entry)?.hints ?? []).map(({ offset, ...hint }) => ({
      ...hint,
      position: document.positionAt(entry.start + offset),
    })),
  );
}
