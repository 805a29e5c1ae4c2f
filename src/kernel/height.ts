// Recursion is justified by heights. The height of a term is the greatest number of heads on a path into it, where the
// subterms of families that are not counted are left out. A floor counts the families at or above it.
import type { Setting } from './cases.js';
import {
  bodyOf,
  expose,
  familyOf,
  Form,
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
    const roomAbove = (height: Height): number => {
      // A term of a counted family has a head, so an unknown height is at least 1.
      for (const [key, added] of slack) if (key !== ZERO) raise(slack, ZERO, added + 1);
      let room = Infinity;
      for (const [key, added] of height) room = Math.min(room, (slack.get(key) ?? -Infinity) - added);
      return room;
    };
    for (const { smaller, larger, isStrict, floor } of facts) {
      if (!this.countsAs(floor)) continue;
      const room = roomAbove(this.of(larger)) + Number(isStrict);
      if (room > -Infinity) for (const [key, added] of this.of(smaller)) raise(slack, key, added + room);
    }
    return roomAbove(this.of(goal.smaller)) >= Number(goal.isStrict);
  }

  private of({ term, type }: Measured): Height {
    const height: Height = new Map([[ZERO, 0]]);
    const visit = (part: Term, partType: Term, above: number): void =>
      this.under(part, partType, (body) => {
        if (!isRigid(body)) return raise(height, this.skeleton(body, this.binders.length), above);
        raise(height, ZERO, above + 1);
        this.forEachArgument(body, (arg, argType) => visit(arg, argType, above + 1));
      });
    if (this.counts(type)) visit(term, type, 0);
    return height;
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
    this.forEachArgument(body, (arg, type) =>
      this.under(arg, type, (inner) => {
        text += `${'^'.repeat(this.binders.length - outer)}${this.skeleton(inner, start)},`;
      }),
    );
    return `${text})`;
  }

  private counts(type: Term): boolean {
    const family = familyOf(type);
    return !family.isDomain && this.setting.view.isAtOrBelow(this.floor, family);
  }

  /** Visits the body of the term's long form. */
  private under(term: Term, type: Term, visit: (body: Root) => void): void {
    this.setting.typing.tick();
    const outer = this.binders.length;
    for (let rest = expose(type); rest.form === Form.Pi; rest = expose(rest.body)) {
      this.binders.push(rest.domain);
      term = bodyOf(term);
    }
    visit(expose(term) as Root);
    this.binders.length = outer;
  }

  private forEachArgument({ head, args }: Root, visit: (arg: Term, type: Term) => void): void {
    if (args.length === 0) return;
    const { domains } = openType(typeof head === 'number' ? this.binders[this.binders.length - 1 - head] : head.type);
    args.forEach((arg, at) => this.counts(domains[at]) && visit(arg, domains[at]));
  }
}
