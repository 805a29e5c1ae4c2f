// Makes the contexts of a world, and tells whether a context is one.
import type { Block } from '../../judgments/claims.js';
import { familyOf } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { free, type Constant, type Term } from '../../lf/term.js';
import { Hypothesis, hypothesesOf, levelOf, type Context, type Tools } from './goal.js';

function someUnknowns({ binders, some }: Block, level: number, { unifier }: Tools): Term[] {
  const values: Term[] = [];
  for (const { domain } of binders.slice(0, some))
    values.push(free(unifier.unknown(substitute(domain, values), level)));
  return values;
}

/** Adds an instance of the block, with unknowns for its `some` variables. One that no member mentions stays unknown. */
export function withBlock(context: Context, block: Block, tools: Tools): Context {
  const values = someUnknowns(block, levelOf(context), tools);
  for (const { name, domain, dependent } of block.binders.slice(block.some)) {
    context = new Hypothesis(name, substitute(domain, values), dependent, context);
    values.push(free(context.variable));
  }
  return context;
}

/**
 * Returns false only if no values of the unknowns make the context a sequence of the blocks, once the hypotheses that
 * cannot occur in the family are left out of both.
 */
export function mayBeInWorld(context: Context, world: readonly Block[], family: Constant, tools: Tools): boolean {
  const { unifier, occurrence } = tools;
  const hypotheses = hypothesesOf(context).filter((hypothesis) => occurrence.canOccurIn(hypothesis.family, family));
  const endOf = (block: Block, start: number): number => {
    const values = someUnknowns(block, levelOf(context), tools);
    let next = start;
    for (const { domain } of block.binders.slice(block.some)) {
      const type = substitute(domain, values);
      if (!occurrence.canOccurIn(familyOf(domain), family)) values.push(free(unifier.unknown(type, levelOf(context))));
      else if (next < hypotheses.length && unifier.unify(hypotheses[next].variable.type, type)) {
        values.push(free(hypotheses[next++].variable));
      } else return start;
    }
    return next;
  };
  const fitsFrom = (start: number): boolean =>
    start === hypotheses.length ||
    world.some((block) => {
      const end = unifier.tentatively(() => endOf(block, start));
      return end > start && fitsFrom(end);
    });
  return fitsFrom(0);
}
