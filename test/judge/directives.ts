// Random claims about the relations of a signature.
import type { Relation } from './clauses.js';
import type { Random } from './random.js';
import { keyOf } from './terms.js';
import type { Stage } from './themes.js';
import type { Offer } from './types.js';

const positionsOf = ({ modes }: Relation, wanted: string): number[] =>
  modes.flatMap((mode, at) => (wanted.includes(mode) ? [at] : []));
const nameOf = (owner: number, position: number): string => `${'PQRS'[owner]}${position}`;

function callPatterns(group: readonly Relation[]): string {
  return group.map(({ name, args }, i) => `(${[name, ...args.map((_, at) => nameOf(i, at))].join(' ')})`).join(' ');
}

export function modeText({ name }: Relation, modes: readonly string[]): string {
  return `(${[name, ...modes.map((mode, at) => mode + nameOf(0, at))].join(' ')})`;
}

export function worldsText(group: readonly Relation[], blocks: readonly { name: string }[]): string {
  const patterns = group.map(({ name, args }) => `(${name}${' _'.repeat(args.length)})`);
  return `%worlds (${blocks.map(({ name }) => name).join(' | ')}) ${patterns.join(' ')}.`;
}

/** Each column has one position for each family of the group. */
function orderText(columns: readonly (readonly number[])[], brackets: string): string {
  const texts = columns.map((column) => {
    const names = column.map((position, owner) => nameOf(owner, position)).join(' ');
    return column.length === 1 ? names : `(${names})`;
  });
  return texts.length === 1 ? texts[0] : `${brackets[0]}${texts.join(' ')}${brackets[1]}`;
}

function orderedClaim(random: Random, keyword: string, group: readonly Relation[]): string {
  const inputs = group.map((relation) => positionsOf(relation, '+'));
  const length = inputs.some((each) => each.length === 0)
    ? 0
    : random.pick(inputs[0].length > 1 ? [0, 1, 1, 1, 2, 2] : [0, 1, 1, 1]);
  const columns = Array.from({ length }, (_, index) =>
    group.map(({ principal }, owner) =>
      index === 0 && inputs[owner].includes(principal) && random.chance(0.7) ? principal : random.pick(inputs[owner]),
    ),
  );
  return `%${keyword} ${orderText(columns, length > 0 && random.chance(0.4) ? '[]' : '{}')} ${callPatterns(group)}.`;
}

/** Mostly, it says that an output is no larger than an input. */
function reducesClaim(random: Random, group: readonly Relation[], tuples: number): string | undefined {
  if (group.some(({ args }) => args.length < 2)) return undefined;
  const pairs = random.several([random.chance(tuples) ? 2 : 1], () =>
    group.map((relation) => {
      const [outputs, all] = [positionsOf(relation, '-'), positionsOf(relation, '+-*')];
      const smaller = random.pick(outputs.length > 0 && random.chance(0.8) ? outputs : all);
      const others = all.filter((at) => at !== smaller || random.chance(0.1));
      const alike = others.filter((at) => keyOf(relation.args[at]) === keyOf(relation.args[smaller]));
      return [smaller, random.pick(alike.length > 0 && random.chance(0.8) ? alike : others)];
    }),
  );
  const brackets = random.pick(['[]', '[]', '{}']);
  const [left, right] = [0, 1].map((side) =>
    orderText(
      pairs.map((column) => column.map((pair) => pair[side])),
      brackets,
    ),
  );
  return `%reduces ${left} ${random.pick(['<', '<', '<=', '<=', '<=', '='])} ${right} ${callPatterns(group)}.`;
}

function uniqueClaim(random: Random, group: readonly Relation[]): string {
  const modesOf = ({ modes }: Relation): string[] =>
    modes.map((mode) => (random.chance(0.06) ? random.pick(['+', '-', '-1', '*']) : mode === '-' ? '-1' : mode));
  return `%unique ${group.map((relation) => modeText(relation, modesOf(relation))).join(' ')}.`;
}

function coversClaim(random: Random, relation: Relation): string {
  const modes = relation.modes.map((mode) => (random.chance(0.1) ? random.pick(['+', '-', '*']) : mode));
  return `%covers ${modeText(relation, modes)}.`;
}

/** Offers claims about the group in an order in which they can build on each other, and notes those that hold. */
export function makeClaims(random: Random, offer: Offer, group: readonly Relation[], stage: Stage): void {
  const attempt = (kind: string, chance: number, tries: number, make: () => string | undefined): boolean => {
    if (!random.chance(chance)) return false;
    const holds = [...new Set(Array.from({ length: tries }, make))].some((text) => text !== undefined && offer(text));
    if (holds) for (const relation of group) relation.holds.add(kind);
    return holds;
  };
  const reduces = (): string | undefined => reducesClaim(random, group, stage.tuples);
  const terminates = (): string => orderedClaim(random, 'terminates', group);
  if (group[0].world === undefined) {
    attempt('reduces', 1, stage.reductions, reduces);
    attempt('reduces', 0.2, Math.min(stage.reductions, 1), reduces);
    attempt('terminates', 1, 2, terminates);
    attempt('terminates', 0.25, 1, terminates);
    return;
  }
  attempt('unique', group[0].isTheorem ? 0.1 : 0.8, 1, () => uniqueClaim(random, group));
  attempt('reduces', 0.2, 2, reduces);
  attempt('covers', 0.2, 1, () => coversClaim(random, group[0]));
  const isTotal = attempt('total', 1, 1, () => orderedClaim(random, 'total', group));
  attempt('terminates', isTotal ? 0.05 : 0.3, 2, terminates);
}
