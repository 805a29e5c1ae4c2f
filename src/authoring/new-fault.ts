// An edit that only rearranges or removes text may be made in a development with errors, but must add none.
import type { Entry } from '../project/entry.js';
import type { Loaded } from '../project/loaded.js';
import { firstOf } from '../project/project.js';
import { forAsking } from '../project/settings.js';
import { statusOf, type Verdict } from '../project/verdict.js';
import type { Context } from '../project/workspace.js';
import { applied } from './changes.js';
import type { SourceEdit } from './proposal.js';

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
  changes: readonly SourceEdit[],
  kind: 'reordering' | 'removal',
): string | undefined {
  const count = kind === 'reordering' ? Math.max(...changes.map(({ index }) => index)) + 1 : Infinity;
  const failuresOf = (version: Context): ReturnType<typeof failuresIn> =>
    failuresIn(version.load(firstOf(version.everything(), count), forAsking(context.settings)), kind === 'removal');
  const failed = new Set(failuresOf(context).map(({ entry }) => entry.fingerprint));
  return failuresOf(context.withTexts(applied(context, changes)))
    .filter(({ entry }) => !failed.has(entry.fingerprint))
    .flatMap(({ verdict }) => verdict.diagnostics)
    .at(0)?.message;
}
