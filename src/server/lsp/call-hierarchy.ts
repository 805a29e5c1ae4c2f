// A theorem's lemmas are its outgoing calls, and its users the incoming ones.
import { SymbolKind } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import type { Direction, FamilyInfo } from '../../features/theorems/index.js';
import type { Inquiry } from './session.js';

function itemOf({ snapshot }: Inquiry, family: FamilyInfo): lsp.CallHierarchyItem {
  const { uri, range: selectionRange } = snapshot.location(family);
  const range = snapshot.range(family.file, family.extent);
  return { name: family.name, kind: SymbolKind.Class, detail: family.statement, uri, range, selectionRange };
}

export async function prepare(inquiry: Inquiry, position: lsp.Position): Promise<lsp.CallHierarchyItem[] | null> {
  const family = await inquiry.tryAsking('theoremAt', inquiry.at(position));
  return family ? [itemOf(inquiry, family)] : null;
}

async function callsOf(
  inquiry: Inquiry,
  { selectionRange }: lsp.CallHierarchyItem,
  direction: Direction,
): Promise<{ other: lsp.CallHierarchyItem; fromRanges: lsp.Range[] }[]> {
  const found = await inquiry.tryAsking('calls', { ...inquiry.at(selectionRange.start), direction });
  return (found ?? []).map(({ family, places }) => {
    const other = itemOf(inquiry, family);
    // The protocol takes the ranges to lie in the caller's file, though a clause may stand in a later one.
    const file = direction === 'users' ? family.file : inquiry.file;
    const own = places.filter((place) => inquiry.snapshot.files.same(place.file, file));
    return { other, fromRanges: own.map((place) => inquiry.snapshot.range(place.file, place)) };
  });
}

export async function incoming(
  inquiry: Inquiry,
  item: lsp.CallHierarchyItem,
): Promise<lsp.CallHierarchyIncomingCall[]> {
  return (await callsOf(inquiry, item, 'users')).map(({ other, fromRanges }) => ({ from: other, fromRanges }));
}

export async function outgoing(
  inquiry: Inquiry,
  item: lsp.CallHierarchyItem,
): Promise<lsp.CallHierarchyOutgoingCall[]> {
  return (await callsOf(inquiry, item, 'lemmas')).map(({ other, fromRanges }) => ({ to: other, fromRanges }));
}
