// In `{x} a (F x) (G x)`, each part of a new G would be an unknown that takes x. A relay poses the goal with an output
// in that place, so that routines can run, and G is solved once, from the whole result.
import { Clause } from '../lf/clause.js';
import { remembered } from '../lf/lists.js';
import { telescope } from '../lf/normalise.js';
import { Rule } from '../lf/rule.js';
import { shift } from '../lf/substitute.js';
import { constant, identitySpine, pi, type Constant } from '../lf/term.js';
import { isOutput, planOf, slotsIn, type Outputs, type Plan } from './plan.js';
import type { Program } from './program.js';

/** Returns the plan of the family's relay, or undefined if unknowns serve better. */
export function relayPlan(program: Program, family: Constant, outputs: Outputs): Plan | undefined {
  return remembered(program.procedure(family).relays, outputs, () => {
    const plan = returnsOneTree(program, family, outputs, new Map()) ? planOf(relayRule(family), outputs) : undefined;
    return plan?.canReturn ? plan : undefined;
  });
}

/** Returns the rule `a X1 … Xn <- a X1 … Xn`. */
function relayRule(family: Constant): Rule {
  const { binders } = telescope(family.type);
  const atom = constant(family, identitySpine(binders.length));
  const type = binders.reduceRight(
    (body, { name, domain }) => pi(name, domain, body, true),
    pi('', atom, shift(atom, 1), false),
  );
  return new Rule(constant(family), type);
}

/**
 * A relay walks the result as a tree, whereas unknowns share its parts. So no rule may repeat a part of a result, here
 * or in any family that is called.
 */
function returnsOneTree(program: Program, family: Constant, outputs: Outputs, seen: Map<Constant, Outputs[]>): boolean {
  const ways = remembered(seen, family, () => []);
  if (ways.includes(outputs)) return true;
  ways.push(outputs);
  return program.procedure(family).rules.every((rule) => {
    const plan = planOf(rule, outputs);
    if (repeatsPart(plan)) return false;
    return plan.premises.every((premise) => {
      const callee = new Clause(rule.binders[premise.slot].domain).head.head;
      return returnsOneTree(program, callee, premise.outputs | premise.functions, seen);
    });
  });
}

/** Tells whether a variable stands twice in the results, or is used twice after the premise that gives it a value. */
function repeatsPart({ rule: { binders, head, premises }, outputs, results }: Plan): boolean {
  const given = head.args.flatMap((arg, at) => (isOutput(outputs, at) ? [] : slotsIn(arg, binders.length)));
  const returned = results.flatMap((result) => slotsIn(result, binders.length));
  const all = [...returned, ...premises.flatMap((slot) => slotsIn(binders[slot].domain, slot))];
  const count = (slots: number[], slot: number): number => slots.filter((each) => each === slot).length;
  return all.some((slot) => count(returned, slot) > 1 || (!given.includes(slot) && count(all, slot) > 2));
}
