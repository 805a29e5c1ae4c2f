// A premise of a clause becomes a call, once the clause's variables in its inputs and hypotheses have values.
import type { Case } from '../../kernel/cases.js';
import type { Claim } from '../../kernel/claim.js';
import { markMentioned, root, substitute, type Root, type Telescope, type Term } from '../../kernel/term.js';
import { findInstances } from './instances.js';
import { emptySlotsIn, instantiate, type Slots } from './match.js';
import type { Appeal } from './steps.js';

export interface Premise {
  readonly slot: number;
  readonly callee: Claim;
  readonly domains: Telescope;
  readonly target: Root;
}

export interface PremiseCall extends Appeal {
  /** Moves a result under all the premise's hypotheses, if the call has fewer. */
  readonly weaken?: (value: Term) => Term;
}

/** Lists the empty slots that the call needs. */
export function lacking({ slot, callee, domains, target }: Premise, slots: Slots): number[] {
  const marks = new Array<boolean>(slot);
  for (let depth = 0; depth < domains.length; depth++) markMentioned(domains[depth], slot, marks, depth);
  for (let at = 0; at < target.args.length; at++) {
    if (callee.isInput[at]) markMentioned(target.args[at], slot, marks, domains.length);
  }
  const empty: number[] = [];
  for (let at = 0; at < marks.length; at++) if (marks[at] && slots[at] === undefined) empty.push(at);
  return empty;
}

/** Returns the call of a premise that lacks nothing. */
export function callOf({ slot, callee, domains, target }: Premise, slots: Slots): PremiseCall {
  const hypotheses = domains.map((type, depth) => instantiate(type, slots, slot, depth));
  const inputs: Term[] = [];
  for (let at = 0; at < target.args.length; at++) {
    if (callee.isInput[at]) inputs.push(instantiate(target.args[at], slots, slot, domains.length));
  }
  return { callee, hypotheses, inputs };
}

/**
 * The type of a hypothesis may mention an output of its own premise. Returns a call without such hypotheses and the rest
 * of their blocks, if the inputs do not mention them.
 */
export function callWithFewerHypotheses(present: Case, premise: Premise, slots: Slots): PremiseCall | undefined {
  const { slot, callee, domains, target } = premise;
  const strengthened = (template: Term, depth: number, kept: readonly number[]): Term | undefined => {
    if (emptySlotsIn(template, slots, slot, depth).length > 0) return undefined;
    const indices = kept.filter((at) => at < depth).map((at) => depth - 1 - at);
    return present.rename(instantiate(template, slots, slot, depth), indices);
  };
  for (let count = 1; count <= domains.length; count++) {
    for (let start = 0; start + count <= domains.length; start++) {
      const kept = [...domains.keys()].filter((at) => at < start || at >= start + count);
      const hypotheses = kept.map((at) => strengthened(domains[at], at, kept));
      const inputs = target.args
        .filter((_, at) => callee.isInput[at])
        .map((arg) => strengthened(arg, domains.length, kept));
      if (!areAllThere(hypotheses) || !areAllThere(inputs)) continue;
      if (!findInstances(present, callee, hypotheses, [...hypotheses.keys()])) continue;
      const places = kept.map((at) => root(domains.length - 1 - at));
      return { callee, hypotheses, inputs, weaken: (value) => substitute(value, places) };
    }
  }
  return undefined;
}

function areAllThere(terms: (Term | undefined)[]): terms is Term[] {
  return !terms.includes(undefined);
}
