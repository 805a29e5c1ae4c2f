// The search tries first what the author does most, above all in the clauses that resemble the case at hand.
import { remembered } from '../../lf/lists.js';
import { familyOf, isJudgment, telescope } from '../../lf/normalise.js';
import type { Constant, Term } from '../../lf/term.js';
import { familyRenaming, likeness, nameSimilarity, renamingOf, type Model } from './analogy.js';
import type { Library } from './library.js';
import { profileOf, similarity, type Profile, type Supplier } from './profile.js';
import { CONSUMER_DOUBT, CONSUMER_POPULARITY, HABIT_DOUBT, LIKENESS, MODEL, PRIOR, SOURCE } from './weights.js';

/** So many of the latest clauses are read. */
const MAX_CLAUSES = 2500;
/** A library of just the latest lemmas goes with about their clauses. */
const CLAUSES_PER_LEMMA = 5;
/** So many clauses of the same proof count as neighbours of a case. */
const MAX_SIBLINGS = 150;
/** So many clauses of other proofs count as neighbours of a case. */
const MAX_SIMILAR = 20;
/** So many like proofs, and so many like clauses of the same proof, are translated into models for a case. */
const MAX_ANALOGUES = 3;

/** So many clauses are imitated. One with fewer premises is found as quickly without. */
const MAX_MODELS = 10;
const LEAST_PREMISES = 3;

/** Constants never change, so this memo is no state. */
const profiles = new WeakMap<Constant, Profile>();

class Tally {
  private readonly counts = new Map<Supplier, number>();
  total = 0;

  add(source: Supplier, weight: number): void {
    this.counts.set(source, this.count(source) + weight);
    this.total += weight;
  }

  count(source: Supplier): number {
    return this.counts.get(source) ?? 0;
  }

  /** `doubt` keeps a few examples from counting as much as many. */
  share(source: Supplier, doubt: number): number {
    return this.count(source) / (this.total + doubt);
  }
}

const NOTHING = new Tally();

class Statistics {
  readonly calls = new Tally();
  weight = 0;
  private readonly byFamily = new Map<Constant, Tally>();
  private readonly byArgument = new Map<Constant, Tally[]>();

  add({ uses, callees }: Profile, weight: number): void {
    this.weight += weight;
    for (const callee of callees) this.calls.add(callee, weight);
    for (const { parent, position, family, source } of uses) {
      if (!this.byFamily.has(family)) this.byFamily.set(family, new Tally());
      if (!this.byArgument.has(parent)) this.byArgument.set(parent, []);
      this.of(family).add(source, weight);
      ((this.byArgument.get(parent) as Tally[])[position] ??= new Tally()).add(source, weight);
    }
  }

  of(family: Constant): Tally {
    return this.byFamily.get(family) ?? NOTHING;
  }

  at(parent: Constant | undefined, position: number): Tally {
    return (parent && this.byArgument.get(parent)?.[position]) ?? NOTHING;
  }
}

/** Says what a clause may use, and what to try first. */
export interface Guide {
  readonly library: Library;
  oddsFor(sketch: Term): Odds;
}

/** What the clauses of the signature show, for the proof of one family. */
export class Usage implements Guide {
  readonly overall = new Statistics();
  readonly contexts = new Set<number>();
  readonly profiles: Profile[] = [];
  /** The clauses of like proofs, as they would read in this one. */
  readonly analogues: { profile: Profile; weight: number }[];

