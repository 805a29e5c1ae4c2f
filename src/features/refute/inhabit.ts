// Looks for terms of given types. Every term is one of the cases tried, so a search that ends shows that none exists.
import { familyOf } from '../../lf/normalise.js';
import { free, type Term, type Variable } from '../../lf/term.js';
import { build, Goal, type Context, type Steps, type Tools } from './goal.js';
import { isDomainRelation, type Inference } from './program.js';
import { isDomainFact, nextUnknown, outermost, proveFact, split, unknownsIn } from './unknowns.js';

/** A goal with one candidate costs no depth, so a chain of such goals needs a limit of its own. */
const MAX_STEPS_ON_A_BRANCH = 600;

/** A goal comes later if its rules must guess a part of what they take apart, and last if they must guess it all. */
const DELAY = { guessing: 100, blind: 1000 };

/** A choice costs little depth where the rule takes a known term apart, since such choices run out by themselves. */
const COST = { takingApart: 1, guessing: 4 };

export interface Wanted {
  /** Every unknown in these is to get a value. */
  readonly terms: readonly Term[];
  readonly context: Context;
  /** Without this, the values need only be known to exist. */
  readonly builds?: boolean;
  /** Inferences that may be used beside the constructors. */
  readonly lemmas?: readonly Inference[];
}

interface Branch {
  readonly goals: readonly Goal[];
  readonly steps: Steps;
  readonly length: number;
  /** How often the unknowns left over have been gathered. */
  readonly round: number;
  /** An unknown may be left over whose type has no term. */
  readonly isDoubtful: boolean;
}

/** Where the search cannot decide, only a step limit ends it. After `found` the values stay on the trail. */
export function inhabit(wanted: Wanted, tools: Tools): 'found' | 'none' | 'undecided' {
  for (let depth = 2 * COST.guessing; ; depth += Math.max(COST.guessing, depth >> 2)) {
    const search = new Inhabitation(wanted, tools, depth);
    const mark = tools.unifier.mark();
    if (search.finish({ goals: [], steps: undefined, length: 0, round: 0, isDoubtful: true })) return 'found';
    tools.unifier.undo(mark);
    if (!search.isTooShallow) return search.isIncomplete ? 'undecided' : 'none';
  }
}

class Inhabitation {
  /** A greater depth would go further. */
  isTooShallow = false;
  /** Some case was left out, at any depth. */
  isIncomplete = false;

  constructor(
    private readonly wanted: Wanted,
    private readonly tools: Tools,
    private readonly maxDepth: number,
  ) {}

  /** Takes the goal with the fewest candidates, so that a goal which must fail does so before others branch. */
  private solve(branch: Branch): boolean {
    const { goals } = branch;
    if (goals.length === 0) return this.finish(branch);
    if (branch.length > MAX_STEPS_ON_A_BRANCH) return this.giveUp();
    let chosen: Goal | undefined;
    let ways: Inference[] = [];
    let least = Infinity;
    for (const goal of goals) {
      const candidates = this.candidates(goal);
      if (candidates.length > 1 && goal.depth >= this.maxDepth) {
        if (this.repeats(goal)) return false;
        continue;
      }
      const cost = candidates.length + (candidates.length > 1 ? this.delayOf(goal) : 0);
      if (cost < least) [chosen, ways, least] = [goal, candidates, cost];
      if (cost <= 1) break;
    }
    if (chosen === undefined) return this.stopShort();
    if (ways.length === 0 || this.repeats(chosen)) return false;
    const others = goals.filter((goal) => goal !== chosen);
    const { unifier } = this.tools;
    const mark = unifier.mark();
    for (const inference of ways) {
      const cost =
        ways.length === 1 ? 0 : least > ways.length || inference.isGeneral ? COST.guessing : COST.takingApart;
      if (this.apply(chosen, inference, chosen.depth + cost, others, branch)) return true;
      unifier.undo(mark);
    }
    return false;
  }

  private delayOf(goal: Goal): number {
    return goal.isDriven(this.tools) ? 0 : goal.isBlind(this.tools) ? DELAY.blind : DELAY.guessing;
  }

