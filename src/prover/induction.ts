// The induction hypothesis gives a call for each part of the measure that is small enough.
import { measuredBy, type Block } from '../judgments/claims.js';
import { instantiateBlock } from '../judgments/open.js';
import type { Subordination } from '../judgments/subordination.js';
import { variablesOf } from '../lf/generalise.js';
import { argumentTypes, asPi, expose, familyOf, whnf } from '../lf/normalise.js';
import { apply, substitute } from '../lf/substitute.js';
import { constant, free, parameter, Tag, type BlockInstance, type Term, type Variable } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { termsOf } from '../writing/terms.js';
import { Appeal, CallContext } from './appeal.js';
import { demandsOf, type Demand, type Relation } from './demands.js';
import { argumentsOf, type Families } from './proof.js';
import type { Head } from './search.js';
import type { Statement } from './theorems.js';

function typed(statement: Statement, args: readonly Term[], position: number): Head {
  return { term: args[position], type: argumentTypes(statement.family.type, args)[position] };
}

export class Induction {
  constructor(
    private readonly unifier: Unifier,
    private readonly subordination: Subordination,
    private readonly families: Families,
    private readonly group: readonly Statement[],
  ) {}

  /**
   * The unifier holds the variables of `inputs` rigid. `owner` is the caller, or the one that it helps.
   * A call goes under at most two of `blocks`.
   */
  appealsFrom(caller: Statement, owner: Statement, inputs: readonly Term[], blocks: readonly Block[]): Appeal[] {
    const { unifier, group } = this;
    const appeals: Appeal[] = [];
    const sequences = [
      [],
      ...blocks.map((block) => [block]),
      ...blocks.flatMap((one) => blocks.map((other) => [one, other])),
    ];
    for (const callee of group) {
      const relation = group.indexOf(callee) < group.indexOf(owner) ? '<=' : '<';
      for (const sequence of sequences) {
        const instances = sequence.map((block) => instantiateBlock(block, unifier, 0, () => 1));
        const context = new CallContext(
          this.subordination,
          instances.flatMap((each) => this.hypothesesOf(each)),
        );
        const args = argumentsOf(callee, 'input', (type) => context.raised(type, (closed) => unifier.unknown(closed)));
        const members = instances.flatMap((instance) => instance.members);
        const meet = ([demand, ...rest]: readonly Demand[]): void => {
          if (demand !== undefined) {
            const [lower, upper] = [typed(callee, args, demand.lower), typed(caller, inputs, demand.upper)];
            return this.relate(lower, demand.relation, upper, members, () => meet(rest));
          }
          const mentioned = variablesOf(measuredBy(callee.order).map((position) => args[position]));
          const isNeeded = (instance: BlockInstance): boolean =>
            instance.members.some((each) => mentioned.includes(each));
          if (unifier.undecided().length > 0 || !instances.every(isNeeded)) return;
          const appeal = new Appeal(unifier, callee, args, context);
          if (!appeals.some(({ type }) => unifier.convertible(type, appeal.type))) appeals.push(appeal);
        };
        demandsOf(callee.order, relation, caller.order).forEach(meet);
      }
    }
    return appeals;
  }

  private hypothesesOf({ block, some, members }: BlockInstance): Variable[] {
    const marker = constant(this.families.markerOf(block as Block), [...some, ...termsOf(members)]);
    return [...members, parameter('', marker, 1)];
  }

  private relate(
    lower: Head,
    relation: Relation,
    upper: Head,
    parameters: readonly Variable[],
    then: () => void,
  ): void {
    if (relation === '=') return this.equate(lower, upper, then);
    const binder = expose(lower.type);
    if (binder.tag !== Tag.Pi) return this.within(lower, upper, relation === '<=', parameters, then);
    const own = parameter(binder.name, binder.domain, 1);
    this.relate(applied(lower, free(own)), relation, upper, [...parameters, own], then);
  }

  private within(small: Head, large: Head, orEqual: boolean, spare: readonly Variable[], then: () => void): void {
    const { unifier, subordination } = this;
    unifier.tick();
    const family = familyOf(small.type);
    if (!subordination.isAtOrBelow(family, familyOf(large.type))) return;
    const binder = expose(large.type);
    if (binder.tag === Tag.Pi) {
      const enter = (argument: Variable): void =>
        this.within(
          small,
          applied(large, free(argument)),
          orEqual,
          spare.filter((each) => each !== argument),
          then,
        );
      for (const each of spare) this.whereEqual(each.type, binder.domain, () => enter(each));
      // Any other term could make the function's body larger than the function, if it can hold one of the measure's type.
      if (!subordination.isAtOrBelow(family, familyOf(binder.domain))) enter(unifier.unknown(binder.domain));
      return;
    }
    if (orEqual) this.equate(small, large, then);
    const root = whnf(large.term);
    if (root.tag !== Tag.Constant && (root.tag !== Tag.Free || root.head.flexible)) return;
    argumentTypes(root.head.type, root.args).forEach((type, at) =>
      this.within(small, { term: root.args[at], type }, true, spare, then),
    );
  }

  private equate(one: Head, other: Head, then: () => void): void {
    this.whereEqual(one.type, other.type, () => this.unifier.unify(one.term, other.term) && then());
  }

  private whereEqual(type: Term, other: Term, then: () => unknown): void {
    const { unifier } = this;
    if (familyOf(type) === familyOf(other)) unifier.tentatively(() => unifier.unify(type, other) && then());
  }
}

function applied({ term, type }: Head, argument: Term): Head {
  return { term: apply(term, [argument]), type: substitute(asPi(type).body, [argument]) };
}
