// Moves a theorem that is declared too late above its use, with all that it needs.
import { newFault } from '../../authoring/changes.js';
import { endWithComment, removal, startWithComment } from '../../authoring/extent.js';
import { cursorIn, editsIn, helpOf, locatedIn, titled, type ProofHelp } from '../../authoring/proposal.js';
import { listNames } from '../../check/caveat.js';
import type { Span } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import type { Edit } from '../../project/draft.js';
import { Refusal } from '../../project/refusal.js';
import { type DeclaredConstant, requireWholeProject, type Resolved, type View } from '../navigation/index.js';
import { MovePlanner } from './moving-set.js';
import { constantsIn, itemAt, ownersOf } from './owners.js';

/** The name under the cursor comes first, and then any other of its item. */
function usedTooEarly({ index, order }: View, use: Resolved, cursor: number): DeclaredConstant | undefined {
  const isLater = ({ source, declared }: DeclaredConstant): boolean =>
    (index.sources.indexOf(source) - order || declared.start - use.item.end) >= 0;
  const undeclared = use.mentions.filter(({ referent }) => referent.tag === 'undeclared');
  return [...undeclared.filter(({ start, end }) => start <= cursor && cursor <= end), ...undeclared]
    .flatMap(({ name }) => index.declarationsOf(name).find(isLater) ?? [])
    .at(0);
}

function startOf(items: readonly Resolved[], at: number): number {
  const { source, order, item } = items[at];
  const previousEnd = at > 0 && items[at - 1].order === order ? items[at - 1].item.end : 0;
  return startWithComment(source.document.text, item, previousEnd);
}

/** Neighbours are moved as one stretch, so that what stands between them is kept. */
function stretchesOf(items: readonly Resolved[], moved: readonly number[]): (Span & { order: number })[] {
  const stretches: { start: number; end: number; order: number }[] = [];
  moved.forEach((at, nth) => {
    const { source, order, item } = items[at];
    const end = endWithComment(source.document.text, item);
    const last = stretches.at(-1);
    if (last?.order === order && moved[nth - 1] === at - 1) last.end = end;
    else stretches.push({ start: startOf(items, at), end, order });
  });
  return stretches;
}

function moveInWords(wanted: DeclaredConstant, moved: readonly Resolved[], isStatementOnly: boolean): string {
  const others = moved
    .flatMap(constantsIn)
    .filter(({ introduces, referent }) => introduces && referent !== wanted && referent.declared.kind !== 'constant')
    .map(({ name }) => name);
  const what = `${isStatementOnly ? 'the statement of ' : ''}${wanted.declared.name}`;
  return `${what} above its use${others.length > 0 ? `, with ${listNames(others)}` : ''}`;
}

/** Whether the theorem of `use` has a `%worlds` that leaves out `wanted`. */
function isClaimedApart(view: View, items: readonly Resolved[], use: Resolved, wanted: DeclaredConstant): boolean {
  const users = ownersOf(view, use);
  return items
    .filter(({ item }) => item.declaration.tag === 'worlds')
    .map((each) => ownersOf(view, each))
    .some((owners) => !owners.includes(wanted) && owners.some((owner) => users.includes(owner)));
}

export function moveUp(view: View, range: Range): ProofHelp {
  const { index, order, source, context } = view;
  const { document } = source;
  const cursor = document.spanOf(range).start;
  const use = itemAt(view, cursor);
  const wanted = use && usedTooEarly(view, use, cursor);
  if (!use || !wanted) throw new Refusal('Nothing here is declared later');
  requireWholeProject(view);
  const own = [...index.itemsWith([wanted.declared.name])].filter((each) => ownersOf(view, each).includes(wanted));
  const items = index.sources
    .slice(order, Math.max(...own.map((each) => each.order)) + 1)
    .flatMap((_, nth) => [...index.itemsIn(order + nth, { start: 0, end: Infinity })]);
  const position = items.findIndex(({ item }) => item.start === use.item.start);
  const { above, moved, isStatementOnly } = new MovePlanner(view, items).plan(position, wanted);
  const movedItems = moved.map((at) => items[at]);
  if (movedItems.some(({ item }) => item.periodError || item.declaration.tag === 'malformed'))
    throw new Refusal(`Mend the syntax of ${wanted.declared.name}, and of what it needs, first`);
  if (movedItems.some((each) => each.source.kind !== source.kind))
    throw new Refusal(`${wanted.declared.name} is in a file of another kind, so it would mean something else here`);

  const stretches = stretchesOf(items, moved);
  const texts = stretches.map((each) => `${index.sources[each.order].document.slice(each)}\n\n`);
  const start = startOf(items, above);
  const insertion: Edit = { start, end: start, text: texts.join('') };
  const changes = [
    { index: order, edit: insertion },
    ...stretches.map((each) => ({ index: each.order, edit: removal(index.sources[each.order].document.text, each) })),
  ];
  const fault = newFault(context, changes, 'reordering');
  if (fault && isStatementOnly && isClaimedApart(view, items, use, wanted))
    throw new Refusal(`${wanted.declared.name} needs this theorem too. Give both one %worlds and one %total first`);
  if (fault) throw new Refusal(`Moving ${wanted.declared.name} would cause an error: ${fault}`);
  const choice = {
    ...titled('Move', moveInWords(wanted, movedItems, isStatementOnly)),
    edits: locatedIn(index.sources, changes),
    cursor: cursorIn(document, editsIn(changes, order), insertion, false),
  };
  return helpOf([choice], []);
}
