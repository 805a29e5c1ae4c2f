// The third source of signatures tests unification, which the judge shares with the checks and so cannot doubt. A
// theorem says that an equation has no solution. Where the checks agree, it is called on closed terms that may solve it.
import type { Random } from './random.js';
import type { Session } from './session.js';
import { base, Terms, type Named, type Shape } from './terms.js';

const TRIES_TO_SOLVE = 12;

interface Domain {
  readonly type: string;
  readonly prelude: readonly string[];
  /** Each constant is listed with the types of its arguments: `o` is the domain's own, and `f` a function on it. */
  readonly constants: Readonly<Record<string, string>>;
}

const operator = (name: string, symbol: string, type: string): string =>
  `%abbrev ${name} : ${type} -> ${type} -> ${type} = [a] [b] a ${symbol} b.`;
const numbers = (type: string): Domain => ({
  type,
  prelude: [
    `%use equality/${type}s.`,
    operator('add', '+', type),
    operator('sub', '-', type),
    operator('mul', '*', type),
  ],
  constants: { 0: '', 1: '', 2: '', add: 'oo', sub: 'oo', mul: 'oo' },
});
const NUMERALS = ['nat : type.', 'z : nat.', 's : nat -> nat.'];
const NAT: Domain = { type: 'nat', prelude: NUMERALS, constants: { z: '', s: 'o' } };
const DOMAINS: readonly Domain[] = [
  NAT,
  NAT,
  {
    type: 'nat',
    prelude: [...NUMERALS, 'lam : (nat -> nat) -> nat.', 'app : nat -> nat -> nat.', 'let = [e] [f] app (lam f) e.'],
    constants: { z: '', s: 'o', lam: 'f', app: 'oo', let: 'of' },
  },
  numbers('integer'),
  numbers('rational'),
  {
    type: 'string',
    prelude: ['%use equality/strings.', operator('cat', '++', 'string')],
    constants: { '""': '', '"a"': '', '"ab"': '', cat: 'oo' },
  },
  {
    type: 'bool',
    prelude: ['%use equality/booleans.', operator('xor', '||', 'bool'), operator('and', '&', 'bool')],
    constants: { true: '', false: '', xor: 'oo', and: 'oo' },
  },
];

function typeOf({ family, args }: Shape): string {
  return `(${[...args.map(typeOf), family].join(' -> ')})`;
}

export function refuteEquations(random: Random, session: Session): void {
  const { type, prelude, constants } = random.pick(DOMAINS);
  const own = base(type);
  const shapeOf = (signs: string): Shape => ({
    family: type,
    args: [...signs].map((sign) => (sign === 'o' ? own : shapeOf('o'))),
  });
  const terms = new Terms(random);
  terms.constructors.push(...Object.entries(constants).map(([name, signs]) => ({ name, shape: shapeOf(signs) })));
  const shape = shapeOf(random.pick(['', 'o', 'oo', 'f', 'f', 'fo']));
  const equality = [`eq : ${typeOf(shape)} -> ${typeOf(shape)} -> type.`, 'refl : eq X X.'];
  for (const line of [...prelude, ...equality, 'void : type.']) session.offer(line);
  for (let count = 0; count < 30; count++) {
    const unknowns = random.several([1, 2], (at): Named => {
      return { name: `X${at}`, shape: at === 0 ? shape : shapeOf(random.pick(['', '', 'o', 'f'])) };
    });
    const left = random.chance(0.5) ? 'X0' : terms.term(shape, unknowns, random.below(3));
    const right = terms.term(shape, unknowns, 1 + random.below(3));
    const binders = unknowns.map(({ name, shape }) => `{${name}:${typeOf(shape)}}`).join(' ');
    const anything = ' _'.repeat(unknowns.length + 2);
    const theorem = [
      `no : ${binders} eq ${left} ${right} -> void -> type.`,
      `%mode no ${unknowns.map(({ name }) => `+${name} `).join('')}+D -V.`,
      `%worlds () (no${anything}).`,
      `%total {} (no${anything}).`,
    ];
    session.tentatively(() => {
      if (!theorem.every((line) => session.offer(line))) return;
      const call = (): string =>
        `absurd/ : absurd V <- no ${unknowns.map(({ shape }) => terms.term(shape, [], random.below(3))).join(' ')} refl V.`;
      for (const line of ['absurd : void -> type.', '%mode absurd -V.']) session.offer(line);
      if ([...new Set(Array.from({ length: TRIES_TO_SOLVE }, call))].some((line) => session.offer(line)))
        for (const line of ['%worlds () (absurd _).', '%total {} (absurd _).']) session.offer(line);
      session.judge();
    });
  }
}
