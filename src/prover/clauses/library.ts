// The library has all that a new clause of one family may use: constructors, lemmas and the induction hypothesis.
import type { Block, Termination } from '../../judgments/claims.js';
import type { TheoryContext } from '../../judgments/theory.js';
import { unsubsumedBlock } from '../../judgments/worlds.js';
import { remembered } from '../../lf/lists.js';
import type { Mode } from '../../lf/mode.js';
import { asVariable, conclusion, familyOf, isJudgment, telescope } from '../../lf/normalise.js';
import { ruleOf, type Rule } from '../../lf/rule.js';
import type { Constant, Pi, Term } from '../../lf/term.js';
import { demandsOf, type Demand } from '../demands.js';
import { Callee } from './callee.js';
import { Catalogue } from './catalogue.js';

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
  readonly decidesOn: readonly number[];
  /** A call must meet one of these sets. */
  readonly demands: readonly (readonly Demand[])[];
}

/** The type lies under the arguments before it. */
export interface LemmaArgument {
  readonly lemma: Lemma;
  readonly position: number;
  readonly type: Term;
}

type Uses = Record<'inputs' | 'outputs', LemmaArgument[]> & { readonly lemma: Lemma };

const MAX_BLOCKS = 2;
const CROWD = 500;
const LATEST = 50;
/** A piece of data, such as a number, fits any lemma about its type. Earlier ones are still found by their outputs. */
const MAX_TAKERS_OF_DATA = 100;

/** The terms of a judgment, or of an empty type such as `void`, are evidence. Data needs no lemma. */
export function isProposition({ theory }: TheoryContext, family: Constant): boolean {
  return isJudgment(family) || theory.signature.clauses.get(family).length === 0;
}

/** Such a judgment, as "is a value or takes a step", is taken apart by cases and needs no induction. */
export function listsAlternatives({ theory }: TheoryContext, family: Constant): boolean {
  return (
    isJudgment(family) &&
    theory.signature.clauses.get(family).length > 1 &&
    !theory.subordination.isBelow(family, family)
  );
}

/** If a lemma only tells which alternative holds of one or two pieces of data, this returns their positions. */
export function decidedBy(context: TheoryContext, lemma: Constant): number[] {
  const { modes, subordination } = context.theory;
  const domains = telescope(lemma.type).binders.map(({ domain }) => domain);
  const isInput = (position: number): boolean => modes.get(lemma)?.[position] === 'input';
  const given = [...domains.keys()].filter((position) => position >= lemma.implicit && isInput(position));
  const isAnswer = (type: Term): boolean => {
    const { head, args } = conclusion(type);
    const isGeneral = args.every(
      (arg, at) =>
        args.findIndex((each) => asVariable(each) === asVariable(arg)) === at && asVariable(arg) !== undefined,
    );
    return isGeneral && !subordination.isBelow(head, head);
  };
  const answers = domains.filter((_, position) => !isInput(position));
  const decides =
    given.length <= 2 &&
    !given.some((position) => isProposition(context, familyOf(domains[position]))) &&
    answers.every(isAnswer) &&
    answers.some((type) => listsAlternatives(context, familyOf(type)));
  return decides ? given : [];
}

/** Tells whether a family's rules are just the one that relates a term to itself. */
export function isEquality([rule, ...others]: readonly Constant[]): boolean {
  if (rule === undefined || others.length > 0) return false;
  const { binders, target } = telescope(rule.type);
  return binders.length === 1 && target.args.length === 2 && target.args.every((arg) => asVariable(arg) === 0);
}

export class Library {
  readonly modes: readonly Mode[];
  readonly world: readonly Block[];
  readonly termination: Termination;
  private readonly catalogue: Catalogue;
  private narrow: Library | undefined;
  private readonly rules = new Map<Constant, Rule[]>();
  private readonly inputs = new Map<Constant, LemmaArgument[]>();
  private readonly outputs = new Map<Constant, LemmaArgument[]>();
  private readonly lemmas = new Map<Constant, Uses | undefined>();
  private readonly fitting = new Map<Lemma, boolean>();
  private readonly callees = new Map<Lemma, Map<string, Callee>>();

  /**
   * The family has its modes, worlds and order. `size` constants come before the place of a new clause, and `isAllowed`
   * has the last word on each lemma. The signature must be as it is now whenever the library is asked.
   */
  constructor(
    readonly context: TheoryContext,
    readonly family: Constant,
    readonly size: number,
    private readonly isAllowed: (lemma: Constant) => boolean,
    /** So many of the latest families that mention a judgment may be its lemmas. */
    readonly reach = Infinity,
  ) {
    const { theory } = context;
    this.modes = theory.modes.get(family) as readonly Mode[];
    this.world = theory.worlds.get(family) ?? [];
    this.termination = theory.terminations.get(family) as Termination;
    this.catalogue = Catalogue.of(theory.signature);
  }

  /** Where the family's judgments have very many lemmas, returns the library of just the latest. */
  get latest(): Library | undefined {
    const isCrowded = ({ domain }: Pi): boolean =>
      domain.loose > 0 && (this.catalogue.families.get(familyOf(domain))?.length ?? 0) > CROWD;
    if (!telescope(this.family.type).binders.some(isCrowded)) return undefined;
    return (this.narrow ??= new Library(this.context, this.family, this.size, this.isAllowed, LATEST));
  }

