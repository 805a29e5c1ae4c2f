// On a clause, the search finishes that clause. On a family or a directive, it finishes the whole proof.
import { applied } from '../../authoring/changes.js';
import { clauseAt, familiesAt } from '../../authoring/cursor.js';
import type { Place } from '../../authoring/directives.js';
import { FamilyText } from '../../authoring/family.js';
import { computes, proofGroupOf } from '../../authoring/proof-group.js';
import { cursorIn, editsIn, helpOf, locatedIn, refusing, type ProofHelp } from '../../authoring/proposal.js';
import { missingInputs } from '../../judgments/coverage/inputs.js';
import type { Constant } from '../../lf/term.js';
import type { Location, Range } from '../../project/document.js';
import type { Edit } from '../../project/draft.js';
import { focusAt, type Focus } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import { holesIn } from '../goals/index.js';
import { requireNoEarlyFreeze } from './breakage.js';
import type { Tools } from './finish.js';
import { isStub, subjectOf } from '../../authoring/invention/subject.js';
import { mendsFor } from './mending.js';
import { proveFamily } from './stages.js';
import { writeOut } from './write-out.js';

/** A choice without a title leaves work undone, and the note then says how far it got. */
export type Proving = ProofHelp & { counterexample?: Part[] };

/** `only` is the place of the clause that the cursor is in. */
function subjectAt(context: Context, focus: Focus): { family: Constant; only: Place | undefined } {
  const clause = clauseAt(focus);
  if (clause?.value) throw new Refusal('This is a definition: :ElfFill fills its holes');
  const isClause = clause?.family.role === 'family';
  const [family] = familiesAt(context, focus);
  return {
    family,
    only: isClause ? { index: focus.loaded.sequence.sources.length - 1, offset: focus.item.start } : undefined,
  };
}

export function provableAt(context: Context, range: Range): { title?: string } {
  const focus = focusAt(context, range, false);
  const { tag } = focus.item.declaration;
  if (tag === 'prove' || tag === 'establish') return { title: 'Write the proof as clauses' };
  const { family, only } = subjectAt(context, focus);
  const subject = subjectOf(context, family);
  if (!subject.worlds || !subject.total || isStub(subject)) {
    return subject.computes || subject.hasHoles ? {} : { title: `Prove ${family.name} by search` };
  }
  const { texts, end, total } = proofGroupOf(context, family);
  const hasWork = texts[0].at(end, total, (check) =>
    texts.some((text) => {
      const { theory, signature } = check;
      const modes = theory.modes.get(text.family) ?? [];
      const holed = signature.clauses.get(text.family).filter((clause) => theory.illModed.get(clause));
      if (computes(check, text.family, modes)) return false;
      if (only)
        return holed
          .map((clause) => text.placeOf(clause))
          .some(({ index, start }) => index === only.index && start === only.offset);
      const world = theory.worlds.get(text.family) ?? [];
      return holed.length > 0 || refusing(check, '', () => missingInputs(check, text.family, modes, world).length > 0);
    }),
  );
  return hasWork || mendsFor(context, family, only).length > 0
    ? { title: only ? 'Finish this clause by search' : `Finish the proof of ${family.name} by search` }
    : {};
}

/** Returns where the family is declared in the file of the cursor, or 0 if that is in an earlier file. */
function startOf(context: Context, { loaded }: Focus, family: Constant): number {
  const { index, start } = new FamilyText(context, family).placeOf(family);
  return index === loaded.sequence.sources.length - 1 ? start : 0;
}

/** Finds the first hole from `start` on in the edited file. A clause that the search left alone may have it. */
function firstHole(
  context: Context,
  { source: { document }, loaded }: Focus,
  changes: readonly { index: number; edit: Edit }[],
  start: number,
): Location | undefined {
  const index = loaded.sequence.sources.length - 1;
  if (changes.some((change) => change.index !== index)) return undefined;
  const { line } = document.positionAt(Math.min(start, editsIn(changes, index)[0].start));
  const hole = holesIn(context.withTexts(applied(context, changes))).find((position) => position.line >= line);
  return hole && { file: document.file, start: hole, end: hole };
}

export function proveAt(tools: Tools, context: Context, range: Range): Proving {
  const focus = focusAt(context, range, false);
  const { declaration } = focus.item;
  if (declaration.tag === 'prove' || declaration.tag === 'establish')
    return writeOut(tools, context, focus, declaration);
  const { family, only } = subjectAt(context, focus);
  const { changes, texts, wasComplete, isFinished, report, counterexample } = proveFamily(tools, context, family, only);
  if (wasComplete) throw new Refusal(report[0]);
  requireNoEarlyFreeze(context, family, texts);
  if (changes.length === 0) return { ...helpOf([], report), counterexample };

  const { sources } = context.everything();
  const edits = locatedIn(sources, changes);
  const first = changes.find(({ clauses }) => clauses.some(({ unfinished }) => unfinished)) ?? changes[0];
  const own = editsIn(changes, first.index);
  const hole = isFinished
    ? undefined
    : firstHole(context, focus, changes, only?.offset ?? startOf(context, focus, family));
  const cursor =
    hole ??
    cursorIn(
      sources[first.index].document,
      own,
      own.find(({ start }) => start === first.edit.start) ?? own[0],
      !isFinished,
    );
  const help = helpOf([{ title: isFinished ? report[0] : '', edits, cursor }], report.slice(isFinished ? 1 : 0));
  return { ...help, counterexample };
}
