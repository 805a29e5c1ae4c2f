// Runs a goal as docs/rules.md defines search: depth first, with the premises in order, through every branch.
import { conclusion } from '../../lf/normalise.js';
import { free, Tag, type Constant, type Term } from '../../lf/term.js';
import { Goal, levelOf, type Context, type Tools } from './goal.js';
import { Keys } from './keys.js';
import type { Inference } from './program.js';
import { hasUnknowns } from './unknowns.js';

/** A loop comes round again, so the goals near the root are spared the test for one. */
const FIRST_DEPTH_WATCHED = 6;
const MAX_DEPTH = 300;

/** Each returns true to end the run, with the unknowns as they stand. */
export interface Watcher {
  solved(): boolean;
  posed?(goal: Goal): boolean;
  /** The goal leads back to itself, so this branch never ends. Without a watcher it is left undecided. */
  loops?(goal: Goal): boolean;
  /** The goal has had no solution. */
  failed?(goal: Goal): void;
}

type Ancestors = { readonly key: string; readonly above: Ancestors } | undefined;

export class Run {
  /** A branch was left, or ended with equations that may have no solution. */
  isUndecided = false;
  /** A parameter might have served as a clause. */
  passedParameter = false;
  private readonly keys = new Keys();

  constructor(
    private readonly tools: Tools,
    private readonly watcher: Watcher,
    private readonly options: { usesParameters?: boolean; isTrusted?(family: Constant): boolean } = {},
  ) {}

  /** Returns whether the watcher ended it. */
  start(atom: Term, context: Context): boolean {
    return this.solve(new Goal(undefined, atom, context), undefined, () => {
      if (this.tools.unifier.isSettled) return this.watcher.solved();
      return this.leave();
    });
  }

  private solve(goal: Goal, ancestors: Ancestors, next: () => boolean): boolean {
    const { program, unifier } = this.tools;
    const family = goal.atom.head;
    if (goal.depth > MAX_DEPTH || conclusion(goal.type).head !== family) return this.leave();
    if (family.solver !== undefined) return this.askDomain(goal, next);
    if (this.watcher.posed?.(goal)) return true;
    if (goal.depth >= FIRST_DEPTH_WATCHED && unifier.isSettled) {
      const key = this.keyOf(goal);
      for (let earlier = ancestors; earlier !== undefined; earlier = earlier.above) {
        if (earlier.key === key) return this.watcher.loops?.(goal) ?? this.leave();
      }
      ancestors = { key, above: ancestors };
    }
    let isSolved = false;
    const onward = (): boolean => ((isSolved = true), next());
    const mark = unifier.mark();
    for (const inference of goal.candidates(program.clauses(family), unifier)) {
      if (inference.isAliased) this.leave();
      else if (this.mayUse(inference, goal.context)) {
        const instance = goal.resolve(inference, unifier);
        const from = (index: number): boolean => {
          if (instance === undefined) return false;
          if (index === inference.premises.length) return onward();
          const premise = goal.premise(instance, inference.premises[index], goal.depth + 1);
          return this.solve(premise, ancestors, () => from(index + 1));
        };
        if (from(0)) return true;
        unifier.undo(mark);
      }
    }
    if (program.isLacking(family) || this.options.isTrusted?.(family)) this.leave();
    if (!isSolved) this.watcher.failed?.(goal);
    return false;
  }

  private mayUse({ proof }: Inference, context: Context): boolean {
    if (proof.tag === Tag.Constant || this.options.usesParameters) return true;
    while (context !== undefined && context.variable !== proof.head) context = context.outer;
    if (context?.isParameter) this.passedParameter = true;
    return !context?.isParameter;
  }

  /** One value of a domain stands for all, since no type mentions a premise. */
  private askDomain(goal: Goal, next: () => boolean): boolean {
    const { unifier } = this.tools;
    if (goal.candidates([], unifier).length > 0) this.leave();
    const mark = unifier.mark();
    const isProved = goal.atom.head.solver?.solve(goal.atom, unifier, levelOf(goal.context), 0) && unifier.wake();
    if (isProved && next()) return true;
    unifier.undo(mark);
    if (!isProved) this.watcher.failed?.(goal);
    return false;
  }

  /**
   * Goals with one key differ only in the names of their unknowns, so what led from one to the other can be done again.
   * That needs the context to be the same or larger, which is why the key has the unknowns of the hypotheses too.
   */
  private keyOf({ atom, context }: Goal): string {
    const { unifier } = this.tools;
    const terms: Term[] = [atom];
    for (let hypothesis = context; hypothesis !== undefined; hypothesis = hypothesis.outer) {
      const { variable } = hypothesis;
      if (hasUnknowns([variable.type], unifier)) terms.push(free(variable), variable.type);
    }
    return this.keys.of(terms, unifier, levelOf(context));
  }

  private leave(): false {
    this.isUndecided = true;
    return false;
  }
}
