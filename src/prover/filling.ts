// Two steps of the prover search: one finds the outputs, and the other finds the inputs of an appeal.
import type { Theory } from '../judgments/theory.js';
import { apply } from '../lf/substitute.js';
import { free, parameter, type FreeRoot, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { mapVariables, settled } from '../writing/terms.js';
import type { Appeal, Premise } from './appeal.js';
import { argumentsOf, type ProofClause } from './proof.js';
import { TermSearch, type SearchOptions } from './search.js';
import type { State } from './state.js';

/** An appeal is made before anything asks for it if its inputs are no higher than this. */
const EAGER_HEIGHT = 2;
const MAX_EAGER = 3;

export interface Effort {
  /** One search may take this many steps. */
  readonly each: number;
  /** Called after each search. */
  spend(steps: number, isCutShort: boolean): void;
}

/** The unifier must hold the state's variables rigid. */
export class Filling {
  constructor(
    private readonly theory: Theory,
    private readonly unifier: Unifier,
    private readonly effort: Effort,
  ) {}

  /** The appeals whose results the outputs use become premises, of which at most `maxRecurse` may be inductive. */
  fill(state: State, appeals: readonly Appeal[], height: number, maxRecurse: number): ProofClause | undefined {
    const { unifier } = this;
    const args = argumentsOf(state.statement, 'output', (type) => free(unifier.unknown(type)), state.args);
    let clause: ProofClause | undefined;
    const hypotheses = [...state.hypotheses(unifier), ...appeals.flatMap(({ heads }) => heads)];
    this.search({ hypotheses, exhaustive: false }, (search) =>
      search.deepen(args, height, () => {
        const { premises, terms } = this.extract(args, appeals);
        const done = premises.reduce((inner, premise) => inner.withPremise(premise), state).toClause(terms);
        if (done.appeals <= maxRecurse) clause = done;
        return clause !== undefined;
      }),
    );
    return clause;
  }

  /**
   * Returns the ways to give the appeal's other inputs from the hypotheses alone, or else the one lowest way if it is
   * the only one.
   */
  obviousInputs(state: State, appeal: Appeal): Term[][] {
    const { unifier } = this;
    const inputs = appeal.unknownInputs(unifier);
    const hypotheses = state.hypotheses(unifier);
    const found: Term[][] = [];
    const recordUpTo = (limit: number) => (): boolean => {
      if (!found.some((known) => areSame(unifier, known, inputs))) found.push(inputs.map(settled));
      return found.length >= limit;
    };
    this.search({ hypotheses, exhaustive: true, constantsOf: () => [] }, (search) =>
      search.deepen(inputs, EAGER_HEIGHT, recordUpTo(MAX_EAGER)),
    );
    if (found.length > 0) return found;
    this.search({ hypotheses, exhaustive: true }, (search) => {
      for (let height = 1; height <= EAGER_HEIGHT && found.length === 0; height++)
        search.run(inputs, height, recordUpTo(2));
    });
    return found.length === 1 ? found : [];
  }

  private search(
    options: Pick<SearchOptions, 'hypotheses' | 'exhaustive'> & Partial<SearchOptions>,
    work: (search: TermSearch) => void,
  ): void {
    const { theory, effort } = this;
    const search = new TermSearch(theory, this.unifier, {
      constantsOf: (family) => theory.signature.clauses.get(family),
      budget: effort.each,
      ...options,
    });
    work(search);
    effort.spend(search.steps, search.isSpent);
  }

  /** Puts a premise's result for each use of an appeal's Skolem function, the innermost first. */
  private extract(terms: readonly Term[], appeals: readonly Appeal[]): { premises: Premise[]; terms: Term[] } {
    const calls: { appeal: Appeal; inputs: Term[]; premise: Premise }[] = [];
    const replace = (root: FreeRoot): Term => {
      const appeal = appeals.find(({ skolems }) => skolems.includes(root.head));
      if (appeal === undefined) return root;
      const inputs = root.args.slice(0, appeal.arity);
      let call = calls.find((other) => other.appeal === appeal && areSame(this.unifier, other.inputs, inputs));
      if (call === undefined)
        calls.push((call = { appeal, inputs, premise: appeal.premise(inputs, (type) => parameter('', type)) }));
      return apply(call.premise.results[appeal.skolems.indexOf(root.head)], root.args.slice(appeal.arity));
    };
    const replaced = terms.map((term) => mapVariables(term, replace));
    return { premises: calls.map(({ premise }) => premise), terms: replaced };
  }
}

function areSame(unifier: Unifier, one: readonly Term[], other: readonly Term[]): boolean {
  return one.every((term, at) => unifier.convertible(term, other[at]));
}
