// A theorem as the user has left it: which directives it has, and where the rest of its proof can go.
import { familyNamesIn } from '../../syntax/structure.js';
import { earliest, endOf, latest, loadTo, type Directive, type Place } from '../directives.js';
import { FamilyText } from '../family.js';
import { placesFor, styleAt } from '../placing.js';
import { computes } from '../proof-group.js';
import type { Change } from '../verify.js';
import { calleesOf } from '../../judgments/call-graph.js';
import type { Block, Comparison, Order } from '../../judgments/claims.js';
import type { Mode } from '../../lf/mode.js';
import type { Signature } from '../../lf/signature.js';
import { sameData } from '../../lf/tables.js';
import type { Constant } from '../../lf/term.js';
import { Refusal } from '../../project/refusal.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import type { Item } from '../../syntax/tree.js';

/** A theorem without directives may be proved together with so many neighbours. */
const MAX_NEIGHBOURS = 2;

export interface Stated {
  readonly text: FamilyText;
  readonly modes: readonly Mode[];
  readonly order: Order | undefined;
  readonly clauses: readonly Constant[];
}

export interface Subject {
  /** The families of the `%total` or the `%terminates`, in its order, or else the one family. */
  readonly group: readonly Stated[];
  /** Other theorems beside it that have no directives either. */
  readonly neighbours: readonly Stated[];
  readonly worlds: Directive | undefined;
  readonly total: Directive | undefined;
  readonly world: readonly Block[];
  /** The `%worlds` is about this group alone, so that it can be changed. */
  readonly ownsWorlds: boolean;
  /** Any total definition would check, so the types do not say which is meant. */
  readonly computes: boolean;
  readonly hasHoles: boolean;
  /** Errors are reported as those of this item. */
  readonly item: Item;
}

export function subjectOf(context: Context, family: Constant): Subject {
  const own = new FamilyText(context, family);
  const [worlds, total] = [own.first('worlds'), own.first('total')];
  const { index, start } = own.placeOf(family);
  const [item] = itemsOf(own.sourceAt(index), start);
  const end = total ? endOf(total) : worlds ? own.end : { index: own.end.index, offset: Infinity };
  return own.at(end, item, (check) => {
    const { theory, signature } = check;
    const modes = theory.modes.get(family);
    if (modes === undefined) throw new Refusal(`${family.name} needs a %mode that checks, to say what it claims`);
    if (worlds && !theory.worlds.get(family)) throw new Refusal(`Mend the %worlds of ${family.name} first`);
    const members = theory.terminations.get(family)?.group ?? stubbedBy(total, signature);
    if (total && !members) throw new Refusal(`Mend the %total of ${family.name} first`);
    const stated = (member: Constant): Stated => ({
      text: member === family ? own : new FamilyText(context, member),
      modes: theory.modes.get(member) ?? [],
      order: theory.terminations.get(member)?.order,
      clauses: [...signature.clauses.get(member)],
    });
    const group = members ?? [family];
    const families = worlds || total ? [] : signature.constants().filter(({ role }) => role === 'family');
    const called = signature.clauses.get(family).flatMap(({ type }) => calleesOf(type));
    const isOpen = (other: Constant): boolean => {
      const theirs = theory.modes.get(other);
      const isUnproved = signature.clauses.get(other).length === 0 || called.includes(other);
      return (
        !!theirs &&
        isUnproved &&
        !theory.subordination.isFrozen(other) &&
        other.origin.file === family.origin.file &&
        !computes(check, other, theirs)
      );
    };
    const run = (side: readonly Constant[]): Constant[] =>
      side.filter((_, at) => at < MAX_NEIGHBOURS && side.slice(0, at + 1).every(isOpen));
    const place = families.indexOf(family);
    const neighbours = [...run(families.slice(0, Math.max(place, 0)).reverse()), ...run(families.slice(place + 1))];
    const names = group.map(({ name }) => name);
    return {
      group: group.map(stated),
      neighbours: neighbours.slice(0, MAX_NEIGHBOURS).map(stated),
      worlds,
      total,
      world: theory.worlds.get(family) ?? [],
      ownsWorlds:
        worlds === undefined ||
        familyNamesIn(worlds.declaration)
          .map(({ text }) => text)
          .sort()
          .join() === names.sort().join(),
      computes: modes.includes('ignored') || computes(check, family, modes),
      hasHoles: group.some((member) => signature.clauses.get(member).some((clause) => theory.illModed.get(clause))),
      item,
    };
  });
}

