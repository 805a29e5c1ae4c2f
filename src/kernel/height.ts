// Recursion is justified by heights. The height of a term is the greatest number of heads on a path into it, where the
// subterms of families that are not counted are left out. A floor counts the families at or above it.
import type { Setting } from './cases.js';
import {
  bodyOf,
  expose,
  familyOf,
  Form,
  NONE,
  openType,
  type Constant,
  type Root,
  type Term,
  type Variable,
} from './term.js';
import { isRigid } from './unify.js';

/** A term without loose indices. Of its type only the families matter, so the type may have any. */
export interface Measured {
  readonly term: Term;
  readonly type: Term;
}

export interface Inequality {
  readonly smaller: Measured;
  readonly larger: Measured;
  readonly isStrict: boolean;
  readonly floor: Constant;
}

/** The greatest of some unknown heights, each with a number added. The key `ZERO` stands for the height 0. */
type Height = Map<string, number>;
const ZERO = '';

function raise(height: Height, key: string, to: number): void {
  if (!((height.get(key) as number) >= to)) height.set(key, to);
}

/** Returns how much can be added to `lower` while it stays within `upper`, which may be negative. */
function roomBetween(lower: Height, upper: Height): number {
  // A term of a counted family has a head, so an unknown height is at least 1.
  upper.forEach((added, key) => key !== ZERO && raise(upper, ZERO, added + 1));
  let room = Infinity;
  lower.forEach((added, key) => (room = Math.min(room, (upper.get(key) ?? -Infinity) - added)));
  return room;
}

export class Heights {
  /** The types of the binders around the subterm that is being visited. */
  private readonly binders: Term[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly floor: Constant,
  ) {}

  /** Tells whether the other floor counts the same families. */
  countsAs(floor: Constant): boolean {
    const { view } = this.setting;
    return view.isAtOrBelow(floor, this.floor) && view.isAtOrBelow(this.floor, floor);
  }

  /** Rule Height. Tells whether the goal follows from the facts, each of which may build on those before it. */
  follows(goal: Omit<Inequality, 'floor'>, facts: readonly Inequality[]): boolean {
    // Each unknown height with its slack added is at most the height of the goal's larger side.
    const slack = this.of(goal.larger);
    for (let at = 0; at < facts.length; at++) {
      const { smaller, larger, isStrict, floor } = facts[at];
      if (!this.countsAs(floor)) continue;
      const room = roomBetween(this.of(larger), slack) + Number(isStrict);
      if (room > -Infinity) this.of(smaller).forEach((added, key) => raise(slack, key, added + room));
    }
    return roomBetween(this.of(goal.smaller), slack) >= Number(goal.isStrict);
  }

  private of({ term, type }: Measured): Height {
    const height: Height = new Map<string, number>().set(ZERO, 0);
    if (this.counts(type)) this.measure(term, type, 0, height);
    return height;
  }

  /** Raises `height` to that of the term, with so many heads above it. */
  private measure(term: Term, type: Term, above: number, height: Height): void {
    const outer = this.binders.length;
    const body = this.enter(term, type);
    if (isRigid(body)) {
      raise(height, ZERO, above + 1);
      const types = this.argumentTypes(body);
      for (let i = 0; i < body.args.length; i++) {
        if (this.counts(types[i])) this.measure(body.args[i], types[i], above + 1, height);
      }
    } else raise(height, this.skeleton(body, this.binders.length), above);
    this.binders.length = outer;
  }

  /**
   * Names an unknown height. Two terms with one skeleton have one height, whatever their variables stand for. The
   * skeleton forgets which rigid head stands where, except for those bound from `start` on, which may yet be replaced.
   */
  private skeleton(body: Root, start: number): string {
    const { head } = body;
    const level = typeof head === 'number' ? this.binders.length - 1 - head - start : -1;
    let text = level >= 0 ? `#${level}(` : isRigid(body) ? '(' : `${(head as Variable).number}(`;
    const outer = this.binders.length;
    const types = this.argumentTypes(body);
    for (let i = 0; i < body.args.length; i++) {
      if (!this.counts(types[i])) continue;
      const inner = this.enter(body.args[i], types[i]);
      text += `${'^'.repeat(this.binders.length - outer)}${this.skeleton(inner, start)},`;
      this.binders.length = outer;
    }
    return `${text})`;
  }

  private counts(type: Term): boolean {
    const family = familyOf(type);
    return !family.isDomain && this.setting.view.isAtOrBelow(this.floor, family);
  }

  /** Returns the body of the term's long form. The caller takes the binders of that off again. */
  private enter(term: Term, type: Term): Root {
    this.setting.typing.tick();
    for (let rest = expose(type); rest.form === Form.Pi; rest = expose(rest.body)) {
      this.binders.push(rest.domain);
      term = bodyOf(term);
    }
    return expose(term) as Root;
  }

  private argumentTypes({ head, args }: Root): readonly Term[] {
    if (args.length === 0) return NONE;
    return openType(typeof head === 'number' ? this.binders[this.binders.length - 1 - head] : head.type).domains;
  }
}