  /** Counts the constants before this one. A shadowed constant has the place of its abbreviation. */
  placeOf(constant: Constant): number {
    const places = this.catalogue.byMeaning.get(constant) ?? [];
    return places.find((place) => this.isInView(place)) ?? places.at(-1) ?? 0;
  }

  /** Lists the constructors and the derived rules of the family. */
  rulesOf(family: Constant): readonly Rule[] {
    return remembered(this.rules, family, () =>
      (this.catalogue.objects.get(family) ?? []).flatMap((place) => this.offeredAt(place) ?? []).map(ruleOf),
    );
  }

  /** Lists the inputs of lemmas that are of the family. */
  inputsOf(family: Constant): readonly LemmaArgument[] {
    const most = isProposition(this.context, family) ? Infinity : MAX_TAKERS_OF_DATA;
    return remembered(this.inputs, family, () => this.argumentsOf(family, 'inputs', most));
  }

  /** Lists the outputs of lemmas that are evidence of the family. */
  outputsOf(family: Constant): readonly LemmaArgument[] {
    return remembered(this.outputs, family, () => this.argumentsOf(family, 'outputs', Infinity));
  }

  /** Returns undefined if the family is no lemma that a clause may call. */
  lemmaOf(family: Constant): Lemma | undefined {
    const place = this.placeOf(family);
    return this.catalogue.constants[place] && this.offeredAt(place) === family
      ? remembered(this.lemmas, family, () => this.usesOf(family, place))?.lemma
      : undefined;
  }

  /** Returns the lemma under the blocks whose members are of just these families, in this order. */
  calleeUnder(lemma: Lemma, hypotheses: readonly Constant[]): Callee | undefined {
    const world = this.context.theory.worlds.get(lemma.family) ?? [];
    const sequenceFrom = (at: number): number[] | undefined => {
      if (at === hypotheses.length) return [];
      for (const [block, { binders, some }] of world.entries()) {
        const members = binders.slice(some).map(({ domain }) => familyOf(domain));
        const fits = members.length > 0 && members.every((member, index) => hypotheses[at + index] === member);
        const rest = fits ? sequenceFrom(at + members.length) : undefined;
        if (rest) return [block, ...rest];
      }
      return undefined;
    };
    const sequence = sequenceFrom(0);
    return sequence ? this.callee(lemma, world, sequence) : this.calleesOf(lemma, hypotheses).at(-1);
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

  private isInView(place: number): boolean {
    const { byName, constants } = this.catalogue;
    return byName.get(constants[place].name)?.findLast((each) => each < this.size) === place;
  }

  /** Each constant is offered once, under the first of its names that is in view. */
  private offeredAt(place: number): Constant | undefined {
    const meaning = this.catalogue.meaningAt(place);
    return this.isInView(place) && this.placeOf(meaning) === place ? meaning : undefined;
  }

  /** Takes the arguments of the `most` latest lemmas that have one, and of all that are proved with this family. */
  private argumentsOf(family: Constant, side: 'inputs' | 'outputs', most: number): LemmaArgument[] {
    const places = this.catalogue.families.get(family)?.slice(-this.reach) ?? [];
    const firstOwn = Math.min(...this.termination.group.map((each) => this.placeOf(each)));
    const found: LemmaArgument[][] = [];
    for (let at = places.length - 1; at >= 0 && (found.length < most || places[at] >= firstOwn); at--) {
      const lemma = this.offeredAt(places[at]);
      const uses = lemma && remembered(this.lemmas, lemma, () => this.usesOf(lemma, places[at]));
      const fitting = uses?.[side].filter(({ type }) => familyOf(type) === family) ?? [];
      if (fitting.length > 0) found.push(fitting);
    }
    return found.reverse().flat();
  }

  private usesOf(family: Constant, place: number): Uses | undefined {
    const { theory } = this.context;
    if (!theory.total.get(family) || !this.isAllowed(family)) return undefined;
    const { group, order } = this.termination;
    const [modes, termination] = [theory.modes.get(family), theory.terminations.get(family)];
    if (!modes || !termination || modes.includes('ignored')) return undefined;
    const isRecursive = group.includes(family);
    const relation = group.indexOf(family) < group.indexOf(this.family) ? '<=' : '<';
    const demands = isRecursive ? demandsOf(termination.order, relation, order) : [[]];
    const families = telescope(family.type).binders.map(({ domain }) => familyOf(domain));
    const isEmpty = (each: Constant): boolean => !isJudgment(each) && !each.solver && isProposition(this.context, each);
    const refutes = families.some((each, position) => modes[position] !== 'input' && isEmpty(each));
    const absurdity = families.find(
      (each, position) => position >= family.implicit && modes[position] === 'input' && isEmpty(each),
    );
    const lemma = {
      family,
      modes,
      place,
      isRecursive,
      refutes,
      absurdity,
      decidesOn: decidedBy(this.context, family),
      demands,
    };
    const args = telescope(family.type).binders.map(({ domain }, position) => ({ lemma, position, type: domain }));
    const isEvidence = ({ position, type }: LemmaArgument): boolean =>
      modes[position] !== 'input' && (type.loose > 0 || isProposition(this.context, familyOf(type)));
    const outputs = args.filter(isEvidence);
    if (demands.length === 0 || !(outputs.length > 0 || (!isRecursive && theory.reductions.get(family))))
      return undefined;
    return {
      lemma,
      outputs,
      inputs: args.filter(({ position }) => modes[position] === 'input' && position >= family.implicit),
    };
  }
}
