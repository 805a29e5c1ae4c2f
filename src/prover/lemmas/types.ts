// The types that lemmas speak of: an empty one, equations, and alternatives. One that the signature has is used again.
import { variablesOf } from '../../lf/generalise.js';
import { telescope } from '../../lf/normalise.js';
import { constant, free, parameter, pi, Tag, TYPE, type Constant, type Term } from '../../lf/term.js';
import { closeType, quantify, termsOf, universal, withExactFlags } from '../../writing/terms.js';
import { isEquality } from '../clauses/library.js';
import { Keys } from './conjecture.js';
import type { Workshop } from './workshop.js';

export class Types {
  private readonly keys = new Keys();
  private readonly alternatives = new Map<string, Constant>();

  constructor(private readonly shop: Workshop) {}

  private families(): Constant[] {
    const { shop } = this;
    const { signature, modes } = shop.theory;
    const isPlain = (each: Constant): boolean => each.role === 'family' && !each.definition && !each.solver;
    return signature
      .constants()
      .filter((each) => isPlain(each) && shop.isInView(each) && !(modes.get(each) && shop.rulesOf(each).length === 0));
  }

  /** A family without constructors that is part of another's terms is meant to be filled by parameters. */
  empty(): Term {
    const { signature, subordination } = this.shop.theory;
    const families = this.families();
    const isData = (each: Constant): boolean => each.type === TYPE && signature.clauses.get(each).length > 0;
    const isEmpty = (each: Constant): boolean =>
      each.type === TYPE &&
      signature.clauses.get(each).length === 0 &&
      !families.some((other) => isData(other) && subordination.isBelow(each, other));
    const candidates = families.filter(isEmpty);
    const known =
      candidates.find(({ name }) => /void|false|absurd|empty|uninhabited|bot|⊥/i.test(name)) ??
      candidates.find((each) => subordination.isFrozen(each));
    return constant(known ?? this.declare('void', TYPE, () => []));
  }

  /** Returns the type of equations between the two terms, if theirs is a family without indices. */
  equation(type: Term, left: Term, right: Term): Term | undefined {
    if (type.tag !== Tag.Constant || type.args.length > 0) return undefined;
    const isFor = (family: Constant): boolean =>
      family.type.tag === Tag.Pi && family.type.domain === type && isEquality(this.shop.rulesOf(family));
    const reflexivity = (family: Constant): [string, Term][] => {
      const term = free(parameter('', type));
      return [['refl', constant(family, [term, term])]];
    };
    const kind = pi('', type, pi('', type, TYPE, false), false);
    return constant(this.families().findLast(isFor) ?? this.declare(`${type.head.name} eq`, kind, reflexivity), [
      left,
      right,
    ]);
  }

  /** Returns a type that has a member if one of these has. */
  either(types: readonly Term[]): Term {
    const indices = variablesOf(types);
    const key = this.keys.of(closeType(types.reduce((rest, type) => pi('', type, rest, false))));
    const names = types.map((type) => telescope(type).target.head.name);
    const cases = (family: Constant): [string, Term][] =>
      types.map((type, at) => [
        names.indexOf(names[at]) === at ? names[at] : `${names[at]}${at + 1}`,
        pi('', type, constant(family, termsOf(indices)), false),
      ]);
    const family =
      this.alternatives.get(key) ??
      this.declare(names.join(' or '), withExactFlags(quantify(universal(indices), TYPE)), cases);
    this.alternatives.set(key, family);
    return constant(family, termsOf(indices));
  }

  /** Lists the families that state a property of one term. */
  predicates(): Constant[] {
    return this.families().filter(
      (each) =>
        telescope(each.type).binders.length === 1 &&
        this.shop.rulesOf(each).length > 0 &&
        !this.shop.types.has(each) &&
        !this.shop.theory.total.get(each),
    );
  }

  /** Declares a family with its rules, each of which goes by a word. */
  declare(name: string, kind: Term, rules: (family: Constant) => [string, Term][]): Constant {
    const { shop } = this;
    // A name with a blank in it shadows none of the user's. The type is named when it is written.
    const family = shop.declare(`${name} `, kind, 0) as Constant;
    const constructors = rules(family).map(
      ([word, type]) => shop.declare(`${word} `, closeType(type), variablesOf([type]).length) as Constant,
    );
    shop.addType(family, constructors);
    return family;
  }
}
