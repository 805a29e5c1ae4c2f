// The one model of rules and derivations. Its texts are in the notation of the renderer that will lay it out.
import type { Constant } from '../../../lf/term.js';
import type { Notation } from '../../../print/notation.js';

/** What justifies a judgment. */
export type Ground =
  /** A constant does, from the premises that follow. */
  | 'rule'
  /** A hypothesis does, which a judgment further down has introduced. */
  | 'assumption'
  /** A variable stands for the derivation, so there is none to show. */
  | 'unknown'
  /** Another part of a derivation that has been split does. */
  | 'part'
  /** The tree is too large to go on. */
  | 'omitted'
  /** Nothing does: this is the premise of a rule. */
  | 'premise';

export interface Step<Rule = Constant> {
  /** The root has depth 0. */
  readonly depth: number;
  readonly judgment: string;
  readonly ground: Ground;
  /** The name of the rule, assumption or unknown. */
  readonly label: string;
  readonly rule?: Rule;
  /** The comment beside a premise, as Markdown. */
  readonly note?: string;
  /** The side conditions that a rule needs if its variables are shown without their arguments. */
  readonly conditions?: readonly string[];
}

/**
 * A tree lists each step before its premises, and those in the order of solving. It is flat so that no depth can
 * overflow a stack. A rule is a tree whose premises have no ground.
 */
export type Tree<Rule = Constant> = readonly Step<Rule>[];

/** How a renderer spells terms and judgments. */
export interface Style extends Notation {
  readonly turnstile: string;
  constant(constant: Constant): string;
  label(rule: Constant): string;
}

/** Lists, for each step, the indices of its premises. */
export function premisesOf(tree: Tree<unknown>): number[][] {
  const premises = tree.map((): number[] => []);
  const path: number[] = [];
  tree.forEach(({ depth }, index) => {
    path[depth] = index;
    if (depth > 0) premises[path[depth - 1]].push(index);
  });
  return premises;
}
