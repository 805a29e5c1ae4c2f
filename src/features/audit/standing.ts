// How a `%total` stands in its own development, once the kernel has ruled.
import { familyOf } from '../../lf/normalise.js';
import type { Constant } from '../../lf/term.js';
import type { Entry } from '../../project/entry.js';
import { statusOf, type Verdicts } from '../../project/verdict.js';
import { argumentFamiliesOf } from '../../writing/terms.js';
import { locationOfEntry, type AuditReading, type Total } from './reading.js';
import type { AuditJudgment } from './requests.js';

export class Standings {
  readonly verdicts: Verdicts;
  /** The items that thaw a family, or give it a rule that was refused or only trusted. */
  private readonly upsets: { entry: Entry; family: Constant; position: number }[] = [];
  private readonly positions: Map<Entry, number>;

  constructor(private readonly reading: AuditReading) {
    this.verdicts = reading.loaded.verdicts();
    for (const [entry, caveat] of reading.appeals.caveats)
      if (!this.isAccepted(entry)) this.verdicts.objections.set(entry, { diagnostics: [], caveat });
    this.positions = new Map(reading.entries.map((entry, position) => [entry, position]));
    for (const [entry, position] of this.positions) {
      if (this.isAccepted(entry)) continue;
      for (const statement of entry.statements) {
        if (statement.tag === 'thaw')
          for (const family of statement.families) this.upsets.push({ entry, family, position });
        if (statement.tag === 'constant' && statement.constant.role === 'object' && !statement.constant.definition)
          this.upsets.push({ entry, family: familyOf(statement.constant.type), position });
      }
    }
  }

  isAccepted(entry: Entry): boolean {
    return statusOf(this.verdicts.of(entry)) === 'proved';
  }

  of(total: Total): AuditJudgment {
    const { entry, claim } = total;
    const trusts = [...new Set(total.trusts.map(({ name }) => name))];
    const { caveat } = this.verdicts.of(entry);
    const status = statusOf(this.verdicts.of(entry));
    if (status === 'proved') return this.upsetOf(total) ?? { verdict: 'proved' };
    // An error in a clause or directive says more than the `%total` that rests on it.
    const { failedRules, faults, checker } = this.reading;
    const family = claim?.family ?? checker.signature.lookup(total.name);
    const fault = family && (failedRules.get(family) ?? faults.get(family));
    const error = this.errorIn(entry) ?? (status === 'unproved' && fault ? this.errorIn(fault) : undefined);
    const verdict = status === 'unproved' ? 'failed' : status;
    return { ...(error ?? { verdict, reason: caveat?.message, at: locationOfEntry(entry) }), trusts };
  }

  private errorIn(entry: Entry): AuditJudgment | undefined {
    const [diagnostic] = this.verdicts.of(entry).diagnostics;
    if (diagnostic === undefined) return undefined;
    const { kind, message, parts, ...at } = this.reading.loaded.placer.place(diagnostic, entry.unit.document, 0);
    return { verdict: kind === 'limit' ? 'stopped' : 'failed', reason: message, at, parts };
  }

  /** The kernel certified the theorem for the signature above it, which is not the one that a reader of the whole sees. */
  private upsetOf({ entry: own, claim }: Total): AuditJudgment | undefined {
    if (claim === undefined || this.upsets.length === 0) return undefined;
    const below = this.reading.checker.theory.subordination.closureOf(argumentFamiliesOf(claim.family));
    const upset = this.upsets.find(
      ({ entry, family, position }) =>
        position > (this.positions.get(own) as number) &&
        (below.has(family) || (entry.tag === 'thaw' && family === claim.family)),
    );
    if (upset === undefined) return undefined;
    const { entry, family } = upset;
    const reason = `${family.name} ${entry.tag === 'thaw' ? 'is thawed' : 'gains a rule'} after the proof`;
    const at = locationOfEntry(entry);
    if (statusOf(this.verdicts.of(entry)) !== 'trusted') return { verdict: 'failed', reason, at };
    return { verdict: 'trusted', reason, at, trusts: [family.name] };
  }
}
