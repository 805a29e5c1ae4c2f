// An edit that only rearranges or removes text may be made in a development with errors, but must add none.
import { Draft, type Edit } from '../project/draft.js';
import type { Entry } from '../project/entry.js';
import type { Loaded } from '../project/loaded.js';
import { forAsking } from '../project/settings.js';
import { statusOf, type Verdict } from '../project/verdict.js';
import type { Context } from '../project/workspace.js';
import { editsIn } from './proposal.js';

function failuresIn(loaded: Loaded): { entry: Entry; verdict: Verdict }[] {
  const { development, sequence, point } = loaded;
  const verdicts = loaded.verdicts();
  return sequence.sources
    .flatMap((_, index) => development.entriesOf(index, sequence.sources.length, point))
    .map((entry) => ({ entry, verdict: verdicts.of(entry) }))
    .filter(({ verdict }) => statusOf(verdict) === 'unproved');
}

/** Checks the whole project, kernel and all. Returns the first error in an item that was fine before the changes. */
export function newFault(context: Context, changes: readonly { index: number; edit: Edit }[]): string | undefined {
  const sequence = context.everything();
  const settings = forAsking(context.settings);
  const failed = new Set(failuresIn(context.load(sequence, settings)).map(({ entry }) => entry.fingerprint));
  const texts = [...new Set(changes.map(({ index }) => index))].map((index) => {
    const { file, text } = sequence.sources[index].document;
    return { file, text: new Draft(text, { start: 0, end: text.length }, editsIn(changes, index)).text };
  });
  const edited = context.withTexts(texts);
  return failuresIn(edited.load(edited.everything(), settings))
    .filter(({ entry }) => !failed.has(entry.fingerprint))
    .flatMap(({ verdict }) => verdict.diagnostics)
    .at(0)?.message;
}
