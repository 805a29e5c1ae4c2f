// Random types, and the data types of a signature: empty, dependent and higher-order ones, with some definitions.
import type { Random } from './random.js';
import type { Theme } from './themes.js';
import { applied, base, keyOf, mentions, type Named, type Shape, type Terms } from './terms.js';

export interface Family {
  readonly name: string;
  readonly args: readonly Shape[];
}

export interface Type {
  readonly text: string;
  readonly shape: Shape;
}

export interface Binder extends Named, Type {}

/** Takes a declaration, and tells whether it was accepted. */
export type Offer = (text: string) => boolean;

const NAT = base('nat');
export const VOID: Type = { text: 'void', shape: base('void') };

/** A binder whose name nothing mentions becomes an arrow. */
export function quantified(binders: readonly Binder[], body: string): string {
  return binders.reduceRight(
    (rest, { name, text }) => (mentions(rest, name) ? `{${name}:${text}} ${rest}` : `${text} -> ${rest}`),
    body,
  );
}

export class Types {
  readonly sorts: Family[] = [];
  /** Most arguments have this type, so that the result of one family fits another. */
  favourite: Type = { text: 'nat', shape: NAT };

  constructor(
    private readonly random: Random,
    private readonly terms: Terms,
  ) {}

  /** The indices come from `scope`, and from a few implicit variables, so that two types often share one. */
  atom({ name, args }: Family, scope: readonly Named[], isClosed = false): Type {
    const index = (shape: Shape, at: number): string => {
      const letters = isClosed
        ? []
        : [
            this.random.pick(
              at === 0 ? ['A', 'A', 'A', 'A', 'B'] : args[0].args.length > 0 ? ['A', 'A', 'B'] : ['A', 'B', 'B', 'C'],
            ),
          ];
      const implicit = letters.map((letter) => ({ name: letter + keyOf(shape).replace(/\W/g, ''), shape }));
      const size = this.random.pick(at === 0 ? [0, 0, 0, 0, 1] : [0, 0, 1, 1, 3].map((n) => n + 2 * shape.args.length));
      if (size === 0 && implicit.length > 0 && this.random.chance(0.8)) return implicit[0].name;
      return this.terms.term(shape, [...implicit, ...scope], size);
    };
    return { text: applied(name, args.map(index)), shape: base(name) };
  }

  /** A type that mentions the number `index`, as that of its result or of its argument. */
  indexedBy(index: Named): Type {
    const box = { text: `(box ${index.name})`, shape: base('box') };
    return this.random.chance(0.5) ? box : this.arrow(box, this.favourite);
  }

  /** The type ends in one of `families`, and is a function with the probability `higher`. */
  type(families: readonly Family[], scope: readonly Named[], higher: number, isClosed = false): Type {
    const { random } = this;
    if (!random.chance(higher)) return this.atom(random.pick(families), scope, isClosed);
    const domain = this.binder('x', this.type(this.sorts, scope, 0.1, isClosed));
    const range = this.atom(random.pick(families), [...scope, domain], isClosed);
    return { text: `(${quantified([domain], range.text)})`, shape: { ...range.shape, args: [domain.shape] } };
  }

  binder(prefix: string, type: Type): Binder {
    return { ...type, name: this.terms.fresh(prefix) };
  }

  telescope(length: number, prefix: string, next: (earlier: readonly Binder[]) => Type): Binder[] {
    const binders: Binder[] = [];
    while (binders.length < length) binders.push(this.binder(prefix, next(binders)));
    return binders;
  }

  declareConstructor(offer: Offer, family: Family, binders: readonly Binder[]): void {
    const name = this.terms.fresh('c');
    if (offer(`${name} : ${quantified(binders, this.atom(family, binders).text)}.`))
      this.terms.constructors.push({ name, shape: { family: family.name, args: binders.map(({ shape }) => shape) } });
  }

