// A callee is a total family, ready to be called under some of its blocks.
import type { Block } from '../../judgments/claims.js';
import type { Theory } from '../../judgments/theory.js';
import { Clause } from '../../lf/clause.js';
import type { Mode } from '../../lf/mode.js';
import { asPi, asVariable, familyOf } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import {
  constant,
  free,
  parameter,
  Tag,
  TYPE,
  type Constant,
  type FreeRoot,
  type Term,
  type Variable,
} from '../../lf/term.js';
import { bindVariables, indicesOf, quantify, universal, withExactFlags } from '../../writing/terms.js';
import { CallContext } from '../appeal.js';
import { mix } from './patterns.js';

/** A slot is an argument of the family, or a `some` variable of a block. */
interface Slot {
  /** The argument's position, or -1 for a `some` variable. */
  readonly position: number;
  readonly isOutput: boolean;
  /** Another slot's type mentions it, so unification will mostly find its value. */
  readonly isIndex: boolean;
  /** The slot is an input that no other input's type mentions. */
  readonly isLeading: boolean;
  /** A `some` variable is this index in the type of this member, counting through all the blocks. */
  readonly shownAt: { readonly member: number; readonly index: number } | undefined;
  /** The slot is a function of these members of the blocks. */
  readonly members: readonly { readonly family: Constant; readonly block: number }[];
}

/** Tells apart the contexts of calls, by the families of their hypotheses. */
export function contextKey(family: Constant, hypotheses: readonly Constant[]): number {
  return hypotheses.reduce((hash, each) => mix(hash, each.hash), family.hash);
}

/** Finds the block's `some` variable as an index of a member that is no function. So many members come `before` the block. */
function placeOfSome({ binders, some }: Block, variable: number, before: number): Slot['shownAt'] {
  for (let at = some; at < binders.length; at++) {
    const { domain } = binders[at];
    const index =
      domain.tag === Tag.Constant ? domain.args.findIndex((arg) => asVariable(arg) === at - 1 - variable) : -1;
    if (index >= 0) return { member: before + at - some, index };
  }
  return undefined;
}

export class Callee {
  /** One binder for each slot. */
  readonly telescope: Clause;
  readonly slots: readonly Slot[];
  /** The premise lies under the slots. */
  readonly premise: Term;
  readonly key: number;

  constructor(
    { subordination }: Theory,
    readonly family: Constant,
    modes: readonly Mode[],
    readonly blocks: readonly Block[],
  ) {
    const members: Variable[] = [];
    const owners: number[] = [];
    const variables: Variable[] = [];
    const slots: Omit<Slot, 'isIndex' | 'isLeading'>[] = [];
    const addSlot = (name: string, type: Term, position: number, shownAt?: Slot['shownAt']): Term => {
      const make = (closed: Term): Variable => parameter(name, withExactFlags(closed));
      const raised = new CallContext(subordination, members).raised(type, make) as FreeRoot;
      const visible = raised.args.map((arg) => (arg as FreeRoot).head);
      variables.push(raised.head);
      slots.push({
        position,
        shownAt,
        isOutput: position >= 0 && modes[position] !== 'input',
        members: visible.map((each) => ({ family: familyOf(each.type), block: owners[members.indexOf(each)] })),
      });
      return raised;
    };
    blocks.forEach(({ binders, some }, block) => {
      const values: Term[] = [];
      for (const { name, domain } of binders) {
        const type = substitute(domain, values);
        if (values.length < some)
          values.push(addSlot(name, type, -1, placeOfSome(blocks[block], values.length, members.length)));
        else values.push(free((members[owners.push(block) - 1] = parameter(name, type))));
      }
    });
    const args: Term[] = [];
    for (let rest = family.type; args.length < modes.length; rest = asPi(rest).body) {
      args.push(addSlot(asPi(rest).name, substitute(asPi(rest).domain, args), args.length));
    }
    const indices = indicesOf(variables);
    const inputIndices = indicesOf(variables.filter((_, at) => !slots[at].isOutput));
    this.slots = slots.map((slot, at) => ({
      ...slot,
      isIndex: indices.has(variables[at]),
      isLeading: !slot.isOutput && !inputIndices.has(variables[at]),
    }));
    this.telescope = new Clause(quantify(universal(variables), TYPE));
    this.premise = bindVariables(variables, quantify(universal(members), constant(family, args)));
    this.key = contextKey(
      family,
      members.map(({ type }) => familyOf(type)),
    );
  }

  slotOf(position: number): number {
    return this.slots.findIndex((slot) => slot.position === position);
  }
}
