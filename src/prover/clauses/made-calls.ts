// Once forward search makes a call, its results become facts of the case.
import { Splitter } from '../../judgments/coverage/split.js';
import { ClauseInstance } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { conclusion, familyOf, telescope } from '../../lf/normalise.js';
import { apply, substitute } from '../../lf/substitute.js';
import { free, Tag, type Constant, type FreeRoot, type Term, type Variable } from '../../lf/term.js';
import { indicesOf, mapVariables, settled, termsOf } from '../../writing/terms.js';
import type { Demand } from '../demands.js';
import type { Callee } from './callee.js';
import type { Bounds, Call, Fact } from './facts.js';
import { isEquality, isProposition } from './library.js';
import type { SearchContext } from './moves.js';
import { agreement, Fingerprint, mix } from './patterns.js';
import { invert } from './splitting.js';
import type { OpenCall } from './steps.js';

/** A call is kept apart from the trail. Its results are still parameters. */
export interface Plan {
  readonly callee: Callee;
  readonly values: readonly Term[];
  readonly bounds: ReadonlyMap<number, Bounds>;
}

/** The value of each slot, for each plan that has become a call. */
type Values = ReadonlyMap<Plan, readonly Term[]>;

function resultsOf({ callee, values }: Plan): Variable[] {
  return values.flatMap((value, slot) => (callee.slots[slot].isOutput ? (value as FreeRoot).head : []));
}

export class MadeCalls {
  readonly all: Call[] = [];
  /** The values of each call that was made, by what it says. */
  private readonly byIndices = new Map<number, Term[]>();

  constructor(
    private readonly search: SearchContext,
    private readonly inverts: (rule: Constant) => boolean,
  ) {}

  /** A `%reduces` makes a result as small as the input that it came from. */
  planOf(call: OpenCall): Plan {
    const { callee, inputs } = call;
    const bounds = new Map<number, Bounds>();
    const reductions = (this.search.library.context.theory.reductions.get(callee.family) ?? []).flatMap((each) =>
      each.relation === '=' ? [each, { ...each, smaller: each.larger, larger: each.smaller }] : each,
    );
    for (const { smaller, relation, larger } of reductions) {
      if (smaller.tag !== 'argument' || larger.tag !== 'argument') continue;
      const goal = inputs[callee.slotOf(larger.argument)];
      const value = goal && this.search.facts.find(call.values()[callee.slotOf(larger.argument)]);
      const known = [...(value?.bounds ?? [])].map(([position, own]): [number, Demand['relation']] => [
        position,
        own === '=' ? relation : relation === '<' ? '<' : own,
      ]);
      if (known.length > 0) bounds.set(callee.slotOf(smaller.argument), new Map(known));
    }
    return { callee, values: call.values().map(settled), bounds };
  }

  /** The last plan is the call that was wanted, and the others give its inputs. Returns whether they tell anything new. */
  add(plans: readonly Plan[], cost: number, after: number): boolean {
    const wanted = plans[plans.length - 1];
    const isMade = wanted.bounds.size === 0 && this.byIndices.has(this.keyOf(wanted));
    return !isMade && this.make(plans, cost, after, false) !== undefined;
  }

  /** Returns the values of each plan. If an `isExact` call has results that are known, those facts stand for them. */
  imitate(plans: readonly Plan[], cost: number, after: number, isExact: boolean): Values | undefined {
    const wanted = plans[plans.length - 1];
    const known = wanted.bounds.size === 0 ? this.byIndices.get(this.keyOf(wanted)) : undefined;
    return known ? new Map([[wanted, known]]) : this.make(plans, cost, after, isExact);
  }

  private keyOf({ callee, values }: Pick<Plan, 'callee' | 'values'>): number {
    const print = new Fingerprint(this.search.unifier);
    callee.slots.forEach(({ isIndex, isOutput }, slot) => isIndex && !isOutput && print.add(values[slot]));
    return mix(print.hash, callee.key);
  }

