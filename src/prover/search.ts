// Filling searches for terms of given types, within bounds on their height and on its effort.
import { Splitter } from '../judgments/coverage/split.js';
import type { Theory } from '../judgments/theory.js';
import { hasRunOut, OutOfSteps } from '../lf/budget.js';
import { variablesOf } from '../lf/generalise.js';
import { conclusion, expose, familyOf, forEachVariable, telescope, whnf } from '../lf/normalise.js';
import { Scope } from '../lf/scope.js';
import { apply, shortLambda, substitute } from '../lf/substitute.js';
import {
  bound,
  constant,
  free,
  isRoot,
  Tag,
  type Constant,
  type ConstantRoot,
  type Term,
  type Variable,
} from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { indicesOf, withExactFlags } from '../writing/terms.js';

/** A head is what a term can begin with. */
export interface Head {
  readonly term: Term;
  readonly type: Term;
  /** The number of leading arguments that may not mention a variable that the term being built binds. */
  readonly outside?: number;
}

export interface SearchOptions {
  readonly hypotheses: readonly Head[];
  constantsOf(family: Constant): readonly Constant[];
  /** How many heads may be tried in all. */
  readonly budget: number;
  /** Without this, a goal that shares no unknown with the others is solved only once. */
  readonly exhaustive: boolean;
}

interface TermGoal {
  readonly variable: Variable;
  readonly height: number;
}

/** A goal under its binders. */
interface Opened extends TermGoal {
  readonly scope: Scope;
  readonly target: ConstantRoot;
}

/** Returns true to end the search. */
type Then = () => boolean;

/** The greatest height of a term that no type determines, such as an idle middle term of a transitivity. */
const LEFTOVER_HEIGHT = 3;

function premisesOf({ type }: Head): number {
  return telescope(type).binders.filter(({ dependent }) => !dependent).length;
}

export class TermSearch {
  steps = 0;
  /** Whether the last run left out a term for its height. */
  reachedHeight = false;
  private readonly heads = new Map<Constant, readonly Head[]>();
  private readonly splitter: Splitter;
  private height = 0;

  /** The unknowns that the unifier holds rigid are not goals. */
  constructor(
    theory: Theory,
    private readonly unifier: Unifier,
    private readonly options: SearchOptions,
  ) {
    this.splitter = new Splitter(theory, unifier, []);
  }

  get isSpent(): boolean {
    return this.steps > this.options.budget;
  }

  /** Calls `found` with each way to solve every unknown in `terms`, until it returns true. Takes them all back. */
  run(terms: readonly Term[], height: number, found: Then): boolean {
    this.height = height;
    this.reachedHeight = false;
    try {
      return this.unifier.tentatively(() => this.complete(terms, height, found));
    } catch (error) {
      if (hasRunOut(this, error)) return false;
      throw error;
    }
  }

  /** Works as `run` does, with the lowest terms first. */
  deepen(terms: readonly Term[], limit: number, found: Then): boolean {
    for (let height = Math.min(1, limit); height <= limit; height++) {
      if (this.run(terms, height, found)) return true;
      if (this.isSpent || !this.reachedHeight) break;
    }
    return false;
  }

  /** An unknown in the type of another is left to unification for as long as possible. */
  private complete(terms: readonly Term[], height: number, then: Then): boolean {
    const { unifier } = this;
    const unknowns = variablesOf(terms).filter((variable) => unifier.isFlexible(variable));
    if (unknowns.length === 0) return unifier.undecided().length === 0 && then();
    const indices = indicesOf(unknowns);
    const goals = unknowns.filter((variable) => !indices.has(variable)).map((variable) => ({ variable, height }));
    return this.solve(goals, () => this.complete(terms, Math.min(this.height, LEFTOVER_HEIGHT), then));
  }

  /** Takes the goal with the fewest ways forward first, so that a dead end shows early. */
  private solve(waiting: readonly TermGoal[], then: Then): boolean {
    const goals = waiting.filter(({ variable }) => variable.value === undefined);
    let best: { goal: Opened; heads: Head[] } | undefined;
    for (const goal of goals.map(open)) {
      const heads = this.viableHeads(goal, best?.heads.length ?? Infinity);
      if (heads !== undefined) best = { goal, heads };
      if (heads !== undefined && heads.length <= 1) break;
    }
    if (best === undefined) return then();
    const { goal, heads } = best;
    const others = goals.filter(({ variable }) => variable !== goal.variable);
    const expand = (rest: readonly TermGoal[], next: Then): boolean =>
      heads.some((head) =>
        this.unifier.tentatively(() => {
          const subgoals = this.begin(goal, head);
          return subgoals !== undefined && this.solve([...subgoals, ...rest], next);
        }),
      );
    if (others.length === 0 || !this.isIndependent(goal)) return expand(others, then);
    let isOver = false;
    const goOn: Then = () => ((isOver = this.solve(others, then)), true);
    expand([], () => this.complete([free(goal.variable)], Math.min(this.height, LEFTOVER_HEIGHT), goOn));
    return isOver;
  }

