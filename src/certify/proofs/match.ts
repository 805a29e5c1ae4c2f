// Matching finds values for the variables of a clause or a block. The kernel does none: it checks the values found.
import type { Claim } from '../../kernel/claim.js';
import {
  apply,
  bodyOf,
  expose,
  Form,
  lambdas,
  markMentioned,
  shift,
  substitute,
  Variable,
  type Root,
  type Term,
} from '../../kernel/term.js';
import { isFlexible, isRigid, patternOf, type Unifier } from '../../kernel/unify.js';

/** The values of the binders around a template, outermost first. */
export type Slots = (Term | undefined)[];

/** Puts in the values of the first `size` slots. Those that the template mentions must be filled. */
export function instantiate(template: Term, slots: Slots, size: number, depth = 0): Term {
  return substitute(template, slots as Term[], size, depth);
}

export function emptySlots(slots: Slots): number[] {
  const empty: number[] = [];
  for (let slot = 0; slot < slots.length; slot++) if (slots[slot] === undefined) empty.push(slot);
  return empty;
}

export function emptySlotsIn(template: Term, slots: Slots, size: number, depth = 0): number[] {
  const marks: boolean[] = [];
  markMentioned(template, size, marks, depth);
  return marks.flatMap((_, slot) => (slots[slot] === undefined ? slot : []));
}

interface Equation {
  readonly template: Term;
  readonly term: Term;
  readonly depth: number;
}

/** One attempt to make templates equal to terms, by filling slots alone. */
export class Match {
  /** The variables of the case that stand where a template has a rigid head. Splitting one may decide the match. */
  readonly obstacles: Variable[] = [];
  /** The terms are not instances of the templates, though those of a narrower case may be. */
  isStuck = false;
  private isLate = false;
  private postponed: Equation[] = [];

  constructor(
    private readonly unifier: Unifier,
    readonly slots: Slots,
    /** The templates lie under so many of the slots. */
    private readonly size = slots.length,
  ) {}

  /** Both sides lie under `depth` binders of their own. Returns false if no instance of the case can match. */
  add(template: Term, term: Term, depth: number): boolean {
    const { typing } = this.unifier;
    typing.tick();
    if (template.form === Form.Root && typeof template.head === 'number' && template.head >= depth) {
      return this.fill(this.size - 1 - (template.head - depth), template, term, depth);
    }
    const left = expose(template);
    const right = expose(term);
    if (left !== template) {
      return (template.loose <= depth && typing.equal(template, term)) || this.add(left, right, depth);
    }
    if (left.form === Form.Pi || right.form === Form.Pi) {
      if (left.form !== Form.Pi || right.form !== Form.Pi) return false;
      return this.add(left.domain, right.domain, depth) && this.add(left.body, right.body, depth + 1);
    }
    if (left.form === Form.Lambda || right.form === Form.Lambda)
      return this.add(bodyOf(left), bodyOf(right), depth + 1);
    if (left.head === right.head && (this.isLate || isRigid(left))) {
      for (let i = 0; i < left.args.length; i++) if (!this.add(left.args[i], right.args[i], depth)) return false;
      return true;
    }
    if (this.isLate) return false;
    if (!isRigid(left)) return this.postpone(left, right, depth);
    if (isFlexible(right)) this.obstacles.push(right.head);
    this.isStuck = true;
    // A later split may show two hypotheses to be the same one.
    return !isRigid(right) || (left.head instanceof Variable && right.head instanceof Variable);
  }

  /** Works as `add` does, for the places at which `isInput` is `areInputs`. */
  addAll(
    templates: readonly Term[],
    terms: readonly Term[],
    depth: number,
    { isInput }: Claim,
    areInputs: boolean,
  ): boolean {
    for (let at = 0; at < templates.length; at++) {
      if (isInput[at] === areInputs && !this.add(templates[at], terms[at], depth)) return false;
    }
    return true;
  }

  /** Tells whether the terms are instances of the templates as they stand. */
  succeeds(): boolean {
    if (this.isStuck) return false;
    this.isLate = true;
    while (this.postponed.length > 0) {
      const waiting = this.postponed;
      const empty = emptySlots(this.slots).length;
      this.postponed = [];
      for (let at = 0; at < waiting.length; at++) {
        if (!this.add(waiting[at].template, waiting[at].term, waiting[at].depth)) return false;
      }
      if (this.isStuck || (this.postponed.length > 0 && emptySlots(this.slots).length === empty)) return false;
    }
    return true;
  }

  private fill(slot: number, template: Root, term: Term, depth: number): boolean {
    const known = this.slots[slot];
    if (known !== undefined) {
      if (known === term && depth === 0 && template.args.length === 0) return true;
      if (!this.isLate) return this.postpone(template, term, depth);
      return this.addKnown(shift(known, depth), template.args, term, depth);
    }
    if (depth === 0 && template.args.length === 0) {
      this.slots[slot] = term;
      return true;
    }
    const pattern = patternOf(template.args);
    if (pattern === undefined || pattern.some((index) => index >= depth)) return this.postpone(template, term, depth);
    const outer: number[] = [];
    for (let index = term.loose - 1; index >= depth; index--) outer.push(index);
    const body = this.unifier.rename(term, outer.concat(pattern));
    if (body === undefined) this.isStuck = true;
    else this.slots[slot] = lambdas(pattern.length, body);
    return true;
  }

  /** The value's loose indices are those of the term's context, and the arguments' are slots. */
  private addKnown(value: Term, args: readonly Term[], term: Term, depth: number): boolean {
    if (args.every((arg) => arg.loose <= depth)) return this.unifier.typing.equal(apply(value, args), term);
    if (value.loose <= depth) return this.add(apply(value, args), term, depth);
    if (args.some((arg) => emptySlotsIn(arg, this.slots, this.size, depth).length > 0)) return false;
    const filled = args.map((arg) => instantiate(arg, this.slots, this.size, depth));
    return this.unifier.typing.equal(apply(value, filled), term);
  }

  private postpone(template: Term, term: Term, depth: number): true {
    this.postponed.push({ template, term, depth });
    return true;
  }
}
