// The lemmas that are commonly wanted about a type or a judgment. Nothing here is known to be true, or to be new.
import { familyOf, isJudgment, telescope } from '../../lf/normalise.js';
import { constant, free, parameter, pi, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { Keys, type Conjecture } from '../../prover/lemmas/conjecture.js';
import { isEquality } from '../../prover/clauses/library.js';
import type { Types } from '../../prover/lemmas/types.js';
import type { Workshop } from '../../prover/lemmas/workshop.js';
import { closeType, quantify, termsOf, universal, withExactFlags } from '../../writing/terms.js';
import { inequalitiesFor } from './inequality.js';
import { opened } from './opened.js';

export type Topic = 'equality' | 'decidability' | 'uniqueness' | 'existence';

interface Standard {
  readonly topic: Topic;
  /** The lemma's name is made of these. */
  readonly words: readonly string[];
  readonly conjecture: Conjecture;
}

/** Each try at a complement is a search, so it is looked for among so many judgments of the same kind on either side. */
const NEAR_JUDGMENTS = 10;

function claim(givens: readonly Term[], goals: readonly Term[], found: readonly Variable[] = []): Conjecture {
  const named = (types: readonly Term[]): Variable[] => types.map((type) => parameter('', type));
  return { givens: named(givens), goals: named(goals), found };
}

/** An invented type has blanks between the words of its name. */
function wordsOf({ name }: Constant): string[] {
  return name.trim().split(' ');
}

export class Standards {
  private readonly keys = new Keys();

  constructor(
    private readonly shop: Workshop,
    private readonly types: Types,
    private readonly mayHold: (conjecture: Conjecture) => boolean,
  ) {}

  about(family: Constant): Standard[] {
    if (!isJudgment(family)) return this.aboutType(family);
    const [{ domain }] = telescope(family.type).binders;
    if (isEquality(this.shop.rulesOf(family)) && domain.tag === Tag.Constant) return this.aboutType(domain.head);
    return [
      ...this.transport(family),
      ...this.uniqueness(family),
      ...this.existence(family),
      ...this.decidability(family, this.complementOf(family)),
    ];
  }

  /** Two functions are equal if their values are. Returns undefined for a type with indices. */
  private equation(one: Variable, other: Variable): Term | undefined {
    const { variables, target } = opened(one.type);
    const equation = this.types.equation(target, free(one, termsOf(variables)), free(other, termsOf(variables)));
    return equation && withExactFlags(quantify(universal(variables), equation));
  }

  /** Returns a second variable for each, and the equations between them, unless one has none. */
  private twins(variables: readonly Variable[]): { others: Variable[]; equations: Term[] } | undefined {
    const others = variables.map(({ type }) => parameter('', type));
    const equations = variables.flatMap((each, at) => this.equation(each, others[at]) ?? []);
    return equations.length === variables.length ? { others, equations } : undefined;
  }

  private equalityOn(family: Constant): Constant {
    const variable = parameter('', constant(family));
    return familyOf(this.equation(variable, variable) as Term);
  }

  private aboutType(family: Constant): Standard[] {
    const type = constant(family);
    const equal = (left: Term, right: Term): Term => this.types.equation(type, left, right) as Term;
    const [a, b, c] = termsOf([0, 1, 2].map(() => parameter('', type)));
    const lemma = (words: string[], givens: Term[], goals: Term[]): Standard => ({
      topic: 'equality',
      words,
      conjecture: claim(givens, goals),
    });
    const own = wordsOf(this.equalityOn(family));
    const known = (each: Constant): Constant | undefined => this.complementOf(this.equalityOn(each));
    const inequalities = inequalitiesFor(this.shop, this.types, family, known);
    const structural = this.shop.rulesOf(family).flatMap((rule) => {
      const { variables } = opened(rule.type);
      const twins = variables.length > 0 && rule.implicit === 0 ? this.twins(variables) : undefined;
      if (twins === undefined) return [];
      const whole = equal(constant(rule, termsOf(variables)), constant(rule, termsOf(twins.others)));
      return [
        lemma([...own, rule.name], twins.equations, [whole]),
        lemma([rule.name, 'inj'], [whole], twins.equations),
      ];
    });
    return [
      lemma([...own, 'sym'], [equal(a, b)], [equal(b, a)]),
      lemma([...own, 'trans'], [equal(a, b), equal(b, c)], [equal(a, c)]),
      ...structural,
      ...[...inequalities].flatMap(([each, differ]) => this.decidability(this.equalityOn(each), differ)),
    ];
  }

  private transport(family: Constant): Standard[] {
    const { variables } = opened(family.type);
    const twins = this.twins(variables);
    if (twins === undefined) return [];
    const [before, after] = [variables, twins.others].map((each) => constant(family, termsOf(each)));
    const conjecture = claim([...twins.equations, before], [after]);
    return [{ topic: 'equality', words: [family.name, 'resp'], conjecture }];
  }

  /** Without a `%mode`, the last argument counts as the output. */
  private sides(family: Constant): { variables: Variable[]; outputs: Variable[] } {
    const { variables } = opened(family.type);
    const modes = this.shop.theory.modes.get(family);
    const isOutput = (at: number): boolean => (modes ? modes[at] === 'output' : at > 0 && at === variables.length - 1);
    return { variables, outputs: variables.filter((_, at) => isOutput(at)) };
  }

  private uniqueness(family: Constant): Standard[] {
    const { variables, outputs } = this.sides(family);
    const twins = outputs.length > 0 ? this.twins(outputs) : undefined;
    if (twins === undefined) return [];
    const others = variables.map((each) => twins.others[outputs.indexOf(each)] ?? each);
    const givens = [variables, others].map((each) => constant(family, termsOf(each)));
    return [{ topic: 'uniqueness', words: [family.name, 'unique'], conjecture: claim(givens, twins.equations) }];
  }

  private existence(family: Constant): Standard[] {
    const { variables, outputs } = this.sides(family);
    const conjecture = claim([], [constant(family, termsOf(variables))], outputs);
    return [{ topic: 'existence', words: [family.name, 'exists'], conjecture }];
  }

  /** LF has no negation, so a judgment is decided against another that holds exactly where it does not. */
  private complementOf(family: Constant): Constant | undefined {
    const { shop, keys } = this;
    const kind = keys.of(family.type);
    const isLike = (other: Constant): boolean =>
      other.role === 'family' &&
      other !== family &&
      shop.isInView(other) &&
      keys.of(other.type) === kind &&
      shop.rulesOf(other).length > 0;
    const alike = shop.theory.signature.constants().filter((other) => other === family || isLike(other));
    const place = alike.includes(family) ? alike.indexOf(family) : alike.length;
    return alike
      .slice(Math.max(place - NEAR_JUDGMENTS, 0), place + NEAR_JUDGMENTS + 1)
      .filter(isLike)
      .find((other) => this.decidability(family, other).every(({ conjecture }) => this.mayHold(conjecture)));
  }

  private decidability(family: Constant, complement: Constant | undefined): Standard[] {
    if (complement === undefined) return [];
    const { variables } = opened(family.type);
    const cases = [family, complement].map((each) => constant(each, termsOf(variables)));
    const either = this.alternativeOf(cases, variables) ?? this.types.either(cases);
    return [
      {
        topic: 'decidability',
        words: [...wordsOf(family), 'exclusive'],
        conjecture: claim(cases, [this.types.empty()]),
      },
      { topic: 'decidability', words: [...wordsOf(family), 'decide'], conjecture: claim([], [either]) },
    ];
  }

  /** Looks for a family that has one rule from each of the cases, and no other. */
  private alternativeOf(cases: readonly Term[], variables: readonly Variable[]): Term | undefined {
    const { shop, keys } = this;
    const kind = keys.of(familyOf(cases[0]).type);
    return shop.theory.signature
      .constants()
      .filter((each) => each.role === 'family' && shop.isInView(each) && keys.of(each.type) === kind)
      .map((each) => constant(each, termsOf(variables)))
      .find((type) => {
        const rules = shop.rulesOf(familyOf(type)).map((rule) => keys.of(rule.type));
        return (
          rules.length === cases.length &&
          cases.every((each) => rules.includes(keys.of(closeType(pi('', each, type, false)))))
        );
      });
  }
}
