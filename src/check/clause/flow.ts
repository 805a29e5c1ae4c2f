// What the modes make known at each step of a written clause, and which of its `_` they leave open. The flow only explains:
// the verdict is that of judgments/modes. Where the two differ, the flow takes more for known, so it invents no hole.
import type { Occurrence } from '../../elaborate/exact.js';
import { tickWalk } from '../../lf/budget.js';
import { variablesOf } from '../../lf/generalise.js';
import type { Mode } from '../../lf/mode.js';
import { whnf } from '../../lf/normalise.js';
import { isRoot, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { premisesOf, type Argument, type Formula, type WrittenClause } from './written-clause.js';

export interface Hole {
  readonly occurrence: Occurrence;
  /** The head or the premise that it stands in, and the position of the argument there. */
  readonly formula: Formula;
  readonly position: number;
}

export type ModesOf = (family: Constant) => readonly Mode[] | undefined;

/** Lists the variables that are fixed if the term is. A variable's arguments are not, unless it is a parameter. */
export function fixedBy(term: Term, isParameter: (variable: Variable) => boolean, found: Variable[] = []): Variable[] {
  if (!term.open) return found;
  tickWalk();
  term = whnf(term);
  if (!isRoot(term)) return fixedBy(term.body, isParameter, found);
  if (term.tag === Tag.Free) found.push(term.head);
  if (term.tag !== Tag.Free || isParameter(term.head)) for (const arg of term.args) fixedBy(arg, isParameter, found);
  return found;
}

export class Flow {
  /** The first has what the head's inputs give, and each later one adds the results of one more premise. */
  readonly stages: ReadonlySet<Variable>[];
  /** In the order of the text. */
  readonly holes: Hole[] = [];
  private readonly parameters = new Set<Variable>();

  constructor(
    private readonly written: WrittenClause,
    clause: Formula,
    readonly modesOf: ModesOf,
  ) {
    this.stages = this.follow(clause, new Set());
    this.holes.sort((one, other) => one.occurrence.span.start - other.occurrence.span.start);
  }

  /** Lists the arguments on one side of an atom. */
  argumentsOf({ family, args }: Formula, side: 'input' | 'output'): Argument[] {
    const modes = family && this.modesOf(family);
    return modes ? args.filter((_, position) => modes[position] === side) : [];
  }

  /** Lists the variables that the argument holds. The text counts too, since an ill-typed part has no term. */
  variablesIn(formula: Formula, { node, term }: Argument): Variable[] {
    const named = this.written.leavesOf(formula, node).flatMap(({ variable }) => variable ?? []);
    return term ? fixedBy(term, (variable) => this.parameters.has(variable), named) : named;
  }

  private follow(clause: Formula, known: Set<Variable>): Set<Variable>[] {
    this.learn(clause, 'input', known);
    const stages = [new Set(known)];
    for (const premise of premisesOf(clause)) {
      for (const { variable, formula } of premise.hypotheses) {
        if (formula) this.follow(formula, new Set(known));
        else [known, this.parameters].forEach((set) => set.add(variable));
      }
      this.need(premise, 'input', known);
      this.learn(premise, 'output', known);
      stages.push(new Set(known));
    }
    this.need(clause, 'output', known);
    return stages;
  }

  /** An atom without modes may fix any of its arguments. */
  private learn(formula: Formula, side: 'input' | 'output', known: Set<Variable>): void {
    const isModed = formula.family && this.modesOf(formula.family);
    const args = isModed ? this.argumentsOf(formula, side) : formula.args;
    const fixed = args.flatMap((argument) => this.variablesIn(formula, argument));
    for (const variable of [...fixed, ...variablesOf(fixed.map(({ type }) => type))]) known.add(variable);
  }

  private need(formula: Formula, side: 'input' | 'output', known: ReadonlySet<Variable>): void {
    const isOpen = (variable: Variable): boolean => variable.flexible && !known.has(variable);
    for (const argument of this.argumentsOf(formula, side)) {
      for (const { occurrence, variable } of this.written.leavesOf(formula, argument.node)) {
        if (variable === undefined && fixedBy(occurrence.term, () => false).some(isOpen))
          this.holes.push({ occurrence, formula, position: formula.args.indexOf(argument) });
      }
    }
  }
}
