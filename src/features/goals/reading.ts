// The item at the cursor, read as a step of a proof where it is one.
import { directivesAfter, type Directive } from '../../authoring/directives.js';
import type { Checker } from '../../check/checker.js';
import { WrittenClause, type Formula } from '../../check/clause/written-clause.js';
import type { ItemCheck } from '../../check/item-check.js';
import { ItemNames } from '../../elaborate/item-names.js';
import { isDerivation } from '../../lf/normalise.js';
import type { Variable } from '../../lf/term.js';
import { variablesIn } from '../../print/names.js';
import type { Printer } from '../../print/printer.js';
import type { ItemSource } from '../../project/development.js';
import type { Focus } from '../../project/focus.js';
import type { Source } from '../../project/source.js';
import { mendedItem, type Mended } from '../types/index.js';
import { assume } from './assume.js';
import { ClauseState } from './state.js';

export class ItemReading {
  readonly check: ItemCheck;
  /** Every variable of the item has the name here that `K` and the errors give it. */
  readonly names: ReadonlyMap<Variable, string>;
  /** Absent unless the item declares a constant that has no definition. */
  readonly clause: Formula | undefined;
  /** Absent unless the item is a clause of a family with modes. */
  readonly state: ClauseState | undefined;
  readonly directives: readonly Directive[] = [];
  /** The variables that stand for the binders inside premises. */
  private readonly local: readonly Variable[];

  /** The directives further down are assumed, so the caller must take the signature back afterwards. */
  private constructor(
    readonly focus: Focus,
    readonly mended: Mended,
    checker: Checker,
    source: ItemSource,
    sources: readonly Source[],
  ) {
    const { item, elaboration } = mended;
    const { declaration } = item;
    this.check = checker.begin(item, source);
    const written = new WrittenClause(elaboration);
    const named = [...elaboration.freeVariables, ...written.parameters];
    const names = new Map(new ItemNames(elaboration).unknowns);
    for (const variable of named) names.set(variable, variable.name || '_');
    this.names = names;
    const clause = declaration.tag === 'constant' && !declaration.value ? written.whole : undefined;
    this.clause = clause;
    this.local = written.parameters.filter((variable) => !clause?.scope.includes(variable));
    if (clause?.family === undefined) return;
    const { family } = clause;
    const after = { index: focus.loaded.sequence.sources.length - 1, offset: focus.item.end };
    this.directives = directivesAfter(sources, after, family.name);
    assume(this.check, family, this.directives);
    if (!checker.theory.modes.get(family)) return;
    const state = new ClauseState(checker.theory, mended, written, clause, family, focus);
    this.state = state;
    // A hole is shown as `_`, so its name is free for a premise's result unless a type mentions it.
    const mentioned = new Set([...names.keys()].flatMap(({ type }) => variablesIn(type)));
    for (const variable of names.keys()) {
      const isHole = variable.flexible && !state.known.has(variable) && isDerivation(variable.type);
      if (isHole && !mentioned.has(variable)) names.delete(variable);
    }
  }

  /** Call it within `focus.run`. The directives are looked for in `sources`, which are the whole project's. */
  static of(focus: Focus, checker: Checker, source: ItemSource, sources: readonly Source[]): ItemReading | undefined {
    const mended = mendedItem(focus, checker, source);
    return mended && new ItemReading(focus, mended, checker, source, sources);
  }

  /** The names of the binders are left free, so that printing a binder finds its own name available. */
  printer(): Printer {
    const printer = this.check.printer({ brief: true, implicit: false });
    for (const [variable, name] of this.names) {
      printer.names.give(variable, name);
      if (this.local.includes(variable)) printer.names.release(name);
    }
    return printer;
  }
}
