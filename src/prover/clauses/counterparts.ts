// The variables, arguments and lemmas of a like clause, the model, have counterparts in the case at hand. "Theirs" is
// always the model's, and "ours" the case's.
import { remembered } from '../../lf/lists.js';
import { familyOf, isJudgment, telescope } from '../../lf/normalise.js';
import { free, Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import { constructorOf, headOf } from '../../writing/terms.js';
import { nameSimilarity, type Model } from './analogy.js';
import type { Fact } from './facts.js';
import type { Lemma } from './library.js';
import type { SearchContext } from './moves.js';
import { rootOf } from './patterns.js';
import { TYPE_LIKENESS } from './weights.js';

const MAX_OTHER_LEMMAS = 4;

/** The lemmas that may stand for that of a call, the likeliest first. The first `named` go by its name. */
interface Candidates {
  readonly lemmas: readonly Lemma[];
  readonly named: number;
}

/** Counts the arguments that are written. */
export function arityOf({ type, implicit }: Constant): number {
  return telescope(type).binders.length - implicit;
}

/** Returns for each of `ours` the place of its counterpart, or -1. The likest are paired first, and equals in order. */
function matched<T>(theirs: readonly T[], ours: readonly T[], likeness: (their: T, our: T) => number): number[] {
  const pairs = theirs.flatMap((one, their) =>
    ours.map((other, our) => ({ their, our, weight: likeness(one, other) })),
  );
  const places = ours.map(() => -1);
  const rank = ({ their, our, weight }: (typeof pairs)[number]): number =>
    weight + (their === our && theirs.length === ours.length ? TYPE_LIKENESS.samePlace : 0);
  for (const { their, our, weight } of pairs.sort((one, other) => rank(other) - rank(one)))
    if (weight > 0 && places[our] < 0 && !places.includes(their)) places[our] = their;
  return places;
}

export class Counterparts {
  /** The fact that each variable of the model stands for. */
  readonly facts = new Map<Variable, Fact>();
  /** Pairs of families whose derivations have stood for each other. */
  private readonly families = new Map<Constant, Set<Constant>>();
  private readonly alignments = new Map<Constant, Map<Constant, number[]>>();
  private readonly candidates = new Map<ConstantRoot, Candidates>();

  constructor(
    private readonly search: SearchContext,
    private readonly model: Model,
    private readonly family: Constant,
  ) {}

  private isLike(theirs: Constant, ours: Constant): boolean {
    return theirs === ours || this.model.rename(theirs) === ours || this.families.get(theirs)?.has(ours) === true;
  }

  /** Returns for each of our families the place of a like one of theirs, or -1. */
  places(theirs: readonly Constant[], ours: readonly Constant[]): number[] {
    return matched(theirs, ours, (their, our) => Number(this.isLike(their, our)));
  }

  /** Two types are alike in their families, in their numbers of hypotheses, and in the constructors of their indices. */
  private likeness(theirs: Term, ours: Term): number {
    const [their, our] = [theirs, ours].map(telescope);
    const [family, own] = [their.target.head, our.target.head];
    if (isJudgment(family) !== isJudgment(own)) return 0;
    const heads = ({ args }: ConstantRoot): string => args.map((arg) => constructorOf(arg)?.name).join();
    const { renamed, akin, sameArity, any, sameHypotheses, sameConstructors } = TYPE_LIKENESS;
    const other = their.target.args.length === our.target.args.length ? sameArity : any;
    return (
      (this.model.rename(family) === own ? renamed : this.isLike(family, own) ? akin : other) +
      (their.binders.length === our.binders.length ? sameHypotheses : 0) +
      (heads(their.target) === heads(our.target) ? sameConstructors : 0)
    );
  }

  /** Returns for each argument of our rule or lemma the position of its counterpart, or -1. */
  positions(theirs: Constant, ours: Constant): number[] {
    const known = remembered(this.alignments, theirs, () => new Map<Constant, number[]>());
    return remembered(known, ours, () => this.align(theirs, ours));
  }

  private align(theirs: Constant, ours: Constant): number[] {
    const { modes } = this.search.library.context.theory;
    const [left, right] = [theirs, ours].map(({ type }) => telescope(type).binders);
    if (theirs === ours) return [...left.keys()];
    const kindOf = (head: Constant, at: number): string => `${at < head.implicit} ${modes.get(head)?.[at]}`;
    const positions = right.map(() => -1);
    for (const kind of new Set(right.map((_, at) => kindOf(ours, at)))) {
      const from = [...left.keys()].filter((at) => kindOf(theirs, at) === kind);
      const to = [...right.keys()].filter((at) => kindOf(ours, at) === kind);
      const places = matched(from, to, (their, our) => this.likeness(left[their].domain, right[our].domain));
      places.forEach((place, at) => (positions[to[at]] = from[place] ?? -1));
    }
    return positions;
  }

  /** Pairs the variables in the inputs, or in the outputs, of two calls. */
  pairArguments(theirs: ConstantRoot, ours: ConstantRoot, side: 'input' | 'output'): void {
    const modes = this.search.library.context.theory.modes.get(ours.head) ?? [];
    const paired = new Set<Variable>();
    this.positions(theirs.head, ours.head).forEach((position, at) => {
      if (position >= 0 && at >= ours.head.implicit && (modes[at] === 'input') === (side === 'input'))
        this.pair(theirs.args[position], ours.args[at], paired);
    });
  }

  private pair(theirs: Term, ours: Term, paired: Set<Variable>): void {
    const { facts } = this.search;
    const [their, our] = [theirs, ours].map(rootOf);
    const set = (variable: Variable, fact: Fact | undefined): void => {
      if (fact === undefined || paired.has(variable)) return;
      paired.add(variable);
      this.facts.set(variable, fact);
      const family = familyOf(variable.type);
      if (!this.isLike(family, familyOf(fact.type))) {
        remembered(this.families, family, () => new Set()).add(familyOf(fact.type));
        this.alignments.clear();
      }
      this.pairTypes(variable.type, fact.type);
    };
    const factOf = (variable: Variable): Fact | undefined => facts.find(free(variable)) ?? facts.ofType(variable.type);
    const whole = their.tag === Tag.Free && ours.loose === 0 ? facts.find(ours) : undefined;
    if (their.tag === Tag.Free && (whole || our.tag === Tag.Free))
      return set(their.head, whole ?? factOf(our.head as Variable));
    if (their.tag === Tag.Constant && our.tag === Tag.Constant && this.isLike(their.head, our.head)) {
      this.positions(their.head, our.head).forEach((position, at) => {
        if (at >= our.head.implicit && their.args[position] && our.args[at])
          this.pair(their.args[position], our.args[at], paired);
      });
      return;
    }
    const [left, right] = [theirs, ours].map((term) => [...new Set(visibleVariables(term))]);
    matched(left, right, (one, other) => this.likeness(one.type, other.type)).forEach(
      (place, at) => place >= 0 && set(left[place], factOf(right[at])),
    );
  }

  private pairTypes(written: Term, own: Term): void {
    const [theirs, ours] = [written, own].map((type) => telescope(type));
    this.pairIndices(theirs.target, ours.target);
    matched(theirs.binders, ours.binders, (one, other) => this.likeness(one.domain, other.domain)).forEach(
      (place, at) => place >= 0 && this.pairTypes(theirs.binders[place].domain, ours.binders[at].domain),
    );
  }

  private pairIndices(written: Term, own: Term): void {
    const [theirs, ours] = [written, own].map(rootOf);
    if (theirs.tag === Tag.Free) {
      const term = ours.tag === Tag.Free ? free(ours.head) : own;
      const fact = term.loose === 0 && !this.facts.has(theirs.head) ? this.search.facts.find(term) : undefined;
      if (fact) this.facts.set(theirs.head, fact);
    } else if (theirs.tag === Tag.Constant && ours.tag === Tag.Constant) {
      this.positions(theirs.head, ours.head).forEach(
        (position, at) =>
          theirs.args[position] && ours.args[at] && this.pairIndices(theirs.args[position], ours.args[at]),
      );
    }
  }

  lemmasFor(atom: ConstantRoot): Candidates {
    return remembered(this.candidates, atom, () => this.findLemmas(atom));
  }

  private findLemmas(atom: ConstantRoot): Candidates {
    const { library, allows } = this.search;
    const isUsable = (lemma: Lemma): boolean => allows(lemma.family) && library.fits(lemma);
    const meant = atom.head === this.family ? library.family : this.model.rename(atom.head);
    const named = [...new Set([meant, atom.head])].flatMap((family) => library.lemmaOf(family) ?? []).filter(isUsable);
    const facts = atom.args.slice(atom.head.implicit).flatMap((arg) => this.facts.get(headOf(arg) as Variable) ?? []);
    // Each lemma counts once for every fact of the call that it may take.
    const counts = new Map<Lemma, number>();
    for (const { rule } of facts) {
      for (const lemma of new Set(library.inputsOf(rule.head.head).map((each) => each.lemma)))
        counts.set(lemma, (counts.get(lemma) ?? 0) + 1);
    }
    const weightOf = ({ family }: Lemma): number =>
      Math.max(nameSimilarity(meant, family), nameSimilarity(atom.head, family)) /
      (1 + Math.abs(arityOf(family) - arityOf(atom.head))) ** 2;
    const others = [...counts]
      .filter(([lemma]) => !named.includes(lemma) && isUsable(lemma))
      .map(([lemma, count]) => ({ lemma, weight: count * weightOf(lemma) }))
      .filter(({ weight }) => weight > 0)
      .sort((one, other) => other.weight - one.weight)
      .slice(0, MAX_OTHER_LEMMAS);
    return { lemmas: [...named, ...others.map(({ lemma }) => lemma)], named: named.length };
  }
}
