// All that the panel shows for one place in a file, and the holes that it can move to.
import { familiesAt } from '../../authoring/cursor.js';
import { entryOf, loadTo, type Directive } from '../../authoring/directives.js';
import { isHoleError } from '../../check/clause/holes.js';
import { isJudgment } from '../../lf/normalise.js';
import type { Origin } from '../../lf/provenance.js';
import type { Constant } from '../../lf/term.js';
import type { Position, Range } from '../../project/document.js';
import { Entry } from '../../project/entry.js';
import { focusAt, targetSource, type Focus } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import { syntaxErrorOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { unlessThrown, type Diagnostic } from '../../syntax/diagnostic.js';
import { encloses } from '../../syntax/span.js';
import { conclusionOf, familyNamesIn, untrusted } from '../../syntax/structure.js';
import type { Item } from '../../syntax/tree.js';
import { ClauseSheet } from './clause-sheet.js';
import { narrowingIn, writeError } from './errors.js';
import { writeFamily } from './family-sheet.js';
import { ItemReading } from './reading.js';
import { PanelSheet, type Piece } from './sheet.js';
import { Suggester } from './suggest.js';

export interface GoalPanel {
  /** The item owes something, or is about a family with or without a claim of totality. */
  subject: 'unfinished' | 'claimed' | 'unclaimed' | 'other';
  lines: Piece[][];
  /** The lines that show a premise, counted from 0, each with the premise's number. */
  premises: [line: number, premise: number][];
  /** The variables that the lines may mention. `position` is where the text first names one. */
  variables: { name: string; type: string; position?: Position }[];
}

const MAX_ERRORS = 3;

function titleOf({ declaration, text }: Item): string {
  const name = 'name' in declaration ? declaration.name?.text : undefined;
  return name ?? /^%\w+/.exec(text)?.[0] ?? (declaration.tag === 'goal' ? 'query' : 'declaration');
}

function familyAt(context: Context, focus: Focus): Constant | undefined {
  const declaration = untrusted(focus.item.declaration);
  const isKind =
    declaration.tag === 'constant' && declaration.type && conclusionOf([declaration.type])[0].tag === 'type';
  if (!isKind && declaration.tag !== 'theorem' && familyNamesIn(declaration).length === 0) return undefined;
  return unlessThrown([Refusal], () => familiesAt(context, focus)[0]);
}

/** The error at the cursor comes first. A hole is shown as what is owed. */
function writeErrors(
  sheet: PanelSheet,
  focus: Focus,
  errors: readonly Diagnostic[],
  unknowns: readonly string[] = [],
): void {
  const isHere = ({ span }: Diagnostic): number => Number(encloses(span, focus.selection));
  const shown = errors.filter((error) => !isHoleError(error)).sort((one, other) => isHere(other) - isHere(one));
  for (const error of shown.slice(0, MAX_ERRORS)) writeError(sheet, error, (name) => unknowns.includes(name));
}

/** Returns what the directives further down in this file hold against the clause at the cursor. */
function laterErrors(context: Context, { item, loaded }: Focus, directives: readonly Directive[]): Diagnostic[] {
  const index = loaded.sequence.sources.length - 1;
  const near = directives.filter((directive) => directive.index === index);
  if (near.length === 0) return [];
  const later = loadTo(context, { index, offset: near[near.length - 1].item.end });
  const { file } = loaded.sequence.sources[index].document;
  const isHere = (origin?: Origin): boolean =>
    origin instanceof Entry && origin.file === file && origin.end === item.end;
  return near
    .flatMap((directive) => entryOf(later, directive)?.diagnostics ?? [])
    .flatMap((error) => (isHere(error.origin) ? error : (narrowingIn(error, isHere) ?? [])));
}

function familyGoal(context: Context, focus: Focus, family: Constant, sheet: PanelSheet): GoalPanel {
  sheet.write([[family.name, 'title']]);
  const { variables, isClaimed } = writeFamily(sheet, context, focus, family);
  const index = focus.loaded.sequence.sources.length - 1;
  const { item } = focus;
  const entry = entryOf(loadTo(context, { index, offset: item.end }), { index, item });
  writeErrors(sheet, focus, entry?.diagnostics.filter(({ missingCases, origin }) => !missingCases || origin) ?? []);
  return {
    subject: isClaimed ? 'claimed' : isJudgment(family) ? 'unclaimed' : 'other',
    lines: sheet.lines,
    premises: [],
    variables,
  };
}

export function goalAt(context: Context, range: Range, query: boolean): GoalPanel {
  const focus = focusAt(context, range, query);
  const { item, source } = focus;
  const { width } = context.settings;
  const family = familyAt(context, focus);
  if (family) return familyGoal(context, focus, family, new PanelSheet(width));

  const body = new PanelSheet(width);
  const syntaxError = syntaxErrorOf(item);
  const found = focus.run((checker, origin) => {
    const reading = ItemReading.of(focus, checker, origin, context.everything().sources);
    if (reading === undefined) return { errors: checker.describe(item, origin).diagnostics };
    const { state, mended, check, directives, names } = reading;
    const writer = new ClauseSheet(body, reading);
    if (state) writer.writeProof(state);
    const isUnfinished = state ? !state.isFinished : writer.writePlain();
    const errors = mended.diagnostics;
    if (state) {
      const suggester = new Suggester(check, state);
      const suggestions = suggester.suggestions();
      const measure = isUnfinished && !suggestions.at(0)?.isAppeal ? suggester.betterMeasure() : undefined;
      if (measure !== undefined) writer.writeBetterMeasure(measure - state.family.implicit + 1);
      writer.writeSuggestions(suggestions);
    }
    const unknowns = [...names].flatMap(([variable, name]) => (variable.flexible ? name : []));
    return {
      errors,
      directives,
      unknowns,
      isUnfinished,
      owesNothing: writer.owesNothing,
      variables: writer.variables(),
    };
  });

  const head = new PanelSheet(width);
  head.write([[titleOf(item), 'title'], ...(syntaxError ? [['  % half written', 'heading'] as Piece] : [])]);
  const isSound = !syntaxError && found.errors.length === 0;
  const errors = isSound ? laterErrors(context, focus, found.directives ?? []) : found.errors;
  // Of a half-written item's errors, only a mismatch is likely to outlast the typing.
  const isLasting = ({ mismatch }: Diagnostic): boolean => mismatch === 'types';
  writeErrors(head, focus, syntaxError && found.variables ? errors.filter(isLasting) : errors, found.unknowns);
  // A narrowed clause owes the cases that it leaves out.
  const isNarrowed = errors.some(({ parts }) => parts.some(({ place }) => place));
  const dropped = Number(isNarrowed && found.owesNothing === true);
  return {
    subject: found.isUnfinished ? 'unfinished' : 'other',
    lines: [...head.lines, ...body.lines.slice(dropped)],
    premises: body.premises.map(([line, number]) => [line + head.lines.length - dropped, number]),
    variables: (found.variables ?? []).map(({ span, ...variable }) => ({
      ...variable,
      position: span && source.document.positionAt(span.start),
    })),
  };
}

/** In the order of the text. The later `%mode` of another file is not looked for. */
export function holesIn(context: Context): Position[] {
  const { sequence, source } = targetSource(context);
  const { development, placer } = context.load(sequence, forAsking(context.settings));
  const { document } = source;
  return development.units[sequence.sources.length - 1].entries
    .flatMap(({ diagnostics, shift }) =>
      diagnostics.filter(isHoleError).map((hole) => placer.place(hole, document, shift)),
    )
    .flatMap(({ file, start }) => (file === document.file ? start : []))
    .sort((one, other) => one.line - other.line || one.column - other.column);
}