  declareData(offer: Offer, theme: Theme): void {
    const { random, terms, sorts } = this;
    const theorem = Math.max(theme.first.theorem, theme.later.theorem);
    const declare = (name: string, args: readonly Shape[] = []): Family => {
      offer(`${name} : ${[...args.map(keyOf), 'type'].join(' -> ')}.`);
      sorts.push({ name, args });
      return { name, args };
    };
    const constant = (list: Named[], name: string, family: string, args: Shape[], text: string): void => {
      if (offer(text)) list.push({ name, shape: { family, args } });
    };
    declare('nat');
    constant(terms.constructors, 'z', 'nat', [], 'z : nat.');
    constant(terms.constructors, 's', 'nat', [NAT], 's : nat -> nat.');
    if (random.chance(theme.definitions))
      constant(terms.definitions, 'ss', 'nat', [NAT], 'ss : nat -> nat = [n] s (s n).');
    if (theme.definitions === 1) terms.definitions.push(...terms.definitions, ...terms.definitions);
    if (random.chance(0.1)) constant(terms.definitions, 'one', 'nat', [], 'one : nat = s z.');
    if (random.chance(0.1)) constant(terms.definitions, 'k', 'nat', [NAT], '%abbrev k : nat -> nat = [n] z.');
    if (random.chance(0.4 + theorem + theme.first.emptyOutput)) declare('void');
    if (random.chance(theme.variety / 2) && offer('%use equality/integers.')) {
      sorts.push({ name: 'integer', args: [] });
      terms.definitions.push({ name: '1', shape: base('integer') });
    }
    const favourite = random.pick(theme.favourite);
    const grown = [
      ...(favourite !== 'binding' && favourite !== 'empty' && random.chance(2.5 * theme.variety)
        ? [declare('exp')]
        : []),
      ...(random.chance(theme.variety / 2) ? [declare('tp')] : []),
      ...(random.chance(theme.variety + 2 * theme.first.dependent + theme.first.someFunctions)
        ? [declare('box', [NAT])]
        : []),
    ];
    if (favourite === 'empty') {
      const exp = declare('exp');
      this.favourite = this.atom(exp, []);
      if (random.chance(0.8)) this.declareConstructor(offer, exp, [this.binder('Y', VOID)]);
    }
    if (favourite === 'binding') {
      const exp = this.atom(declare('exp'), []);
      const [leaf, lam, app] = [[], [this.arrow(exp, exp)], [exp, exp]];
      for (const args of [...random.some([leaf], 0.7), lam, ...random.some([app], 0.2)])
        this.declareConstructor(
          offer,
          { name: 'exp', args: [] },
          args.map((type) => this.binder('Y', type)),
        );
      this.favourite = exp;
    }
    for (const family of grown) {
      for (let count = random.pick([0, 1, 2, 2, 3, 3]), arity = random.below(2); count > 0; count--) {
        const next = (earlier: readonly Binder[]): Type =>
          this.type(random.chance(0.5) ? [family] : sorts, earlier, 0.3);
        this.declareConstructor(offer, family, this.telescope(arity, 'Y', next));
        arity = random.pick([1, 1, 2]);
      }
    }
    const plain = sorts.filter(({ name, args }) => args.length === 0 && name !== 'void');
    if (favourite === 'any' || favourite === 'function') this.favourite = this.atom(random.pick(plain), []);
    if (favourite === 'function') this.favourite = this.arrow(this.favourite, this.favourite);
    if (favourite === 'functional')
      this.favourite = this.arrow(this.arrow(this.favourite, this.favourite), this.favourite);
    if (random.chance(theorem)) this.declareEquality(offer);
  }

  arrow(domain: Type, range: Type): Type {
    return { text: `(${domain.text} -> ${range.text})`, shape: { ...range.shape, args: [domain.shape] } };
  }

  private declareEquality(offer: Offer): void {
    const { text, shape } = this.favourite;
    offer(`eq : ${text} -> ${text} -> type.`);
    offer('refl : eq X X.');
    this.sorts.push({ name: 'eq', args: [shape, shape] });
    this.terms.constructors.push({ name: 'refl', shape: base('eq') });
  }
}
