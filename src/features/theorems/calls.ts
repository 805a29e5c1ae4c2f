// A theorem's lemmas and its users. The syntax is enough to find them, so a clause with an error counts too.
import type { Range } from '../../project/document.js';
import { Refusal } from '../../project/refusal.js';
import { withoutLayout } from '../../syntax/one-line.js';
import { premisesIn, untrusted, type Phrase } from '../../syntax/structure.js';
import type { DeclaredConstant, Resolved, View } from '../navigation/index.js';
import { constantsIn, familyEnding, familyOfClause, itemAt, ownersOf, type ConstantMention } from './owners.js';
import type { FamilyCalls, Direction, FamilyInfo } from './requests.js';

function infoOf({ source: { document }, declared }: DeclaredConstant): FamilyInfo {
  const { name, item } = declared;
  const statement = withoutLayout(document.slice(item));
  return { name, statement, extent: document.rangeOf(item), ...document.locate(declared) };
}

function familyAt(view: View, range: Range): DeclaredConstant {
  const cursor = view.source.document.spanOf(range).start;
  const within = itemAt(view, cursor);
  const named = within && constantsIn(within).find(({ start, end }) => start <= cursor && cursor <= end);
  const candidates = [named?.referent ?? [], within ? ownersOf(view, within) : []].flat();
  const family = candidates.find((each) => view.roles.of(each) === 'family');
  if (!family) throw new Refusal('The cursor is not on a family, one of its clauses, or a directive about it');
  return family;
}

export function theoremAt(view: View, range: Range): FamilyInfo {
  return infoOf(familyAt(view, range));
}

/** The assumptions of a premise are clauses too, so their premises are calls. */
function callsIn(view: View, within: Resolved, clause: Phrase): ConstantMention[] {
  return premisesIn(clause).flatMap(({ premise }) => [
    ...[familyEnding(view, within, premise) ?? []].flat(),
    ...premisesIn(premise).flatMap((assumption) => callsIn(view, within, assumption.premise)),
  ]);
}

export function calls(view: View, range: Range, direction: Direction): FamilyCalls[] {
  const family = familyAt(view, range);
  const found = new Map<DeclaredConstant, FamilyCalls>();
  for (const within of view.index.itemsWith([family.declared.name])) {
    const caller = familyOfClause(view, within);
    const declaration = untrusted(within.item.declaration);
    if (!caller || declaration.tag !== 'constant' || !declaration.type) continue;
    if (direction === 'lemmas' && caller !== family) continue;
    for (const call of callsIn(view, within, [declaration.type]).sort((one, other) => one.start - other.start)) {
      if (direction === 'users' && call.referent !== family) continue;
      const other = direction === 'lemmas' ? call.referent : caller;
      const entry = found.get(other) ?? { family: infoOf(other), places: [] };
      entry.places.push(within.source.document.locate(call));
      found.set(other, entry);
    }
  }
  return [...found.values()];
}
