// A call under hypotheses needs them to be whole blocks of the callee's world. Where there is no such block, one is made.
import type { Block } from '../../judgments/claims.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import {
  constant,
  free,
  parameter,
  Tag,
  TYPE,
  type BlockInstance,
  type Constant,
  type Term,
  type Variable,
} from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { quantify, termsOf, universal, variableOf, withExactFlags } from '../../writing/terms.js';
import type { Member, Workshop, World } from './workshop.js';

/** A block's variables may stand for terms with any parameter in them. */
const ABOVE_ALL = 10_000;

/** The proof needs this world instead of the one that it was begun in. */
export class WorldGrew extends Error {
  constructor(readonly world: World) {
    super('The world of a proof has grown');
  }
}

/** The theorem is to be proved together with a lemma that calls it. */
export class GroupGrew extends Error {
  constructor(readonly member: Member) {
    super('The group of a proof has grown');
  }
}

/** Orders the hypotheses as instances of the blocks, with new parameters for the members that they lack. */
export function asInstances(
  shop: Workshop,
  unifier: Unifier,
  hypotheses: readonly Variable[],
  world: World,
): Variable[] | undefined {
  if (hypotheses.length === 0) return [];
  const lacking = (block: Block): number =>
    unifier.tentatively(() => {
      const members = instanceOf(shop, unifier, hypotheses, block);
      if (!members?.includes(hypotheses[0])) return Infinity;
      return hypotheses.filter((each) => !members.includes(each)).length * ABOVE_ALL + members.length;
    });
  const ranked = world.map((block) => ({ block, cost: lacking(block) })).filter(({ cost }) => cost < Infinity);
  for (const { block } of ranked.sort((one, other) => one.cost - other.cost)) {
    const mark = unifier.mark();
    const members = instanceOf(shop, unifier, hypotheses, block) as Variable[];
    const others = asInstances(
      shop,
      unifier,
      hypotheses.filter((each) => !members.includes(each)),
      world,
    );
    if (others !== undefined) return [...members, ...others];
    unifier.undo(mark);
  }
  return undefined;
}

function instanceOf(
  shop: Workshop,
  unifier: Unifier,
  hypotheses: readonly Variable[],
  block: Block,
): Variable[] | undefined {
  const values: Term[] = [];
  const members: Variable[] = [];
  for (const { name, domain } of block.binders) {
    const type = substitute(domain, values);
    if (values.length < block.some) {
      values.push(free(unifier.unknown(type, ABOVE_ALL)));
      continue;
    }
    const fits = (hypothesis: Variable): boolean => {
      if (members.includes(hypothesis) || familyOf(hypothesis.type) !== familyOf(type)) return false;
      const mark = unifier.mark();
      return unifier.unify(hypothesis.type, type) || (unifier.undo(mark), false);
    };
    members.push(hypotheses.find(fits) ?? parameter(name, type, ABOVE_ALL));
    values.push(free(members[members.length - 1]));
  }
  // Any value will do for a variable that only the missing members mention.
  for (const open of variablesOf(values.slice(0, block.some)).filter(
    ({ level, flexible }) => flexible && level === ABOVE_ALL,
  )) {
    const value =
      open.type.tag === Tag.Pi ? undefined : shop.rulesOf(familyOf(open.type)).find(({ type }) => type.tag !== Tag.Pi);
    if (value === undefined || !unifier.unify(open.type, value.type) || !unifier.unify(free(open), constant(value)))
      return undefined;
  }
  return members;
}

function blockOf(some: readonly Variable[], members: readonly Variable[]): Block {
  const { binders } = telescope(withExactFlags(quantify(universal([...some, ...members]), TYPE)));
  return { name: '', binders, some: some.length };
}

/** The variables of the case that the hypotheses mention become those of the block. */
export function blockFor(hypotheses: readonly Variable[]): Block {
  return blockOf(
    variablesOf(termsOf(hypotheses)).filter((each) => !hypotheses.includes(each)),
    hypotheses,
  );
}

/** Returns the instance's block with one more member, unless the case has narrowed the instance. */
export function withAssumption({ some, members }: BlockInstance, head: Term): Block | undefined {
  const variables = some.map(variableOf);
  if (!variables.every((each, at) => each?.flexible && variables.indexOf(each) === at)) return undefined;
  const own = [...(variables as Variable[]), ...members];
  const others = variablesOf([head]).filter((each) => !own.includes(each));
  if (others.some(({ flexible }) => !flexible)) return undefined;
  return blockOf(variables as Variable[], [...members, parameter('', quantify(universal(others), head))]);
}

/** Returns the world that a lemma needs to be called in this one. It has no assumption of the theorems being proved. */
export function worldForLemma(shop: Workshop, lemma: Constant, world: World): World {
  const isVisible = (family: Constant): boolean => shop.theory.subordination.isAtOrBelow(family, lemma);
  return world.flatMap((block) => {
    const families = familiesIn(block);
    const isLeftOut = (family: Constant): boolean => shop.isUnproved(family) && !isVisible(family);
    if (!families.some(isVisible)) return [];
    if (!families.some(isLeftOut)) return block;
    const variables: Variable[] = [];
    for (const { name, domain } of block.binders)
      variables.push(parameter(name, substitute(domain, termsOf(variables))));
    const smaller = blockFor(variables.slice(block.some).filter((_, at) => !isLeftOut(families[at])));
    shop.origins.set(smaller, block);
    return smaller;
  });
}

function familiesIn({ binders, some }: Block): Constant[] {
  return binders.slice(some).map(({ domain }) => familyOf(domain));
}

/** Lists the blocks in which a lemma has an assumption. A theorem that calls the lemma in them needs that too. */
export function blocksOfLemmas(shop: Workshop): Block[] {
  return [...shop.proofs]
    .flatMap(([lemma, { world }]) => world.filter((block) => familiesIn(block).includes(lemma)))
    .reverse();
}

/** Returns the caller's world with the assumptions that the lemma's has added to its blocks. */
export function withBlocksOf(shop: Workshop, lemma: Constant, world: World): World {
  const comesFrom = (block: Block | undefined, origin: Block): boolean =>
    block !== undefined && (block === origin || comesFrom(shop.origins.get(block), origin));
  const own = (shop.theory.worlds.get(lemma) ?? []).filter((block) =>
    familiesIn(block).some((family) => shop.proofs.has(family)),
  );
  return world.map((block) => own.find((each) => comesFrom(each, block)) ?? block);
}
