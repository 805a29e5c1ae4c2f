// The editor shows and writes the same names for the variables of one item, whichever command asks.
import { free, type Variable } from '../lf/term.js';
import type { Printer } from '../print/printer.js';
import type { Elaboration } from './elaborate.js';

export class ItemNames {
  /** The names of the variables that the user left unnamed. */
  readonly unknowns: ReadonlyMap<Variable, string>;

  /** `quantified` are free variables that stand for the item's outermost `{X:A}`, and so come before all else. */
  constructor(
    private readonly elaboration: Elaboration,
    quantified: readonly Variable[] = [],
  ) {
    const subterms = (elaboration.occurrences ?? []).toReversed().flatMap(({ type, term }) => [type, term]);
    const terms = [...quantified.map((each) => free(each)), ...elaboration.mainTerms, ...subterms];
    this.unknowns = elaboration.printer().names.nameUnknowns(terms);
  }

  teach(printer: Printer): Printer {
    for (const variable of this.elaboration.freeVariables) printer.names.give(variable, variable.name);
    for (const [variable, name] of this.unknowns) printer.names.give(variable, name);
    return printer;
  }
}
