// Work in several rounds keeps whole texts. An editor wants the changes that lead to them.
import { diffLines } from 'diff';
import { Draft } from '../project/draft.js';
import type { UnsavedText } from '../project/files.js';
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
