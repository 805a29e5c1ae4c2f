// Inserts one of the premises that the panel offers, at the step of the clause where the cursor is.
import { endOf } from '../../authoring/directives.js';
import { FamilyText } from '../../authoring/family.js';
import { commentAfter, continued, PremiseLayout } from '../../authoring/premise-layout.js';
import { helpOf, located, titled, type ProofHelp } from '../../authoring/proposal.js';
import { Document, type Range } from '../../project/document.js';
import { Draft, type Edit } from '../../project/draft.js';
import { Focus, focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import { dialectOf, itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { counted, oneLine } from '../text.js';
import { faultsIn } from '../types/index.js';
import { writePremise } from './premise-text.js';
import { ItemReading } from './reading.js';
import type { ClauseState } from './state.js';
import { Suggester } from './suggest.js';

/** The premise ends the text of the last edit, unless `tail` follows it. */
function insertion(
  { source: { document, kind } }: Focus,
  state: ClauseState,
  layout: PremiseLayout,
  text: string,
): [Edit[], tail: string] {
  const { premises, step, clause } = state;
  const next = premises.at(step);
  // The user has typed the arrow already.
  const awaited = next && state.place(next.node);
  if (awaited && awaited.start === awaited.end) {
    const blanks = /^[ \t]*(?=[.\n]|$)/.exec(document.text.slice(awaited.end, awaited.end + 80))?.[0] ?? '';
    const lead = `${document.slice({ ...document.lineSpan(document.lineAt(awaited.end)), end: awaited.end })} `;
    return [[{ start: awaited.end, end: awaited.end + blanks.length, text: ` ${continued(text, lead)}` }], ''];
  }
  const anchor = state.place(step > 0 ? premises[step - 1].node : clause.atom);
  const added = layout.addition(state.mended.item, dialectOf(kind), [text]);
  const arrow = /\s+->\s+$/.exec(added)?.[0];
  if (arrow) return [[{ start: anchor.start, end: anchor.start, text: added }], arrow];
  const rest = document.slice({ start: anchor.end, end: document.lineSpan(document.lineAt(anchor.end)).end });
  const period = /^\s*\./.exec(rest)?.[0] ?? '';
  const comment = commentAfter(rest.slice(period.length), added);
  const end = anchor.end + (comment && period.length + comment);
  if (!comment || !period) return [[{ start: end, end, text: added }], ''];
  return [
    [
      { start: anchor.end, end: anchor.end + period.length, text: '' },
      { start: end, end, text: `${added}.` },
    ],
    '.',
  ];
}

/** The clauses further down are models too, as they are for the search. */
function layoutAt(context: Context, focus: Focus): PremiseLayout | undefined {
  const family = focus.run(
    (checker, source) => ItemReading.of(focus, checker, source, context.everything().sources)?.state?.family,
  );
  if (family === undefined) return undefined;
  const text = new FamilyText(context, family);
  const total = text.first('total');
  return text.at(total ? endOf(total) : text.end, focus.item, ({ theory, signature }) =>
    PremiseLayout.of(theory, signature.clauses.get(family)),
  );
}

export function insertPremise(context: Context, range: Range, number: number): ProofHelp {
  const layout = layoutAt(context, focusAt(context, range, false));
  const focus = focusAt(context, range, false);
  const { document, kind } = focus.source;
  return focus.run((checker, source) => {
    const { signature } = checker;
    const start = signature.mark();
    const reading = ItemReading.of(focus, checker, source, context.everything().sources);
    const state = reading?.state;
    if (!reading || !state || !layout) throw new Refusal('The cursor is not in a clause of a family that has a %mode');
    const suggestions = new Suggester(reading.check, state).suggestions(true);
    if (suggestions.length === 0)
      throw new Refusal('No appeal to induction, and no lemma that bears on what is owed, has its inputs at hand here');
    const suggestion = suggestions[number - 1];
    if (!suggestion)
      throw new Refusal(
        `There is no premise ${number}: the panel offers ${counted(suggestions.length, 'premise')} here`,
      );

    /** The new premise must bring no error, and all that it takes must be given. */
    const readsBack = (edited: Document, offset: number): boolean => {
      const [item] = itemsOf({ document: edited, kind }, focus.item.start);
      const moved = new Focus(focus.loaded, { document: edited, kind }, item, false, { start: offset, end: offset });
      const modes = checker.theory.modes.get(state.family);
      return signature.at(start, () => {
        checker.theory.modes.set(state.family, modes);
        const again = ItemReading.of(moved, checker, source, []);
        const premise = again?.state?.premises.at(state.step);
        if (!again?.state || premise?.family !== suggestion.family) return false;
        const { flow } = again.state;
        const taken = flow.argumentsOf(premise, 'input').flatMap((argument) => flow.variablesIn(premise, argument));
        const isGiven = taken.every((each) => flow.stages[state.step].has(each) || premise.scope.includes(each));
        return isGiven && faultsIn(again.mended.diagnostics) <= faultsIn(reading.mended.diagnostics);
      });
    };
    const choice = writePremise(reading, state, suggestion, layout, (text, naming) => {
      const [inserted, tail] = insertion(focus, state, layout, text);
      const edits = [...naming, ...inserted].sort((one, other) => one.start - other.start || one.end - other.end);
      const draft = Draft.ofWhole(document.text, edits);
      const edited = new Document(document.file, draft.text);
      const last = draft.spanOf(inserted[inserted.length - 1]).end - tail.length - 1;
      if (!readsBack(edited, last)) return undefined;
      return {
        ...titled('Insert', oneLine(text)),
        edits: located(document, edits),
        cursor: edited.locate({ start: last, end: last }),
      };
    });
    if (choice) return helpOf([choice], []);
    throw new Refusal(`No text for this call to ${suggestion.family.name} reads back as it is meant: write it by hand`);
  });
}
