// A split loses nothing, so the best one is found by looking one step ahead: it leaves the fewest cases open.
import { familyOf } from '../../lf/normalise.js';
import type { Variable } from '../../lf/term.js';
import type { Case } from './case.js';

export interface Split {
  readonly variable: Variable;
  readonly cases: number;
  readonly open: number;
  /** The split only says what a derivation means: its indices exclude some rules, or its family is not recursive. */
  readonly isInversion: boolean;
}

/** A derivation is taken apart through so many rules of its own family. */
const MAX_NESTING = 2;
const MAX_CASES = 400;
/** The parts of a rank, where an open case counts 1. Together they stay below that, so they only break ties. */
const PENALTY = { splitsData: 0.6, closesNothing: 0.3 };

/** Lists the splits that make some progress, the best first. */
export function rankSplits(present: Case, candidates: readonly Variable[], isClosed: (part: Case) => boolean): Split[] {
  const { shop } = present.attempt;
  const counted = candidates.flatMap((variable) => {
    const family = familyOf(variable.type);
    if ((present.ancestry.get(variable) ?? []).filter((each) => each === family).length >= MAX_NESTING) return [];
    let cases = 0;
    if (!present.splitter.forEachCase(variable, () => ++cases <= MAX_CASES)) return [];
    const isEvidence = shop.isEvidence(family);
    const isFinite = !shop.theory.subordination.isBelow(family, family);
    const isInversion = isEvidence && (cases < shop.rulesOf(family).length || cases === 1 || isFinite);
    return { variable, cases, isEvidence, isInversion, isFinite };
  });
  const ranked: (Split & { rank: number })[] = [];
  for (const { variable, cases, isEvidence, isInversion, isFinite } of counted.sort(
    (one, other) => one.cases - other.cases,
  )) {
    let open = 0;
    const best = Math.min(...ranked.map((each) => each.open));
    if (!present.split(variable, (part) => isClosed(part) || ++open <= best + 1)) continue;
    if (open === 0) return [{ variable, cases, open, isInversion }];
    if (open === cases && !isInversion && !isFinite) continue;
    // Of two splits that leave as much open, the one that closes something is nearer to the end.
    ranked.push({
      variable,
      cases,
      open,
      isInversion,
      rank: open + (isEvidence ? 0 : PENALTY.splitsData) + (open === cases ? PENALTY.closesNothing : 0),
    });
  }
  return ranked.sort((one, other) => one.rank - other.rank);
}
