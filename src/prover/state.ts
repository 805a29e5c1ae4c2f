// A state is one case of a proof in the making. Splitting refines it in place, by solving its variables.
import type { Block } from '../judgments/claims.js';
import { variablesOf } from '../lf/generalise.js';
import { familyOf } from '../lf/normalise.js';
import { constant, free, parameter, type BlockInstance, type Term, type Variable } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { instancesIn } from '../writing/show-case.js';
import { bindVariables, quantify, termsOf, universal, variableOf } from '../writing/terms.js';
import type { Premise } from './appeal.js';
import type { ProofClause } from './proof.js';
import type { Head } from './search.js';
import type { Statement } from './theorems.js';

interface History {
  /** The theorem's statement whose induction hypothesis it may use. */
  readonly owner: Statement | undefined;
  /** The appeals made so far, in order. */
  readonly premises: readonly Premise[];
  /** A helper inherits these from its callers. */
  readonly inherited: readonly Term[];
  /** The variables that have been split. Using what one became should cost no more than using it did. */
  readonly former: readonly Head[];
}

export class State {
  readonly owner: History['owner'];
  readonly premises: History['premises'];
  readonly former: History['former'];

  constructor(
    readonly statement: Statement,
    /** Only the inputs mean anything. */
    readonly args: readonly Term[],
    private readonly history: Partial<History>,
  ) {
    this.owner = history.owner;
    this.premises = history.premises ?? [];
    this.former = history.former ?? [];
  }

  get appealsMade(): Term[] {
    return [...(this.history.inherited ?? []), ...this.premises.map(({ type }) => type)];
  }

  /** A case is about these instances of blocks. One with more than one cannot be written. */
  get instances(): BlockInstance[] {
    return instancesIn(constant(this.statement.family, this.args));
  }

  get inputVariables(): Variable[] {
    return variablesOf([...termsOf(this.instances.flatMap(({ members }) => members)), ...this.args]);
  }

  get variables(): Variable[] {
    return variablesOf([...termsOf(this.inputVariables), ...this.premises.flatMap(({ results }) => results)]);
  }

  /** A block can assume the case of its own parameters, for all values of its `some`. */
  get isWritable(): boolean {
    const [instance, another] = this.instances;
    const some = instance?.some.map(variableOf) ?? [];
    return !another && some.every((variable, at) => variable?.flexible && some.indexOf(variable) === at);
  }

  withPremise(premise: Premise): State {
    return new State(this.statement, this.args, { ...this.history, premises: [...this.premises, premise] });
  }

  afterSplitting(variable: Variable): State {
    const former = [...this.former, { term: free(variable), type: variable.type }];
    return new State(this.statement, this.args, { ...this.history, former });
  }

  /** Lists the hypotheses, the newest first. */
  hypotheses(unifier: Unifier): Head[] {
    const all = [...this.former, ...this.variables.map((variable) => ({ term: free(variable), type: variable.type }))];
    const areSame = (one: Head, other: Head): boolean =>
      familyOf(one.type) === familyOf(other.type) &&
      unifier.convertible(one.type, other.type) &&
      unifier.convertible(one.term, other.term);
    return all
      .filter((one, at) => at >= this.former.length || !all.slice(at + 1).some((other) => areSame(one, other)))
      .reverse();
  }

  /** Returns the clause whose head has these arguments, without the premises that it does not need. */
  toClause(args: readonly Term[]): ProofClause {
    const head = constant(this.statement.family, args);
    const kept: Premise[] = [];
    for (let at = this.premises.length - 1; at >= 0; at--) {
      const known = variablesOf([
        ...termsOf(this.inputVariables),
        ...this.premises.slice(0, at).map(({ type }) => type),
      ]);
      const needed = variablesOf([head, ...kept.map(({ type }) => type)]);
      const premise = this.premises[at];
      if (variablesOf(premise.results).some((result) => needed.includes(result) && !known.includes(result)))
        kept.push(premise);
    }
    const [instance] = this.instances;
    const outer = instance ? [...(instance.some.map(variableOf) as Variable[]), ...instance.members] : [];
    const own = variablesOf([head, ...kept.map(({ type }) => type)]).filter((variable) => !outer.includes(variable));
    const premises = kept.map(({ type }) => ({ variable: parameter('', type), dependent: false }));
    const type = bindVariables(outer, quantify([...universal(own), ...premises], head));
    const lemmas = kept.flatMap(({ lemma }) => lemma ?? []);
    return { type, block: instance?.block as Block | undefined, lemmas, appeals: kept.length - lemmas.length };
  }
}