  private apply(goal: Goal, inference: Inference, depth: number, others: readonly Goal[], branch: Branch): boolean {
    const { program, unifier } = this.tools;
    const instance = goal.resolve(inference, unifier);
    if (instance === undefined) return false;
    const goals: Goal[] = [];
    let { isDoubtful } = branch;
    for (let slot = inference.binders.length - 1; slot >= 0; slot--) {
      const { domain, dependent } = inference.binders[slot];
      const family = familyOf(domain);
      if (program.isInhabited(family)) {
        if (!dependent && this.wanted.builds) goals.push(goal.premise(instance, slot, depth));
      } else if (dependent || isDomainRelation(family)) isDoubtful = true;
      else goals.push(goal.premise(instance, slot, depth));
    }
    const steps = { goal, instance, earlier: branch.steps };
    return this.solve({
      goals: goals.concat(others),
      steps,
      length: branch.length + 1,
      round: branch.round,
      isDoubtful,
    });
  }

  /** Every premise has its derivation. What is left are objects, and the equations that wait for them. */
  finish({ steps, length, round, isDoubtful }: Branch): boolean {
    const { tools, wanted } = this;
    const { unifier, program } = tools;
    if (!isDoubtful && !wanted.builds && unifier.isSettled) return true;
    if (!build(steps, unifier)) return this.giveUp();
    const unknowns = unknownsIn(wanted.terms, tools);
    if (unknowns === 'impossible') return false;
    if (unknowns.length === 0) return unifier.isSettled || this.giveUp();
    const next = { goals: [], steps: undefined, length: length + 1, round: round + 1, isDoubtful: true };
    if (!unifier.isSettled || unknowns.some(isDomainFact)) return this.splitOne(nextUnknown(unknowns, tools), next);
    const needed = wanted.builds ? unknowns : unknowns.filter(({ type }) => !program.isInhabited(familyOf(type)));
    if (needed.length === 0) return true;
    if (round * COST.guessing > this.maxDepth) return this.stopShort();
    // An unknown that is needed can only be mentioned by another that is.
    const first = outermost(needed);
    const goals = first.map((unknown) => Goal.of(unknown, wanted.context));
    return this.solve({ ...next, goals, isDoubtful: first.length < needed.length });
  }

  private splitOne(unknown: Variable, next: Branch): boolean {
    const { tools } = this;
    const { unifier } = tools;
    const goal = Goal.of(unknown, this.wanted.context);
    if (isDomainFact(unknown)) {
      const isProved = proveFact(goal, tools);
      // A fact has other proofs than the domain's own, and a type may ask for one of them.
      if (isProved !== false) this.isIncomplete ||= isProved === 'undecided' || this.isMentioned(unknown);
      return isProved === true && this.finish({ ...next, round: next.round - 1 });
    }
    if (next.round * COST.guessing > 2 * this.maxDepth) return this.stopShort();
    const mark = unifier.mark();
    for (const inference of this.candidates(goal)) {
      if (split(goal, inference, tools) && this.finish(next)) return true;
      unifier.undo(mark);
    }
    return false;
  }

  private isMentioned(fact: Variable): boolean {
    const unknowns = unknownsIn([...this.wanted.terms, free(fact)], this.tools);
    return !this.tools.unifier.isSettled || unknowns === 'impossible' || unknowns.length > 0;
  }

  private candidates(goal: Goal): Inference[] {
    const { program, unifier } = this.tools;
    const family = goal.atom.head;
    if (program.isLacking(family)) this.isIncomplete = true;
    const constructors = program.constructors(family);
    const lemmas = this.wanted.lemmas?.filter(({ head }) => head.head === family);
    return goal.candidates(lemmas?.length ? lemmas.concat(constructors) : constructors, unifier);
  }

  /**
   * No type mentions a goal's term, so the smallest solution never proves a goal by way of the same goal. That holds
   * under further hypotheses too, if each cannot be used or has the type of an earlier one.
   */
  private repeats(goal: Goal): boolean {
    const { unifier } = this.tools;
    for (let above = goal.parent; above !== undefined; above = above.parent) {
      if (above.atom.head !== goal.atom.head || !unifier.convertible(above.atom, goal.atom)) continue;
      if (this.addsNothing(goal, above.context)) return true;
    }
    return false;
  }

  private addsNothing({ context, atom }: Goal, earlier: Context): boolean {
    const { unifier, occurrence } = this.tools;
    for (let added = context; added !== earlier && added !== undefined; added = added.outer) {
      if (!occurrence.canOccurIn(added.family, atom.head)) continue;
      let twin = earlier;
      while (twin !== undefined && !unifier.convertible(twin.variable.type, added.variable.type)) twin = twin.outer;
      if (twin === undefined) return false;
    }
    return true;
  }

  private stopShort(): false {
    this.isTooShallow = true;
    return false;
  }

  private giveUp(): false {
    this.isIncomplete = true;
    return false;
  }
}
