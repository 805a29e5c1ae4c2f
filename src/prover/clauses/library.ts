// The library has all that a new clause of one family may use: constructors, lemmas and the induction hypothesis.
import type { Block, Termination } from '../../judgments/claims.js';
import type { TheoryContext } from '../../judgments/theory.js';
import { unsubsumedBlock } from '../../judgments/worlds.js';
import { append } from '../../lf/lists.js';
import type { Mode } from '../../lf/mode.js';
import { familyOf, isJudgment, telescope } from '../../lf/normalise.js';
import type { Constant, Term } from '../../lf/term.js';
import { aliasedBy } from '../../writing/terms.js';
import { demandsOf, type Demand } from '../demands.js';
import { Callee } from './callee.js';

export interface Lemma {
  readonly family: Constant;
  readonly modes: readonly Mode[];
  /** The number of constants that are declared before the lemma. */
  readonly place: number;
  readonly isRecursive: boolean;
  /** The lemma has a result of an empty type. */
  readonly refutes: boolean;
  /** The empty type of one of its inputs, from which it concludes anything. */
  readonly absurdity: Constant | undefined;
  /** A call must meet one of these sets. */
  readonly demands: readonly (readonly Demand[])[];
}

/** The type lies under the arguments before it. */
export interface LemmaArgument {
  readonly lemma: Lemma;
  readonly position: number;
  readonly type: Term;
}

const MAX_BLOCKS = 2;

/** The terms of a judgment, or of an empty type such as `void`, are evidence. Data needs no lemma. */
export function isProposition({ theory }: TheoryContext, family: Constant): boolean {
  return isJudgment(family) || theory.signature.clauses.get(family).length === 0;
}

export class Library {
  readonly modes: readonly Mode[];
  readonly world: readonly Block[];
  readonly termination: Termination;
  /** A shadowed constant has the place of its abbreviation. */
  readonly places = new Map<Constant, number>();
  /** So many constants come before the place of a new clause. */
  readonly size: number;
  /** Indexed by the family of the argument. */
  readonly inputs = new Map<Constant, LemmaArgument[]>();
  readonly outputs = new Map<Constant, LemmaArgument[]>();
  /** The constructors and the derived rules of each family. */
  readonly rules = new Map<Constant, Constant[]>();
  private readonly fitting = new Map<Lemma, boolean>();
  private readonly callees = new Map<Lemma, Map<string, Callee>>();

  /** The family has its modes, worlds and order. `isAllowed` has the last word on each lemma. */
  constructor(
    readonly context: TheoryContext,
    readonly family: Constant,
    inView: ReadonlySet<Constant>,
    isAllowed: (lemma: Constant) => boolean,
  ) {
    const { theory } = context;
    const { signature } = theory;
    this.modes = theory.modes.get(family) as readonly Mode[];
    this.world = theory.worlds.get(family) ?? [];
    this.termination = theory.terminations.get(family) as Termination;
    this.size = signature.constants().findLastIndex((each) => inView.has(each)) + 1;
    const offered = new Set<Constant>();
    signature.constants().forEach((name, place) => {
      const each = (name.definition?.abbreviation && aliasedBy(name)) || name;
      if (offered.has(each)) return;
      this.places.set(each, place);
      if (!inView.has(name)) return;
      offered.add(each);
      if (each.role === 'object') append(this.rules, familyOf(each.type), each);
      else if (each.role === 'family' && theory.total.get(each) && isAllowed(each)) this.addLemma(each, place);
    });
  }

  /** Tells whether the lemma may be called in the family's worlds. */
  fits(lemma: Lemma): boolean {
    let fits = this.fitting.get(lemma);
    if (fits === undefined) {
      const allowed = this.context.theory.worlds.get(lemma.family);
      fits = allowed !== undefined && !unsubsumedBlock(this.context, this.world, lemma.family, allowed);
      this.fitting.set(lemma, fits);
    }
    return fits;
  }

  /** Returns the lemma under no block, and under each short sequence of its blocks that has a use for `hypotheses`. */
  calleesOf(lemma: Lemma, hypotheses: readonly Constant[]): Callee[] {
    const world = this.context.theory.worlds.get(lemma.family) ?? [];
    const found: Callee[] = [];
    const extend = (sequence: readonly number[], rest: readonly Constant[]): void => {
      found.push(this.callee(lemma, world, sequence));
      if (rest.length === 0 || sequence.length === MAX_BLOCKS) return;
      world.forEach(({ binders, some }, block) => {
        const left = [...rest];
        const members = binders.slice(some).map(({ domain }) => familyOf(domain));
        // A result need not depend on the first member, if that cannot occur in it.
        if (!(sequence.length === 0 ? members : members.slice(0, 1)).some((member) => left.includes(member))) return;
        for (const member of members) if (left.includes(member)) left.splice(left.indexOf(member), 1);
        extend([...sequence, block], left);
      });
    };
    extend([], hypotheses);
    return found;
  }

  private callee(lemma: Lemma, world: readonly Block[], sequence: readonly number[]): Callee {
    const known = this.callees.get(lemma) ?? new Map<string, Callee>();
    this.callees.set(lemma, known);
    let callee = known.get(sequence.join());
    if (callee === undefined) {
      const blocks = sequence.map((block) => world[block]);
      known.set(sequence.join(), (callee = new Callee(this.context.theory, lemma.family, lemma.modes, blocks)));
    }
    return callee;
  }

  private addLemma(family: Constant, place: number): void {
    const { theory } = this.context;
    const { group, order } = this.termination;
    const [modes, termination] = [theory.modes.get(family), theory.terminations.get(family)];
    if (!modes || !termination || modes.includes('ignored')) return;
    const isRecursive = group.includes(family);
    const relation = group.indexOf(family) < group.indexOf(this.family) ? '<=' : '<';
    const demands = isRecursive ? demandsOf(termination.order, relation, order) : [[]];
    const families = telescope(family.type).binders.map(({ domain }) => familyOf(domain));
    const isEmpty = (each: Constant): boolean => !isJudgment(each) && !each.solver && isProposition(this.context, each);
    const refutes = families.some((each, position) => modes[position] !== 'input' && isEmpty(each));
    const absurdity = families.find(
      (each, position) => position >= family.implicit && modes[position] === 'input' && isEmpty(each),
    );
    const lemma = { family, modes, place, isRecursive, refutes, absurdity, demands };
    const args = telescope(family.type).binders.map(({ domain }, position) => ({ lemma, position, type: domain }));
    const isEvidence = ({ position, type }: LemmaArgument): boolean =>
      modes[position] !== 'input' && (type.loose > 0 || isProposition(this.context, familyOf(type)));
    if (demands.length === 0 || !(args.some(isEvidence) || (!isRecursive && theory.reductions.get(family)))) return;
    for (const argument of args) {
      if (isEvidence(argument)) append(this.outputs, familyOf(argument.type), argument);
      else if (modes[argument.position] === 'input' && argument.position >= family.implicit)
        append(this.inputs, familyOf(argument.type), argument);
    }
  }
}
