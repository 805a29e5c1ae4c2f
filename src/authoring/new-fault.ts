// An edit that only rearranges or removes text may be made in a development with errors, but must add none.
import { Draft, type Edit } from '../project/draft.js';
import type { Entry } from '../project/entry.js';
import type { Loaded } from '../project/loaded.js';
import { firstOf } from '../project/project.js';
import { forAsking } from '../project/settings.js';
import { statusOf, type Verdict } from '../project/verdict.js';
import type { Context } from '../project/workspace.js';
import { editsIn } from './proposal.js';

function failuresIn(loaded: Loaded, asksKernel: boolean): { entry: Entry; verdict: Verdict }[] {
  const { development, sequence, point } = loaded;
  const verdicts = asksKernel ? loaded.verdicts() : undefined;
  return sequence.sources
    .flatMap((_, index) => development.entriesOf(index, sequence.sources.length, point))
    .map((entry) => ({ entry, verdict: verdicts?.of(entry) ?? entry }))
    .filter(({ verdict }) => statusOf(verdict) === 'unproved');
}

/**
 * Returns the first error in an item that was fine before the changes. A `reordering` leaves the same proofs and, at
 * the end of the last changed file, the same signature. Any other change is checked to the end, and by the kernel.
 */
export function newFault(
  context: Context,
  changes: readonly { index: number; edit: Edit }[],
  kind: 'reordering' | 'removal',
): string | undefined {
  const indices = [...new Set(changes.map(({ index }) => index))];
  const count = kind === 'reordering' ? Math.max(...indices) + 1 : Infinity;
  const failuresOf = (version: Context): ReturnType<typeof failuresIn> =>
    failuresIn(version.load(firstOf(version.everything(), count), forAsking(context.settings)), kind === 'removal');
  const failed = new Set(failuresOf(context).map(({ entry }) => entry.fingerprint));
  const texts = indices.map((index) => {
    const { file, text } = context.everything().sources[index].document;
    return { file, text: new Draft(text, { start: 0, end: text.length }, editsIn(changes, index)).text };
  });
  return failuresOf(context.withTexts(texts))
    .filter(({ entry }) => !failed.has(entry.fingerprint))
    .flatMap(({ verdict }) => verdict.diagnostics)
    .at(0)?.message;
}
