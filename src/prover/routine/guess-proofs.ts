// The ways to finish a case by proving a guess, and then trying the case again with that lemma in its library.
import { remembered } from '../../lf/lists.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import type { Constant, Variable } from '../../lf/term.js';
import type { Findings } from '../clauses/case-search.js';
import { isEquality } from '../clauses/library.js';
import type { Odds } from '../clauses/usage.js';
import { copied, Keys, kindOf, type Conjecture } from '../lemmas/conjecture.js';
import { uniqueness } from '../lemmas/guesses.js';
import type { Inventor } from '../lemmas/inventor.js';
import { transports } from '../lemmas/transport.js';
import type { Workshop, World } from '../lemmas/workshop.js';
import { contradiction, differencesIn, takenBeside } from './guesses.js';
import { Lemma } from './lemma.js';
import { Node, type Plan, type Scope, type Way } from './tree.js';
import { PROMISE } from './weights.js';

/** What the guesses need from the proof that they are for. */
interface Proof {
  /** The theorems that are being proved. */
  group(): readonly Constant[];
  scopeFor(lemma: Constant, odds: Odds): Scope;
  /** Is called when there is a new lemma. */
  forgetLibraries(): void;
}

/** A guess whose proof has been begun. All the cases that make the guess share the work. */
interface Guess {
  readonly lemma: Lemma;
  readonly root: Node;
  /** Undefined until the root is finished and checked. */
  isProved?: boolean;
}

const MAX_TRANSPORTS = 4;
const MAX_GIVENS_OF_A_CONTRADICTION = 3;

export class GuessProofs {
  private readonly shop: Workshop;
  private readonly keys = new Keys();
  private readonly guesses = new Map<string, Guess | undefined>();

  /** The inventor tests the guesses. */
  constructor(
    private readonly inventor: Inventor,
    private readonly proof: Proof,
  ) {
    this.shop = inventor.shop;
  }

  /** `again` returns the scope in which the case is tried once a guess is proved. */
  waysFor(node: Node, findings: Findings, equations: readonly Variable[], again: () => Scope): Way[] {
    const { shop, inventor } = this;
    const { library } = node.scope.task.usage;
    const mayHold = (conjecture: Conjecture): boolean => {
      const before = shop.steps;
      const holds = inventor.mayHold(conjecture, library.world);
      node.scope.meter.steps += shop.steps - before;
      return holds;
    };
    const planFor = (conjecture: Conjecture | undefined, at = 0): Plan | undefined => {
      const isLikely = conjecture !== undefined && at < conjecture.givens.length && mayHold(conjecture);
      const guess = isLikely ? this.guessFor(copied(conjecture), at, library.world, findings.odds) : undefined;
      return guess && this.planWith(guess, node, again);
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
    // A lemma that the case is factored into cannot appeal to induction, so what the appeal takes is restated first.
    const restated = transports(takenBeside(findings, isTaken), equations)
      .slice(0, MAX_TRANSPORTS)
      .map((conjecture) => ({
        key: `transport ${this.keys.ofKind(kindOf(conjecture))}`,
        promise: PROMISE.transport,
        size: 1,
        isTelling: false,
        open: () => {
          const guess = this.guessFor(copied(conjecture), -1, library.world, findings.odds);
          return guess && this.planWith(guess, node, again);
        },
      }));
    return [...new Map([...unique, ...absurd, ...restated].map((way) => [way.key, way])).values()];
  }

  /** Tells whether a lemma, or the theorem itself, has two derivations of the family for inputs and gives an equation. */
  private hasUniqueness(node: Node, family: Constant): boolean {
    const { theory } = this.shop;
    const lemmas = node.scope.task.usage.library.inputsOf(family).map(({ lemma }) => lemma.family);
    return [...lemmas, ...this.proof.group()].some((lemma) => {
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
  private guessFor(conjecture: Conjecture, at: number, world: World, odds: Odds): Guess | undefined {
    const key = `${this.keys.ofKind(kindOf(conjecture), world)} ${at}`;
    return remembered(this.guesses, key, () => {
      const lemma = Lemma.state(this.shop, conjecture, world, conjecture.givens[at]);
      if (lemma) this.shop.theory.signature.declare(lemma.theorem.family);
      const scope = lemma && this.proof.scopeFor(lemma.theorem.family, odds);
      return lemma && scope && { lemma, root: new Node(scope, lemma.sketch, 1) };
    });
  }

  /** Once the guess is proved, the case is tried again. */
  private planWith(guess: Guess, node: Node, scope: () => Scope): Plan | undefined {
    const { lemma, root } = guess;
    const { family } = lemma.theorem;
    if (guess.isProved && node.scope.task.usage.library.lemmaOf(family)) return undefined;
    let again: Node | undefined;
    const cases = (): Node[] => {
      if (root.isFinished && guess.isProved === undefined) {
        guess.isProved = lemma.isProvedBy(root.result());
        if (guess.isProved) this.shop.addLemma(lemma.proofBy(root.result()), true);
        this.proof.forgetLibraries();
      }
      if (guess.isProved) again ??= new Node(scope(), node.start, node.depth + 1);
      return again ? [root, again] : [root];
    };
    return { cases, conclude: () => again?.result() };
  }
}
