// The blocks that a family's worlds need: one for each way in which its clauses extend the context.
import { blockText } from '../../../authoring/directive-text.js';
import type { ItemCheck } from '../../../check/item-check.js';
import type { Block } from '../../../judgments/claims.js';
import { OpenClause, openGoal } from '../../../judgments/open.js';
import { unsubsumedBlock } from '../../../judgments/worlds.js';
import { variablesOf } from '../../../lf/generalise.js';
import { telescope } from '../../../lf/normalise.js';
import { TYPE, type Constant, type Term } from '../../../lf/term.js';
import { Unifier } from '../../../lf/unify.js';
import type { Printer } from '../../../print/printer.js';
import { closeType, quantify, universal } from '../../../writing/terms.js';
import { ONE_LINE } from '../../../writing/writer.js';

interface WorldGuess {
  readonly names: readonly string[];
  /** The declarations of the blocks that are new. */
  readonly declarations: readonly string[];
}

/** An assumption is a clause too, and its premises may extend the context further. */
function extensionsIn(check: ItemCheck, type: Term, group: readonly Constant[]): Block[] {
  const clause = new OpenClause(type, new Unifier(check.poll)).named();
  return clause.premises.flatMap((slot) => {
    const { hypotheses, atom } = openGoal(clause.typeAt(slot), []);
    const inner = hypotheses.flatMap(({ variable, dependent }) =>
      dependent ? [] : extensionsIn(check, variable.type, group),
    );
    if (hypotheses.length === 0 || !group.includes(atom.head)) return inner;
    const members = quantify(universal(hypotheses.map(({ variable }) => variable)), TYPE);
    const { binders } = telescope(closeType(members));
    return [{ name: '', binders, some: variablesOf([members]).length }, ...inner];
  });
}

/** `isTaken` knows the names that are declared further on. */
export function guessWorlds(
  check: ItemCheck,
  group: readonly Constant[],
  isTaken: (name: string) => boolean,
): WorldGuess {
  const { signature, theory } = check;
  const covers = (blocks: readonly Block[], block: Block): boolean =>
    group.every((family) => unsubsumedBlock(check, [block], family, blocks) === undefined);
  let needed = group
    .flatMap((family) => signature.clauses.get(family))
    .flatMap(({ type }) => extensionsIn(check, type, group));
  for (const block of needed.toReversed()) {
    const others = needed.filter((other) => other !== block);
    if (covers(others, block)) needed = others;
  }
  const declared = signature
    .constants()
    .filter((label) => label.role === 'block' && signature.lookup(label.name) === label)
    .flatMap((label) => theory.blocks.get(label)?.filter((block) => block.label === label) ?? [])
    .reverse();
  const printer = (): Printer => check.printer({ brief: true, implicit: false, width: ONE_LINE });
  const names: string[] = [];
  const declarations: string[] = [];
  for (const block of needed) {
    const known = declared.find(
      (other) => other.binders.length - other.some === block.binders.length - block.some && covers([other], block),
    );
    let name = known?.name ?? `${group[0].name}-block`;
    const isFree = (): boolean => !signature.lookup(name) && !isTaken(name) && !names.includes(name);
    for (let number = 2; !known && !isFree(); number++) name = `${group[0].name}-block${number}`;
    if (!known) declarations.push(blockText(printer(), signature, name, block));
    names.push(name);
  }
  return { names: [...new Set(names)], declarations };
}
