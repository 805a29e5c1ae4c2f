// How far a clause has got at the cursor: what is given there, and what is still owed.
import { fixedBy, Flow } from '../../check/clause/flow.js';
import { premisesOf, type Formula, type Leaf, type WrittenClause } from '../../check/clause/written-clause.js';
import type { Occurrence } from '../../elaborate/exact.js';
import type { Node } from '../../elaborate/node.js';
import type { Theory } from '../../judgments/theory.js';
import { asVariable, isDerivation } from '../../lf/normalise.js';
import type { Span } from '../../lf/provenance.js';
import type { Constant, Variable } from '../../lf/term.js';
import type { Focus } from '../../project/focus.js';
import type { Mended } from '../types/index.js';

interface Given {
  readonly variable: Variable;
  readonly isUnused: boolean;
}

export class ClauseState {
  readonly flow: Flow;
  /** In the order of search. */
  readonly premises: readonly Formula[];
  /** So many premises have run before the cursor. */
  readonly step: number;
  readonly known: ReadonlySet<Variable>;
  readonly given: readonly Given[];
  /** The leaves of the outputs that nothing has determined so far, and the holes in premises. */
  readonly open: readonly Leaf[];
  /** The open leaves that no later premise determines either. */
  readonly debts: readonly Leaf[];

  constructor(
    theory: Theory,
    readonly mended: Mended,
    readonly written: WrittenClause,
    readonly clause: Formula,
    readonly family: Constant,
    private readonly focus: Focus,
  ) {
    this.flow = new Flow(written, clause, (each) => theory.modes.get(each));
    this.premises = premisesOf(clause);
    this.step = this.stepAtCursor();
    this.known = this.flow.stages[this.step];
    this.given = this.findGiven();
    this.open = this.findOpen();
    const atEnd = this.flow.stages[this.flow.stages.length - 1];
    this.debts = this.open.filter(({ variable }) => (variable ? !atEnd.has(variable) : this.flow.holes.length > 0));
  }

  /** Once all its premises have run, the clause owes nothing. */
  get isFinished(): boolean {
    const { flow, clause } = this;
    const known = flow.stages[flow.stages.length - 1];
    const outputs = this.leavesOn(clause, 'output');
    return flow.holes.length === 0 && outputs.every(({ variable }) => !variable || known.has(variable));
  }

  /** Returns where a node stands in the file, with its parentheses. */
  place(node: Node): Span {
    return this.mended.place(node.outer ?? node);
  }

  /** Lists the leaves of the arguments on one side of an atom. */
  leavesOn(formula: Formula, side: 'input' | 'output', inTypes = false): Leaf[] {
    return this.flow.argumentsOf(formula, side).flatMap(({ node }) => this.written.leavesOf(formula, node, inTypes));
  }

  /** Lists the head with its inputs, and each premise so far with its outputs. */
  get sources(): [Formula, 'input' | 'output'][] {
    const done = this.premises.slice(0, this.step);
    return [[this.clause, 'input'], ...done.map((premise): [Formula, 'output'] => [premise, 'output'])];
  }

  /** The cursor is where a value flows: an output comes after its premise, and the head's after all premises. */
  private stepAtCursor(): number {
    const { clause, premises } = this;
    const { text } = this.focus.source.document;
    const offset = this.focus.selection.start;
    const isOnOutput = (formula: Formula): boolean => {
      const args = formula.args.flatMap(({ node }) => node ?? []);
      const last = args.findLast((node) => this.place(node).start <= offset);
      return this.flow.argumentsOf(formula, 'output').some(({ node }) => node !== undefined && node === last);
    };
    const head = this.place(clause.atom);
    // With `->` the premises stand before the head, and the text runs against the search.
    const isAhead = (premise: Formula): boolean => this.place(premise.node).start < head.start;
    const index = premises.findLastIndex((premise) => {
      const { start } = this.place(premise.node);
      return isAhead(premise) ? offset <= this.place(premise.node).end : offset >= this.arrowBefore(start);
    });
    const isInHead = offset >= head.start && !text.slice(head.end, offset).includes('\n');
    if (index < 0) return isInHead && isOnOutput(clause) ? premises.length : 0;
    const premise = premises[index];
    const { start, end } = this.place(premise.node);
    if (offset < start) return isAhead(premise) ? index + 1 : index;
    const isSupplied = (node: Node | undefined): boolean => node !== undefined && this.place(node).start === end;
    if (isSupplied(premise.node) || premise.args.some(({ node }) => isSupplied(node))) return index;
    return offset >= end || isOnOutput(premise) ? index + 1 : index;
  }

  /** A premise begins at its `<-`, or at the start of the line if only blanks come before that. */
  private arrowBefore(start: number): number {
    const { text } = this.focus.source.document;
    const arrow = text.lastIndexOf('<-', start);
    const lineStart = text.lastIndexOf('\n', arrow) + 1;
    return text.slice(lineStart, arrow).trim() === '' ? lineStart : arrow;
  }

  private findGiven(): Given[] {
    const { clause, flow, known } = this;
    const needs: [Formula, 'input' | 'output'][] = [[clause, 'output']];
    for (const premise of this.premises) {
      needs.push([premise, 'input']);
      for (const { formula } of premise.hypotheses) if (formula) needs.push([formula, 'output']);
    }
    const used = new Set(
      needs.flatMap(([formula, side]) =>
        (formula.family && flow.modesOf(formula.family) ? flow.argumentsOf(formula, side) : formula.args).flatMap(
          (argument) => (argument.node || formula !== clause ? flow.variablesIn(formula, argument) : []),
        ),
      ),
    );
    const local = new Set(this.written.parameters.filter((each) => !clause.scope.includes(each)));
    const variableOf = ({ variable, occurrence: { term, type } }: Leaf): Variable[] => {
      const blank = asVariable(term);
      return variable ? [variable] : typeof blank === 'object' && isDerivation(type) ? [blank] : [];
    };
    const leaves = this.sources.flatMap(([formula, side]) => this.leavesOn(formula, side, true));
    const named = [...clause.scope, ...this.mended.elaboration.freeVariables];
    return [...new Set([...leaves.flatMap(variableOf), ...named])]
      .filter((variable) => known.has(variable) && !local.has(variable))
      .map((variable) => ({ variable, isUnused: !used.has(variable) }));
  }

  private findOpen(): Leaf[] {
    const isHole = (occurrence: Occurrence): boolean =>
      fixedBy(occurrence.term, () => false).some((variable) => variable.flexible && !this.known.has(variable));
    const outputs = this.leavesOn(this.clause, 'output').filter(({ variable, occurrence }, index, all) =>
      variable
        ? !this.known.has(variable) && all.findIndex((each) => each.variable === variable) === index
        : isHole(occurrence),
    );
    const inPremises = this.flow.holes.filter(({ formula }) => formula !== this.clause);
    return [...outputs, ...inPremises.map(({ occurrence }) => ({ occurrence, variable: undefined }))];
  }
}
