// `%block` and `%worlds`.
import type { Constant } from '../../lf/constant.js';
import { telescope } from '../../lf/normalise.js';
import { TYPE, type Term } from '../../lf/term.js';
import { blockedBy, Elaboration } from '../../elaborate/elaborate.js';
import { dependenciesOf } from '../../judgments/subordination.js';
import type { Block } from '../../judgments/claims.js';
import { checkWorlds } from '../../judgments/worlds.js';
import { reject } from '../../syntax/diagnostic.js';
import { namesIn, quantified } from '../../syntax/structure.js';
import type { Binding, DeclarationOf, Expression, Name } from '../../syntax/tree.js';
import { judge } from '../blame.js';
import { familiesOf } from './call-patterns.js';
import { addDependencies, doubleCheck } from './constants.js';
import type { Job } from '../item-check.js';

/** The kind `{x1:A1} … {xn:An} type`, which must have no free variables. */
export function closedTelescope(job: Job, bindings: readonly Binding[]): Term {
  const end = { start: job.item.end, end: job.item.end };
  const sort: Expression = { tag: 'sequence', ...end, elements: [{ tag: 'type', ...end }] };
  const syntax = quantified(bindings, sort);
  const elaboration = new Elaboration(job);
  const [{ type }] = elaboration.run([{ type: syntax }]);
  const general = elaboration.generalise([type], job.item);
  const loose = general.variables.find(({ name }) => name !== '') ?? general.variables.at(0);
  if (loose !== undefined) {
    const mention = namesIn([syntax]).find(({ text }) => text === loose.name);
    const what = loose.name || `An implicit argument of type ${elaboration.printer().show(loose.type)}`;
    reject('directive', mention ?? job.item, `${what} is free here: bind it with the other variables`);
  }
  const kind = general.type(type);
  doubleCheck(job, kind);
  return kind;
}

function declareBlocks(job: Job, label: Constant, blocks: readonly Block[]): void {
  job.declare(label);
  job.theory.blocks.set(label, blocks);
}

export function declareBlock(job: Job, { name, some, block }: DeclarationOf<'block'>): void {
  const { binders } = telescope(closedTelescope(job, [...some, ...block]));
  const label = job.constant(name, 'block', TYPE);
  declareBlocks(job, label, [{ name: name.text, binders, some: some.length, label }]);
  addDependencies(
    job,
    binders.flatMap(({ domain }) => dependenciesOf(domain)),
    name,
  );
}

function blocksNamed(job: Job, names: readonly Name[]): Block[] {
  const blocks = names.flatMap((name) => {
    const label = job.lookup(name);
    if (label.role === 'broken') throw blockedBy(label);
    const what = label.role === 'family' ? 'a type family' : 'a constant';
    return (
      job.theory.blocks.get(label) ??
      reject('world', name, `${name.text} is ${what}, but a block must stand here: declare one with %block`)
    );
  });
  return [...new Set(blocks)];
}

export function declareBlockUnion(job: Job, { name, blocks }: DeclarationOf<'blockUnion'>): void {
  declareBlocks(job, job.constant(name, 'block', TYPE), blocksNamed(job, blocks));
}

export function declareWorlds(job: Job, { blocks, patterns }: DeclarationOf<'worlds'>): void {
  const { subordination, worlds } = job.theory;
  const families = familiesOf(job, patterns);
  const frozen = families.findIndex((family) => subordination.isFrozen(family));
  if (frozen >= 0) {
    const because =
      'an earlier directive about it, or about a family that depends on it, froze it: move this above that';
    reject('freeze', patterns[frozen], `${families[frozen].name} is frozen, so it cannot be given worlds`, {
      label: 'because',
      text: because,
    });
  }
  const world = blocksNamed(job, blocks);
  for (const family of families) worlds.set(family, world);
  subordination.freeze(families);
  judge(job, families, () => families.forEach((family) => checkWorlds(job, family, world)));
}
