// A clause that the search found counts only if its text passes the checks when it is read back.
import type { ItemCheck } from '../check/item-check.js';
import type { Occurrence } from '../elaborate/exact.js';
import { Clause } from '../lf/clause.js';
import type { Term } from '../lf/term.js';
import type { Candidate, Acceptance } from '../prover/clauses/case-search.js';
import { blamedIn, objectionTo } from '../prover/clauses/vet.js';
import { Fit, fitOfType, readType } from '../writing/reading.js';
import { writeClause, type ClauseStyle, type WrittenCase } from './clause-text.js';
import { complete } from './extend-clause.js';

export class CandidateCheck {
  private readonly afterDirectives: <T>(work: () => T) => T;

  /** Names mean what they do at `mark`, since a directive or a block may shadow one. */
  constructor(
    private readonly check: ItemCheck,
    private readonly mark: number,
    private readonly style: Omit<ClauseStyle, 'isTerse' | 'fitOf'>,
  ) {
    this.afterDirectives = check.signature.snapshot(mark);
  }

  /** `own` has the user's clause, if the candidate completes one. */
  judge(candidate: Candidate, own: ItemCheck | undefined): Acceptance<WrittenCase> {
    const { check } = this;
    const { type } = candidate;
    const objection = objectionTo(check, type);
    if (objection) return { blamed: blamedIn(type, objection) };
    for (const isTerse of [true, false]) {
      // The text may take more inputs than were meant.
      let read = type;
      const style = this.styleFor(type, isTerse, (found) => {
        const passes = this.afterDirectives(() => !objectionTo(check, found));
        if (passes) read = found;
        return passes;
      });
      const accepted = check.signature.at(this.mark, () =>
        own ? complete(own, candidate, style) : writeClause(check, type, style),
      );
      if (accepted) return { accepted: { ...accepted, type: read } };
    }
    return { blamed: undefined };
  }

  /** Writes an instance of the user's clause that still has its holes. */
  instantiate(own: ItemCheck, type: Term): WrittenCase | undefined {
    const areGiven = new Clause(type).binders.filter(({ dependent }) => !dependent).map(() => true);
    const style = this.styleFor(type, true, () => true);
    return this.check.signature.at(this.mark, () => complete(own, { type, areGiven }, style, () => false));
  }

  /** Writes the user's clause with a premise more, which fills some holes and may leave others. */
  extend(own: ItemCheck, candidate: Candidate, fills: (hole: Occurrence) => boolean): WrittenCase | undefined {
    const write = (isTerse: boolean): WrittenCase | undefined =>
      complete(
        own,
        candidate,
        this.styleFor(candidate.type, isTerse, () => true),
        fills,
      );
    return this.check.signature.at(this.mark, () => write(true) ?? write(false));
  }

  /** Text will do if it takes all the inputs that were meant, and what it reads as `passes`. */
  private styleFor(meant: Term, isTerse: boolean, passes: (found: Term) => boolean): ClauseStyle {
    const { check, style } = this;
    const fitOf = (text: string): Fit => {
      const found = readType(check, text);
      if (found === undefined) return Fit.IllTyped;
      const fit = fitOfType(check, found, meant, style.modes);
      return fit < Fit.General ? fit : passes(found) ? Fit.Exact : Fit.General;
    };
    return { ...style, isTerse, fitOf };
  }
}
