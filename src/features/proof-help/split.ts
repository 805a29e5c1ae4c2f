// Replacing a clause by its cases.
import { ClauseLayout } from '../../authoring/clause-layout.js';
import { ClauseNames, constructorsIn } from '../../authoring/clause-names.js';
import { blockNotes, cursorIn, helpOf, located, type ProofHelp } from '../../authoring/proposal.js';
import { edited } from '../../authoring/rewrite.js';
import type { Span } from '../../lf/provenance.js';
import type { Document, Range } from '../../project/document.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { counted } from '../text.js';
import { withClause } from './clause.js';
import { splitClause } from './split-cases.js';

/** The item, and its lines if nothing else stands on them. Of the blank lines around it, one goes too. */
function withItsLines({ text }: Document, { start, end }: Span): Span {
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const rest = /^[ \t]*(\n|$)/.exec(text.slice(end))?.[0];
  const isAlone = rest !== undefined && text.slice(lineStart, start).trim() === '';
  if (!isAlone) return { start, end };
  const followsBlank = /\n[ \t]*\n$/.test(text.slice(0, lineStart));
  const blank = followsBlank ? /^[ \t]*\n/.exec(text.slice(end + rest.length))?.[0] : undefined;
  return { start: lineStart, end: end + rest.length + (blank?.length ?? 0) };
}

export function split(context: Context, range: Range): ProofHelp {
  return withClause(context, range, ({ document, clause, offset, setting, text, siblings }) => {
    const { check, family, declaration } = clause;
    const { item } = check;
    if (clause.value) throw new Refusal('This is a definition, which cannot have cases');
    const target = clause.leafAt(offset);
    if (target === undefined) throw new Refusal('The cursor is not on a free variable or a _');
    const variable = clause.textOf(target.span);
    const isGeneral = constructorsIn(clause.type, setting.modes).length === 0;
    const { cases, inBlocks } = splitClause(clause, target, setting);
    const notes = blockNotes(inBlocks);
    if (cases.length === 0) {
      const edits = located(document, [{ ...withItsLines(document, item), text: '' }]);
      const why = `No constructor can stand for ${variable}, so the clause is not needed`;
      return helpOf([{ title: `Remove the clause: ${variable} has no case`, edits }], [why, ...notes]);
    }
    const own = declaration.name.text;
    const names = new ClauseNames(check.theory, family, siblings, text.isTaken);
    // A name such as `plus/1` says nothing of a case, so the new clauses need not keep it.
    const isPlaceholder =
      siblings.length === 1
        ? isGeneral && (own.startsWith(family.name) || /\d$/.test(own))
        : isGeneral && !names.isNumbered && /[^\p{L}\d]\d+$/u.test(own);
    if (isPlaceholder) names.release(own);
    const clauses = cases.map(({ constructor, replacements }) => {
      const keepsName = own === '_' || (cases.length === 1 && !isPlaceholder);
      const name = keepsName
        ? own
        : isPlaceholder && constructor
          ? names.forCase([constructor])
          : names.forPart(own, constructor);
      return edited(item, [{ ...declaration.name, text: name }, ...replacements]);
    });
    const edit = { start: item.start, end: item.end, text: clauses.join(new ClauseLayout(document, item, true).gap) };
    const title = `Split ${variable} into ${counted(cases.length, 'case')}`;
    return helpOf([{ title, edits: located(document, [edit]), cursor: cursorIn(document, [edit], edit) }], notes);
  });
}
