// What the panel says of a clause, a definition or a query.
import { fixedBy } from '../../check/clause/flow.js';
import { isBlank, premisesOf, type Leaf } from '../../check/clause/written-clause.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { OpenClause } from '../../judgments/open.js';
import type { TheoryContext } from '../../judgments/theory.js';
import { isDerivation } from '../../lf/normalise.js';
import type { Span } from '../../lf/provenance.js';
import { TYPE, type Constant, type FreeRoot, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { fill, type Doc } from '../../print/layout.js';
import type { Printer } from '../../print/printer.js';
import { encloses } from '../../syntax/span.js';
import { visibleVariables } from '../../writing/naming.js';
import { closeType, quantify, universal } from '../../writing/terms.js';
import { nameResults } from './premise-text.js';
import type { ItemReading } from './reading.js';
import type { PanelSheet } from './sheet.js';
import type { ClauseState } from './state.js';
import type { SuggestedPremise } from './suggest.js';

export function typing(printer: Printer, name: string, type: Term): Doc {
  return fill([`${name} :`, printer.doc(type)]);
}

export class ClauseSheet {
  /** The sheet's first line says so. */
  owesNothing = false;
  private readonly printer: Printer;
  private readonly occurrences: readonly Occurrence[];

  constructor(
    private readonly sheet: PanelSheet,
    private readonly reading: ItemReading,
  ) {
    this.printer = reading.printer();
    this.occurrences = reading.mended.elaboration.occurrences ?? [];
  }

  /** Without modes, only a `_` at the cursor or in a definition's body is owed. Returns whether the body has one. */
  writePlain(): boolean {
    const { sheet, printer, reading } = this;
    const { item, elaboration } = reading.mended;
    const body = item.declaration.tag === 'constant' ? item.declaration.value : undefined;
    const blanks = this.occurrences.filter(isBlank);
    const isOpen = ({ span, term }: Occurrence): boolean =>
      body !== undefined && encloses(body, span) && fixedBy(term, () => false).some(({ flexible }) => flexible);
    const here = this.atCursor(blanks);
    const holes = here ? [here] : blanks.filter(isOpen);
    if (holes.length > 0 || (body && reading.mended.diagnostics.length === 0)) this.writeOwed(holes.length);
    for (const hole of holes) this.writeHole(hole);
    if (holes.length === 0) this.writeScopeAtCursor();
    if (elaboration.freeVariables.length > 0) sheet.heading('variables');
    for (const { name, type } of elaboration.freeVariables) sheet.code(typing(printer, name, type));
    return blanks.some(isOpen);
  }

  writeProof(state: ClauseState): void {
    const { sheet, printer, reading } = this;
    const here = this.atCursor(state.open.flatMap(({ variable, occurrence }) => (variable ? [] : occurrence)));
    const open = state.open.filter(({ occurrence }) => here === undefined || occurrence === here);
    const owed = open.filter((leaf) => state.debts.includes(leaf));
    this.writeOwed(owed.length);
    for (const leaf of owed) this.writeLeaf(leaf);
    if (owed.length < open.length) sheet.heading('from later premises');
    for (const leaf of open) if (!owed.includes(leaf)) this.writeLeaf(leaf);
    if (here === undefined) this.writeScopeAtCursor();
    const world = reading.check.theory.worlds.get(state.family) ?? [];
    if (world.length > 0) sheet.prose(`% in the worlds (${world.map(({ name }) => name).join(' | ')})`, 'heading');
    sheet.heading(state.given.length > 0 ? 'given' : 'nothing is given');
    const { isFinished } = state;
    for (const { variable, isUnused } of state.given) {
      const cases =
        !isFinished && isDerivation(variable.type) ? fewCasesOf(reading.check, state.family, variable) : undefined;
      const remarks = [
        ...(variable.flexible ? ['written _'] : isUnused ? ['unused'] : []),
        ...(cases === undefined ? [] : [cases === 0 ? 'no case' : '1 case']),
      ];
      const doc = typing(printer, reading.names.get(variable) ?? '_', variable.type);
      sheet.code(doc, remarks.length > 0 ? { note: [`% ${remarks.join(', ')}`, 'unused'] } : {});
    }
  }

  writeBetterMeasure(argument: number): void {
    const text = `The order allows no appeal here, but one on argument ${argument} would. :ElfDirectives can change it.`;
    this.sheet.prose(text);
  }

  writeSuggestions(suggestions: readonly SuggestedPremise[]): void {
    const { sheet, reading } = this;
    suggestions.forEach((suggestion, index) => {
      const { isAppeal, premise, results } = suggestion;
      if (isAppeal !== suggestions[index - 1]?.isAppeal) sheet.heading(isAppeal ? 'by induction' : 'by a lemma');
      const printer = reading.printer();
      const names = nameResults(reading, suggestion);
      for (const [result, name] of names) printer.names.give(result, name);
      const visible = visibleVariables(premise);
      const typings = results
        .filter((result) => visible.includes(result))
        .map((result) => typing(printer, names.get(result) as string, result.type));
      sheet.premise(index + 1, printer.doc(premise), typings);
    });
  }

  /** A hole that was supplied has no width, and may lie some blanks before the cursor. */
  private atCursor(holes: readonly Occurrence[]): Occurrence | undefined {
    const { focus, mended } = this.reading;
    const offset = focus.selection.start;
    const placed = holes.map((hole) => ({ hole, ...mended.place(hole.span) }));
    const isJustBefore = ({ start, end }: Span): boolean =>
      end === offset ||
      (start === end && end < offset && focus.source.document.slice({ start, end: offset }).trim() === '');
    return (placed.find(({ start, end }) => start <= offset && offset < end) ?? placed.find(isJustBefore))?.hole;
  }

  private writeOwed(count: number): void {
    this.owesNothing = count === 0;
    this.sheet.heading(this.owesNothing ? 'nothing is owed' : 'owed');
  }

  private writeLeaf({ variable, occurrence }: Leaf): void {
    if (variable) this.sheet.code(typing(this.printer, variable.name, variable.type));
    else this.writeHole(occurrence);
  }

  private writeHole(hole: Occurrence): void {
    const { printer } = this;
    this.sheet.code(printer.within(hole.scope, () => typing(printer, '_', hole.type)));
    for (const doc of this.hypothesesOf(hole)) this.sheet.code(doc, { lead: '  in scope: ' });
  }

  private writeScopeAtCursor(): void {
    const { focus, mended } = this.reading;
    const cursor = { start: focus.selection.start, end: focus.selection.start };
    // Each subterm is listed after its parts, so the first is the innermost.
    const inner = this.occurrences.find(({ span }) => 'misfit' in span && encloses(mended.place(span), cursor));
    const hypotheses = inner ? this.hypothesesOf(inner) : [];
    if (hypotheses.length > 0) this.sheet.heading('in scope');
    for (const doc of hypotheses) this.sheet.code(doc);
  }

  /** Lists the parameters around a subterm, and then the assumptions of the premise that it is in. */
  private hypothesesOf({ scope, span }: Occurrence): Doc[] {
    const { printer } = this;
    const { clause } = this.reading;
    const premise = clause && premisesOf(clause).find(({ node }) => encloses(node, span));
    const own = premise?.hypotheses.filter(({ variable }) => variable).length ?? 0;
    const quantified = ((premise ?? clause)?.scope.length ?? 0) - own;
    const parameters = printer.within(scope, () =>
      scope.entries().map(({ name }, level) => typing(printer, name || '_', scope.typeOf(scope.size - 1 - level))),
    );
    const assumptions = (premise?.hypotheses ?? []).flatMap(({ formula }) =>
      formula?.type && !encloses(formula.node, span) ? [printer.doc(formula.type)] : [],
    );
    return [...parameters.slice(quantified), ...assumptions];
  }

  /** Lists each variable with its type, and with the place where the text first names it. */
  variables(): { name: string; type: string; span: Span | undefined }[] {
    const { printer, reading } = this;
    const { item, place } = reading.mended;
    const spans = this.occurrences.map(({ span }) => span).sort((one, other) => other.start - one.start);
    const firsts = new Map(spans.map((span) => [item.text.slice(span.start, span.end), span]));
    return [...reading.names].map(([variable, name]) => ({
      name,
      type: printer.show(variable.type),
      span: firsts.has(name) ? place(firsts.get(name) as Span) : undefined,
    }));
  }
}

/** Returns how many cases a split of the variable has in a clause of `family`, if that is at most one. */
function fewCasesOf({ theory, poll }: TheoryContext, family: Constant, variable: Variable): number | undefined {
  const unifier = new Unifier(poll);
  const copy = new OpenClause(closeType(quantify(universal([variable]), TYPE)), unifier);
  const { head } = copy.valueAt(copy.values.length - 1) as FreeRoot;
  let count = 0;
  const splitter = new Splitter(theory, unifier, theory.worlds.get(family) ?? []);
  return splitter.forEachCase(head, () => ++count < 2) ? count : undefined;
}
