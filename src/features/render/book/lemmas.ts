// Finds a development's main theorems, and chooses which of the lemmas under one a picture has room for.
import type { Constant } from '../../../lf/term.js';
import type { Book } from './book.js';

type Standings = Book['standings'];
type Lemmas = (theorem: Constant) => readonly Constant[];

export interface LemmaGraph {
  /** The theorem comes first. `folded` counts the lemmas under a node that the picture leaves out. */
  readonly nodes: { constant: Constant; lemmas: readonly Constant[]; folded: number }[];
  /** How many lemmas the theorem rests on, directly or not. */
  readonly size: number;
}

function lemmasIn(standings: Standings): Lemmas {
  return (theorem) => standings.get(theorem)?.lemmas ?? [];
}

/** Returns the starts and all that they lead to, the nearest first. */
function reach(starts: readonly Constant[], lemmasOf: Lemmas): Set<Constant> {
  const reached = new Set(starts);
  for (const each of reached) for (const lemma of lemmasOf(each)) reached.add(lemma);
  return reached;
}

/** Lists the theorems that rest on lemmas and serve no later theorem. The one with the most lemmas is first. */
export function mainTheorems(standings: Standings): Constant[] {
  const covered = new Set<Constant>();
  const sizes = new Map<Constant, number>();
  for (const [theorem, { isTheorem }] of [...standings].reverse()) {
    if (!isTheorem || covered.has(theorem)) continue;
    const reached = reach([theorem], lemmasIn(standings));
    for (const each of reached) covered.add(each);
    if (reached.size > 1) sizes.set(theorem, reached.size);
  }
  return [...sizes].sort(([, one], [, other]) => other - one).map(([theorem]) => theorem);
}

/** Drops each arrow that a path of other arrows implies. */
function dropImplied(arrows: Map<Constant, Constant[]>): void {
  const lemmasOf: Lemmas = (theorem) => arrows.get(theorem) ?? [];
  for (const [theorem, lemmas] of arrows) {
    for (const lemma of lemmas) {
      const before = lemmasOf(theorem).slice();
      arrows.set(
        theorem,
        before.filter((each) => each !== lemma),
      );
      if (!reach([theorem], lemmasOf).has(lemma)) arrows.set(theorem, before);
    }
  }
}

/** Of more than `limit` nodes, the nearest are shown, and among equally near ones those with the most under them. */
export function lemmaGraphOf(standings: Standings, theorem: Constant, limit: number): LemmaGraph {
  const lemmasOf = lemmasIn(standings);
  const sizeOf = (each: Constant): number => reach([each], lemmasOf).size - 1;
  const shown = new Set([theorem]);
  for (let level = [theorem]; level.length > 0 && shown.size < limit;) {
    const next = [...new Set(level.flatMap(lemmasOf))].filter((each) => !shown.has(each));
    const sized = next.map((each) => ({ each, size: sizeOf(each) })).sort((one, other) => other.size - one.size);
    level = sized.slice(0, limit - shown.size).map(({ each }) => each);
    for (const each of level) shown.add(each);
  }
  const arrows = new Map([...shown].map((each) => [each, lemmasOf(each).filter((lemma) => shown.has(lemma))]));
  dropImplied(arrows);
  const hiddenOf: Lemmas = (each) => lemmasOf(each).filter((lemma) => !shown.has(lemma));
  const nodes = [...arrows].map(([constant, lemmas]) => ({
    constant,
    lemmas,
    folded: reach(hiddenOf(constant), hiddenOf).size,
  }));
  return { nodes, size: sizeOf(theorem) };
}
