// Turns a family's clauses into a total function: split the inputs, choose a clause, make its calls, and apply it.
import { clashes } from '../../kernel/cases.js';
import type { Claim } from '../../kernel/claim.js';
import type { Proof } from '../../kernel/input.js';
import {
  familyOf,
  lambdas,
  markMentioned,
  NONE,
  openType,
  root,
  type Constant,
  type Root,
  type Telescope,
  type Term,
  type Variable,
} from '../../kernel/term.js';
import { Cover } from './cover.js';
import { inhabit } from './inhabit.js';
import { emptySlots, emptySlotsIn, instantiate, Match, type Slots } from './match.js';
import { callOf, callWithFewerHypotheses, lacking, type Premise, type PremiseCall } from './premise.js';
import type { Appeals, Steps } from './steps.js';
import type { Contraction } from './uniqueness.js';

/** What the proof of a family's totality may use. */
export interface Lemmas {
  totalityOf(family: Constant): Claim | undefined;
  readonly contraction: Contraction;
  /** Lists the calls that tell about the heights in a derivation. `values` are its family's arguments, and then it. */
  reductionsOf(family: Constant, hypotheses: Telescope, values: readonly Term[]): Appeals;
}

/** A clause of the signature, or an assumption of a block. */
interface Clause {
  readonly head: Constant | Variable;
  readonly domains: Telescope;
  readonly target: Root;
}

/** A premise that has been solved. */
interface Solved {
  readonly family: Constant;
  readonly hypotheses: Telescope;
  readonly values: readonly Term[];
}

export class TotalFunction {
  private readonly premises = new Map<Clause, readonly Premise[]>();

  constructor(
    private readonly steps: Steps,
    private readonly lemmas: Lemmas,
  ) {}

  prove(clauses: readonly Constant[]): Proof | undefined {
    const { claim, case: present } = this.steps;
    const cover = new Cover<Clause>(this.steps, this.lemmas.contraction, {
      terms: present.inputs.filter(() => true),
      further: () => this.assumptions(),
      match: ({ domains, target }) => {
        // Most clauses plainly do not fit, and need no slots.
        for (let at = 0; at < target.args.length; at++) {
          if (claim.isInput[at] && clashes(target.args[at], present.inputs[at])) return undefined;
        }
        const match = new Match(present, new Array<undefined>(domains.length));
        return match.addAll(target.args, present.inputs, 0, claim, true) ? match : undefined;
      },
      use: (clause, { slots }) => this.solve(clause, slots, this.premisesOf(clause), NONE),
      obstacle: 'a case has no clause',
    });
    return cover.prove(clauses.map((head) => ({ head, ...openType(head.type) })));
  }

  private assumptions(): Clause[] {
    const { claim, case: present } = this.steps;
    if (!claim.world.some(({ families }) => families.includes(claim.family))) return [];
    return present.instances
      .flatMap(({ members }) => members)
      .filter(({ value, type }) => value === undefined && familyOf(type) === claim.family)
      .map((head) => ({ head, ...openType(head.type) }));
  }

  /** A premise is a binder that nothing mentions. Search solves the innermost first. */
  private premisesOf(clause: Clause): readonly Premise[] {
    let premises = this.premises.get(clause);
    if (premises !== undefined) return premises;
    const { domains, target } = clause;
    const mentioned = new Array<boolean>(domains.length);
    for (let slot = 0; slot <= domains.length; slot++) markMentioned(domains[slot] ?? target, slot, mentioned);
    const found: Premise[] = [];
    for (let slot = domains.length - 1; slot >= 0; slot--) {
      const callee = mentioned[slot] ? undefined : this.lemmas.totalityOf(familyOf(domains[slot]));
      if (callee !== undefined) found.push({ slot, callee, ...openType(domains[slot]) });
    }
    this.premises.set(clause, (premises = found));
    return premises;
  }

  private solve(
    clause: Clause,
    slots: Slots,
    waiting: readonly Premise[],
    solved: readonly Solved[],
  ): Proof | undefined {
    const { steps, lemmas } = this;
    if (waiting.length === 0) return this.conclude(clause, slots);
    const next = this.nextCall(clause, slots, waiting);
    if (next === undefined) return undefined;
    const { premise, call } = next;
    const { slot, callee, domains, target } = premise;
    const helps = (): Appeals =>
      solved.flatMap((each) => lemmas.reductionsOf(each.family, each.hypotheses, each.values));
    return steps.call(call, helps, (results) => {
      const values = call.weaken ? results.map(call.weaken) : results;
      const cover = new Cover<Premise>(steps, lemmas.contraction, {
        terms: values.slice(0, -1),
        further: () => NONE,
        match: () => {
          const match = new Match(steps.case, slots.slice(), slot);
          return match.addAll(target.args, values, domains.length, callee, false) ? match : undefined;
        },
        use: (_, match) => {
          match.slots[slot] = lambdas(domains.length, values[target.args.length]);
          const others = waiting.filter((each) => each !== premise);
          return this.solve(clause, match.slots, others, [
            ...solved,
            { family: callee.family, hypotheses: call.hypotheses, values: results },
          ]);
        },
        obstacle: `a premise does not take all that ${callee.family.name} may return`,
      });
      return cover.prove([premise]);
    });
  }

  /** The type of a hypothesis may mention a variable that only a later premise finds, or that nothing does. */
  private nextCall(
    clause: Clause,
    slots: Slots,
    waiting: readonly Premise[],
  ): { premise: Premise; call: PremiseCall } | undefined {
    const ready = waiting.find((each) => lacking(each, slots).length === 0);
    if (ready !== undefined) return { premise: ready, call: callOf(ready, slots) };
    for (const premise of waiting) {
      const call = callWithFewerHypotheses(this.steps.case, premise, slots);
      if (call !== undefined) return { premise, call };
    }
    const [premise] = waiting;
    return this.choose(clause, slots, lacking(premise, slots)) ? { premise, call: callOf(premise, slots) } : undefined;
  }

  private conclude(clause: Clause, slots: Slots): Proof | undefined {
    const { claim } = this.steps;
    const empty = emptySlots(slots);
    if (!this.choose(clause, slots, empty)) return undefined;
    const outputs = clause.target.args
      .filter((_, at) => !claim.isInput[at])
      .map((arg) => instantiate(arg, slots, slots.length));
    return this.steps.finish([...outputs, root(clause.head, slots as Term[])]);
  }

  /** Gives any values to these slots, and to the empty ones that their types mention. */
  private choose({ domains }: Clause, slots: Slots, empty: readonly number[]): boolean {
    if (empty.length === 0) return true;
    const wanted = new Set(empty);
    for (const slot of wanted) for (const other of emptySlotsIn(domains[slot], slots, slot)) wanted.add(other);
    const outermostFirst = [...wanted].sort((one, other) => one - other);
    if (inhabit(this.steps.case, domains, slots, outermostFirst)) return true;
    const families = new Set(outermostFirst.map((slot) => familyOf(domains[slot]).name));
    return this.steps.fail(`a clause needs a member of ${[...families].join(' and ')}, and none is known`) ?? false;
  }
}
