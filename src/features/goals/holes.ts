// The holes of one file, for the motions.
import { isHoleError } from '../../check/clause/holes.js';
import type { Position } from '../../project/document.js';
import { targetSource } from '../../project/focus.js';
import { forAsking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';

/** They are in the order of the text. The later `%mode` of another file is not looked for. */
export function holesIn(context: Context): Position[] {
  const { sequence, source } = targetSource(context);
  const { development, placer } = context.load(sequence, forAsking(context.settings));
  const { document } = source;
  return development.units[sequence.sources.length - 1].entries
    .flatMap(({ diagnostics, shift }) =>
      diagnostics.filter(isHoleError).map((hole) => placer.place(hole, document, shift)),
    )
    .flatMap(({ file, start }) => (file === document.file ? start : []))
    .sort((one, other) => one.line - other.line || one.column - other.column);
}
