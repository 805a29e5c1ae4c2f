// On a clause, the search finishes that clause. On a family or a directive, it finishes the whole proof.
import type { Document, Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { cursorIn, familiesAt, helpOf, located, refusing, WrittenClause, type ProofHelp } from '../proof-help/index.js';
import { finish, type Tools } from './finish.js';
import { editsIn } from './verify.js';

export function proveAt(tools: Tools, context: Context, range: Range): ProofHelp {
  const focus = focusAt(context, range, false);
  const { item } = focus;
  const { declaration } = item;
  const isClause =
    declaration.tag === 'constant' &&
    focus.run((checker, origin) => {
      const check = checker.begin(item, origin);
      const { family, value } = refusing(
        check,
        'Mend this declaration first: ',
        () => new WrittenClause(check, declaration),
      );
      if (value) throw new Refusal('This is a definition: :ElfFill fills its holes');
      return family.role === 'family';
    });
  if (declaration.tag === 'malformed') throw new Refusal(`Mend this declaration first: ${declaration.error.message}`);
  const [family] = familiesAt(context, focus);
  const only = isClause ? { index: focus.loaded.sequence.sources.length - 1, offset: item.start } : undefined;
  const { statement, changes, wasComplete, isFinished, report } = finish(tools, context, family, only);
  if (wasComplete) throw new Refusal(report[0]);
  if (changes.length === 0) return helpOf([], report);

  const documentAt = (index: number): Document => statement.texts[0].sourceAt(index).document;
  const edits = [...new Set(changes.map(({ index }) => index))].flatMap((index) =>
    located(documentAt(index), editsIn(changes, index)),
  );
  const first = changes.find(({ clauses }) => clauses.some(({ unfinished }) => unfinished)) ?? changes[0];
  const own = editsIn(changes, first.index);
  const cursor = cursorIn(
    documentAt(first.index),
    own,
    own.find(({ start }) => start === first.edit.start) ?? own[0],
    false,
  );
  return helpOf([{ title: isFinished ? report[0] : '', edits, cursor }], report.slice(isFinished ? 1 : 0));
}