  constructor(readonly library: Library) {
    const most = Math.min(MAX_CLAUSES, CLAUSES_PER_LEMMA * library.reach);
    const { theory } = library.context;
    const constants = theory.signature.constants();
    for (let at = constants.length - 1; at >= 0 && this.profiles.length < most; at--) {
      const clause = constants[at];
      if (clause.role !== 'object' || clause.definition || theory.illModed.get(clause)) continue;
      if (!theory.total.get(familyOf(clause.type))) continue;
      const profile = profiles.get(clause) ?? profileOf(theory, clause.type);
      profiles.set(clause, profile);
      this.overall.add(profile, MODEL.oldest + 1 / (1 + this.profiles.push(profile) / 100));
      for (const context of profile.contexts) this.contexts.add(context);
    }
    const { family } = library;
    this.analogues = [...new Set(this.profiles.map((profile) => profile.family))]
      .map((other) => ({ other, weight: other === family ? 0 : likeness(other, family) }))
      .filter(({ weight }) => weight >= LIKENESS.least)
      .sort((one, other) => other.weight - one.weight)
      .slice(0, MAX_ANALOGUES)
      .flatMap(({ other, weight }) => {
        const rename = familyRenaming(theory.signature, [other], [family]);
        return theory.wellModedClauses(other).map(({ type }) => ({ profile: profileOf(theory, type, rename), weight }));
      });
  }

  oddsFor(sketch: Term): Odds {
    return new Odds(this, sketch);
  }
}

const usages = new WeakMap<Library, Usage>();

/** Reads the clauses only once the odds are asked for. */
export function guideTo(library: Library): Guide {
  return { library, oddsFor: (sketch) => remembered(usages, library, () => new Usage(library)).oddsFor(sketch) };
}

/** The odds of each choice in one case. They need not add up to anything. */
export class Odds {
  private readonly near = new Statistics();
  private readonly overall: Statistics;
  private readonly library: Library;
  private readonly priors = new Map<Constant, number>();
  private readonly own: Profile;
  private readonly given: readonly Constant[];
  /** The clauses that resemble the case, each with a weight. */
  private readonly neighbours: { profile: Profile; weight: number }[] = [];

  constructor(
    private readonly usage: Usage,
    sketch: Term,
  ) {
    ({ library: this.library, overall: this.overall } = usage);
    const { family, termination, context } = this.library;
    const own = profileOf(context.theory, sketch);
    [this.own, this.given] = [own, own.given];
    const others: { profile: Profile; weight: number }[] = [];
    usage.profiles.forEach((profile, age) => {
      const weight = similarity(own, profile) ** 3;
      if (termination.group.includes(profile.family)) this.neighbours.push({ profile, weight });
      else others.push({ profile, weight: (weight + MODEL.unrelated) * (MODEL.ageless + 1 / (1 + age / 20)) });
    });
    this.neighbours.sort((one, other) => other.weight - one.weight).splice(MAX_SIBLINGS);
    for (const { profile, weight } of this.neighbours) {
      const isSibling = profile.family === family;
      this.near.add(profile, isSibling ? MODEL.sibling + MODEL.siblingSimilarity * weight : MODEL.mutual + weight);
    }
    const siblings = this.neighbours.filter(({ profile }) => profile.family === family && profile.callees.size > 0);
    for (const { profile, weight: likeness } of usage.analogues) {
      const weight = MODEL.analogue * likeness * similarity(own, profile) ** 3;
      this.near.add(profile, weight);
      this.neighbours.push({ profile, weight });
    }
    for (const { type, rules } of siblings.slice(0, MAX_ANALOGUES).map(({ profile }) => profile)) {
      const isLike = (rule: Constant, at: number): boolean =>
        at >= own.rules.length || familyOf(rule.type) === familyOf(own.rules[at].type);
      if (!rules.every(isLike)) continue;
      const profile = profileOf(context.theory, type, renamingOf(context.theory.signature, rules, own.rules));
      this.near.add(profile, similarity(own, profile) ** 3);
    }
    others.sort((one, other) => other.weight - one.weight);
    for (const { profile, weight } of others.slice(0, MAX_SIMILAR)) this.near.add(profile, weight);
    this.neighbours.push(...others.slice(0, MAX_SIMILAR));
  }

