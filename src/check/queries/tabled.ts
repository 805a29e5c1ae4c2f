// What `%querytabled` adds to a query.
import { dependenciesOf } from '../../judgments/subordination.js';
import type { Constant } from '../../lf/term.js';
import type { Program } from '../../search/program.js';
import type { Goal } from '../../search/state.js';
import { keepTable, restoreTables } from '../../search/tabling/kept.js';
import type { TabledSearch, TablingOptions } from '../../search/tabling/search.js';
import type { ItemCheck } from '../item-check.js';

export function tablingOptions(
  { settings, theory }: ItemCheck,
  program: Program,
  goals: readonly Goal[],
  stages: number,
): TablingOptions {
  const { strategy, strengthen } = settings.tabling;
  if (!strengthen) return { strategy, stages, unrelated: undefined };
  // The query's own assumptions may connect families that the signature keeps apart.
  const assumed = goals.flatMap(({ type }) => dependenciesOf(type));
  const unrelatedTo = (family: Constant): Set<Constant> => {
    const tops = new Set([family]);
    for (const top of tops) {
      for (const { below, above } of assumed) if (theory.subordination.isAtOrBelow(above, top)) tops.add(below);
    }
    return new Set(
      program.families.filter((other) => ![...tops].some((top) => theory.subordination.isAtOrBelow(other, top))),
    );
  };
  const tabled = program.families.filter((family) => program.procedure(family).traits.isTabled);
  return { strategy, stages, unrelated: new Map(tabled.map((family) => [family, unrelatedTo(family)])) };
}

/** As in Twelf, the search stops at the expected number of solutions, and finding fewer is no error. */
export function runTabled(
  check: ItemCheck,
  query: { advance(): boolean; solution(): { text: string } },
  search: TabledSearch,
  expected: number,
  say: (text: () => string) => void,
): void {
  restoreTables(check.signature, search);
  let found = 0;
  while (query.advance()) {
    found++;
    say(() => `---------- Solutions ${found} ----------\n${query.solution().text}`);
    if (found === expected) break;
  }
  keepTable(check.signature, search);
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const surprise = expected === Infinity || found === expected ? '' : ` (${expected} expected)`;
  const summary = `${count(found, 'solution')}${surprise} in ${count(search.stage, 'stage')}`;
  say(() => `${'_'.repeat(44)}\n\nTabled evaluation ${search.isComplete ? '' : 'NOT '}COMPLETE: ${summary}\n`);
}
