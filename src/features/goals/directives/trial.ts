// Directives are tried out by checking their text, as if it stood after the family's last clause.
import type { Checker, Outcome } from '../../../check/checker.js';
import type { ItemCheck } from '../../../check/item-check.js';
import { readItems } from '../../../syntax/parser.js';

export class Trial {
  constructor(
    private readonly checker: Checker,
    readonly check: ItemCheck,
  ) {}

  /** The directive takes effect, whether or not it holds. */
  run(text: string): Outcome {
    const [item] = readItems(text, { dialect: this.check.dialect, queries: false });
    return this.checker.check(item, this.check.source);
  }

  /** Takes back all that `work` declares. */
  tentatively<T>(work: () => T): T {
    const { signature } = this.checker;
    return signature.at(signature.mark(), work);
  }
}

/** Lists the ways to take one element of each list, the earlier elements first, and `limit` ways at most. */
export function combinations<T>(lists: readonly (readonly T[])[], limit: number): T[][] {
  return lists.reduce<T[][]>(
    (ways, list) => ways.flatMap((way) => list.map((element) => [...way, element])).slice(0, limit),
    [[]],
  );
}
