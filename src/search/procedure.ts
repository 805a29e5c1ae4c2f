// A procedure is a family's rules, indexed by the argument that tells them apart best.
import { whnf } from '../lf/normalise.js';
import { rigidHeadOf, type RigidHead, type Rule } from '../lf/rule.js';
import { Tag, withArgs, type ConstantRoot, type Term } from '../lf/term.js';
import type { Assumption } from './assumptions.js';
import type { Outputs, Plan } from './plan.js';

const FEW_HEADS = 8;

interface Traits {
  readonly deterministic: boolean;
  readonly isTabled: boolean;
  /** In Elf, the goals of a static family succeed at once. */
  readonly isStatic: boolean;
}

interface ArgumentIndex {
  readonly position: number;
  /** Each list has the rules with that head there, and those with no rigid head, in their order. */
  readonly byHead: Map<RigidHead, readonly Rule[]>;
  /** The entries of `byHead`, if they are few enough to be read through more quickly. */
  readonly few: readonly { readonly head: RigidHead; readonly rules: readonly Rule[] }[] | undefined;
  readonly headless: readonly Rule[];
}

export class Procedure {
  /** The search has made an assumption of the family, which may or may not be in force. */
  isAssumed = false;
  /** Counts the calls that a routine could have taken. */
  directCalls = 0;
  /** The plans of the family's relays. Undefined stands where unknowns serve better. */
  readonly relays = new Map<Outputs, Plan | undefined>();
  /** The best comes first. */
  private indices: readonly ArgumentIndex[] | undefined = undefined;

  constructor(
    readonly rules: readonly Rule[],
    readonly traits: Traits,
  ) {}

  /** Returns the rules, less some that cannot match. `args` are in weak head normal form. */
  rulesFor(args: readonly Term[]): readonly Rule[] {
    const indices = (this.indices ??= indicesOf(this.rules));
    for (let i = 0; i < indices.length; i++) {
      const { position, byHead, few, headless } = indices[i];
      const head = rigidHeadOf(args[position]);
      if (head === undefined) continue;
      if (few === undefined) return byHead.get(head) ?? headless;
      for (let j = 0; j < few.length; j++) if (few[j].head === head) return few[j].rules;
      return headless;
    }
    return this.rules;
  }

  hasRuleFor(args: readonly Term[]): boolean {
    const rules = this.rulesFor(args);
    for (let i = 0; i < rules.length; i++) if (rules[i].mayMatch(args)) return true;
    return false;
  }

  /** Returns undefined unless one rule or assumption is plainly the only one that may match. */
  onlyRuleFor(goal: ConstantRoot, assumptions: Assumption | undefined): Rule | undefined {
    if (this.traits.deterministic) return undefined;
    let only = this.isAssumed ? assumptions?.onlyMatch(goal.head, goal.args) : undefined;
    if (only === null) return undefined;
    const rules = this.rulesFor(goal.args);
    if (only === undefined && rules.length === 1) return rules[0];
    for (let i = 0; i < rules.length; i++) {
      if (!rules[i].mayMatch(goal.args)) continue;
      if (only !== undefined) return undefined;
      only = rules[i];
    }
    return only;
  }
}

function indicesOf(rules: readonly Rule[]): ArgumentIndex[] {
  if (rules.length < 2) return [];
  const indices = rules[0].head.args.map((_, position) => {
    const byHead = new Map<RigidHead, Rule[]>();
    const headless: Rule[] = [];
    for (const rule of rules) {
      const head = rule.headOfArgument(position);
      if (head !== undefined && !byHead.has(head)) byHead.set(head, headless.slice());
      for (const list of head === undefined ? [headless, ...byHead.values()] : [byHead.get(head)]) list?.push(rule);
    }
    const entries = [...byHead.values()].reduce((sum, list) => sum + list.length, 0);
    const few = byHead.size > FEW_HEADS ? undefined : Array.from(byHead, ([head, rules]) => ({ head, rules }));
    return { position, byHead, few, headless, meanLength: entries / byHead.size };
  });
  return indices.filter(({ meanLength }) => meanLength < rules.length).sort((a, b) => a.meanLength - b.meanLength);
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
