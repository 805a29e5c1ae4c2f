// A goal is an instance of a pattern, or never will be, or may be after a split.
import { ClauseInstance, type Clause } from '../../lf/clause.js';
import { expose, isDefined, isInterpreted, whnf } from '../../lf/normalise.js';
import { functionBody } from '../../lf/substitute.js';
import { Tag, type Root, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';

export const enum Match {
  Covers,
  /** Neither the goal nor any instance of it matches. */
  Clashes,
  Undecided,
}

export class Matcher {
  /** The variables of the goal that stand where a pattern compared so far has a constructor. */
  candidates: Variable[] = [];

  constructor(
    private readonly unifier: Unifier,
    /** Only these arguments count. */
    private readonly positions: readonly number[],
    /** The pattern's variables have these values already, by slot. */
    private readonly fixed: readonly Term[] = [],
  ) {}

  compare(args: readonly Term[], pattern: Clause): Match {
    const { positions, candidates } = this;
    const before = candidates.length;
    for (let i = 0; i < positions.length; i++) {
      if (this.overlaps(args[positions[i]], pattern.head.args[positions[i]], 0)) continue;
      candidates.length = before;
      return Match.Clashes;
    }
    return candidates.length === before && this.matches(args, pattern) ? Match.Covers : Match.Undecided;
  }

  /** Compares the rigid parts alone. An index that escapes `depth` is a variable of the pattern. */
  private overlaps(term: Term, template: Term, depth: number): boolean {
    for (;;) {
      if (template.tag === Tag.Bound && template.head >= depth) return true;
      term = whnf(term);
      template = whnf(template);
      if (isInterpreted(term) || isInterpreted(template)) return true;
      if (term.tag === Tag.Lambda || template.tag === Tag.Lambda) {
        term = functionBody(term);
        template = functionBody(template);
        depth++;
      } else if ((term as Root).head === (template as Root).head) {
        // By the rule Given, nothing is known of the arguments of a variable.
        if (term.tag === Tag.Free && term.head.flexible) return true;
        const left = (term as Root).args;
        const right = (template as Root).args;
        for (let i = 0; i < left.length; i++) if (!this.overlaps(left[i], right[i], depth)) return false;
        return true;
      } else if (isDefined(term) || isDefined(template)) {
        term = expose(term);
        template = expose(template);
      } else if (template.tag !== Tag.Bound || template.head < depth) {
        if (term.tag !== Tag.Free || !term.head.flexible) return false;
        this.candidates.push(term.head);
        return true;
      }
    }
  }

  /** Rule Cover-Match. The pattern's variables can be solved, with the goal's held rigid and nothing undecided. */
  private matches(args: readonly Term[], pattern: Clause): boolean {
    const { unifier } = this;
    const mark = unifier.mark();
    unifier.rigidBelow = unifier.nextSerial;
    const instance = new ClauseInstance(pattern, unifier, 0);
    this.fixed.forEach((value, slot) => (instance.values[slot] = value));
    const isInstance =
      this.positions.every((position) => instance.match(pattern.head.args[position], args[position])) &&
      unifier.wake() &&
      (unifier.constraints === undefined || unifier.undecided().length === 0);
    unifier.undo(mark);
    unifier.rigidBelow = 0;
    return isInstance;
  }
}
