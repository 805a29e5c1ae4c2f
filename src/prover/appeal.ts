// An appeal calls a lemma or the induction hypothesis, with some of its inputs still to be found.
import type { Subordination } from '../judgments/subordination.js';
import { variablesOf } from '../lf/generalise.js';
import { asPi, familyOf } from '../lf/normalise.js';
import { substitute } from '../lf/substitute.js';
import { constant, free, parameter, type Term, type Variable } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { quantify, termsOf, universal } from '../writing/terms.js';
import { argumentsOf } from './proof.js';
import type { Head } from './search.js';
import type { Statement, Theorem } from './theorems.js';

export interface Premise {
  readonly type: Term;
  readonly results: readonly Term[];
  /** The induction hypothesis and a helper have none. */
  readonly lemma: Theorem | undefined;
}

/**
 * The parameters under which a call is made. Each is of level 1, so that an unknown takes them as arguments.
 */
export class CallContext {
  constructor(
    private readonly subordination: Subordination,
    readonly hypotheses: readonly Variable[],
  ) {}

  /** Returns a variable for a term of `type` in this context, applied to the parameters that can occur there. */
  raised(type: Term, make: (closed: Term) => Variable): Term {
    const family = familyOf(type);
    const needed = this.hypotheses.length > 0 ? variablesOf([type]) : [];
    const visible = this.hypotheses.filter(
      (each) => needed.includes(each) || this.subordination.isAtOrBelow(familyOf(each.type), family),
    );
    return free(make(quantify(universal(visible), type)), termsOf(visible));
  }
}

export class Appeal {
  /** The type has the form `{inputs to find} {results} premise`. */
  readonly type: Term;
  readonly arity: number;
  /** Each result has a function from the inputs to find. Search uses these as it uses constants. */
  readonly skolems: readonly Variable[];

  /** The unknowns in `inputs` that are flexible become the ones to find. */
  constructor(
    unifier: Unifier,
    callee: Statement,
    inputs: readonly Term[],
    context: CallContext,
    readonly lemma?: Theorem,
  ) {
    const results: Variable[] = [];
    const newResult = (type: Term): Variable => results[results.push(parameter('', type)) - 1];
    const args = argumentsOf(callee, 'output', (type) => context.raised(type, newResult), inputs);
    const premise = quantify(universal(context.hypotheses), constant(callee.family, args));
    const wanted = variablesOf([premise]).filter((variable) => unifier.isFlexible(variable));
    this.type = quantify(universal([...wanted, ...results]), premise);
    this.arity = wanted.length;
    const skolems: Variable[] = [];
    this.open(
      termsOf(wanted),
      (type) => {
        skolems.push(parameter('', quantify(universal(wanted), type)));
        return free(skolems[skolems.length - 1], termsOf(wanted));
      },
      results.length,
    );
    this.skolems = skolems;
  }

  get heads(): Head[] {
    return this.skolems.map((skolem) => ({ term: free(skolem), type: skolem.type, outside: this.arity }));
  }

  /** Returns unknowns for the inputs to find. */
  unknownInputs(unifier: Unifier): Term[] {
    const inputs: Term[] = [];
    for (let rest = this.type; inputs.length < this.arity; rest = asPi(rest).body) {
      inputs.push(free(unifier.unknown(substitute(asPi(rest).domain, inputs))));
    }
    return inputs;
  }

  premise(inputs: readonly Term[], newResult: (type: Term) => Variable): Premise {
    return this.open(inputs, (type) => free(newResult(type)), this.skolems.length);
  }

  private open(inputs: readonly Term[], result: (type: Term) => Term, count: number): Premise {
    const values = [...inputs];
    let rest = this.type;
    for (let position = 0; position < inputs.length + count; position++) {
      const { domain, body } = asPi(rest);
      if (position >= inputs.length) values.push(result(substitute(domain, values)));
      rest = body;
    }
    return { type: substitute(rest, values), results: values.slice(inputs.length), lemma: this.lemma };
  }
}
