// Finds what narrows a text by experiment: a subterm is to blame if the fault goes away once it is left out.
import { headOf } from '../clause/written-clause.js';
import { repairsOf } from './repairs.js';
import { allIn, isVariable, lostLocals, partsOf, type Site } from './sites.js';
import type { TrialReading, Replacement, ClauseWording } from './wording.js';

const MAX_RIVALS = 12;

interface Experiment {
  readonly wording: ClauseWording;
  /** None lies within another. */
  readonly sites: readonly Site[];
  /** Tells whether the fault is gone. */
  passes(reading: TrialReading): boolean;
  /** Tells whether the text needs no more work. */
  isFinished(reading: TrialReading): boolean;
  /** Tells whether the site is in a pattern, where the user can see what it demands. */
  isPattern(site: Site): boolean;
  isTaken(name: string): boolean;
}

export interface Blame {
  /** Each must change. The chief one is first. */
  readonly sites: readonly Site[];
  /** The text with them left out. */
  readonly loosened: TrialReading;
  /** A change that removes the fault and leaves nothing to do, if one was found. */
  readonly repair: Replacement[] | undefined;
}

/** Lists what may be left out of a pattern: its ascriptions, and the variables that `isSuspect` picks. */
export function suspectsIn(pattern: Site, isSuspect: (variable: Site) => boolean): Site[] {
  if (pattern.ascription || (isVariable(pattern) && isSuspect(pattern))) return [pattern];
  return partsOf(pattern).flatMap((part) => suspectsIn(part, isSuspect));
}

export function blame(experiment: Experiment): Blame | undefined {
  const { wording, sites, passes, isFinished, isPattern, isTaken } = experiment;
  const without = (some: readonly Site[]): TrialReading | undefined => {
    const reading = wording.read(some.map((site) => wording.loosening(site)));
    return reading && passes(reading) ? reading : undefined;
  };
  /** Lists the least subterms of `site` that can each be left out in its place. */
  const least = (site: Site, others: readonly Site[]): Site[] => {
    const parts = partsOf(site).filter((part) => without([part, ...others]));
    return parts.length === 0 ? [site] : parts.flatMap((part) => least(part, others));
  };
  const repairOf = (blamed: readonly Site[]): Replacement[] | undefined => {
    const isRepeated =
      isPattern(blamed[0]) && wording.occurrencesOf(wording.nameAt(blamed[0])).filter(isPattern).length > 1;
    for (const repair of repairsOf(wording, blamed, isRepeated, isTaken)) {
      const reading = wording.read(repair);
      if (reading?.isDecided && passes(reading) && isFinished(reading)) return repair;
    }
    return undefined;
  };
  const isHandedOn = ({ atom, mode }: Site): boolean => typeof atom === 'number' && mode === 'input';
  const isHandedOnTwice = (site: Site): boolean =>
    isHandedOn(site) && wording.occurrencesOf(wording.nameAt(site)).filter(isHandedOn).length > 1;
  /** A variable that is merely handed on is the least likely slip, and the lowest rank is the most likely. */
  const rank = (site: Site): number => {
    if (!isVariable(site))
      return site.ascription && (isPattern(site) || site.node.tag !== 'pi')
        ? 0
        : headOf(site.node).tag === 'bound'
          ? 7
          : 4;
    if (!site.ascription && !isPattern(site)) return isHandedOnTwice(site) ? 5 : 6;
    return lostLocals(site).length > 0 ? 1 : site.ascription ? 3 : 2;
  };
  const likeliest = (rivals: readonly Site[]): Site[] =>
    rivals.toReversed().sort((one, other) => rank(one) - rank(other));

  const alone = sites.filter((site) => without([site])).flatMap((site) => least(site, []));
  if (alone.length > 0) {
    const rivals = likeliest(alone).slice(0, MAX_RIVALS);
    for (const site of rivals) {
      const repair = repairOf([site]);
      if (repair) return { sites: [site], loosened: without([site]) as TrialReading, repair };
    }
    return { sites: [rivals[0]], loosened: without([rivals[0]]) as TrialReading, repair: undefined };
  }

  if (!without(sites)) return undefined;
  // One slip may be in every place where a variable is written, so such a set is tried before all the sites.
  const suspects = sites.flatMap(allIn).filter(isVariable);
  const names = new Set(likeliest(suspects.filter(isPattern)).map((site) => wording.nameAt(site)));
  const groups = [...names].map((name) => suspects.filter((site) => wording.nameAt(site) === name));
  let needed = groups.slice(0, MAX_RIVALS).find((group) => group.length > 1 && without(group)) ?? [...sites];
  for (const site of likeliest(needed).reverse()) {
    const fewer = needed.filter((other) => other !== site);
    if (without(fewer)) needed = fewer;
  }
  needed.forEach((site, at) => (needed[at] = likeliest(least(site, needed.toSpliced(at, 1)))[0]));
  // Of a variable's places the later one repeats it. Otherwise the reader meets the first one first.
  const order = (site: Site): number => (isVariable(site) && isPattern(site) ? -site.node.start : site.node.start);
  needed.sort((one, other) => rank(one) - rank(other) || order(one) - order(other));
  // Where a repeated variable is blamed in two places, a repair may start from either.
  const chiefs = needed.filter((site) => rank(site) === rank(needed[0])).slice(0, 2);
  const repair = chiefs.reduce<Replacement[] | undefined>(
    (found, chief) => found ?? repairOf([chief, ...needed.filter((site) => site !== chief)]),
    undefined,
  );
  return { sites: needed, loosened: without(needed) as TrialReading, repair };
}
