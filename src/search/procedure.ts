// A procedure is a family's rules, with what search has learnt about its calls.
import { indexOf, type ClauseIndex } from '../lf/clause-index.js';
import { whnf } from '../lf/normalise.js';
import type { Rule } from '../lf/rule.js';
import { Tag, withArgs, type ConstantRoot, type Term } from '../lf/term.js';
import type { Assumption } from './assumptions.js';
import type { Outputs, Plan } from './plan.js';

interface Traits {
  readonly deterministic: boolean;
  readonly isTabled: boolean;
  /** In Elf, the goals of a static family succeed at once. */
  readonly isStatic: boolean;
}

export class Procedure {
  /** The search has made an assumption of the family, which may or may not be in force. */
  isAssumed = false;
  /** Counts the calls that a routine could have taken. */
  directCalls = 0;
  /** The plans of the family's relays. Undefined stands where unknowns serve better. */
  readonly relays = new Map<Outputs, Plan | undefined>();
  readonly index: ClauseIndex<Rule>;

  constructor(
    readonly rules: readonly Rule[],
    readonly traits: Traits,
  ) {
    this.index = indexOf(rules);
  }

  hasRuleFor(args: readonly Term[]): boolean {
    const rules = this.index.clausesFor(args);
    for (let i = 0; i < rules.length; i++) if (rules[i].mayMatch(args)) return true;
    return false;
  }

  /** Returns undefined unless one rule or assumption is plainly the only one that may match. */
  onlyRuleFor(goal: ConstantRoot, assumptions: Assumption | undefined): Rule | undefined {
    if (this.traits.deterministic) return undefined;
    let only = this.isAssumed ? assumptions?.onlyMatch(goal.head, goal.args) : undefined;
    if (only === null) return undefined;
    const rules = this.index.clausesFor(goal.args);
    if (only === undefined && rules.length === 1) return rules[0];
    for (let i = 0; i < rules.length; i++) {
      if (!rules[i].mayMatch(goal.args)) continue;
      if (only !== undefined) return undefined;
      only = rules[i];
    }
    return only;
  }
}

/** Indexing looks at the head of each argument. */
export function withHeadsResolved(goal: ConstantRoot): ConstantRoot {
  const { args } = goal;
  for (let i = 0; goal.open && i < args.length; i++) {
    const arg = args[i];
    if (arg.tag === Tag.Free && arg.head.value !== undefined) return withArgs(goal, args.map(whnf)) as ConstantRoot;
  }
  return goal;
}
