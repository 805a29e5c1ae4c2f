// A case that is too general to be proved is split into cases that have more constructors in their inputs.
import { measuredBy } from '../../judgments/claims.js';
import { Coverage } from '../../judgments/coverage/cover.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { OpenClause } from '../../judgments/open.js';
import type { TheoryContext } from '../../judgments/theory.js';
import { Clause } from '../../lf/clause.js';
import { Generalisation, variablesOf } from '../../lf/generalise.js';
import { positionsOf } from '../../lf/mode.js';
import { familyOf } from '../../lf/normalise.js';
import { free, pi, Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { instancesIn } from '../../writing/show-case.js';
import { closeType, constructorOf, indicesOf, variableOf } from '../../writing/terms.js';
import { forEachWritable } from '../../writing/writable.js';
import { isProposition, type Library } from './library.js';
import { rootOf } from './patterns.js';
import { WHOLE_ARGUMENT_BONUS } from './weights.js';

const MAX_INVERSIONS = 10;
/** A derivation may have one case at every depth. */
const MAX_RECURSIVE_INVERSIONS = 2;
/** Only the measure of the induction is split into more cases than this. */
const MAX_CASES = 150;

/** A sketch is a closed clause that may have holes. This opens one, with unknowns for its variables. */
export class OpenSketch {
  readonly head: ConstantRoot;
  /** In the order of search. */
  readonly premises: readonly Term[];

  constructor(
    sketch: Term,
    readonly unifier: Unifier,
  ) {
    const clause = new OpenClause(sketch, unifier).named();
    this.head = clause.head();
    this.premises = clause.premises.map((slot) => clause.typeAt(slot));
  }

  get type(): Term {
    return clauseOf(this.head, this.premises);
  }
}

export function clauseOf(head: Term, premises: readonly Term[]): Term {
  return premises.reduce((body, premise) => pi('', premise, body, false), head);
}

export function generalised(type: Term): Term {
  return new Generalisation([type]).type(type);
}

/**
 * Solves each variable that has one case, if `accepts` agrees while that case is in place. Returns how many. A function
 * that returns its own argument has no rule.
 */
export function invert(
  unifier: Unifier,
  splitter: Splitter,
  candidates: () => readonly Variable[],
  accepts: (rule: Constant | undefined) => boolean,
): number {
  const isEmpty = (part: Variable): boolean => part.flexible && splitter.forEachCase(part, () => false);
  const depths = new Map<Variable, number>();
  const invertOne = (variable: Variable): boolean => {
    const depth = depths.get(variable) ?? 0;
    if (depth >= MAX_RECURSIVE_INVERSIONS) return false;
    const mark = unifier.mark();
    const cases: (() => void)[] = [];
    const isUnique = splitter.forEachCase(variable, () => {
      const rule = constructorOf(free(variable));
      if (variablesOf([free(variable)]).some(isEmpty)) return true;
      const isWritable = cases.length === 0 && rootOf(free(variable)).tag !== Tag.Free && accepts(rule);
      return isWritable && cases.push(unifier.snapshot(mark)) > 0;
    });
    if (!isUnique || cases.length === 0) return false;
    cases[0]();
    const parts = variablesOf([free(variable)]).filter(({ type }) => familyOf(type) === familyOf(variable.type));
    for (const part of parts) depths.set(part, depth + 1);
    return true;
  };
  let count = 0;
  while (
    count < MAX_INVERSIONS &&
    candidates()
      .toReversed()
      .some((each) => each.flexible && invertOne(each))
  )
    count++;
  return count;
}

export interface Split {
  /** Closed types. The cases that are covered already, or impossible, are left out. */
  readonly cases: readonly Term[];
  readonly isOfMeasure: boolean;
  /** Without this, a block lacks an assumption for the case of its parameter. */
  readonly isComplete: boolean;
}

export class Splitting {
  readonly open: OpenSketch;
  private readonly splitter: Splitter;
  private readonly inputs: readonly number[];

  /** `patterns` are the family's finished clauses. */
  constructor(
    private readonly library: Library,
    private readonly patterns: readonly Clause[],
    sketch: Term,
    private readonly allows: (rule: Constant) => boolean,
  ) {
    this.open = new OpenSketch(sketch, new Unifier(library.context.poll));
    this.splitter = new Splitter(library.context.theory, this.open.unifier, library.world);
    this.inputs = positionsOf(library.modes, 'input');
  }

  /** Returns the sketch with the inputs taken apart that have one case, and a rule that `isWanted`, if there are any. */
  inverted(isWanted: (rule: Constant) => boolean): Term | undefined {
    const { open, splitter } = this;
    const accepts = (rule: Constant | undefined): boolean => !rule || (this.allows(rule) && isWanted(rule));
    const whole = generalised(open.type);
    const isEnough = (): boolean =>
      isCovered(this.library.context, [...this.patterns, new Clause(generalised(open.type))], whole);
    return open.unifier.tentatively(() => {
      const isInverted = invert(open.unifier, splitter, () => this.variables(), accepts) > 0;
      // Coverage may not see that the other cases are impossible.
      if (isInverted && !isEnough()) return undefined;
      return this.identifyIndices(isEnough) || isInverted ? generalised(open.type) : undefined;
    });
  }

  /** Two assumptions about one parameter come from one block, and so agree. Coverage must see that, as `isEnough` tells. */
  private identifyIndices(isEnough: () => boolean): boolean {
    const { unifier } = this.open;
    const { clauses } = this.library.context.theory.signature;
    const assumptions = this.variables().filter(
      ({ type }) => type.tag !== Tag.Pi && clauses.get(familyOf(type)).length === 0,
    );
    let isChanged = false;
    for (const [at, one] of assumptions.entries()) {
      for (const other of assumptions.slice(0, at)) {
        const shared = variablesOf([one.type]).some((index) => variablesOf([other.type]).includes(index));
        if (!shared || familyOf(one.type) !== familyOf(other.type) || unifier.convertible(one.type, other.type))
          continue;
        const mark = unifier.mark();
        if (unifier.unify(one.type, other.type) && !unifier.constraints && isEnough()) isChanged = true;
        else unifier.undo(mark);
      }
    }
    return isChanged;
  }

  /** Lists the variables that can be split, each with its number of cases. */
  candidates(): { variable: Variable; count: number }[] {
    const measures = this.measures();
    return this.variables().flatMap((variable) => {
      const most = measures.includes(variable) ? Infinity : MAX_CASES;
      let count = 0;
      return this.splitter.forEachCase(variable, () => ++count <= most) && count > 0 ? { variable, count } : [];
    });
  }

  /** The most promising split is first. */
  splits(): (() => Split | undefined)[] {
    const { library, open, patterns } = this;
    const { head } = open;
    const indices = indicesOf(this.variables());
    const measures = this.measures();
    const ranked = this.candidates().map(({ variable, count }) => {
      const measure = measures.indexOf(variable);
      const position = head.args.findIndex((arg) => variableOf(arg) === variable);
      const habit = patterns.filter(
        (pattern) => position >= head.head.implicit && pattern.head.args[position].tag === Tag.Constant,
      );
      const isEvidence = isProposition(library.context, familyOf(variable.type));
      const rank =
        Math.log(count) +
        (isEvidence ? 0 : 2) +
        (indices.has(variable) && measure < 0 ? 3 : 0) -
        (measure < 0 ? 0 : 6 - measure / 2) -
        (position < 0 ? 0 : WHOLE_ARGUMENT_BONUS) -
        (3 * habit.length) / (patterns.length + 1);
      return { variable, rank, isOfMeasure: measure >= 0 };
    });
    return ranked
      .sort((one, other) => one.rank - other.rank)
      .map(
        ({ variable, isOfMeasure }) =>
          () =>
            this.split(variable, isOfMeasure),
      );
  }

  /** Splits the input at this position, if it is a variable. */
  splitAt(position: number): Split | undefined {
    const variable = variableOf(this.open.head.args[position]);
    return variable && this.split(variable);
  }

  private measures(): (Variable | undefined)[] {
    return measuredBy(this.library.termination.order).map((position) => variableOf(this.open.head.args[position]));
  }

  private variables(): Variable[] {
    return variablesOf(this.inputs.map((position) => this.open.head.args[position]));
  }

  split(variable: Variable, isOfMeasure = false): Split | undefined {
    const { library, open, splitter } = this;
    const cases: Term[] = [];
    let isComplete = true;
    const isDecided = splitter.forEachCase(variable, () => {
      if (covers(library.context, this.patterns, open)) return true;
      const rule = constructorOf(free(variable));
      if (instancesIn(open.head).length === 0) {
        forEachWritable(library.context.theory, open.unifier, open.head, () => cases.push(generalised(open.type)));
      } else if (variableOf(free(variable)) === undefined) {
        // A clause cannot name a block's parameter, but it can have a variable in its place.
        cases.push(closeType(open.type));
      } else isComplete = false;
      return rule === undefined || this.allows(rule);
    });
    return isDecided && cases.length > 0 ? { cases, isOfMeasure, isComplete } : undefined;
  }
}

/** Works as `isCovered` does, for a case that is open. */
export function covers(
  context: TheoryContext,
  patterns: readonly Clause[],
  { head, unifier }: Pick<OpenSketch, 'head' | 'unifier'>,
): boolean {
  const { theory } = context;
  const world = theory.worlds.get(head.head) ?? [];
  const goal = { type: head, args: head.args, positions: positionsOf(theory.modes.get(head.head) ?? [], 'input') };
  const coverage = new Coverage(context, unifier, new Splitter(theory, unifier, world), world, goal, patterns);
  coverage.cover();
  return coverage.missing.length === 0;
}

/** Tells whether coverage sees that the case is impossible, or that the patterns take it. */
export function isCovered(context: TheoryContext, patterns: readonly Clause[], sketch: Term): boolean {
  return covers(context, patterns, new OpenSketch(sketch, new Unifier(context.poll)));
}
