// Carries out `%block` and `%worlds`.
import { blockedBy, Elaboration } from '../../elaborate/elaborate.js';
import type { Block } from '../../judgments/claims.js';
import { dependenciesOf } from '../../judgments/subordination.js';
import { checkWorlds } from '../../judgments/worlds.js';
import { telescope } from '../../lf/normalise.js';
import { TYPE, type Constant, type Term } from '../../lf/term.js';
import { reject } from '../../syntax/diagnostic.js';
import { namesIn, quantified } from '../../syntax/structure.js';
import type { Binding, DeclarationOf, Expression, Name } from '../../syntax/tree.js';
import { judge } from '../blame.js';
import type { ItemCheck } from '../item-check.js';
import { familiesOf } from './call-patterns.js';
import { addDependencies } from './constants.js';

/** Returns the kind `{x1:A1} … {xn:An} type`, which must have no free variables. */
export function closedTelescope(check: ItemCheck, bindings: readonly Binding[]): Term {
  const end = { start: check.item.end, end: check.item.end };
  const sort: Expression = { tag: 'sequence', ...end, elements: [{ tag: 'type', ...end }] };
  const syntax = quantified(bindings, sort);
  const elaboration = new Elaboration(check);
  const [{ type }] = elaboration.run([{ type: syntax }]);
  const general = elaboration.generalise([type], check.item);
  const loose = general.variables.find(({ name }) => name !== '') ?? general.variables.at(0);
  if (loose !== undefined) {
    const mention = namesIn([syntax]).find(({ text }) => text === loose.name);
    const what = loose.name || `An implicit argument of type ${elaboration.printer().show(loose.type)}`;
    reject('directive', mention ?? check.item, `${what} is free here: bind it with the other variables`);
  }
  return general.type(type);
}

function declareBlocks(check: ItemCheck, label: Constant, blocks: readonly Block[]): void {
  check.declare(label);
  check.theory.blocks.set(label, blocks);
}

export function declareBlock(check: ItemCheck, { name, some, block }: DeclarationOf<'block'>): void {
  const { binders } = telescope(closedTelescope(check, [...some, ...block]));
  const written = [{ name: name.text, binders, some: some.length }];
  const label = check.constantWithBlocks(name, { role: 'block', type: TYPE, implicit: 0, blocks: written });
  declareBlocks(check, label.constant, label.blocks);
  check.statements.push({ tag: 'block', block: label.blocks[0] });
  addDependencies(
    check,
    binders.flatMap(({ domain }) => dependenciesOf(domain)),
    name,
  );
}

function blocksNamed(check: ItemCheck, names: readonly Name[]): Block[] {
  const blocks = names.flatMap((name) => {
    const label = check.lookup(name);
    if (label.role === 'broken') throw blockedBy(label);
    const what = label.role === 'family' ? 'a type family' : 'a constant';
    return (
      check.theory.blocks.get(label) ??
      reject('world', name, `${name.text} is ${what}, but a block must stand here: declare one with %block`)
    );
  });
  return [...new Set(blocks)];
}

export function declareBlockUnion(check: ItemCheck, { name, blocks }: DeclarationOf<'blockUnion'>): void {
  const members = blocksNamed(check, blocks);
  declareBlocks(check, check.constant(name, 'block', TYPE), members);
}

export function declareWorlds(check: ItemCheck, { blocks, patterns }: DeclarationOf<'worlds'>): void {
  const { subordination, worlds } = check.theory;
  const families = familiesOf(check, patterns);
  const frozen = families.findIndex((family) => subordination.isFrozen(family));
  if (frozen >= 0) {
    const because =
      'an earlier directive about it, or about a family that depends on it, froze it: move this above that';
    reject('freeze', patterns[frozen], `${families[frozen].name} is frozen, so it cannot be given worlds`, {
      label: 'because',
      text: because,
    });
  }
  const world = blocksNamed(check, blocks);
  for (const family of families) worlds.set(family, world);
  subordination.freeze(families);
  judge(check, families, () => families.forEach((family) => checkWorlds(check, family, world)));
}
