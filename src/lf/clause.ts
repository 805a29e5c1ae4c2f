import { conclusion, expose, isInterpreted, simplify } from './normalise.js';
import { apply } from './substitute.js';
import {
  free,
  lambda,
  pi,
  Tag,
  withArgs,
  type ConstantRoot,
  type FreeRoot,
  type Pi,
  type Term,
  type TypeSource,
  type Variable,
} from './term.js';
import type { Unifier } from './unify.js';

/** A clause is a closed type taken apart into its variables and premises, outermost first, and its head. */
export class Clause {
  readonly binders: Pi[];
  readonly head: ConstantRoot;

  constructor(type: Term) {
    let count = 0;
    for (let rest = type; rest.tag === Tag.Pi; rest = rest.body) count++;
    this.binders = new Array<Pi>(count);
    for (let slot = 0; slot < count; slot++) type = (this.binders[slot] = type as Pi).body;
    this.head = conclusion(type);
  }
}

/** In one use of a clause, a variable takes the first term that it meets, and becomes an unknown only if it must. */
export class ClauseInstance implements TypeSource {
  /** There is a slot for each binder, which is empty until its variable is needed. */
  readonly values: Term[];

  constructor(
    readonly clause: Clause,
    protected readonly unifier: Unifier,
    readonly level: number,
  ) {
    this.values = new Array<Term>(clause.binders.length);
  }

  /** Unifies a part of the head with a closed term. The caller wakes constraints afterwards. */
  match(template: Term, term: Term): boolean {
    term = solution(term);
    if (template.tag === Tag.Bound && template.args.length === 0) {
      const { values } = this;
      const slot = values.length - 1 - template.head;
      if (values[slot] !== undefined) return this.unifier.equate(term, values[slot]);
      // The operator is worked out now, or a loop that counts would pile up its operators.
      values[slot] = isInterpreted(term) ? simplify(term) : term;
      return true;
    }
    if (template.tag === Tag.Constant && template.head.isRigid) {
      if (term.tag === Tag.Constant && term.head.rigidHead !== undefined && template.loose > 0) {
        if (term.head.rigidHead !== template.head) return false;
        if (!term.head.isRigid) term = expose(term);
        if (term.tag === Tag.Constant) return this.matchAll(template.args, term.args);
      }
      if (term.tag === Tag.Free && term.head.value === undefined && this.unifier.isFlexible(term.head))
        return this.assign(template, term);
    }
    return this.unifier.equate(term, this.current(template));
  }

  /** Unifies a part of the head that a rigid constant heads with a term that an unsolved unknown heads. */
  protected assign(template: ConstantRoot, flexible: FreeRoot): boolean {
    const value = this.current(template);
    const isPlain = flexible.args.length === 0 && isSmallAndVisible(value, flexible.head);
    if (!isPlain) return this.unifier.equate(flexible, value);
    this.unifier.bind(flexible.head, value);
    return true;
  }

  matchAll(templates: readonly Term[], terms: readonly Term[]): boolean {
    for (let i = 0; i < templates.length; i++) if (!this.match(templates[i], terms[i])) return false;
    return true;
  }

  /** Instantiates a term that lies under the first `count` binders. */
  build(template: Term, count = this.values.length): Term {
    return this.instantiate(template, count, 0, false);
  }

  /** Works as `build` does, but puts in the solutions found so far. The result must not outlive those. */
  current(template: Term, count = this.values.length): Term {
    return this.instantiate(template, count, 0, true);
  }

  valueAt(slot: number): Term {
    return (this.values[slot] ??= free(this.unknownAt(slot)));
  }

  /** An unknown whose type is closed does not keep the instance alive. */
  protected unknownAt(slot: number): Variable {
    const { domain } = this.clause.binders[slot];
    if (domain.loose === 0) return this.unifier.unknown(domain, this.level);
    return this.unifier.lazyUnknown(this, slot, this.level);
  }

  allValues(): readonly Term[] {
    for (let slot = 0; slot < this.values.length; slot++) this.valueAt(slot);
    return this.values;
  }

  typeAt(slot: number): Term {
    return this.build(this.clause.binders[slot].domain, slot);
  }

  /** The values are closed, so none needs shifting. */
  private instantiate(template: Term, count: number, depth: number, resolves: boolean): Term {
    if (template.loose <= depth) return template;
    if (template.tag === Tag.Lambda) {
      return lambda(template.name, this.instantiate(template.body, count, depth + 1, resolves));
    }
    if (template.tag === Tag.Pi) {
      const domain = this.instantiate(template.domain, count, depth, resolves);
      return pi(template.name, domain, this.instantiate(template.body, count, depth + 1, resolves), template.dependent);
    }
    let head: Term | undefined;
    if (template.tag === Tag.Bound && template.head >= depth) {
      head = this.valueAt(count - 1 - (template.head - depth));
      if (resolves) head = solution(head);
      if (template.args.length === 0) return head;
    }
    const args = new Array<Term>(template.args.length);
    for (let i = 0; i < args.length; i++) args[i] = this.instantiate(template.args[i], count, depth, resolves);
    return head === undefined ? withArgs(template, args) : this.apply(head, args);
  }

  protected apply(value: Term, args: readonly Term[]): Term {
    return apply(value, args);
  }
}

/** Follows solved variables for as long as that builds nothing. */
export function solution(term: Term): Term {
  while (term.tag === Tag.Free && term.head.value !== undefined && term.args.length === 0) term = term.head.value;
  return term;
}

/**
 * Tells whether `value` needs neither an occurs check nor pruning to solve `unknown`: its open arguments are other
 * unknowns.
 */
function isSmallAndVisible(value: Term, unknown: Variable): boolean {
  const { args } = value as ConstantRoot;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (!arg.open) continue;
    if (arg.tag !== Tag.Free || arg.args.length > 0 || arg.head.value !== undefined) return false;
    if (!arg.head.flexible || arg.head === unknown || arg.head.level > unknown.level) return false;
  }
  return true;
}
