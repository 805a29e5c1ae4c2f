// The facts of a case are the parts of its inputs, and of what its premises return.
import { Clause } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { argumentTypes, asPi, expose, familyOf, isInterpreted, whnf } from '../../lf/normalise.js';
import type { Store } from '../../lf/store.js';
import { apply, shortLambda, substitute } from '../../lf/substitute.js';
import { free, parameter, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { bindVariables, quantify, settled, universal, withExactFlags } from '../../writing/terms.js';
import type { Relation } from '../demands.js';
import type { Callee } from './callee.js';
import { Fingerprint } from './patterns.js';
import type { Supplier } from './profile.js';
import { Vocabulary } from './relevance.js';

/** A call is a premise that the clause will have if it uses one of the `results`. */
export interface Call {
  readonly callee: Callee;
  readonly results: readonly Variable[];
  /** Returns a value for each slot of the callee. */
  values(): readonly Term[];
}

interface Origin {
  readonly source: Supplier;
  /** How far-fetched the calls are that led to the fact. */
  readonly cost: number;
  /** The index of the last of the user's premises that the fact needs, or -1. */
  readonly after: number;
  readonly call?: Call;
}

/** How a term compares with the head's argument at each position. */
export type Bounds = Map<number, Relation>;

export interface Fact extends Origin {
  readonly term: Term;
  readonly type: Term;
  readonly rule: Clause;
  readonly bounds: Bounds;
  /** The term was known before, and its bounds hold only after this call of a lemma with a `%reduces`. */
  boundedBy?: Call | undefined;
}

const MAX_PARTS = 400;
const NONE: readonly Fact[] = [];

export function newFact(term: Term, type: Term, { source, cost, after, call }: Origin): Fact {
  return { source, cost, after, ...(call && { call }), term, type, rule: new Clause(type), bounds: new Map() };
}

export function satisfies(known: Relation | undefined, wanted: Relation): boolean {
  return known === wanted || (known !== undefined && wanted === '<=');
}

export class Facts {
  /** A fact is listed again when it gains a bound. */
  readonly all: Fact[] = [];
  readonly vocabulary = new Vocabulary();
  private readonly byType = new Map<number, Fact>();
  private readonly byFamily = new Map<Constant, Fact[]>();
  private readonly byTerm = new Map<number, Fact>();

  constructor(private readonly store: Store) {}

  /** The list only grows. */
  of(family: Constant): readonly Fact[] {
    return this.byFamily.get(family) ?? NONE;
  }

  find(term: Term): Fact | undefined {
    return this.byTerm.get(new Fingerprint(this.store).add(settled(term)).hash);
  }

  /** Returns the first fact of this type. */
  ofType(type: Term): Fact | undefined {
    return this.byType.get(new Fingerprint(this.store).add(type).hash);
  }

  /** Adds a ground term and its parts. A part under a binder becomes a function. */
  add(term: Term, type: Term, origin: Origin, bounds: Bounds = new Map()): void {
    const smaller: Bounds = new Map([...bounds.keys()].map((position) => [position, '<']));
    let parts = 0;
    const visit = (part: Term, partType: Term, around: readonly Variable[], known: Bounds): void => {
      if (++parts > MAX_PARTS) return;
      const inner = [...around];
      for (let rest = expose(partType); rest.tag === Tag.Pi; rest = expose(partType)) {
        const variable = parameter(rest.name, rest.domain, inner.length + 1);
        [part, partType] = [apply(part, [free(variable)]), substitute(asPi(rest).body, [free(variable)])];
        inner.push(variable);
      }
      const root = whnf(part);
      if (root.tag === Tag.Free && inner.includes(root.head) && root.args.length === 0 && around.length > 0) return;
      this.insert(part, partType, inner, around.length, origin, known);
      if (root.tag === Tag.Constant ? isInterpreted(part) : root.tag !== Tag.Free || !inner.includes(root.head)) return;
      if (root.tag !== Tag.Constant && root.tag !== Tag.Free) return;
      argumentTypes(root.head.type, root.args).forEach((each, at) => visit(root.args[at], each, inner, smaller));
    };
    visit(term, type, [], bounds);
  }

  /** Of the first `optional` binders, those that the term does not mention are dropped. */
  private insert(
    body: Term,
    target: Term,
    binders: Variable[],
    optional: number,
    origin: Origin,
    bounds: Bounds,
  ): void {
    let [term, type] = [settled(body), settled(target)];
    const mentioned = new Set(
      optional > 0 ? variablesOf([term, type, ...binders.slice(optional).map((each) => free(each))]) : [],
    );
    for (let at = binders.length - 1; at >= 0; at--) {
      // To bind a variable is to copy the term, which is too dear for each of hundreds that it does not mention.
      if (at < optional && !mentioned.has(binders[at])) continue;
      const own = [binders[at]];
      const inner = bindVariables(own, term);
      if (at < optional && inner.loose === 0 && bindVariables(own, type).loose === 0) continue;
      [term, type] = [shortLambda(own[0].name, inner), quantify(universal(own), type)];
    }
    const key = new Fingerprint(this.store).add(term).hash;
    let fact = this.byTerm.get(key);
    if (fact === undefined) {
      this.byTerm.set(key, (fact = newFact(term, withExactFlags(type), origin)));
      const family = familyOf(type);
      if (!this.ofType(type)) this.byType.set(new Fingerprint(this.store).add(type).hash, fact);
      this.vocabulary.learn(type);
      this.byFamily.set(family, [...this.of(family), fact]);
      this.all.push(fact);
    } else if (origin.call && origin.call !== fact.call && fact.bounds.size === 0 && bounds.size > 0) {
      fact.boundedBy = origin.call;
      this.all.push(fact);
    }
    for (const [position, relation] of bounds) if (!fact.bounds.has(position)) fact.bounds.set(position, relation);
  }
}
