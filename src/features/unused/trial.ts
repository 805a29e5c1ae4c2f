// Checks a proof again with some of its text left out, and then puts the signature back as it was.
import { itemSource } from '../../project/development.js';
import { dialectOf, itemsOf } from '../../project/source.js';
import { readItems } from '../../syntax/parser.js';
import type { Survey } from './survey.js';

/** `texts` has the new text of each changed step, which is empty if it goes. No step up to `last` may fare worse. */
export function stillChecks({ loaded, steps }: Survey, texts: ReadonlyMap<number, string>, last: number): boolean {
  const { development, sequence, point } = loaded;
  const { checker } = development;
  const first = Math.min(...texts.keys());
  return development.at({ ...point, mark: steps[first].mark }, () =>
    steps.slice(first, last + 1).every(({ index, entry }, nth) => {
      const text = texts.get(first + nth);
      if (text === '' || (text === undefined && entry.itemRecord && checker.repeat(entry.itemRecord))) return true;
      const source = sequence.sources[index];
      const [item] =
        text === undefined
          ? itemsOf(source, entry.start)
          : readItems(text, { dialect: dialectOf(source.kind), queries: false });
      const { diagnostics, caveat } = checker.check(item, itemSource(source.kind, { file: entry.file, shift: 0 }));
      return diagnostics.length <= entry.diagnostics.length && (!caveat || caveat.kind === entry.caveat?.kind);
    }),
  );
}