/** Lists the `%terminates` and `%reduces` of the theorems. One that speaks of several is listed once. */
export function measuresOf(members: readonly Stated[]): Directive[] {
  const all = members.flatMap(({ text }) => text.measures);
  return all.filter((each, at) => at === all.findIndex((other) => sameData(endOf(other), endOf(each))));
}

/** A `%reduces` is a claim, so a proof obeys it and never changes it. */
export function reductionsOf({ group, item }: Subject): { family: Constant; reduction: Comparison }[] {
  const ends = measuresOf(group).map(endOf);
  if (ends.length === 0) return [];
  return group[0].text.at(latest(ends), item, ({ theory }) =>
    group.flatMap(({ text: { family } }) =>
      (theory.reductions.get(family) ?? []).map((reduction) => ({ family, reduction })),
    ),
  );
}

/** `%trustme %total {} (f _)` without a clause only marks a theorem as still to be proved. */
export function isStub({ total, group }: Subject): boolean {
  return isStubDirective(total) && group.every(({ clauses }) => clauses.length === 0);
}

/** The text decides, since outside unsafe mode the checker refuses the directive and records nothing. */
export function isStubDirective(total: Directive | undefined): boolean {
  if (total?.item.declaration.tag !== 'trustme' || total.declaration.tag !== 'total') return false;
  const { order } = total.declaration;
  return order.tag !== 'argument' && order.orders.length === 0;
}

/** Returns the families that `total` is about, if it is a stub. */
function stubbedBy(total: Directive | undefined, signature: Signature): Constant[] | undefined {
  if (!total || !isStubDirective(total)) return undefined;
  const families = familyNamesIn(total.declaration).map(({ text }) => signature.lookup(text));
  const isBare = (family: Constant | undefined): family is Constant =>
    family?.role === 'family' && signature.clauses.get(family).length === 0;
  return families.every(isBare) ? families : undefined;
}

/** The places where new text can go. */
export interface Places {
  /** Before the statements, and before the comment on the first. */
  readonly above: Place;
  /** After the last clause. */
  readonly near: Place;
  /** The last place before the families are frozen, where the most lemmas are known. */
  readonly late: Place;
}

export function placesOf(context: Context, { worlds, total }: Subject, members: readonly Stated[]): Places {
  const ranges = members.map(({ text, clauses }) => placesFor(text, clauses));
  const near = latest(ranges.map((range) => range.near));
  const first = earliest(
    members.map(({ text }) => text.placeOf(text.family)).map(({ index, start }) => ({ index, offset: start })),
  );
  const late = worlds || total ? latest([near, earliest(ranges.map((range) => range.last))]) : near;
  return { above: { index: first.index, offset: loadTo(context, first).point.offset }, near, late };
}

export function insertions(
  { item }: Subject,
  members: readonly Stated[],
  lemmaPlace: Place,
  paragraphs: readonly (readonly string[])[],
  clausePlace: Place,
  clauses: readonly string[],
): Change[] {
  const { text, clauses: siblings } = members.find((member) => member.clauses.length > 0) ?? members[0];
  const lemmas = paragraphs.map((lines) => lines.join('\n'));
  const style = text.at(clausePlace, item, ({ theory }) => styleAt(text, theory, siblings, clausePlace));
  const isTogether = sameData(lemmaPlace, clausePlace);
  const own = isTogether ? [...lemmas.map((lemma) => `${lemma}\n`), ...clauses] : clauses;
  const changes: Change[] =
    own.length === 0 ? [] : [{ index: clausePlace.index, edit: style.insert(own), clauses: [] }];
  if (lemmas.length === 0 || isTogether) return changes;
  const { index, offset } = lemmaPlace;
  const block = lemmas.join('\n\n');
  const edit =
    offset === 0
      ? { start: 0, end: 0, text: `${block}\n\n` }
      : style.layout.insertion(text.sourceAt(index).document, offset, [block], true);
  return [{ index, edit, clauses: [] }, ...changes];
}
