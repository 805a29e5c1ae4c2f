// A clause is written above the directives that say what it must do. The panel takes those for granted, without a check.
import type { Directive } from '../../authoring/directives.js';
import { ordersOf } from '../../check/declarations/call-patterns.js';
import { readModes } from '../../check/declarations/modes.js';
import { declareBlock, declareBlockUnion } from '../../check/declarations/worlds.js';
import type { ItemCheck } from '../../check/item-check.js';
import { Blocked } from '../../elaborate/elaborate.js';
import type { Constant } from '../../lf/term.js';
import { Rejection, unlessThrown } from '../../syntax/diagnostic.js';
import type { CallPattern, Declaration } from '../../syntax/tree.js';

function assumeOne(check: ItemCheck, family: Constant, declaration: Declaration): void {
  const { theory, signature } = check;
  // A family of the same proof may be declared further down. The clause cannot call it, so any stand-in will do.
  const named = ({ family: { text } }: CallPattern): Constant | undefined => signature.lookup(text);
  const patterns = 'patterns' in declaration ? declaration.patterns : [];
  const families = patterns.map((pattern) => named(pattern) ?? family);
  const group = patterns.flatMap((pattern) => (named(pattern) ? check.family(pattern.family) : []));
  for (const pattern of patterns.filter(named))
    check.requireArity(check.family(pattern.family), pattern.args.length, pattern);
  const placeOf = (member: Constant): number => patterns.findLastIndex((pattern) => named(pattern) === member);
  switch (declaration.tag) {
    case 'block':
      return declareBlock(check, declaration);
    case 'blockUnion':
      return declareBlockUnion(check, declaration);
    case 'mode':
      for (const moded of declaration.modes.map((syntax) => readModes(check, syntax, false))) {
        if (!theory.modes.get(moded.family)) theory.modes.set(moded.family, moded.modes);
      }
      return;
    case 'worlds': {
      const world = declaration.blocks.flatMap((name) => theory.blocks.get(check.lookup(name)) ?? []);
      return group.forEach((member) => theory.worlds.set(member, world));
    }
    case 'reduces': {
      const { relation } = declaration;
      const [lower, upper] = [declaration.smaller, declaration.larger].map((side) =>
        ordersOf(side, patterns, families),
      );
      for (const member of group)
        theory.declareReduction(member, { smaller: lower[placeOf(member)], relation, larger: upper[placeOf(member)] });
      return;
    }
    case 'terminates':
    case 'total': {
      const orders = ordersOf(declaration.order, patterns, families);
      return group.forEach((member) => theory.declareTermination(member, orders[placeOf(member)], group));
    }
  }
}

/** The caller takes the changes back. A directive with an error is passed over. */
export function assume(check: ItemCheck, family: Constant, directives: readonly Directive[]): void {
  for (const { declaration } of directives)
    unlessThrown([Rejection, Blocked], () => assumeOne(check, family, declaration));
}
