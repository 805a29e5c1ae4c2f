// In a clause that has a hole, the cursor means a hole. Anywhere else it means a family.
import { clauseAt, familiesAt } from '../../authoring/cursor.js';
import { loadTo, type Place } from '../../authoring/directives.js';
import { FamilyText } from '../../authoring/family.js';
import { readClause, type TypedClause } from '../../authoring/typed-clause.js';
import type { ItemCheck } from '../../check/item-check.js';
import { variablesOf } from '../../lf/generalise.js';
import type { Mode } from '../../lf/mode.js';
import type { Constant, Term, Variable } from '../../lf/term.js';
import type { Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import type { Context } from '../../project/workspace.js';
import { wordAt } from '../../syntax/lexer.js';
import type { ConstantDeclaration, Item } from '../../syntax/tree.js';
import { dataflowOf } from '../../writing/flow.js';
import { headOf } from '../../writing/terms.js';
import { strengthen } from './strengthen.js';

export interface HolePlace {
  /** The clause starts here. */
  readonly place: Place;
  readonly item: Item;
  readonly cursor: number;
  /** A `%mode` may stand below the clause, so these are the modes as they are at the end of the proof. */
  readonly modes: ReadonlyMap<Constant, readonly Mode[] | undefined>;
}

/** Reads the clause anew. `holes` has what nothing determines, the nearest to the cursor first. */
export function readHoles(
  check: ItemCheck,
  { item, cursor, modes }: HolePlace,
): { clause: TypedClause; flow: ReturnType<typeof dataflowOf>; holes: Variable[]; outputs: Term[] } {
  const clause = readClause(check, item.declaration as ConstantDeclaration);
  strengthen(clause);
  const flow = dataflowOf(clause.head, clause.premises, (family) => modes.get(family));
  const outputs = clause.head.args.filter((_, at) => modes.get(clause.family)?.[at] === 'output');
  const owed = [
    ...flow.steps.flatMap((step) => step.owed),
    ...variablesOf(outputs).filter((each) => !flow.determined.has(each)),
  ];
  const { leaves } = clause;
  const here = clause.leafAt(cursor);
  const nearest = [...(here ? [here] : []), ...leaves.filter(({ span }) => span.start >= cursor), ...leaves];
  const holes = nearest.flatMap(({ term }) => owed.filter((each) => each === headOf(term)));
  return { clause, flow, holes: [...new Set(holes)], outputs };
}

export function targetAt(context: Context, range: Range): { family: Constant; hole?: HolePlace } {
  const focus = focusAt(context, range, false);
  const { item, source, selection } = focus;
  const clause = clauseAt(focus);
  const [family] = familiesAt(context, focus);
  const index = focus.loaded.sequence.sources.length - 1;
  const text = new FamilyText(context, family);
  if (clause?.family === family && !clause.value && text.first('mode')) {
    const families = [family, ...clause.premises.map(({ head }) => head)];
    const modes = text.at(
      text.settled,
      item,
      ({ theory }) => new Map(families.map((each) => [each, theory.modes.get(each)])),
    );
    const hole = { place: { index, offset: item.start }, item, cursor: selection.start, modes };
    if (text.at(hole.place, item, (check) => readHoles(check, hole).holes.length > 0)) return { family, hole };
  }
  const { development, point } = loadTo(context, { index, offset: item.end });
  const word = source.document.slice(wordAt(source.document.text, selection.start));
  const named = development.at(point, () => development.checker.signature.lookup(word));
  return { family: named?.role === 'family' && !named.definition ? named : family };
}
