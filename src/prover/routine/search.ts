// The search for clauses, with leave to state the routine lemmas that a case needs. The lemmas are proved the same way.
import { familyOf, telescope } from '../../lf/normalise.js';
import { ruleOf } from '../../lf/rule.js';
import type { Constant, Term, Variable } from '../../lf/term.js';
import type { CaseSearch, Findings, Task } from '../clauses/case-search.js';
import { isEquality, Library } from '../clauses/library.js';
import type { Accepted } from '../clauses/tidy.js';
import { Usage, type Odds } from '../clauses/usage.js';
import { blamedIn, objectionTo } from '../clauses/vet.js';
import { copied, Keys, kindOf, type Conjecture } from '../lemmas/conjecture.js';
import { uniqueness } from '../lemmas/guesses.js';
import type { Inventor } from '../lemmas/inventor.js';
import { install, type Member, type Proof, type Workshop, type World } from '../lemmas/workshop.js';
import { Factoring } from './factoring.js';
import { contradiction, differencesIn, transports } from './guesses.js';
import { Lemma } from './lemma.js';
import { splitsOf } from './splits.js';
import { advanceAll, Node, type Plan, type Scope, type Way } from './tree.js';
import { PROMISE } from './weights.js';

/** Whose clauses a case is for, and what they may use. */
interface Place {
  readonly family: Constant;
  /** Counts the lemmas that the case has been factored into. */
  readonly lemmas?: number;
  /** The families of the splits that led to the case. */
  readonly splits?: readonly Constant[];
  /** Without these, each case has odds of its own. */
  readonly odds?: Odds | undefined;
  /** The only lemmas to call. */
  readonly callees?: readonly Constant[] | undefined;
}

/** A guess whose proof has been begun. All the cases that make the guess share the work. */
interface Induction {
  readonly lemma: Lemma;
  readonly root: Node;
  /** Undefined until the root is finished and checked. */
  isProved?: boolean;
}

const MAX_DEPTH = 8;
const MAX_TRANSPORTS = 4;
const MAX_GIVENS_OF_A_CONTRADICTION = 3;

export class RoutineSearch {
  private readonly shop: Workshop;
  private readonly keys = new Keys();
  private readonly meter = { steps: 0 };
  private readonly kept = new Map<string, Constant>();
  private readonly inductions = new Map<string, Induction | undefined>();
  private readonly libraries = new Map<Constant, Library>();
  private readonly factorings = new WeakMap<CaseSearch<Accepted>, Factoring>();
  private readonly usages = new Map<Constant, Usage>();
  private group: readonly Constant[] = [];
  private isOver = false;

  /** The inventor tests the guesses. `tick` is called for each step, and may throw. */
  constructor(
    private readonly inventor: Inventor,
    private readonly tick: () => void,
  ) {
    this.shop = inventor.shop;
  }

  /** Goes on until it has a clause for each case that `gapsOf` lists, or more steps would not help. */
  prove(members: readonly Member[], world: World, gapsOf: (family: Constant) => readonly Term[]): Proof | undefined {
    install(this.shop.theory, members, world);
    this.group = members.map(({ theorem }) => theorem.family);
    const cases = this.group.flatMap((family) => {
      const scope = this.scopeOf({ family });
      return gapsOf(family).map((sketch) => new Node(scope, sketch, 0));
    });
    while (!cases.every(({ isFinished }) => isFinished)) if (!advanceAll(cases)) return undefined;
    // What is left only makes the clauses shorter, and must not lose the proof for lack of steps.
    this.isOver = true;
    return { members, world, clauses: cases.flatMap((each) => each.result()) };
  }

  /** A library is made again once a guess has been proved. */
  private libraryOf(family: Constant): Library {
    const { shop, group } = this;
    const size = shop.theory.signature.constants().length;
    let library = this.libraries.get(family);
    if (library?.size !== size) {
      const own = shop.theory.terminations.get(family)?.group ?? [];
      const isAllowed = (lemma: Constant): boolean =>
        own.includes(lemma) || (!group.includes(lemma) && !shop.isUnproved(lemma));
      this.libraries.set(family, (library = new Library(shop, family, size, isAllowed)));
    }
    return library;
  }