  private isIndependent({ variable }: TermGoal): boolean {
    let isClosed = !this.options.exhaustive && this.unifier.constraints === undefined;
    if (isClosed) forEachVariable(variable.type, (index) => (isClosed &&= !this.unifier.isFlexible(index)));
    return isClosed;
  }

  /** Returns undefined if there are `limit` heads or more. */
  private viableHeads(goal: Opened, limit: number): Head[] | undefined {
    const { scope, target, height } = goal;
    const local = scope.spine.map((_, index) => ({ term: bound(index), type: scope.typeOf(index) }));
    const viable: Head[] = [];
    for (const head of [...local.filter(({ type }) => familyOf(type) === target.head), ...this.headsOf(target.head)]) {
      if (this.clash(conclusion(head.type), target)) continue;
      const isTooHigh = height < 1 || (height === 1 && premisesOf(head) > 0);
      if (isTooHigh && this.reachedHeight) continue;
      if (!this.unifier.tentatively(() => this.begin(goal, head) !== undefined)) continue;
      if (isTooHigh) this.reachedHeight = true;
      else if (viable.push(head) >= limit) return undefined;
    }
    return viable;
  }

  private headsOf(family: Constant): readonly Head[] {
    let heads = this.heads.get(family);
    if (heads === undefined) {
      const own = this.options.hypotheses
        .filter(({ term, type }) => familyOf(type) === family && !isProjection(term))
        .map((head) => ({ ...head, type: withExactFlags(head.type) }));
      const constants = this.options.constantsOf(family).map((head) => ({ term: constant(head), type: head.type }));
      heads = [...own, ...constants].sort((one, other) => premisesOf(one) - premisesOf(other));
      this.heads.set(family, heads);
    }
    return heads;
  }

  /** A cheap test that spares most unifications. The template's indices are a head's variables. */
  private clash(template: Term, term: Term): boolean {
    if (template.tag !== Tag.Constant || template.head.definition) return false;
    const found = whnf(term);
    if (!isRoot(found)) return false;
    if (found.tag !== Tag.Constant) return found.tag === Tag.Bound || !this.unifier.isFlexible(found.head);
    if (found.head !== template.head) return !found.head.definition;
    return template.args.some((arg, position) => this.clash(arg, found.args[position]));
  }

  /** Makes `head` the goal's head, and returns the goals that this leaves. */
  private begin({ variable, height, scope, target }: Opened, head: Head): TermGoal[] | undefined {
    const { unifier } = this;
    unifier.tick();
    if (++this.steps > this.options.budget) throw new OutOfSteps(this);
    const args: Term[] = [];
    const subgoals: TermGoal[] = [];
    let rest = expose(head.type);
    for (; rest.tag === Tag.Pi; rest = expose(rest.body)) {
      const visible = args.length < (head.outside ?? 0) ? Scope.EMPTY : scope;
      const arg = this.splitter.unknownIn(visible, substitute(rest.domain, args));
      if (!rest.dependent) subgoals.unshift({ variable: unknownOf(arg), height: height - 1 });
      args.push(arg);
    }
    if (!unifier.unify(target, substitute(rest, args))) return undefined;
    const value = scope.entries().reduceRight((body, { name }) => shortLambda(name, body), apply(head.term, args));
    return unifier.unify(free(variable), value) ? subgoals : undefined;
  }
}

/** `[x] x` would turn a goal into the same goal. */
function isProjection(term: Term): boolean {
  term = whnf(term);
  return term.tag === Tag.Lambda ? isProjection(term.body) : term.tag === Tag.Bound;
}

function unknownOf(term: Term): Variable {
  return (whnf(term) as Term & { head: Variable }).head;
}

function open(goal: TermGoal): Opened {
  const { binders, target } = telescope(goal.variable.type);
  return {
    ...goal,
    target,
    scope: binders.reduce((scope, { name, domain }) => scope.extend(name, domain), Scope.EMPTY),
  };
}
