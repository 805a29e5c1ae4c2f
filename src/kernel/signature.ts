// A signature holds what has been declared so far: each family's constructors, subordination, and what is frozen.
import { refuse } from './refusal.js';
import { expose, familyOf, Form, type Constant, type Term } from './term.js';

/** A term of `below` can occur in a term of `above`, or in its type. */
export interface Dependency {
  readonly below: Constant;
  readonly above: Constant;
}

/** Lists the dependencies that a type brings: each domain can occur in what it leads to, at every depth. */
export function dependenciesOf(type: Term, above: Constant, found: Dependency[] = []): Dependency[] {
  for (let rest = expose(type); rest.form === Form.Pi; rest = expose(rest.body)) {
    const below = familyOf(rest.domain);
    if (below !== above && !isAmong(found, below, above)) found.push({ below, above });
    dependenciesOf(rest.domain, below, found);
  }
  return found;
}

function isAmong(dependencies: readonly Dependency[], below: Constant, above: Constant): boolean {
  for (let at = 0; at < dependencies.length; at++) {
    if (dependencies[at].below === below && dependencies[at].above === above) return true;
  }
  return false;
}

/** All that lies below a frozen family was frozen no later, so an answer about it stays true. */
interface Freezing {
  readonly time: number;
  readonly isBelow: Map<Constant, boolean>;
}

interface FamilyState {
  readonly constructors: Constant[];
  readonly directlyBelow: FamilyState[];
  freezing: Freezing | undefined;
}

export class Signature {
  /** A declaration that was refused would have added to these families, so they are not known in full. */
  readonly spoilt = new Set<Constant>();
  private readonly families = new Map<Constant, FamilyState>();
  private time = 0;

  addFamily(family: Constant): void {
    this.families.set(family, { constructors: [], directlyBelow: [], freezing: undefined });
  }

  /** A declaration that cannot be read names no family, and might be a constructor of any. */
  spoil(family: Constant | undefined): void {
    for (const each of family ? [family] : this.families.keys()) this.spoilt.add(each);
  }

  /** Rule Frozen. A domain's literals are declared as they are met, and its family is never split. */
  requireOpen(family: Constant): void {
    if (this.isFrozen(family) && !family.isDomain) refuse(`${family.name} is frozen, so it cannot gain a constructor`);
  }

  /** The caller has required the family to be open. */
  addConstructor(constructor: Constant, dependencies: readonly Dependency[]): void {
    this.addDependencies(dependencies);
    this.stateOf(constructor.family).constructors.push(constructor);
  }

  /** Rule Frozen. */
  addDependencies(dependencies: readonly Dependency[]): void {
    for (const { below, above } of dependencies) {
      const state = this.stateOf(above);
      if (state.freezing === undefined) {
        if (!state.directlyBelow.includes(this.stateOf(below))) state.directlyBelow.push(this.stateOf(below));
      } else if (!this.isAtOrBelow(below, above)) {
        refuse(`${above.name} is frozen, so it cannot depend on ${below.name}`);
      }
    }
  }

  constructorsOf(family: Constant): readonly Constant[] {
    return this.stateOf(family).constructors;
  }

  isFrozen(family: Constant): boolean {
    return this.families.get(family)?.freezing !== undefined;
  }

  freeze(family: Constant): void {
    const time = ++this.time;
    const waiting = [this.stateOf(family)];
    for (let state; (state = waiting.pop());) {
      if (state.freezing !== undefined) continue;
      state.freezing = { time, isBelow: new Map() };
      for (const below of state.directlyBelow) waiting.push(below);
    }
  }

  /** Thaws these families and all above them. */
  thaw(families: readonly Constant[]): void {
    const frozen = [...this.families.keys()].filter((family) => this.isFrozen(family));
    const thawed = frozen.filter((above) => families.some((below) => this.isAtOrBelow(below, above)));
    for (const family of thawed) this.stateOf(family).freezing = undefined;
  }

  /** Subordination, which is asked only about a frozen `above`. */
  isAtOrBelow(below: Constant, above: Constant): boolean {
    if (below === above) return true;
    const top = this.stateOf(above);
    const { isBelow } = top.freezing ?? refuse(`${above.name} is not frozen`);
    return isBelow.get(below) ?? this.reaches(top, below);
  }

  private reaches(top: FamilyState, below: Constant): boolean {
    const wanted = this.families.get(below);
    if (wanted?.freezing === undefined) return false;
    const visited = new Set([top]);
    for (const state of visited) {
      for (let at = 0; at < state.directlyBelow.length; at++) {
        const next = state.directlyBelow[at];
        const { time, isBelow } = next.freezing as Freezing;
        const known = next === wanted || (time < wanted.freezing.time ? false : isBelow.get(below));
        if (known === undefined) visited.add(next);
        if (known !== true) continue;
        top.freezing?.isBelow.set(below, true);
        return true;
      }
    }
    for (const state of visited) state.freezing?.isBelow.set(below, false);
    return false;
  }

  private stateOf(family: Constant): FamilyState {
    return this.families.get(family) ?? refuse(`${family.name} is not a family of the signature`);
  }
}

/** A proof sees the signature only through a view, which remembers each answer. Where they all hold, so does the proof. */
export class View {
  private readonly constructors = new Map<Constant, readonly Constant[]>();
  private readonly answers = new Map<Constant, Map<Constant, boolean>>();

  constructor(private readonly signature: Signature) {}

  constructorsOf(family: Constant): readonly Constant[] {
    if (!this.signature.isFrozen(family)) refuse(`${family.name} is not frozen`);
    const constructors = this.signature.constructorsOf(family);
    this.constructors.set(family, constructors);
    return constructors;
  }

  isAtOrBelow(below: Constant, above: Constant): boolean {
    if (below === above) return true;
    let answers = this.answers.get(above);
    if (answers === undefined) this.answers.set(above, (answers = new Map()));
    let answer = answers.get(below);
    if (answer === undefined) answers.set(below, (answer = this.signature.isAtOrBelow(below, above)));
    return answer;
  }

  /** Returns a test of whether another signature gives the same answers. The test does not keep this one alive. */
  answered(): (other: Signature) => boolean {
    const constructors = [...this.constructors].map(([family, list]) => ({ family, list: [...list] }));
    const answers = [...this.answers].map(([above, all]) => ({ above, below: [...all.keys()], is: [...all.values()] }));
    return sameAnswers(constructors, answers);
  }
}

function sameAnswers(
  constructors: readonly { family: Constant; list: readonly Constant[] }[],
  answers: readonly { above: Constant; below: readonly Constant[]; is: readonly boolean[] }[],
): (other: Signature) => boolean {
  return (other) =>
    constructors.every(({ family, list }) => {
      const present = other.isFrozen(family) ? other.constructorsOf(family) : undefined;
      return present?.length === list.length && present.every((constructor, at) => constructor === list[at]);
    }) &&
    answers.every(
      ({ above, below, is }) =>
        other.isFrozen(above) && below.every((family, at) => other.isAtOrBelow(family, above) === is[at]),
    );
}