  private taskOf({ family, odds, callees }: Place): Task<Accepted> {
    const { shop } = this;
    const library = this.libraryOf(family);
    const oddsFor = (sketch: Term): Odds => {
      if (!this.usages.has(family)) this.usages.set(family, new Usage(library));
      return (this.usages.get(family) as Usage).oddsFor(sketch);
    };
    return {
      usage: { library, oddsFor: odds ? () => odds : oddsFor },
      patterns: shop.theory.wellModedClauses(family).map(ruleOf),
      allows: (each) => callees === undefined || each.role === 'object' || callees.includes(each),
      judge({ type }) {
        const objection = objectionTo(shop, type);
        return objection ? { blamed: blamedIn(type, objection) } : { accepted: { type } };
      },
      tick: () => {
        this.meter.steps++;
        if (!this.isOver) this.tick();
      },
    };
  }

  private scopeOf(place: Place): Scope {
    const task = this.taskOf(place);
    const { lemmas = 0, splits: before = [] } = place;
    const factoringOf = (search: CaseSearch<Accepted>): Factoring => {
      const factoring =
        this.factorings.get(search) ??
        new Factoring(
          {
            shop: this.shop,
            world: task.usage.library.world,
            lemmas,
            scopeFor: (family, callees = place.callees) =>
              this.scopeOf({ family, lemmas: lemmas + 1, splits: before, odds: search.findings.odds, callees }),
            keep: (lemma, clauses) => this.keep(lemma, clauses),
          },
          search,
        );
      this.factorings.set(search, factoring);
      return factoring;
    };
    return {
      task,
      meter: this.meter,
      refute: (search) => factoringOf(search).refute(),
      waysFor: (node, search) => {
        const factoring = factoringOf(search);
        const { findings } = search;
        const inherited = { ...place, odds: node.depth === 0 ? place.odds : findings.odds };
        let splits: Way[] | undefined;
        return () =>
          node.depth >= MAX_DEPTH
            ? []
            : [
                ...(splits ??= splitsOf(this.shop, node, before, (family) =>
                  this.scopeOf({ ...inherited, splits: [...before, family] }),
                )),
                ...factoring.ways(node.depth + 1),
                ...(place.callees ? [] : this.guessesFor(node, inherited, findings, factoring.equations)),
              ];
      },
    };
  }

  private guessesFor(node: Node, place: Place, findings: Findings, equations: readonly Variable[]): Way[] {
    const { shop, inventor } = this;
    const { library } = node.scope.task.usage;
    const mayHold = (conjecture: Conjecture): boolean => {
      const before = shop.steps;
      const holds = inventor.mayHold(conjecture, library.world);
      this.meter.steps += shop.steps - before;
      return holds;
    };
    const planFor = (conjecture: Conjecture | undefined, at = 0): Plan | undefined => {
      const isSound = conjecture !== undefined && at < conjecture.givens.length && mayHold(conjecture);
      const induction = isSound ? this.inductionFor(copied(conjecture), at, library.world, findings.odds) : undefined;
      return induction && this.planWith(induction, node, place);
    };
    const unique = differencesIn(shop, findings)
      .filter(({ family }) => !this.hasUniqueness(node, family))
      .map((difference) => ({
        key: `unique ${this.keys.number(difference.family)} ${difference.positions}`,
        promise: PROMISE.uniqueness,
        size: 2,
        isTelling: true,
        open: () => planFor(uniqueness(inventor.types, difference)),
      }));
    const absurd = Array.from({ length: MAX_GIVENS_OF_A_CONTRADICTION }, (_, at) => ({
      key: `absurd ${at}`,
      promise: PROMISE.contradiction / (at + 1),
      size: 1,
      isTelling: true,
      open() {
        const conjecture = contradiction(shop, inventor.types, findings, mayHold);
        return conjecture && conjecture.givens.length <= MAX_GIVENS_OF_A_CONTRADICTION
          ? planFor(conjecture, at)
          : undefined;
      },
    }));
    const isTaken = (family: Constant): boolean => library.inputsOf(family).some(({ lemma }) => lemma.isRecursive);
    const restated = transports(findings, equations, isTaken)
      .slice(0, MAX_TRANSPORTS)
      .map((conjecture) => ({
        key: `transport ${this.keys.ofKind(kindOf(conjecture))}`,
        promise: PROMISE.transport,
        size: 1,
        isTelling: false,
        open: () => {
          const induction = this.inductionFor(copied(conjecture), -1, library.world, findings.odds);
          return induction && this.planWith(induction, node, place);
        },
      }));
    return [...new Map([...unique, ...absurd, ...restated].map((way) => [way.key, way])).values()];
  }

