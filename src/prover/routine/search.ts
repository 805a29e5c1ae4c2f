// The search for clauses, with leave to state the routine lemmas that a case needs. The lemmas are proved the same way.
import { ruleOf } from '../../lf/rule.js';
import type { Constant, Term } from '../../lf/term.js';
import type { CaseSearch, Task } from '../clauses/case-search.js';
import { Library } from '../clauses/library.js';
import type { Accepted } from '../clauses/tidy.js';
import { Usage, type Odds } from '../clauses/usage.js';
import { blamedIn, objectionTo } from '../clauses/vet.js';
import { Keys } from '../lemmas/conjecture.js';
import type { Inventor } from '../lemmas/inventor.js';
import { install, type Member, type Proof, type Workshop, type World } from '../lemmas/workshop.js';
import { Factoring } from './factoring.js';
import { GuessProofs } from './guess-proofs.js';
import type { Lemma } from './lemma.js';
import { splitsOf } from './splits.js';
import { advanceAll, Node, type Scope, type Way } from './tree.js';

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

const MAX_DEPTH = 8;

export class RoutineSearch {
  private readonly shop: Workshop;
  private readonly keys = new Keys();
  private readonly meter = { steps: 0 };
  private readonly kept = new Map<string, Constant>();
  private readonly guesses: GuessProofs;
  private readonly libraries = new Map<Constant, Library>();
  private readonly factorings = new WeakMap<CaseSearch<Accepted>, Factoring>();
  private readonly usages = new Map<Constant, Usage>();
  private group: readonly Constant[] = [];
  private isOver = false;

  /** `tick` is called for each step, and may throw. */
  constructor(
    inventor: Inventor,
    private readonly tick: () => void,
  ) {
    this.shop = inventor.shop;
    this.guesses = new GuessProofs(inventor, {
      group: () => this.group,
      scopeFor: (family, odds) => this.scopeOf({ family, odds }),
      forgetLibraries: () => this.libraries.clear(),
    });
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

  /** A library is made again once a guess has been stated or proved. */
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
                ...(place.callees
                  ? []
                  : this.guesses.waysFor(node, findings, factoring.equations, () => this.scopeOf(inherited))),
              ];
      },
    };
  }

  private keep(lemma: Lemma, clauses: readonly Term[]): Constant {
    const { family, modes } = lemma.theorem;
    const key = this.keys.ofKind({ ...family, modes }, lemma.world);
    if (!this.kept.has(key)) {
      this.kept.set(key, family);
      this.shop.addLemma(lemma.proofBy(clauses), false);
    }
    return this.kept.get(key) as Constant;
  }
}
