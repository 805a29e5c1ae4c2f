// A case of a proof: its inputs as the splits have left them, and the calls that have been made on those.
import type { Block } from '../../judgments/claims.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, whnf } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { visibleVariables } from '../../writing/naming.js';
import { indicesOf } from '../../writing/terms.js';
import type { Member, Theorem, Workshop, World } from './workshop.js';

/** What all the cases of one attempt at a theorem share. */
export interface Attempt {
  readonly shop: Workshop;
  readonly unifier: Unifier;
  readonly member: Member;
  readonly group: readonly Member[];
  readonly world: World;
  /** Tells whether the block may gain an assumption. Undefined asks whether the world may gain a block. */
  mayChange(block: Block | undefined): boolean;
  /** Tells whether the group may gain the lemma. */
  mayEnlist(lemma: Theorem): boolean;
}

export interface Call {
  /** The call as a premise, with its hypotheses bound. */
  readonly premise: Term;
  readonly inputs: readonly Term[];
  readonly results: readonly Variable[];
  /** The world must gain this block for the call to be allowed. */
  readonly block?: Block | undefined;
  /** The user wrote the premise, so it stays. */
  readonly isGiven?: boolean;
}

export interface Fact {
  readonly term: Term;
  readonly type: Term;
  readonly family: Constant;
}

export function factOf(variable: Variable): Fact {
  return { term: free(variable), type: variable.type, family: familyOf(variable.type) };
}

/** A case is valid only while the splits that led to it are on the trail. */
export class Case {
  private knownVariables: Variable[] | undefined;
  private knownFacts: readonly Fact[] | undefined;

  constructor(
    readonly attempt: Attempt,
    /** A value for each input of the theorem. The place of an output is empty, unless the user has written one. */
    readonly args: readonly (Term | undefined)[],
    readonly calls: readonly Call[] = [],
    /** The families of the splits that each variable came from. */
    readonly ancestry: ReadonlyMap<Variable, readonly Constant[]> = new Map(),
    /** What the user's clause leaves open, each after those in its type. */
    readonly holes: readonly Variable[] = [],
  ) {}

  static of(attempt: Attempt): Case {
    const { binders, modes } = attempt.member.theorem;
    const args: Term[] = [];
    binders.forEach(({ name, domain }, at) => {
      if (modes[at] !== 'input') return;
      const variable = attempt.unifier.unknown(substitute(domain, args, at));
      variable.name = name;
      args[at] = free(variable);
    });
    return new Case(attempt, args);
  }

  get theorem(): Theorem {
    return this.attempt.member.theorem;
  }

  get inputs(): Term[] {
    return this.args.filter((_, at): boolean => this.theorem.modes[at] === 'input') as Term[];
  }

  get splitter(): Splitter {
    const { shop, unifier, world } = this.attempt;
    return new Splitter(shop.theory, unifier, world);
  }

  /** Lists the variables that a clause's head shows, and that a split may thus take apart. */
  inputVariables(): Variable[] {
    const shown = this.args.filter((_, at) => at >= this.theorem.family.implicit && this.theorem.modes[at] === 'input');
    return [...new Set(shown.flatMap((arg) => visibleVariables(arg as Term)))].filter(({ flexible }) => flexible);
  }

  /** Lists the indices of these derivations that have a few values, and that only an ascription could show. */
  finiteIndices(derivations: readonly Variable[]): Variable[] {
    const { shop } = this.attempt;
    const isFinite = (family: Constant): boolean =>
      !shop.isEvidence(family) && shop.rulesOf(family).length > 1 && !shop.theory.subordination.isBelow(family, family);
    return [...indicesOf(derivations)].filter(
      (each) =>
        each.flexible && each.type.tag === Tag.Constant && isFinite(each.type.head) && !derivations.includes(each),
    );
  }

