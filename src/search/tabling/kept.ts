// With `%keepTable`, once a query has found all the answers to its goal, later queries take them from the table.
import { perSignature } from '../../lf/per-signature.js';
import type { Signature } from '../../lf/signature.js';
import { ListTable, sameElements } from '../../lf/tables.js';
import type { Constant } from '../../lf/term.js';
import { tabledFamilies, type Program } from '../program.js';
import type { TabledSearch } from './search.js';
import type { Entry } from './table.js';

interface Kept {
  readonly entry: Entry;
  readonly hasProofs: boolean;
  /** The answers came from these clauses. With another added, there may be more answers. */
  readonly program: Program;
}

const keptEntries = perSignature((log) => new ListTable<Constant, Kept>(log));

export function keepTable(
  signature: Signature,
  { isComplete, firstEntry: entry, hasProofs, program }: TabledSearch,
): void {
  if (isComplete && entry !== undefined && tabledFamilies(signature).get(entry.family) === 'keepTable') {
    keptEntries(signature).add(entry.family, { entry, hasProofs, program });
  }
}

export function restoreTables(signature: Signature, { program, table, hasProofs }: TabledSearch): void {
  const isUnchanged = (earlier: Program): boolean =>
    earlier.isElf === program.isElf &&
    earlier.families.every((family) => sameElements(earlier.procedure(family).rules, program.procedure(family).rules));
  for (const kept of program.families.flatMap((family) => keptEntries(signature).get(family))) {
    if ((kept.hasProofs || !hasProofs) && isUnchanged(kept.program)) table.add(kept.entry);
  }
}
