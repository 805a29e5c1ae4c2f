// A clause for each case that a family lacks.
import { constructorsIn } from '../../authoring/clause-names.js';
import { writeHead } from '../../authoring/clause-text.js';
import { familiesAt } from '../../authoring/cursor.js';
import { endOf, isBefore, latest, modeSyntaxIn, type Directive, type Place } from '../../authoring/directives.js';
import { FamilyText } from '../../authoring/family.js';
import { findGaps, type Gaps } from '../../authoring/gaps.js';
import { mendsInWords, mendsOf, type Mend } from '../../authoring/mends.js';
import { placesFor, styleAt } from '../../authoring/placing.js';
import { PremiseLayout } from '../../authoring/premise-layout.js';
import {
  blockNotes,
  cursorIn,
  editsIn,
  helpOf,
  locatedIn,
  refusing,
  titled,
  type ProofHelp,
  type SourceEdit,
} from '../../authoring/proposal.js';
import { readModes } from '../../check/declarations/modes.js';
import type { ItemCheck } from '../../check/item-check.js';
import type { Mode } from '../../lf/mode.js';
import type { Constant } from '../../lf/term.js';
import type { Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import type { Item } from '../../syntax/tree.js';
import { Habits } from '../../writing/naming.js';
import { Fit } from '../../writing/reading.js';
import { counted } from '../text.js';

interface Survey extends Gaps {
  readonly modes: readonly Mode[];
  readonly siblings: readonly Constant[];
  readonly notes: string[];
  readonly mends: readonly Mend[];
}

interface Insertion extends SourceEdit {
  readonly count: number;
  /** The heads that do not read back as the case that they are for. */
  readonly unwritable: readonly string[];
}

export function missingCases(context: Context, range: Range): ProofHelp {
  const focus = focusAt(context, range, false);
  const families = familiesAt(context, focus);
  const here = focus.loaded.sequence.sources.length - 1;
  const notes: string[] = [];
  const mends: Mend[] = [];
  const insertions = families.flatMap((family) => {
    const text = new FamilyText(context, family, here);
    const asked = text.directives.find(({ index, item }) => index === here && item.start === focus.item.start);
    const survey = surveyOf(text, asked, focus.item);
    notes.push(...survey.notes, ...blockNotes(survey.inBlocks));
    mends.push(...survey.mends);
    if (survey.clauses.length === 0) return [];
    const insertion = bestInsertion(text, survey, focus.item);
    if (insertion.unwritable.length > 0) {
      notes.push(
        'No clause here can match just these cases, so they are left out:',
        ...insertion.unwritable.map((head) => `  ${head}`),
      );
    }
    return insertion.count > 0 ? insertion : [];
  });
  const names = families.map(({ name }) => name).join(', ');
  const changes = [...mends.flatMap((mend) => mend.changes), ...insertions];
  if (changes.length === 0 && notes.length === 0) throw new Refusal(`No case of ${names} is missing`);
  if (changes.length === 0) return helpOf([], notes);
  const { sources } = context.everything();
  const first = editsIn(changes, changes[0].index);
  const count = insertions.reduce((sum, insertion) => sum + insertion.count, 0);
  const added = `${counted(count, 'missing case')} of ${names}`;
  const mended = (verb: string): string => mendsInWords(verb, mends) + (count === 0 ? '' : `, with ${added} added`);
  const choice = {
    ...(mends.length === 0 ? titled('Add', added) : { title: mended('Generalise'), done: mended('Generalised') }),
    edits: locatedIn(sources, changes),
    cursor: cursorIn(sources[changes[0].index].document, first, first[0]),
  };
  return helpOf([choice], notes);
}

/** A `%covers` has modes of its own, which count if the cursor is on it or if there is no `%total`. */
function surveyOf(text: FamilyText, asked: Directive | undefined, item: Item): Survey {
  const { family } = text;
  const claim =
    asked?.declaration.tag === 'covers' || asked?.declaration.tag === 'total'
      ? asked
      : (text.first('total') ?? text.first('covers'));
  const place = claim && text.first('worlds') ? { index: claim.index, offset: claim.item.start } : text.settled;
  const modesAt = (check: ItemCheck): readonly Mode[] | undefined => {
    const own = claim?.declaration.tag === 'covers' ? modeSyntaxIn([claim], family) : undefined;
    return own ? readModes(check, own, false).modes : check.theory.modes.get(family);
  };
  // After its %total a family may call itself, so the outputs of its premises can be judged too.
  const mends = text.at(claim ? latest([endOf(claim), text.settled]) : text.settled, item, (check) => {
    const modes = refusing(check, '', () => modesAt(check));
    return modes ? refusing(check, '', () => mendsOf(text, check, modes)) : [];
  });
  return text.at(isBefore(place, text.settled) ? text.settled : place, item, (check) =>
    refusing(check, '', () => {
      const { theory } = check;
      const modes = modesAt(check);
      if (modes === undefined) throw new Refusal(`${family.name} has no %mode, so its inputs are not known`);
      const gaps = findGaps(
        check,
        family,
        modes,
        theory.worlds.get(family) ?? [],
        mends.map(({ type }) => type),
      );
      const siblings = [...theory.signature.clauses.get(family)];
      const notes: string[] = [];
      if (!gaps.isComplete) notes.push(`Coverage of ${family.name} will still report cases after these`);
      const failures = check.unverified
        .under([family])
        .filter((each) => each.family === family && each.cause === 'incomplete');
      if (
        gaps.clauses.length > 0 &&
        failures.length > siblings.filter((clause) => theory.illModed.get(clause)).length
      ) {
        notes.push(`A clause of ${family.name} does not type-check, so its case counts as missing`);
      }
      return { ...gaps, modes, siblings, notes, mends };
    }),
  );
}

/** After the last clause, unless a case needs a constructor that is declared between that and the `%worlds`. */
function bestInsertion(text: FamilyText, survey: Survey, item: Item): Insertion {
  const { near, last } = placesFor(text, survey.siblings);
  const first = insertionAt(text, survey, near, item);
  const second = first.unwritable.length > 0 ? insertionAt(text, survey, last, item) : undefined;
  return second && second.count > first.count ? second : first;
}

function insertionAt(text: FamilyText, { clauses, modes, siblings }: Survey, place: Place, item: Item): Insertion {
  const { family } = text;

  return text.at(place, item, (check) => {
    const { layout, names, insert } = styleAt(text, check.theory, siblings, place);
    const habits = new Habits(check.signature, family, text.modeNames);
    const premises = PremiseLayout.of(check.theory, siblings);
    const lay = layout.clause.bind(layout);
    const written = new Map<string, string>();
    const unwritable: string[] = [];
    for (const type of clauses) {
      const name = names.forCase(constructorsIn(type, modes));
      const head = writeHead(check, type, modes, habits, premises);
      if (head.fit === Fit.IllTyped) unwritable.push(head.text);
      else if (!written.has(head.text)) written.set(head.text, premises.clause(name, [head.text], lay));
    }
    const edit = insert([...written.values()]);
    return { index: place.index, edit, count: written.size, unwritable };
  });
}