  resultVariables(): Variable[] {
    const known = new Set(variablesOf(this.inputs));
    const results = this.calls.flatMap((call) => call.results.flatMap((result) => visibleVariables(free(result))));
    return [...new Set(results)].filter((each) => each.flexible && !known.has(each));
  }

  /** Lists every variable of the case, and the other members of the blocks that it mentions. */
  variables(): Variable[] {
    if (this.knownVariables !== undefined) return this.knownVariables;
    const found = variablesOf([
      ...this.inputs,
      ...this.calls.flatMap(({ results }) => results.map((each) => free(each))),
    ]);
    const members = found.flatMap(({ instance }) => instance?.members ?? []);
    const isTheorem = ({ type }: Variable): boolean =>
      this.attempt.group.some(({ theorem }) => theorem.family === familyOf(type));
    return (this.knownVariables = [...new Set([...found, ...members])].filter((each) => !isTheorem(each)));
  }

  derivations(): Variable[] {
    return this.variables().filter(({ type }) => this.attempt.shop.isEvidence(familyOf(type)));
  }

  /** The results of calls come first, since a call is made for their sake. The inputs as wholes come last. */
  get facts(): readonly Fact[] {
    if (this.knownFacts !== undefined) return this.knownFacts;
    const { binders, family } = this.theorem;
    const wholes = binders.flatMap(({ domain }, at) => {
      const term =
        at >= family.implicit && this.theorem.modes[at] === 'input' ? whnf(this.args[at] as Term) : undefined;
      const type = term?.tag === Tag.Constant && substitute(domain, this.args as Term[], at);
      return type ? { term, type, family: familyOf(type) } : [];
    });
    return (this.knownFacts = [...this.variables().toReversed().map(factOf), ...wholes]);
  }

  /** Returns the clause's head, with new unknowns for what is still to be found. Only a search may ask. */
  openHead(): { head: ConstantRoot; outputs: Variable[] } {
    const args: Term[] = [];
    const { unifier } = this.attempt;
    const outputs = variablesOf(this.holes.map((hole) => free(hole))).flatMap((hole) => {
      if (this.variables().includes(hole)) return [];
      const unknown = unifier.unknown(hole.type);
      unifier.bind(hole, free(unknown));
      return unknown;
    });
    this.theorem.binders.forEach(({ name, domain }, at) => {
      const known = this.args[at];
      if (known === undefined) {
        outputs.push(unifier.unknown(substitute(domain, args)));
        outputs[outputs.length - 1].name = name;
      }
      args.push(known ?? free(outputs[outputs.length - 1]));
    });
    return { head: constant(this.theorem.family, args), outputs };
  }

  with(calls: readonly Call[]): Case {
    return calls.length === 0
      ? this
      : new Case(this.attempt, this.args, [...this.calls, ...calls], this.ancestry, this.holes);
  }

  /** Calls `visit` in each case of the variable. Returns false if `visit` does, or if the split is undecided. */
  split(variable: Variable, visit: (part: Case) => boolean): boolean {
    const { shop, unifier } = this.attempt;
    const line = [...(this.ancestry.get(variable) ?? []), familyOf(variable.type)];
    return unifier.tentatively(() =>
      this.splitter.forEachCase(variable, () => {
        shop.spend();
        const ancestry = new Map(this.ancestry);
        for (const part of visibleVariables(free(variable))) ancestry.set(part, line);
        return visit(new Case(this.attempt, this.args, this.calls, ancestry, this.holes));
      }),
    );
  }

  hasNoCase(variable: Variable): boolean {
    return this.splitter.forEachCase(variable, () => false);
  }

  /** Runs a search, in which the variables of the case stay as they are, and takes back what it solved. */
  searching<T>(work: () => T): T {
    const { unifier } = this.attempt;
    const { rigidBelow } = unifier;
    // The facts are listed before any unknown is made.
    void this.facts;
    unifier.rigidBelow = unifier.nextSerial;
    try {
      return unifier.tentatively(work);
    } finally {
      unifier.rigidBelow = rigidBelow;
    }
  }
}
