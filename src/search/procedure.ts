// A procedure is a family's rules, indexed by the argument that tells them apart best.
import { rigidHeadOf, type RigidHead, type Rule } from '../lf/rule.js';
import type { Term } from '../lf/term.js';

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
  readonly headless: readonly Rule[];
}

export class Procedure {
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
      const { position, byHead, headless } = indices[i];
      const head = rigidHeadOf(args[position]);
      if (head !== undefined) return byHead.get(head) ?? headless;
    }
    return this.rules;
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
    return { position, byHead, headless, meanLength: entries / byHead.size };
  });
  return indices.filter(({ meanLength }) => meanLength < rules.length).sort((a, b) => a.meanLength - b.meanLength);
}
