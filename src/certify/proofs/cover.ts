// Splits a case until each part matches a pattern or is impossible. The splits are chosen as coverage chooses them.
import type { Proof } from '../../kernel/input.js';
import { familyOf, type Term, type Variable } from '../../kernel/term.js';
import type { Match } from './match.js';
import type { Steps } from './steps.js';
import type { Contraction } from './uniqueness.js';
import { variablesOf } from './variables.js';

export interface Goal<Pattern> {
  /** The terms that the patterns are compared with, and others whose variables may be split. */
  readonly terms: readonly Term[];
  /** Patterns that only the present case has. */
  further(): readonly Pattern[];
  /** Returns undefined if no instance of the case matches. */
  match(pattern: Pattern): Match | undefined;
  use(pattern: Pattern, match: Match): Proof | undefined;
  readonly obstacle: string;
}

/** A case that no pattern takes is split so deep, in the hope that it has no instance. */
const MAX_BLIND_DEPTH = 5;
const MAX_BLIND_SPLITS = 5000;

export class Cover<Pattern> {
  constructor(
    private readonly steps: Steps,
    private readonly contraction: Contraction,
    private readonly goal: Goal<Pattern>,
  ) {}

  prove(patterns: readonly Pattern[], blindDepth?: number): Proof | undefined {
    const { steps, goal } = this;
    if (steps.isHopeless) return undefined;
    const live: Pattern[] = [];
    const obstacles: Variable[] = [];
    for (const [at, pattern] of [...patterns, ...goal.further()].entries()) {
      const match = goal.match(pattern);
      if (match === undefined) continue;
      if (match.succeeds()) {
        const proof = goal.use(pattern, match);
        if (proof !== undefined) return proof;
      } else {
        if (at < patterns.length) live.push(pattern);
        obstacles.push(...match.obstacles);
      }
    }
    const again = (): Proof | undefined => this.prove(live, blindDepth);
    return this.contraction.applyOne(goal.terms, again, () => this.split(obstacles, live, blindDepth));
  }

  private split(obstacles: readonly Variable[], live: readonly Pattern[], blindDepth?: number): Proof | undefined {
    const { steps, goal } = this;
    const again = (): Proof | undefined => this.prove(live, blindDepth);
    const isOnlyOne = obstacles.length > 0 && obstacles.every((each) => each === obstacles[0]);
    // The last variable goes first, since splitting a derivation settles the indices of its type too.
    const wanted = isOnlyOne
      ? obstacles.slice(0, 1)
      : variablesOf(goal.terms)
          .filter((each) => obstacles.includes(each))
          .reverse();
    const unclear: Variable[] = [];
    for (const variable of wanted) {
      let isClear = true;
      const proof = steps.split(variable, () => {
        isClear = steps.case.forgotten === 0;
        return isClear ? again() : undefined;
      });
      if (proof !== undefined || steps.isHopeless) return proof;
      if (!isClear) unclear.push(variable);
    }
    const variables = variablesOf(goal.terms);
    const sizes = new Map(variables.map((variable) => [variable, this.casesOf(variable)]));
    const fewestFirst = variables.sort((one, other) => (sizes.get(one)?.count ?? 0) - (sizes.get(other)?.count ?? 0));
    const finite = fewestFirst.find((variable) => sizes.get(variable)?.isFinite);
    for (const variable of [...(finite ? [finite] : []), ...unclear]) {
      const proof = steps.split(variable, again);
      if (proof !== undefined) return proof;
    }
    return this.splitBlindly(fewestFirst, live, blindDepth);
  }

  /** `depth` is undefined until a first split has been made blindly. */
  private splitBlindly(variables: readonly Variable[], live: readonly Pattern[], depth?: number): Proof | undefined {
    const depths = depth === undefined ? [...Array(MAX_BLIND_DEPTH).keys()] : depth > 0 ? [depth - 1] : [];
    for (const left of depths) {
      for (const variable of variables) {
        if (++this.steps.blindSplits > MAX_BLIND_SPLITS) break;
        const proof = this.steps.split(variable, () => this.prove(live, left));
        if (proof !== undefined) return proof;
      }
    }
    return depth === undefined ? this.steps.fail(this.goal.obstacle) : undefined;
  }

  /** A split is finite if no case has a part in which the variable's own family can occur, so that splitting ends. */
  private casesOf(variable: Variable): { count: number; isFinite: boolean } {
    const { case: present, setting } = this.steps;
    const family = familyOf(variable.type);
    const recurs = (part: Variable): boolean => setting.view.isAtOrBelow(family, familyOf(part.type));
    let count = 0;
    let isFinite = true;
    const isSplit = this.steps.split(variable, () => {
      count++;
      isFinite &&= present.forgotten === 0 && !variablesOf([variable.atom]).some(recurs);
      return { step: 'split', variable: variable.number, cases: [] };
    });
    return isSplit ? { count, isFinite } : { count: Infinity, isFinite: false };
  }
}
