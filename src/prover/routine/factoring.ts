// A clause cannot ask which case a premise returned, or use an equation that it returned. So a stuck case passes all that
// it has to a lemma, in which the results are inputs. Once that is proved, it loses the inputs that it did not need.
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import { constant, free, type Constant, type Term, type Variable } from '../../lf/term.js';
import { termsOf } from '../../writing/terms.js';
import type { CaseSearch, Findings } from '../clauses/case-search.js';
import { Splitting } from '../clauses/splitting.js';
import { withoutSubsumed, type Accepted } from '../clauses/tidy.js';
import { unusedIn } from '../lemmas/clause.js';
import { aboutAnything, owing } from '../lemmas/conjecture.js';
import type { Workshop, World } from '../lemmas/workshop.js';
import { Lemma } from './lemma.js';
import { Results, type Result } from './results.js';
import { advanceAll, Node, type Plan, type Scope, type Way } from './tree.js';
import { PROMISE } from './weights.js';

/** What the factoring of one case needs from the proof that it is part of. */
interface Caller {
  readonly shop: Workshop;
  readonly world: World;
  /** Counts the lemmas that the case has been factored into. */
  readonly lemmas: number;
  /** With `callees`, the lemma's proof calls no others. */
  scopeFor(lemma: Constant, callees?: readonly Constant[]): Scope;
  /** Keeps a lemma that has been proved. Returns the family to call, which may be an earlier one that says the same. */
  keep(lemma: Lemma, clauses: readonly Term[]): Constant;
}

interface Proved {
  readonly lemma: Lemma;
  readonly clauses: Term[];
}

const MAX_EQUATIONS = 6;
const MAX_INDUCTIONS = 8;
const MAX_CHOICES = 5;
const STEPS_WITHOUT_AN_EQUATION = 2500;

export class Factoring {
  private readonly findings: Findings;
  private readonly results: Results;

  constructor(
    private readonly caller: Caller,
    private readonly search: CaseSearch<Accepted>,
  ) {
    this.findings = search.findings;
    this.results = new Results(caller.shop, caller.world, this.findings);
  }

  /** Returns the clause for a case in which a call has returned something that cannot be. */
  refute(): Accepted | undefined {
    const { shop, world, keep } = this.caller;
    const absurdity = this.results.list().find(({ kind }) => kind === 'absurdity');
    if (absurdity === undefined) return undefined;
    const values = new Map<Variable, Term>();
    const lemma = Lemma.state(shop, aboutAnything(owing([absurdity.variable], this.findings.holes), values), world);
    if (!lemma?.isProvedBy([])) return undefined;
    const args = lemma.variables.map((each) => values.get(each) ?? free(each));
    return this.search.endingIn(constant(keep(lemma, []), args));
  }

  get equations(): Variable[] {
    return this.results
      .list()
      .filter(({ kind }) => kind === 'equation')
      .slice(0, MAX_EQUATIONS)
      .map(({ variable }) => variable);
  }

  /** `depth` is that of the cases of the lemmas. */
  ways(depth: number): Way[] {
    const results = this.results.list();
    const first = (most: number, test: (result: Result) => boolean): Result[] => results.filter(test).slice(0, most);
    const equations = this.equations;
    const inductions = first(MAX_INDUCTIONS, ({ isInduction }) => isInduction).map(({ variable }) => variable);
    const way = (promise: number, chosen?: Result): Way => {
      const split = [...equations, ...(chosen ? [chosen.variable] : [])];
      const passed = [...inductions, ...split];
      return {
        key: `factor ${passed.map(({ serial }) => serial).sort()}`,
        promise,
        size: chosen?.cases ?? 1,
        isTelling: chosen?.isDecision === false,
        open: () => this.planFor(passed, split, equations, depth),
      };
    };
    const choices = [true, false].flatMap((is) =>
      first(MAX_CHOICES, ({ kind, isDecision }) => kind === 'choice' && isDecision === is),
    );
    const share = PROMISE.inLemma ** this.caller.lemmas;
    const promiseOf = ({ isDecision, isInduction, cost }: Result): number =>
      (isDecision ? PROMISE.decision * share : PROMISE.choice[isInduction ? 'induction' : 'other']) *
      share *
      Math.exp(-PROMISE.perCost * cost);
    return [
      ...(equations.length > 0 ? [way(PROMISE.equations * share)] : []),
      ...choices.map((each) => way(promiseOf(each), each)),
    ];
  }

