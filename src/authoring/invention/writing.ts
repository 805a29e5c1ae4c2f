// Sets up the writer of inventions, with the names and the layout of the place where they go.
import type { Checker } from '../../check/checker.js';
import type { ItemCheck } from '../../check/item-check.js';
import type { Constant } from '../../lf/term.js';
import type { Context } from '../../project/workspace.js';
import { isEquality } from '../../prover/clauses/library.js';
import type { Workshop } from '../../prover/lemmas/workshop.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import { isDeclared, type Place } from '../directives.js';
import type { FamilyText } from '../family.js';
import { styleAt } from '../placing.js';
import { InventedNames } from './names.js';
import { InventionWriter, Unwritable } from './writer.js';

/** Gives `write` a writer, and takes back what that declares. Returns undefined if something cannot be written. */
export function writingAt<T>(
  context: Context,
  check: ItemCheck,
  checker: Checker,
  shop: Workshop,
  members: readonly { text: FamilyText; clauses: readonly Constant[] }[],
  place: Place,
  write: (writer: InventionWriter, names: InventedNames) => T,
): T | undefined {
  const { signature, theory } = check;
  const [{ text, clauses }] = members;
  const names = new InventedNames(
    signature,
    text.family,
    (name) => isDeclared(context, name),
    (family) => isEquality(signature.clauses.get(family)),
  );
  const first = Math.min(...members.map((member) => signature.constants().indexOf(member.text.family)));
  const style = {
    layout: styleAt(text, theory, clauses, place).layout,
    names,
    modeNames: (family: Constant) => members.find((member) => member.text.family === family)?.text.modeNames ?? [],
    isAbove: ({ label }: { label?: Constant }) =>
      !!label && signature.lookup(label.name) === label && signature.constants().indexOf(label) < first,
  };
  return unlessThrown([Unwritable], () =>
    signature.at(signature.mark(), () => write(new InventionWriter(checker, check, shop, style, text.family), names)),
  );
}
