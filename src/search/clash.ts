// Finds out why the head of a clause does not match a goal.
import { expose, whnf } from '../lf/normalise.js';
import type { Rule } from '../lf/rule.js';
import { apply } from '../lf/substitute.js';
import { free, isRoot, parameter, Tag, TYPE, type Root, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { Use, type Frame } from './stepper.js';

export interface Clash {
  readonly inGoal: Term;
  readonly inHead: Term;
  /** The clause's variable that had already become `inHead`, or a term around it. */
  readonly variable: string | undefined;
}

class Comparison {
  constructor(
    private readonly unifier: Unifier,
    private readonly use: Use,
  ) {}

  /** The arguments that the user can see come first, so that a clash among them is the one found. */
  spines(left: Root, right: Root, level: number, variable?: string): Clash | undefined {
    const count = left.args.length;
    const hidden = left.tag === Tag.Constant ? left.head.implicit : 0;
    for (let i = 0; i < count; i++) {
      const index = (i + hidden) % count;
      const clash = this.terms(left.args[index], right.args[index], level, variable);
      if (clash) return clash;
    }
    return undefined;
  }

  private terms(left: Term, right: Term, level: number, variable: string | undefined): Clash | undefined {
    const { unifier } = this;
    unifier.tick();
    variable ??= this.solvedVariable(right);
    const [inGoal, inHead] = [whnf(left), whnf(right)];
    if (inGoal === inHead) return undefined;
    if (!isUnknown(inGoal) && !isUnknown(inHead)) {
      if (inGoal.tag === Tag.Lambda || inHead.tag === Tag.Lambda) {
        const [name] = [inGoal, inHead].flatMap((term) => (term.tag === Tag.Lambda ? [term.name] : []));
        // Lambdas have no annotation, and nothing here needs the type.
        const argument = [free(parameter(name, TYPE, level + 1))];
        return this.terms(apply(inGoal, argument), apply(inHead, argument), level + 1, variable);
      }
      const isAlike = isRoot(inGoal) && isRoot(inHead) && inGoal.head === inHead.head;
      const [one, other] = isAlike ? [inGoal, inHead] : [expose(inGoal), expose(inHead)];
      if (isRoot(one) && isRoot(other) && one.head === other.head && !isOperator(one))
        return this.spines(one, other, level, variable);
    }
    const mark = unifier.mark();
    if (unifier.equate(inGoal, inHead)) return undefined;
    unifier.undo(mark);
    return { inGoal, inHead, variable };
  }

  private solvedVariable(term: Term): string | undefined {
    if (term.tag !== Tag.Free || term.head.value === undefined) return undefined;
    const slot = this.use.values.findIndex((value) => value?.tag === Tag.Free && value.head === term.head);
    return this.use.rule.binders[slot]?.name || undefined;
  }
}

export function isUnknown(term: Term): boolean {
  return term.tag === Tag.Free && term.head.flexible;
}

function isOperator(term: Root): boolean {
  return term.tag === Tag.Constant && term.head.interpreter !== undefined;
}

/**
 * `look` sees the first clash, with all that was solved on the way to it; then that is taken back.
 * There is none if the heads agree, and a postponed equation or a given proof is what fails.
 */
export function withClash<T>(use: Use, unifier: Unifier, look: (clash: Clash | undefined) => T): T {
  const { frame, rule } = use;
  return unifier.tentatively(() =>
    look(new Comparison(unifier, use).spines(frame.goal, use.build(rule.head) as Root, frame.context.level)),
  );
}

/** Puts the clash into the words of a trace. */
export function whyNot(rule: Rule, frame: Frame, unifier: Unifier, show: (term: Term) => string): string {
  return withClash(new Use(rule, frame, unifier, false), unifier, (clash) =>
    clash ? `${show(clash.inGoal)} does not unify with ${show(clash.inHead)}` : RULED_OUT,
  );
}

export const RULED_OUT = 'a postponed equation or the given proof rules it out';
