// Work in several rounds keeps whole texts, and an editor wants the changes that lead to them. Changes that only
// rearrange or remove text may be made in a development with errors, but must add none.
import { diffLines } from 'diff';
import { Draft } from '../project/draft.js';
import type { Entry } from '../project/entry.js';
import type { UnsavedText } from '../project/files.js';
import type { Loaded } from '../project/loaded.js';
import { firstOf } from '../project/project.js';
import { forAsking } from '../project/settings.js';
import { statusOf, type Verdict } from '../project/verdict.js';
import type { Context } from '../project/workspace.js';
import { editsIn, type SourceEdit } from './proposal.js';
import type { Change } from './verify.js';

export function applied(context: Context, changes: readonly SourceEdit[]): UnsavedText[] {
  const { sources } = context.everything();
  return [...new Set(changes.map(({ index }) => index))].map((index) => {
    const { file, text } = sources[index].document;
    return { file, text: Draft.ofWhole(text, editsIn(changes, index)).text };
  });
}

/** Returns the changes of whole lines that turn the context's sources into `texts`. */
export function changesTo(context: Context, texts: readonly UnsavedText[]): Change[] {
  const { sources } = context.everything();
  return texts.flatMap(({ file, text }) => {
    const index = sources.findIndex(({ document }) => document.file === file);
    const changes: Change[] = [];
    let offset = 0;
    for (const { added, removed, value } of diffLines(sources[index].document.text, text)) {
      const start = offset;
      if (!added) offset += value.length;
      if (!added && !removed) continue;
      const last = changes.at(-1)?.edit.end === start ? changes.pop()?.edit : undefined;
      const edit = { start: last?.start ?? start, end: offset, text: (last?.text ?? '') + (added ? value : '') };
      changes.push({ index, edit, clauses: [] });
    }
    return changes;
  });
}

/** Returns the files of two rounds of edits, each as it was last. */
export function latestTexts(first: readonly UnsavedText[], second: readonly UnsavedText[]): UnsavedText[] {
  return [...first.filter(({ file }) => !second.some((each) => each.file === file)), ...second];
}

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
