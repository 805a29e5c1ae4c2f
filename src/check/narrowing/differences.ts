// What a pattern assumes that does not hold of the terms that it is matched against.
import { ClauseInstance, type Clause } from '../../lf/clause.js';
import { argumentTypes, expose, isDefined, whnf } from '../../lf/normalise.js';
import { apply, substitute } from '../../lf/substitute.js';
import { free, isRoot, parameter, Tag, TYPE, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Gap } from '../../judgments/violation.js';
import { variablesIn } from '../../print/names.js';
import { settled } from '../../writing/terms.js';

/** The terms are closed, with a parameter for each binder that was entered. */
export type Difference =
  | { readonly tag: 'equal'; readonly found: Term; readonly assumed: Term }
  | { readonly tag: 'independent'; readonly found: Term; readonly of: readonly Variable[] };

/** Matches what can be matched, and notes the rest. The unifier holds the variables of the found terms rigid. */
export class Comparison {
  readonly differences: Difference[] = [];

  /** The binders that are entered get levels above `level`. */
  constructor(
    private readonly unifier: Unifier,
    private readonly level = 0,
  ) {}

  compare(found: Term, assumed: Term, type?: Term, depth = 0): void {
    const { unifier } = this;
    const mark = unifier.mark();
    if (unifier.unify(found, assumed)) return;
    unifier.undo(mark);
    [found, assumed] = [whnf(found), whnf(assumed)];
    const binder = type && expose(type);
    if (found.tag === Tag.Pi && assumed.tag === Tag.Pi) {
      this.compare(found.domain, assumed.domain, undefined, depth);
      const inner = this.enter(found.name, found.domain, depth);
      return this.compare(substitute(found.body, inner), substitute(assumed.body, inner), undefined, depth + 1);
    }
    if (found.tag === Tag.Pi || assumed.tag === Tag.Pi) return;
    if (found.tag === Tag.Lambda || assumed.tag === Tag.Lambda) {
      const pi = binder?.tag === Tag.Pi ? binder : undefined;
      const names = [assumed, found].map((side) => (isRoot(side) ? '' : side.name));
      const inner = this.enter(names.find(Boolean) ?? '', pi?.domain ?? TYPE, depth);
      return this.compare(apply(found, inner), apply(assumed, inner), pi && substitute(pi.body, inner), depth + 1);
    }
    if (found.tag === Tag.Constant && assumed.tag === Tag.Constant && found.head === assumed.head) {
      const { args } = assumed;
      const types = argumentTypes(found.head.type, found.args);
      return found.args.forEach((arg, at) => this.compare(arg, args[at], types[at], depth));
    }
    if (isDefined(found) || isDefined(assumed)) return this.compare(expose(found), expose(assumed), type, depth);
    if (assumed.tag !== Tag.Free || !unifier.isFlexible(assumed.head))
      return void this.differences.push({ tag: 'equal', found: settled(found), assumed: settled(assumed) });
    const visible = variablesIn(assumed);
    const { level } = assumed.head;
    const isHidden = (each: Variable): boolean => !each.flexible && each.level > level && !visible.includes(each);
    const of = variablesIn(found).filter(isHidden);
    if (of.length > 0) this.differences.push({ tag: 'independent', found: settled(found), of });
  }

  private enter(hint: string, type: Term, depth: number): Term[] {
    const name = hint === '' || hint === '_' ? `x${depth || ''}` : hint;
    return [free(parameter(name, type, this.level + 1))];
  }
}

/** The gap must be in force. The pattern's variables that are `fixed` have those values, by slot. */
export function differencesAt(
  { unifier, args, positions }: Gap,
  pattern: Clause,
  fixed: readonly Term[] = [],
): Difference[] {
  const comparison = new Comparison(unifier);
  matching(unifier, () => {
    const instance = new ClauseInstance(pattern, unifier, 0);
    fixed.forEach((value, slot) => (instance.values[slot] = value));
    for (const position of positions) comparison.compare(args[position], instance.build(pattern.head.args[position]));
  });
  return comparison.differences;
}

/** Runs `work` with all the present unknowns held rigid, and takes back what it solved. */
export function matching<T>(unifier: Unifier, work: () => T): T {
  const { rigidBelow } = unifier;
  unifier.rigidBelow = unifier.nextSerial;
  try {
    return unifier.tentatively(work);
  } finally {
    unifier.rigidBelow = rigidBelow;
  }
}
