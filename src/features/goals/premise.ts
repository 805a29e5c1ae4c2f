// Inserts one of the premises that the panel offers, at the step of the clause where the cursor is.
import { helpOf, located, type ProofHelp } from '../../authoring/proposal.js';
import type { Span } from '../../lf/provenance.js';
import { Document, type Range } from '../../project/document.js';
import { Draft, type Edit } from '../../project/draft.js';
import { Focus, focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { counted } from '../text.js';
import { faultsIn } from '../types/index.js';
import { writePremise } from './premise-text.js';
import { Reading } from './reading.js';
import type { ClauseState } from './state.js';
import { Suggester } from './suggest.js';

const DEFAULT_INDENT = '   ';
/** This leaves room on the line for the term that will fill a hole. */
const LINE_WIDTH = 72;
/** The layout of premises is learnt from so much of the text above. */
const LOOK_BACK = 4000;

/** Returns what stands before a `<-`: as in this clause, or else in the nearest above, or else a new line. */
function gapBeforeArrow(document: Document, item: Span, fitsOnLine: boolean): string {
  const arrows = (span: Span): string[] =>
    [
      ...document
        .slice(span)
        .replace(/%[% ].*/g, '')
        .matchAll(/(\n[ \t]*| )<-\s/g),
    ].map(([, gap]) => gap);
  const own = arrows(item);
  const above = arrows({ start: Math.max(0, item.start - LOOK_BACK), end: item.start });
  const indent = /^[ \t]*/.exec(document.lineText(document.lineAt(item.start)))?.[0] ?? '';
  const usual = own.find((gap) => gap !== ' ') ?? own.at(0) ?? above.at(-1);
  return usual === undefined || (usual === ' ' && !fitsOnLine) ? `\n${indent}${DEFAULT_INDENT}` : usual;
}

/** The premise ends the text of the last edit, unless `tail` follows it. */
function insertion({ source: { document }, item }: Focus, state: ClauseState, text: string): [Edit[], tail: string] {
  const { premises, step, clause } = state;
  const next = premises.at(step);
  // The user has typed the arrow already.
  const awaited = next && state.place(next.node);
  if (awaited && awaited.start === awaited.end) {
    const blanks = /^[ \t]*(?=[.\n]|$)/.exec(document.text.slice(awaited.end, awaited.end + 80))?.[0] ?? '';
    return [[{ start: awaited.end, end: awaited.end + blanks.length, text: ` ${text}` }], ''];
  }
  const anchor = state.place(step > 0 ? premises[step - 1].node : clause.atom);
  const model = premises.at(Math.max(step - 1, 0));
  if (model && state.place(model.node).start < state.place(clause.atom).start) {
    const arrow = /\s*->\s*$/.exec(document.slice({ start: item.start, end: state.place(clause.atom).start }))?.[0];
    return [[{ start: anchor.start, end: anchor.start, text: text + (arrow ?? ' -> ') }], arrow ?? ' -> '];
  }
  const { start, end } = document.lineSpan(document.lineAt(anchor.end));
  const gap = gapBeforeArrow(document, item, end - start + text.length + ' <- '.length <= LINE_WIDTH);
  const [, period] = /^(\s*\.|)\s*%[% ].*$/.exec(document.slice({ start: anchor.end, end })) ?? [];
  if (period === undefined || gap === ' ') return [[{ ...anchor, start: anchor.end, text: `${gap}<- ${text}` }], ''];
  // A comment stays beside what it is about.
  const removal = period ? [{ start: anchor.end, end: anchor.end + period.length, text: '' }] : [];
  return [[...removal, { start: end, end, text: `${gap}<- ${text}${period.trim()}` }], period.trim()];
}

export function insertPremise(context: Context, range: Range, number: number): ProofHelp {
  const focus = focusAt(context, range, false);
  const { document, kind } = focus.source;
  return focus.run((checker, source) => {
    const { signature } = checker;
    const start = signature.mark();
    const reading = Reading.of(focus, checker, source, context.everything().sources);
    const state = reading?.state;
    if (!reading || !state) throw new Refusal('The cursor is not in a clause of a family that has a %mode');
    const suggestions = new Suggester(reading.check, state).suggestions();
    if (suggestions.length === 0) throw new Refusal('No appeal to induction and no lemma has its inputs at hand here');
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
        const again = Reading.of(moved, checker, source, []);
        const premise = again?.state?.premises.at(state.step);
        if (!again?.state || premise?.family !== suggestion.family) return false;
        const { flow } = again.state;
        const taken = flow.argumentsOf(premise, 'input').flatMap((argument) => flow.variablesIn(premise, argument));
        const isGiven = taken.every((each) => flow.stages[state.step].has(each) || premise.scope.includes(each));
        return isGiven && faultsIn(again.mended.diagnostics) <= faultsIn(reading.mended.diagnostics);
      });
    };
    const choice = writePremise(reading, state, suggestion, (text, naming) => {
      const [inserted, tail] = insertion(focus, state, text);
      const edits = [...naming, ...inserted].sort((one, other) => one.start - other.start || one.end - other.end);
      const draft = new Draft(document.text, { start: 0, end: document.text.length }, edits);
      const edited = new Document(document.file, draft.text);
      const last = draft.spanOf(inserted[inserted.length - 1]).end - tail.length - 1;
      if (!readsBack(edited, last)) return undefined;
      return {
        title: `Insert ${text}`,
        edits: located(document, edits),
        cursor: edited.locate({ start: last, end: last }),
      };
    });
    if (choice) return helpOf([choice], []);
    throw new Refusal(`No text for this call to ${suggestion.family.name} reads back as it is meant: write it by hand`);
  });
}
