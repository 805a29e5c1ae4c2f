// Cheap looks at terms, which spare the search most of its unifications.
import { mix } from '../../lf/digest.js';
import { whnf } from '../../lf/normalise.js';
import type { Store } from '../../lf/store.js';
import { isRoot, Tag, type Term, type Variable } from '../../lf/term.js';
import { rootOf } from '../../writing/terms.js';

export { mix, rootOf };

/** Hashes terms up to the names of their unknowns. A collision can lose a proof, but cannot make a wrong one. */
export class Fingerprint {
  hash = 1;
  readonly unknowns: Variable[] = [];

  constructor(private readonly store: Store) {}

  add(term: Term): this {
    for (term = whnf(term); !isRoot(term); term = whnf(term.body)) {
      this.hash = mix(this.hash, term.tag);
      if (term.tag === Tag.Pi) this.add(term.domain);
    }
    const head = term.tag === Tag.Constant ? term.head.hash : term.tag === Tag.Bound ? ~term.head : this.of(term.head);
    this.hash = mix(this.hash, head);
    for (let i = 0; i < term.args.length; i++) this.add(term.args[i]);
    return this;
  }

  private of(variable: Variable): number {
    if (!this.store.isFlexible(variable)) return mix(variable.serial, variable.level + 101);
    const known = this.unknowns.indexOf(variable);
    return mix(-7 - (known >= 0 ? known : this.unknowns.push(variable) - 1), variable.level);
  }
}

/**
 * Counts the constants that both sides have in the same place, or returns -1 if the sides cannot be unified. Any index
 * may stand for an unknown.
 */
export function agreement(store: Store, one: Term, other: Term): number {
  one = rootOf(one);
  other = rootOf(other);
  if (!isSettled(store, one) || !isSettled(store, other) || !isRoot(one) || !isRoot(other)) return 0;
  if (one.head !== other.head) return -1;
  let count = one.tag === Tag.Constant ? 1 : 0;
  for (let i = Math.min(one.args.length, other.args.length) - 1; i >= 0; i--) {
    const inner = agreement(store, one.args[i], other.args[i]);
    if (inner < 0) return -1;
    count += inner;
  }
  return count;
}

function isSettled(store: Store, root: Term): boolean {
  return root.tag === Tag.Constant ? root.head.isRigid : root.tag === Tag.Free && !store.isFlexible(root.head);
}

/** Tells whether an unknown stands at the head, under any binders. */
export function isUnknown(store: Store, term: Term): boolean {
  const root = rootOf(term);
  return root.tag === Tag.Free && store.isFlexible(root.head);
}
