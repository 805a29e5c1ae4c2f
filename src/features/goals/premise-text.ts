// A suggested premise as text, with the edits that name those variables of the clause which it needs.
import type { PremiseLayout } from '../../authoring/premise-layout.js';
import { conclusion } from '../../lf/normalise.js';
import type { Variable } from '../../lf/term.js';
import type { Edit } from '../../project/draft.js';
import { Habits, Naming, visibleVariables } from '../../writing/naming.js';
import { Fit } from '../../writing/reading.js';
import { leastAscribed, Writer, type Attempt } from '../../writing/writer.js';
import { namingEdits } from './naming-edits.js';
import type { ItemReading } from './reading.js';
import type { ClauseState } from './state.js';
import type { SuggestedPremise } from './suggest.js';

const habits = new WeakMap<ItemReading, Habits>();

/** The names are new to the clause, and also differ from those that the panel shows for its unknowns. */
export function nameResults(
  reading: ItemReading,
  { premise, results }: SuggestedPremise,
): ReadonlyMap<Variable, string> {
  const { check, state, mended } = reading;
  if (!habits.has(reading)) habits.set(reading, new Habits(check.signature, (state as ClauseState).family));
  const taken = [...reading.names.values(), ...mended.item.text.split(/[\s:.()[\]{}]+/)];
  const naming = new Naming(habits.get(reading) as Habits, taken);
  naming.giveAll(visibleVariables(premise).filter((variable) => results.includes(variable)));
  naming.giveAll(results);
  return naming.names;
}

/** `place` puts the text into the clause, and says whether the result reads as it is meant. */
export function writePremise<T>(
  reading: ItemReading,
  state: ClauseState,
  suggestion: SuggestedPremise,
  layout: PremiseLayout,
  place: (text: string, edits: readonly Edit[]) => T | undefined,
): T | undefined {
  const { premise, results } = suggestion;
  const atom = conclusion(premise);
  const explicit = atom.args.slice(atom.head.implicit).flatMap((arg) => visibleVariables(arg));
  const names = new Map([...reading.names, ...nameResults(reading, suggestion)]);
  const unnamed = [...reading.names.keys()].filter(({ flexible }) => flexible);
  const hidden = results.filter((result) => !explicit.includes(result));
  const write = (writer: Writer): Attempt<T | undefined> => {
    const text = layout.part(writer, premise);
    const words = text.split(/[\s:()[\]{}]+/);
    const wanted = unnamed.filter((variable) => words.includes(names.get(variable) as string));
    const placed = place(text, namingEdits(reading, state, wanted));
    return { result: placed, fit: placed === undefined ? Fit.IllTyped : Fit.Exact };
  };
  const writerWith = (blanks: readonly Variable[], ascribed: ReadonlySet<number> = new Set()): Writer =>
    new Writer(reading.check, { names, blanks: new Set([...blanks, ...hidden]) }, ascribed);
  // A `_` will do wherever the types settle it, and then the rest of the clause stays as it is.
  const implicit = unnamed.filter((variable) => !explicit.includes(variable));
  return write(writerWith(unnamed)).result ?? leastAscribed((ascribed) => writerWith(implicit, ascribed), write).result;
}
