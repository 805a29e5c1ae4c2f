// To open a clause, a goal or a block is to put variables in place of its binders.
import { Clause, ClauseInstance } from '../lf/clause.js';
import { conclusion } from '../lf/normalise.js';
import { substitute } from '../lf/substitute.js';
import {
  free,
  parameter,
  Tag,
  type BlockInstance,
  type ConstantRoot,
  type FreeRoot,
  type Term,
  type Variable,
} from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import type { Block } from './claims.js';
import type { Path } from './violation.js';

export interface Hypothesis {
  readonly variable: Variable;
  /** True of a parameter `{x:A}`, and false of an assumption `A ->` that search could use. */
  readonly dependent: boolean;
  readonly path: Path;
}

export interface OpenGoal {
  readonly hypotheses: readonly Hypothesis[];
  readonly atom: ConstantRoot;
}

/** Its variables are unknowns, which stay as they are while `rigidBelow` is above them. */
export class OpenClause extends ClauseInstance {
  private isNamed = false;

  constructor(
    type: Term,
    unifier: Unifier,
    readonly path: Path = [],
    level = 0,
  ) {
    super(new Clause(type), unifier, level);
  }

  /** Lists the slots of the premises, in the order that search solves them. */
  get premises(): number[] {
    const slots: number[] = [];
    for (let slot = this.values.length - 1; slot >= 0; slot--)
      if (!this.clause.binders[slot].dependent) slots.push(slot);
    return slots;
  }

  /** Gives every variable its unknown now, under the user's name. */
  named(): this {
    const { binders } = this.clause;
    for (let slot = 0; slot < binders.length && !this.isNamed; slot++) {
      if (binders[slot].dependent) (this.valueAt(slot) as FreeRoot).head.name = binders[slot].name;
    }
    this.isNamed = true;
    return this;
  }

  head(): ConstantRoot {
    return this.build(this.clause.head) as ConstantRoot;
  }

  /** Finds the family without building the premise. */
  familyAt(slot: number): ConstantRoot['head'] {
    return conclusion(this.clause.binders[slot].domain).head;
  }

  isAtomicAt(slot: number): boolean {
    return this.clause.binders[slot].domain.tag !== Tag.Pi;
  }

  pathTo(slot: number): Path {
    return [...this.path, slot];
  }
}

/** `levelOf` gives the level of the hypothesis at each position. */
export function openGoal(type: Term, path: Path, levelOf: (position: number) => number = () => 0): OpenGoal {
  const hypotheses: Hypothesis[] = [];
  const values: Term[] = [];
  for (; type.tag === Tag.Pi; type = type.body) {
    const variable = parameter(type.name, substitute(type.domain, values), levelOf(values.length));
    hypotheses.push({ variable, dependent: type.dependent, path: [...path, values.length] });
    values.push(free(variable));
  }
  return { hypotheses, atom: substitute(type, values) as ConstantRoot };
}

/** Makes unknowns for the block's `some`, at `level`, and parameters for its members. */
export function instantiateBlock(
  block: Block,
  unifier: Unifier,
  level = 0,
  levelOf: (position: number) => number = () => level,
): BlockInstance {
  const values: Term[] = [];
  const members: Variable[] = [];
  for (const { name, domain } of block.binders) {
    const type = substitute(domain, values);
    const isMember = values.length >= block.some;
    const variable = isMember ? parameter(name, type, levelOf(members.length)) : unifier.unknown(type, level);
    variable.name = name;
    if (isMember) members.push(variable);
    values.push(free(variable));
  }
  return { block, some: values.slice(0, block.some), members };
}
