// Splits a case until each part matches a pattern or is impossible. The splits are chosen as coverage chooses them.
import { SplitOrder } from '../../judgments/coverage/order.js';
import type { Proof } from '../../kernel/input.js';
import { familyOf, type Term, type Variable } from '../../kernel/term.js';
import type { Match } from './match.js';
import type { Steps } from './steps.js';
import type { Contraction } from './uniqueness.js';
import { variablesOf } from './variables.js';

interface CoverageGoal<Pattern> {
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

/** Stands for a proof where cases are only counted. */
const UNPROVED: Proof = { step: 'cycle', instances: [] };

export class Cover<Pattern> {
  private readonly order = new SplitOrder();

  constructor(
    private readonly steps: Steps,
    private readonly contraction: Contraction,
    private readonly goal: CoverageGoal<Pattern>,
  ) {}

  prove(patterns: readonly Pattern[], blindDepth?: number): Proof | undefined {
    const { steps, goal } = this;
    if (steps.isHopeless) return undefined;
    this.order.cases++;
    const live: Pattern[] = [];
    const obstacles: Variable[] = [];
    const further = goal.further();
    for (let at = 0; at < patterns.length + further.length; at++) {
      const pattern = at < patterns.length ? patterns[at] : further[at - patterns.length];
      const match = goal.match(pattern);
      if (match === undefined) continue;
      if (match.succeeds()) {
        const proof = goal.use(pattern, match);
        if (proof !== undefined) return proof;
      } else {
        if (at < patterns.length) live.push(pattern);
        for (let i = 0; i < match.obstacles.length; i++) obstacles.push(match.obstacles[i]);
      }
    }
    const again = (): Proof | undefined => this.prove(live, blindDepth);
    return this.contraction.applyOne(goal.terms, again, () => this.split(obstacles, live, blindDepth));
  }

  private split(obstacles: readonly Variable[], live: readonly Pattern[], blindDepth?: number): Proof | undefined {
    const { steps, goal, order } = this;
    const again = (): Proof | undefined => this.prove(live, blindDepth);
    const isOnlyOne = obstacles.length > 0 && obstacles.every((each) => each === obstacles[0]);
    const wanted = isOnlyOne ? obstacles.slice(0, 1) : order.wanted(variablesOf(goal.terms), obstacles);
    const shortcut = order.tryShortcut(wanted, obstacles, () => this.split(obstacles, live, blindDepth));
    if (shortcut !== undefined) return shortcut;
    const unclear: Variable[] = [];
    for (const variable of wanted) {
      let isClear = true;
      const proof = steps.split(variable, () => {
        isClear = steps.case.forgotten === 0;
        return isClear ? again() : undefined;
      });
      if (proof !== undefined || steps.isHopeless || (isClear && order.isInShortcut)) return proof;
      if (!isClear) unclear.push(variable);
    }
    const variables = variablesOf(goal.terms);
    const finite = this.smallestFiniteSplit(variables);
    for (const variable of [...(finite ? [finite] : []), ...unclear]) {
      const proof = steps.split(variable, again);
      if (proof !== undefined) return proof;
    }
    if (order.isInShortcut) return undefined;
    const sizes = new Map(variables.map((variable) => [variable, this.countCases(variable, () => true)]));
    const fewestFirst = variables.sort((one, other) => (sizes.get(one) as number) - (sizes.get(other) as number) || 0);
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
  private smallestFiniteSplit(variables: readonly Variable[]): Variable | undefined {
    const { case: present, setting } = this.steps;
    let best: Variable | undefined;
    let fewest = Number.MAX_SAFE_INTEGER;
    // A derivation comes after its indices, and is the likeliest to have no case at all.
    for (let at = variables.length - 1; at >= 0 && fewest > 0; at--) {
      const variable = variables[at];
      const recurs = (part: Variable): boolean =>
        setting.view.isAtOrBelow(familyOf(variable.type), familyOf(part.type));
      const isFinite = (): boolean => present.forgotten === 0 && !variablesOf([variable.atom]).some(recurs);
      const count = this.countCases(variable, (sofar) => sofar <= fewest && isFinite());
      if (count <= fewest) [best, fewest] = [variable, count];
    }
    return best;
  }

  /** Returns Infinity as soon as a case is not wanted. */
  private countCases(variable: Variable, isWanted: (count: number) => boolean): number {
    let count = 0;
    return this.steps.split(variable, () => (isWanted(++count) ? UNPROVED : undefined)) ? count : Infinity;
  }
}
