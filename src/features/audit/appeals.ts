// The check doubts every claim above a family that has an error, even a claim that only mentions the family. A hand-in's
// judgments are compared with the task's anyway, so such a claim goes before the kernel, and one error costs no more.
import type { Caveat } from '../../check/caveat.js';
import type { Checker, Outcome } from '../../check/checker.js';
import { calleesOf } from '../../judgments/call-graph.js';
import type { Constant } from '../../lf/term.js';
import type { Entry } from '../../project/entry.js';

export class Appeals {
  /** What the check had against each claim that the kernel is to hear all the same. */
  readonly caveats = new Map<Entry, Caveat>();
  /** A claim about each of these families is kept from the kernel. */
  private readonly denied = new Set<Constant>();

  /** Returns the outcome without its caveat if the kernel is to decide. */
  hear({ unverified, signature }: Checker, entry: Entry, outcome: Outcome): Outcome {
    const { caveat, statements } = outcome;
    if (caveat?.kind !== 'rests-on-failure') return outcome;
    const own = statements.flatMap((each) => ('claims' in each ? each.claims.map(({ family }) => family) : []));
    const doubted = new Set(unverified.under(own).map(({ family }) => family));
    const callees = own.flatMap((family) => signature.clauses.get(family)).flatMap(({ type }) => calleesOf(type));
    // The search for a certificate that lacks a lemma can be long, and would take the time of the other theorems.
    if (doubted.size === 0 || [...own, ...callees].some((family) => doubted.has(family) || this.denied.has(family))) {
      for (const family of own) this.denied.add(family);
      return outcome;
    }
    this.caveats.set(entry, caveat);
    return { ...outcome, caveat: undefined };
  }
}
