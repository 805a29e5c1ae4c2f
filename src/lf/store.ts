import { STEPS_BETWEEN_POLLS } from './budget.js';
import type { Poll } from './interrupt.js';
import type { Scope } from './scope.js';
import { free, Variable, type FreeRoot, type Term, type TypeSource } from './term.js';

/** A constraint is an equation outside the pattern fragment. It is tried again when one of `blockers` is solved. */
export interface Constraint {
  readonly left: Term;
  readonly right: Term;
  readonly blockers: readonly Variable[];
  readonly earlier: Constraint | undefined;
}

/** A suspension has goals that a domain's solver accepts for now. It is resumed when one of `blockers` is solved. */
export interface Suspension {
  readonly goals: readonly { readonly type: Term }[];
  readonly blockers: readonly Variable[];
  resume(): boolean;
}

/** The trail keeps the solution and the level that a variable had before one of them was replaced. */
class Revision {
  readonly value: Term | undefined;
  readonly level: number;

  constructor(readonly variable: Variable) {
    this.value = variable.value;
    this.level = variable.level;
  }
}

class Raised implements TypeSource {
  constructor(
    private readonly scope: Scope,
    private readonly type: Term,
  ) {}

  typeAt(): Term {
    return this.scope.raise(this.type);
  }
}

/** A variable on the trail has been solved, and a function takes back any other change. */
type TrailEntry = Variable | Revision | (() => void);

/** A store holds the solutions and postponed equations of one problem, with a trail to take them back. */
export class Store {
  /** The newest constraint comes first. */
  constraints: Constraint | undefined = undefined;
  suspensions: readonly Suspension[] = [];
  /** Unknowns with a lower serial count as parameters. That turns unification into matching. */
  rigidBelow = 0;
  nextSerial = 1;
  private readonly trail: TrailEntry[] = [];
  private fuel = STEPS_BETWEEN_POLLS;

  constructor(private readonly poll: Poll) {}

  /** Every loop that a user's input can make long calls this. */
  tick(): void {
    if (--this.fuel > 0) return;
    this.fuel = STEPS_BETWEEN_POLLS;
    this.poll();
  }

  unknown(type: Term, level = 0): Variable {
    return new Variable(true, level, this.nextSerial++, type, undefined, 0);
  }

  lazyUnknown(source: TypeSource, index: number, level = 0): Variable {
    return new Variable(true, level, this.nextSerial++, undefined, source, index);
  }

  /** Returns an unknown of `type` that may depend on all of `scope`. */
  unknownIn(scope: Scope, type: Term, level = 0): FreeRoot {
    const unknown = scope.size === 0 ? this.unknown(type, level) : this.lazyUnknown(new Raised(scope, type), 0, level);
    return free(unknown, scope.spine);
  }

  isFlexible(variable: Variable): boolean {
    return variable.flexible && variable.serial >= this.rigidBelow;
  }

  bind(variable: Variable, value: Term): void {
    variable.value = value;
    this.trail.push(variable);
  }

  /** Swaps a solution for an equal one that is cheaper to look at. */
  rebind(variable: Variable, value: Term): void {
    this.trail.push(new Revision(variable));
    variable.value = value;
  }

  lower(variable: Variable, level: number): void {
    this.trail.push(new Revision(variable));
    variable.level = level;
  }

  setConstraints(constraints: Constraint | undefined): void {
    const previous = this.constraints;
    this.constraints = constraints;
    this.trail.push(() => (this.constraints = previous));
  }

  /** Without `old` this only adds, and without `next` it only removes. */
  replaceSuspension(old: Suspension | undefined, next: Suspension | undefined): void {
    const others = this.suspensions.filter((suspension) => suspension !== old);
    this.setSuspensions(next === undefined ? others : [...others, next]);
  }

  private setSuspensions(suspensions: readonly Suspension[]): void {
    const previous = this.suspensions;
    this.suspensions = suspensions;
    this.trail.push(() => (this.suspensions = previous));
  }

  /** Lists the constraints, oldest first. */
  protected pendingConstraints(): Constraint[] {
    const pending: Constraint[] = [];
    for (let next = this.constraints; next !== undefined; next = next.earlier) pending.push(next);
    return pending.reverse();
  }

  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail } = this;
    while (trail.length > mark) {
      const entry = trail.pop() as TrailEntry;
      if (entry instanceof Variable) entry.value = undefined;
      else if (typeof entry === 'function') entry();
      else {
        entry.variable.value = entry.value;
        entry.variable.level = entry.level;
      }
    }
  }

  /** Makes the changes since `mark` final for the unknowns from `serial` on. No `undo` may lead back to those. */
  forget(mark: number, serial: number): void {
    const { trail } = this;
    let kept = mark;
    for (let at = mark; at < trail.length; at++) {
      const entry = trail[at];
      if (typeof entry === 'function' || (entry instanceof Variable ? entry : entry.variable).serial < serial)
        trail[kept++] = entry;
    }
    while (trail.length > kept) trail.pop();
  }

  /** Returns a function that brings the present state back, once the trail has been unwound to `mark`. */
  snapshot(mark: number): () => void {
    const { constraints, suspensions } = this;
    const solved = this.trail.slice(mark).filter((entry) => entry instanceof Variable);
    const values = solved.map(({ value }) => value as Term);
    const levels = this.trail
      .filter((entry) => entry instanceof Revision)
      .filter(({ variable, level }) => variable.level < level)
      .map(({ variable }) => ({ variable, level: variable.level }));
    return () => {
      solved.forEach((variable, index) => this.bind(variable, values[index]));
      for (const { variable, level } of levels) this.lower(variable, level);
      this.setConstraints(constraints);
      this.setSuspensions(suspensions);
    };
  }

  /** Runs `work`, then takes back all that it solved. */
  tentatively<T>(work: () => T): T {
    const mark = this.mark();
    try {
      return work();
    } finally {
      this.undo(mark);
    }
  }
}