  private make(plans: readonly Plan[], cost: number, after: number, isAlways: boolean): Values | undefined {
    const { unifier, facts, library } = this.search;
    const renamed = new Map<Variable, Term>();
    const opened = new Map<Plan, Term[] | undefined>();
    let isCircular = false;
    const open = (plan: Plan): void => {
      if (opened.has(plan)) return void (isCircular ||= opened.get(plan) === undefined);
      opened.set(plan, undefined);
      const values: Term[] = [];
      plan.callee.slots.forEach(({ isOutput }, slot) => {
        if (!isOutput) return void values.push(mapVariables(plan.values[slot], rename));
        values.push(free(unifier.unknown(substitute(plan.callee.telescope.binders[slot].domain, values))));
        renamed.set((plan.values[slot] as FreeRoot).head, values[slot]);
      });
      opened.delete(plan);
      opened.set(plan, values);
    };
    const rename = (root: FreeRoot): Term => {
      const owner = root.head.flexible ? undefined : plans.find((plan) => resultsOf(plan).includes(root.head));
      if (owner) open(owner);
      return apply(renamed.get(root.head) ?? free(root.head), root.args);
    };
    const wanted = plans[plans.length - 1];
    const first = unifier.nextSerial;
    open(wanted);
    const outputs = resultsOf({ ...wanted, values: opened.get(wanted) as Term[] });
    if (isCircular) return undefined;
    const known = wanted.bounds.size === 0 ? this.known(outputs, opened.get(wanted) as Term[]) : undefined;
    if (known && !isAlways) return undefined;
    const isOld = (value: Term, slot: number): boolean =>
      !wanted.callee.slots[slot].isOutput || variablesOf([value]).every(({ serial }) => serial < first);
    if (outputs.length > 0 && known?.every(isOld)) return new Map([[wanted, known]]);
    if (outputs.length > 0) this.invertResults(wanted.callee, opened.get(wanted) as Term[], outputs);
    unifier.rigidBelow = unifier.nextSerial;
    const taken = new Set<Variable>();
    for (const [plan, values] of opened as Map<Plan, Term[]>) {
      const { callee, bounds } = plan;
      const own = resultsOf({ ...plan, values });
      const results = variablesOf(termsOf(own)).filter((each) => each.serial >= first && !taken.has(each));
      for (const result of results) taken.add(result);
      const call = { callee, results, values: () => values };
      this.all.push(call);
      this.byIndices.set(this.keyOf({ callee, values }), values);
      const source = callee.family === library.family ? 'induction' : callee.family;
      for (const result of own) {
        const slot = values.findIndex((value) => value.tag === Tag.Free && value.head === result);
        if (!isAlways && !bounds.has(slot) && this.isIdle(result, own, cost, after)) continue;
        facts.add(free(result), result.type, { source, cost, after, call }, bounds.get(slot));
      }
      for (const [slot, known] of bounds) {
        const type = substitute(callee.telescope.binders[slot].domain, values, slot);
        if (!callee.slots[slot].isOutput) facts.add(values[slot], type, { source, cost, after, call }, known);
      }
    }
    return opened as Values;
  }

  /** A second derivation of a known fact only widens the search, unless another result is about it. */
  private isIdle(result: Variable, others: readonly Variable[], cost: number, after: number): boolean {
    const { facts, library } = this.search;
    if (!isProposition(library.context, familyOf(result.type)) || indicesOf(others).has(result)) return false;
    const known = facts.ofType(result.type);
    return this.isReflexive(result.type) || (known !== undefined && known.cost <= cost && known.after <= after);
  }

  private isReflexive(type: Term): boolean {
    const { head, args } = conclusion(type);
    const { library, unifier } = this.search;
    const hashOf = (term: Term): number => new Fingerprint(unifier).add(term).hash;
    return isEquality(library.context.theory.signature.clauses.get(head)) && hashOf(args[0]) === hashOf(args[1]);
  }

  /** If the facts and the axioms already have all that the results say, returns the call's values with those. */
  private known(results: readonly Variable[], values: readonly Term[]): readonly Term[] | undefined {
    if (results.length === 0) return values;
    let found: Term[] | undefined;
    const { unifier, facts, library, effort } = this.search;
    const { rigidBelow } = unifier;
    const evidence = results.filter(({ type }) => isProposition(library.context, familyOf(type)));
    const from = (at: number): boolean => {
      if (at === evidence.length) return !unifier.constraints && (found = values.map(settled)) !== undefined;
      const result = evidence[at];
      const { type } = result;
      const { binders, target } = telescope(type);
      const isFact = (fact: Fact): boolean =>
        fact.rule.binders.length === binders.length &&
        agreement(unifier, fact.rule.head, target) >= 0 &&
        unifier.tentatively(
          () => (
            effort.count(),
            unifier.unify(type, fact.type) && unifier.unify(free(result), fact.term) && from(at + 1)
          ),
        );
      if (this.isReflexive(type) ? from(at + 1) : facts.of(target.head).some(isFact)) return true;
      const axioms = binders.length > 0 || evidence.length > 1 ? [] : library.rulesOf(target.head);
      return axioms.some(
        (rule) =>
          rule.premises.length === 0 &&
          rule.head.head === target.head &&
          unifier.tentatively(
            () => new ClauseInstance(rule, unifier, 0).matchAll(rule.head.args, target.args) && from(at + 1),
          ),
      );
    };
    unifier.rigidBelow = results[0].serial;
    try {
      return from(0) ? found : undefined;
    } finally {
      unifier.rigidBelow = rigidBelow;
    }
  }

  /** A premise may take a result apart if only one case is possible, and that says nothing about older variables. */
  private invertResults(callee: Callee, values: readonly Term[], results: readonly Variable[]): void {
    const { unifier, library } = this.search;
    const { theory } = library.context;
    const older = variablesOf(values).filter(({ serial }) => serial < results[0].serial);
    const splitter = new Splitter(theory, unifier, theory.worlds.get(callee.family) ?? []);
    // An output may mention an older variable only where its type forces that.
    const isFree = (result: Variable): boolean => {
      const forced = variablesOf([result.type]);
      return variablesOf([free(result)]).every((each) => !older.includes(each) || forced.includes(each));
    };
    unifier.rigidBelow = 0;
    invert(
      unifier,
      splitter,
      () => variablesOf(termsOf(results)).filter((each) => !older.includes(each)),
      (rule) =>
        rule !== undefined &&
        this.search.allows(rule) &&
        older.every(({ value }) => value === undefined) &&
        results.every(isFree) &&
        this.inverts(rule),
    );
  }
}
