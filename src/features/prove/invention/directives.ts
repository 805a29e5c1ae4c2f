// The directives follow an invented proof: those that are missing are written, and those in its way are changed.
import { basename } from 'node:path';
import { isAbout, type Directive } from '../../../authoring/directives.js';
import { belowComments } from '../../../authoring/extent.js';
import type { Subject } from '../../../authoring/invention/subject.js';
import type { ProofText } from '../../../authoring/invention/writer.js';
import type { Change } from '../../../authoring/verify.js';
import { sameData } from '../../../lf/tables.js';
import type { Constant } from '../../../lf/term.js';
import { orderOf, type Proof } from '../../../prover/lemmas/workshop.js';
import { familyNamesIn } from '../../../syntax/structure.js';
import type { Name } from '../../../syntax/tree.js';

/** Lists the `%terminates` that speak of no other families. One that is taken on trust is in no proof's way. */
export function terminationsOf(measures: readonly Directive[], families: readonly Constant[]): Directive[] {
  const isOwn = ({ text }: Name): boolean => families.some(({ name }) => name === text);
  return measures.filter(
    ({ item: { declaration } }) => declaration.tag === 'terminates' && familyNamesIn(declaration).every(isOwn),
  );
}

/**
 * A `%terminates` keeps its order if the proof happens to obey that too. One about a part of a mutual group changes with
 * the others, since Twelf compares its order with theirs.
 */
export function withFewestReordered<T>(
  terminations: readonly Directive[],
  families: readonly Constant[],
  reordering: (changed: readonly Directive[]) => T | undefined,
): T | undefined {
  const asWritten = reordering([]);
  if (asWritten !== undefined || terminations.length === 0) return asWritten;
  let changed = terminations;
  let best = reordering(changed);
  for (const kept of terminations.filter(({ declaration }) =>
    families.every(({ name }) => isAbout(declaration, name)),
  )) {
    if (best === undefined || changed.length === 1) break;
    const fewer = changed.filter((each) => each !== kept);
    const outcome = reordering(fewer);
    if (outcome !== undefined) [best, changed] = [outcome, fewer];
  }
  return best;
}

/** Writes the one directive that is missing, and rewrites those that stood in the proof's way. */
export function directiveChanges(
  { group, world, worlds, total }: Subject,
  proof: Proof,
  text: ProofText,
  notes: string[],
  terminations: readonly Directive[] = [],
): Change[] {
  const changes: Change[] = [];
  const put = (index: number, start: number, end: number, written: string): unknown =>
    changes.push({ index, edit: { start, end, text: written }, clauses: [] });
  const replace = ({ index, item }: Directive, written: string): unknown =>
    put(index, item.start, item.end, belowComments(group[0].text.sourceAt(index), item, written));
  const terminates = text.total.replace('%total', '%terminates');
  for (const directive of terminations.filter(({ item }) => item.text !== terminates)) {
    replace(directive, terminates);
    const { file } = group[0].text.sourceAt(directive.index).document;
    const where = file === group[0].text.family.origin.file ? '' : ` in ${basename(file)}`;
    const note = `Changed the order${where}: ${terminates}`;
    if (!notes.includes(note)) notes.push(note);
  }
  const worldLines = [...text.blocks, text.worlds].join('\n');
  if (worlds && (proof.world.length > world.length || proof.members.length > group.length)) {
    replace(worlds, total ? worldLines : `${worldLines}\n${text.total}`);
    if (proof.world.length > world.length) notes.push(`Widened the worlds: ${text.worlds}`);
  } else if (worlds && !total) {
    put(worlds.index, worlds.item.end, worlds.item.end, `\n${text.total}`);
  }
  if (total === undefined) return changes;
  const isSame = proof.members.every(
    (member, at) => member.theorem.family === group.at(at)?.text.family && sameData(orderOf(member), group[at].order),
  );
  const above = worlds ? '' : `${worldLines}\n`;
  if (isSame) {
    const lines = above + total.item.text.replace(/^%trustme\s*/, '');
    if (lines !== total.item.text) put(total.index, total.item.start, total.item.end, lines);
  } else {
    replace(total, above + text.total);
    notes.push(`Changed the order: ${text.total}`);
  }
  return changes;
}
