import { conclusion, simplify } from './normalise.js';
import { substitute } from './substitute.js';
import { free, Tag, type ConstantRoot, type Pi, type Term } from './term.js';
import type { Unifier } from './unify.js';
import type { TypeSource } from './variable.js';

/** A closed type read as a clause: its variables and premises, outermost first, and the head under them all. */
export class Clause {
  readonly binders: Pi[] = [];
  readonly head: ConstantRoot;

  constructor(type: Term) {
    for (let rest = type; rest.tag === Tag.Pi; rest = rest.body) this.binders.push(rest);
    this.head = conclusion(type);
  }
}

/** One use of a clause. A variable takes the term that it first meets, and becomes an unknown only if it must. */
export class ClauseInstance implements TypeSource {
  /** By binder. A slot is empty until its variable is needed. */
  readonly values: Term[];

  constructor(
    readonly clause: Clause,
    private readonly unifier: Unifier,
    private readonly level: number,
  ) {
    this.values = new Array<Term>(clause.binders.length);
  }

  /** Unifies a part of the head with a closed term. The caller wakes constraints afterwards. */
  match(template: Term, term: Term): boolean {
    const { values } = this;
    if (template.tag === Tag.Bound && template.args.length === 0) {
      const slot = values.length - 1 - template.head;
      if (values[slot] !== undefined) return this.unifier.equate(term, values[slot]);
      // Worked out now, or a loop that counts would pile up its operators.
      values[slot] = simplify(term);
      return true;
    }
    if (template.tag === Tag.Constant && template.loose > 0) {
      while (term.tag === Tag.Free && term.head.value !== undefined && term.args.length === 0) term = term.head.value;
      if (term.tag === Tag.Constant && term.head.isRigid && template.head.isRigid) {
        return term.head === template.head && this.matchAll(template.args, term.args);
      }
    }
    return this.unifier.equate(term, this.build(template));
  }

  matchAll(templates: readonly Term[], terms: readonly Term[]): boolean {
    for (let i = 0; i < templates.length; i++) if (!this.match(templates[i], terms[i])) return false;
    return true;
  }

  /** Instantiates a term that lies under the first `count` binders. */
  build(template: Term, count = this.values.length): Term {
    this.fillFor(template, count, 0);
    return substitute(template, this.values, count);
  }

  valueAt(slot: number): Term {
    return (this.values[slot] ??= free(this.unifier.lazyUnknown(this, slot, this.level)));
  }

  allValues(): readonly Term[] {
    for (let slot = 0; slot < this.values.length; slot++) this.valueAt(slot);
    return this.values;
  }

  typeAt(slot: number): Term {
    return this.build(this.clause.binders[slot].domain, slot);
  }

  private fillFor(template: Term, count: number, depth: number): void {
    if (template.loose <= depth) return;
    if (template.tag === Tag.Lambda || template.tag === Tag.Pi) {
      if (template.tag === Tag.Pi) this.fillFor(template.domain, count, depth);
      return this.fillFor(template.body, count, depth + 1);
    }
    if (template.tag === Tag.Bound && template.head >= depth) this.valueAt(count - 1 - (template.head - depth));
    for (let i = 0; i < template.args.length; i++) this.fillFor(template.args[i], count, depth);
  }
}