  /** Lists the long clauses that are most like the case, the best first. */
  models(): Model[] {
    const { theory } = this.library.context;
    const types = this.neighbours
      .filter(({ profile, weight }) => profile.contexts.length >= LEAST_PREMISES && weight >= MODEL.leastToImitate)
      .sort((one, other) => other.weight - one.weight)
      .map(({ profile }) => profile.type);
    return [...new Set(types)].slice(0, MAX_MODELS).map((type) => {
      const [theirs, ours] = [profileOf(theory, type), this.own].map(({ family, rules }) => [family, ...rules]);
      return { type, rename: familyRenaming(theory.signature, theirs, ours) };
    });
  }

  /** Returns the odds that this argument, which is of `family`, comes from `source`. */
  ofSource(parent: Constant | undefined, position: number, family: Constant, source: Supplier): number {
    const { near, overall } = this;
    const evidence = (tally: Tally, { weight, doubt }: typeof SOURCE.nearArgument): number =>
      weight * tally.share(source, doubt);
    return (
      evidence(near.at(parent, position), SOURCE.nearArgument) +
      evidence(near.of(family), SOURCE.nearFamily) +
      evidence(overall.at(parent, position), SOURCE.overallArgument) +
      evidence(overall.of(family), SOURCE.overallFamily) +
      this.prior(source)
    );
  }

  /** Returns the odds that a term from `source`, which is of `family`, is passed to this argument of the lemma. */
  ofConsumer(lemma: Constant, position: number, family: Constant, source: Supplier): number {
    const { near, overall } = this;
    return (
      (2 * near.at(lemma, position).count(source)) / (near.of(family).count(source) + CONSUMER_DOUBT.near) +
      overall.at(lemma, position).count(source) / (overall.of(family).count(source) + CONSUMER_DOUBT.overall) +
      (CONSUMER_POPULARITY.near * near.at(lemma, position).total) / (near.of(family).total + CONSUMER_DOUBT.near) +
      (CONSUMER_POPULARITY.overall * overall.at(lemma, position).total) /
        (overall.of(family).total + CONSUMER_DOUBT.overall) +
      near.calls.count(lemma) / (near.weight + CONSUMER_DOUBT.near) +
      this.prior(lemma) / 2
    );
  }

  /** Returns a number from 0 to 1 that says how usual it is to pass this rule as this argument of the lemma. */
  ofHabit(lemma: Constant, position: number, rule: Constant): number {
    const share =
      this.near.at(lemma, position).share(rule, HABIT_DOUBT.near) +
      this.overall.at(lemma, position).share(rule, HABIT_DOUBT.overall);
    return Math.min(2 * share, 1);
  }

  /** Tells whether a lemma has been called in such a context before. */
  knowsContext(key: number): boolean {
    return this.usage.contexts.has(key);
  }

  private prior(source: Supplier): number {
    if (typeof source === 'string') return source === 'parameter' ? PRIOR.parameter : PRIOR.input;
    if (source.role === 'object') return source.definition ? PRIOR.definition : PRIOR.rule;
    let prior = this.priors.get(source);
    if (prior === undefined) this.priors.set(source, (prior = this.priorOfLemma(source)));
    return prior;
  }

  private priorOfLemma(lemma: Constant): number {
    const { family, termination, context } = this.library;
    if (termination.group.includes(lemma)) return PRIOR.induction;
    const distance = Math.abs(this.library.placeOf(family) - this.library.placeOf(lemma));
    const nearness =
      (this.overall.calls.count(lemma) === 0 ? PRIOR.unusedLemma : PRIOR.usedLemma) / (1 + distance / 30);
    const modes = context.theory.modes.get(lemma) ?? [];
    const spare = [...this.given];
    let inputFit = 1;
    telescope(lemma.type).binders.forEach(({ domain }, position) => {
      const wanted = familyOf(domain);
      if (modes[position] !== 'input' || !isJudgment(wanted)) return;
      inputFit *= spare.includes(wanted) ? PRIOR.inputAtHand : PRIOR.inputLacking;
      if (spare.includes(wanted)) spare.splice(spare.indexOf(wanted), 1);
    });
    return Math.min((PRIOR.anyLemma + nearness + nameSimilarity(family, lemma)) * inputFit, 2);
  }
}
