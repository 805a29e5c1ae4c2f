// Replacing a clause by its cases.
import { ClauseLayout } from '../../authoring/clause-layout.js';
import { ClauseNames, constructorsIn, endsInCounter } from '../../authoring/clause-names.js';
import { removal } from '../../authoring/extent.js';
import { blockNotes, cursorIn, helpOf, located, titled, type ProofHelp } from '../../authoring/proposal.js';
import { edited, rewrite } from '../../authoring/rewrite.js';
import type { TypedClause } from '../../authoring/typed-clause.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { requireNoAliases } from '../../judgments/preconditions.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import { free, type Constant } from '../../lf/term.js';
import type { Range } from '../../project/document.js';
import type { Edit } from '../../project/draft.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { reject, type MissingCase } from '../../syntax/diagnostic.js';
import { variablesOn } from '../../writing/flow.js';
import { Fit } from '../../writing/reading.js';
import { instancesIn, showCase } from '../../writing/show-case.js';
import { constructorOf, headOf } from '../../writing/terms.js';
import { forEachWritable } from '../../writing/writable.js';
import { counted } from '../text.js';
import { withClause, type ClauseSetting } from './clause.js';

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
      const edits = located(document, [removal(document.text, item)]);
      const why = `No constructor can stand for ${variable}, so the clause is not needed`;
      return helpOf([{ ...titled('Remove', `the clause: ${variable} has no case`), edits }], [why, ...notes]);
    }
    const own = declaration.name.text;
    const names = new ClauseNames(check.theory, family, siblings, text.isTaken);
    // A name such as `plus/1` says nothing of a case, so the new clauses need not keep it.
    const isPlaceholder =
      siblings.length === 1
        ? isGeneral && (own.startsWith(family.name) || /\d$/.test(own))
        : isGeneral && !names.isNumbered && endsInCounter(own);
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

interface SplitCase {
  /** Absent where the variable is one of its own arguments. */
  readonly constructor: Constant | undefined;
  readonly replacements: readonly Edit[];
}

interface Split {
  readonly cases: SplitCase[];
  readonly inBlocks: MissingCase[];
}

/** A variable that a premise returns can be split too, if that leaves one case: it is then an inversion. */
function splitClause(clause: TypedClause, target: Occurrence, setting: ClauseSetting): Split {
  const { modes, modesOf, world, habits } = setting;
  const { check, unifier, head } = clause;
  const written = clause.textOf(target.span);
  const refuse = (message: string): never => reject('directive', target.span, message);
  for (const variable of clause.variables) clause.loosen(variable);
  const variable = headOf(target.term);
  if (variable === undefined || 'role' in variable) return refuse('The types already say what this is: fill it');
  const isInput = (modes ? variablesOn(head, modes, 'input') : variablesOf([head])).includes(variable);
  const isReturned = clause.premises.some((premise) =>
    variablesOn(premise, modesOf(premise.head) ?? [], 'output').includes(variable),
  );
  if (!isInput && !isReturned) refuse(`${written} is not an input of the clause's head: fill it, or split an input`);
  requireNoAliases(check.theory, familyOf(variable.type));

  const split: Split = { cases: [], inBlocks: [] };

  const addCase = (): void => {
    const constructor = constructorOf(free(variable));
    const { result, fit } = rewrite(clause, { habits, modes, target, isNamed: () => true });
    if (fit === Fit.IllTyped)
      refuse(`The case of ${constructor?.name ?? 'a variable'} cannot be written here so that it type-checks`);
    split.cases.push({ constructor, replacements: result });
  };
  const isDecided = new Splitter(check.theory, unifier, world).forEachCase(variable, () => {
    if (instancesIn(free(variable)).length > 0) split.inBlocks.push(showCase(check, head));
    else forEachWritable(check.theory, unifier, free(variable), addCase);
    return true;
  });
  if (familyOf(variable.type).solver)
    refuse(`${written} ranges over a constraint domain, whose values cannot be listed`);
  if (!isDecided)
    refuse(`Splitting ${written} leaves an equation that cannot be decided: split a variable in its type first`);
  const count = split.cases.length + split.inBlocks.length;
  if (!isInput && count !== 1) {
    refuse(
      `A premise returns ${written}, which has ${count} cases. A premise must take every result: pass it to a lemma, and split it there`,
    );
  }
  return split;
}