  /** The lemma takes the results that are `passed`, and has a case for each form of those that are `split`. */
  private planFor(
    passed: readonly Variable[],
    split: readonly Variable[],
    equations: readonly Variable[],
    depth: number,
  ): Plan | undefined {
    const { shop, world, keep } = this.caller;
    const givens = variablesOf([...this.findings.inputs, ...termsOf(passed)]).filter(({ type }) =>
      shop.isEvidence(familyOf(type)),
    );
    const stated = Lemma.state(shop, owing(givens, this.findings.holes), world);
    const cases = stated && this.casesOf(stated, split, depth);
    if (stated === undefined || cases === undefined) return undefined;
    const conclude = (): Term[] | undefined => {
      const proved = provedBy(stated, cases);
      if (proved === undefined) return undefined;
      const { lemma, clauses } = this.withFewerEquations(proved, split, equations);
      const clause = this.search.endingIn(constant(keep(lemma, clauses), termsOf(lemma.variables)));
      return clause && [clause.type];
    };
    return { cases: () => cases, conclude };
  }

  /** Splits each of the `results` that the lemma takes. */
  private casesOf(lemma: Lemma, results: readonly Variable[], depth: number, callees?: readonly Constant[]): Node[] {
    const { caller } = this;
    const scope = caller.scopeFor(lemma.theorem.family, callees);
    const { usage, allows } = scope.task;
    let sketches = [lemma.sketch];
    for (const position of results.map((each) => lemma.variables.indexOf(each)).filter((at) => at >= 0)) {
      sketches = sketches.flatMap((sketch) => {
        const split = new Splitting(usage.library, [], sketch, allows).splitAt(position);
        return split?.isComplete ? split.cases : [sketch];
      });
    }
    return sketches.map((sketch) => new Node(scope, sketch, depth));
  }

  /** The search takes every equation apart, so only another search can tell whether one was needed. */
  private withFewerEquations(proved: Proved, split: readonly Variable[], equations: readonly Variable[]): Proved {
    for (const equation of equations.toReversed()) {
      const kept = proved.lemma.conjecture.givens.filter((each) => split.includes(each));
      if (!kept.includes(equation) || kept.length === 1) continue;
      const smaller = proved.lemma.without([equation]);
      const callees = proved.clauses.flatMap((clause) => this.caller.shop.calleesBehind(clause));
      const cases = smaller && this.casesOf(smaller, split, 1, callees);
      if (smaller === undefined || cases === undefined) continue;
      const mayGoOn = (): boolean =>
        cases.every(({ isFinished, spent }) => isFinished || spent < STEPS_WITHOUT_AN_EQUATION);
      const isFinished = (): boolean => cases.every((each) => each.isFinished);
      while (!isFinished() && mayGoOn() && advanceAll(cases));
      proved = (isFinished() && provedBy(smaller, cases)) || proved;
    }
    return proved;
  }
}

/** Returns the lemma without the givens that the clauses of these finished cases can do without. */
function provedBy(lemma: Lemma, cases: readonly Node[]): Proved | undefined {
  const found = cases.flatMap((each) => each.result().map((type) => ({ type })));
  let clauses = withoutSubsumed(cases[0].scope.task, lemma.sketch, found).map(({ type }) => type);
  if (!lemma.isProvedBy(clauses)) return undefined;
  const unused = unusedIn(clauses, lemma.conjecture);
  for (const dropped of [unused, ...unused.toReversed().map((each) => [each])]) {
    const smaller = dropped.some((each) => lemma.conjecture.givens.includes(each)) ? lemma.without(dropped) : undefined;
    const adopted = smaller && clauses.map((clause) => smaller.adopt(clause, lemma));
    if (adopted && smaller.isProvedBy(adopted)) [lemma, clauses] = [smaller, adopted];
  }
  return { lemma, clauses };
}