  /** Tells whether a lemma, or the theorem itself, has two derivations of the family for inputs and gives an equation. */
  private hasUniqueness(node: Node, family: Constant): boolean {
    const { theory } = this.shop;
    const lemmas = node.scope.task.usage.library.inputsOf(family).map(({ lemma }) => lemma.family);
    return [...lemmas, ...this.group].some((lemma) => {
      const families = telescope(lemma.type)
        .binders.slice(lemma.implicit)
        .map(({ domain }) => familyOf(domain));
      const isOwn = (each: Constant): boolean => each === family;
      const isEquation = (each: Constant): boolean => isEquality(theory.signature.clauses.get(each));
      const others = families.filter((each) => !isOwn(each));
      return families.filter(isOwn).length === 2 && others.length > 0 && others.every(isEquation);
    });
  }

  /** The induction is on the given at this place, if there is one. */
  private inductionFor(conjecture: Conjecture, at: number, world: World, odds: Odds): Induction | undefined {
    const key = `${this.keyOf(kindOf(conjecture), world)} ${at}`;
    if (!this.inductions.has(key)) {
      const lemma = Lemma.state(this.shop, conjecture, world, conjecture.givens[at]);
      if (lemma) this.shop.theory.signature.declare(lemma.theorem.family);
      const scope = lemma && this.scopeOf({ family: lemma.theorem.family, odds });
      this.inductions.set(key, lemma && scope && { lemma, root: new Node(scope, lemma.sketch, 1) });
    }
    return this.inductions.get(key);
  }

  /** Once the guess is proved, the case is tried again. */
  private planWith(induction: Induction, node: Node, place: Place): Plan | undefined {
    const { lemma, root } = induction;
    const { family } = lemma.theorem;
    if (induction.isProved && node.scope.task.usage.library.lemmaOf(family)) return undefined;
    let again: Node | undefined;
    const cases = (): Node[] => {
      if (root.isFinished && induction.isProved === undefined) {
        induction.isProved = lemma.isProvedBy(root.result());
        if (induction.isProved) this.shop.addLemma(lemma.proofBy(root.result()), true);
        this.libraries.clear();
      }
      if (induction.isProved) again ??= new Node(this.scopeOf(place), node.start, node.depth + 1);
      return again ? [root, again] : [root];
    };
    return { cases, conclude: () => again?.result() };
  }

  private keep(lemma: Lemma, clauses: readonly Term[]): Constant {
    const { family, modes } = lemma.theorem;
    const key = this.keyOf({ ...family, modes }, lemma.world);
    if (!this.kept.has(key)) {
      this.kept.set(key, family);
      this.shop.addLemma(lemma.proofBy(clauses), false);
    }
    return this.kept.get(key) as Constant;
  }

  private keyOf(kind: Parameters<Keys['ofKind']>[0], world: World): string {
    return `${this.keys.ofKind(kind)} ${world.map((block) => this.keys.number(block))}`;
  }
}
