import type { Unifier } from '../lf/unify.js';
import type { Printer, PrintOptions } from '../print/printer.js';
import type { Observer } from '../search/stepper.js';

export interface Settings {
  unsafe: boolean;
  doubleCheck: boolean;
  width: number;
  /** One of Elf's levels, 0 to 5. */
  trace: number;
  /** Makes what watches a search, in the place of Elf's trace. */
  observe: ((unifier: Unifier, printer: Printer) => Observer) | undefined;
  echoDeclarations: boolean;
  echoAnswers: boolean;
  /** Without this, a `%query` is only type-checked. */
  runQueries: boolean;
  /** A search that takes more steps than this is left unchecked. */
  searchBudget: number;
  /** An item is left unchecked too if all its work, with conversion and printing, takes more steps than this. */
  itemBudget: number;
  printing: Readonly<Omit<PrintOptions, 'width' | 'poll'>>;
  tabling: { readonly strategy: 'Variant' | 'Subsumption'; readonly strengthen: boolean };
  proving: { readonly strategy: 'FRS' | 'RFS'; readonly maxSplit: number; readonly maxRecurse: number };
}

export type BudgetName = 'searchBudget' | 'itemBudget';

export const CHECKER_DEFAULTS: Readonly<Settings> = {
  unsafe: false,
  doubleCheck: false,
  width: 80,
  trace: 0,
  observe: undefined,
  echoDeclarations: false,
  echoAnswers: false,
  runQueries: true,
  searchBudget: Infinity,
  itemBudget: Infinity,
  printing: {},
  tabling: { strategy: 'Variant', strengthen: false },
  proving: { strategy: 'FRS', maxSplit: 2, maxRecurse: 10 },
};

/** Options are compared by identity: a new object asks for the work to be done again. */
export function sameOptions(one: Readonly<Settings>, other: Readonly<Settings>): boolean {
  return (['printing', 'tabling', 'proving', 'observe'] as const).every((key) => one[key] === other[key]);
}
