// A case is finished by one clause, or by any one of its branches, and a branch by all of its cases. Each turn goes to
// whichever has had the least work for its promise, so a branch that closes cases draws the search to itself.
import type { Constant, Term } from '../../lf/term.js';
import { CaseSearch, type Task } from '../clauses/case-search.js';
import { Splitting } from '../clauses/splitting.js';
import { plainer, tidier, type Accepted } from '../clauses/tidy.js';

/** A way to finish a case, before any work has gone into it. */
export interface Way {
  /** Tells the way from the others of its case. */
  readonly key: string;
  /** The weight beside the search for one clause, which has 1. */
  readonly promise: number;
  /** About how many cases it has. */
  readonly size: number;
  /** A case that closes is a sign of being on the right track. One of an idle split closes whatever the goal is. */
  readonly isTelling: boolean;
  open(): Plan | undefined;
}

export interface Plan {
  /** The list may grow as its cases are finished. */
  cases(): readonly Node[];
  /** Is called once all the cases are finished. Returns undefined if the checks refuse the result. */
  conclude(): Term[] | undefined;
}

/** What a case is part of. */
export interface Scope {
  readonly task: Task<Accepted>;
  /** Counts the steps of the whole search. */
  readonly meter: { steps: number };
  /** Lists the ways that the search for a clause has brought to light so far. */
  waysFor(node: Node, search: CaseSearch<Accepted>): () => Way[];
  /** Returns a clause if the facts that the search has found contradict each other. */
  refute(search: CaseSearch<Accepted>): Accepted | undefined;
}

interface Branch {
  readonly way: Way;
  plan: Plan | undefined;
  spent: number;
  isDead: boolean;
}

const FIRST_STEPS = 200;
const GROWTH = 2;
/** To set up a case takes about as long as so many steps. */
const STEPS_TO_BEGIN = 60;
/** A branch that has closed all but one of many cases promises so many times more. */
const REWARD = 3;

export class Node {
  spent = 0;
  private clauses: (() => Term[]) | undefined;
  private begun: { search: CaseSearch<Accepted>; start: Term; ways: () => Way[] } | undefined;
  private readonly invertedRules = new Set<Constant>();
  private readonly branches = new Map<string, Branch>();
  private offered: Branch[] = [];
  private steps = FIRST_STEPS;
  private isRunning = false;

  constructor(
    readonly scope: Scope,
    private readonly sketch: Term,
    /** Counts the branches above the case. */
    readonly depth: number,
  ) {}

  get isFinished(): boolean {
    return this.clauses !== undefined;
  }

  /** No turn would help now. A lemma's proof cannot help itself. */
  get isStuck(): boolean {
    return this.isRunning || (this.begun?.search.isExhausted === true && this.offered.every(({ isDead }) => isDead));
  }

  /** The case with its inputs taken apart that have only one case. */
  get start(): Term {
    return this.begun?.start ?? this.sketch;
  }

  /** Only the clauses that are used are worth making short, so that waits until they are asked for. */
  result(): Term[] {
    const clauses = (this.clauses as () => Term[])();
    this.clauses = () => clauses;
    return clauses;
  }

  advance(): void {
    const { meter } = this.scope;
    const before = meter.steps;
    const branch = this.nextBranch();
    this.isRunning = true;
    if (branch) this.follow(branch);
    else this.searchForClause();
    this.isRunning = false;
    if (branch) branch.spent += meter.steps - before + 1;
    this.spent += meter.steps - before + 1;
  }

  /** Returns undefined if it is the turn of the search for one clause. */
  private nextBranch(): Branch | undefined {
    const ranked = this.offered
      .filter(({ isDead }) => !isDead)
      .map((branch) => ({ branch, ...outlookOf(branch) }))
      .sort((one, other) => other.weight - one.weight);
    let best: Branch | undefined;
    let least = this.begun?.search.isExhausted ? Infinity : 2 * this.steps;
    ranked.forEach(({ branch, weight, open }, rank) => {
      const cost = ((branch.spent + open * FIRST_STEPS) * (rank + 1)) / weight;
      if (cost < least) [best, least] = [branch, cost];
    });
    return best;
  }

  private searchForClause(): void {
    const { search, ways } = (this.begun ??= this.begin());
    const clause = search.run(this.steps) ?? this.scope.refute(search);
    this.steps *= GROWTH;
    if (clause !== undefined) return this.finish(() => [this.tidied(clause)]);
    this.offered = ways().map((way) => {
      const branch = this.branches.get(way.key) ?? { way, plan: undefined, spent: 0, isDead: false };
      this.branches.set(way.key, branch);
      return branch;
    });
  }

  private begin(): NonNullable<Node['begun']> {
    const { scope, sketch } = this;
    const { task } = scope;
    const inverts = (rule: Constant): boolean => this.invertedRules.add(rule).has(rule);
    const start = new Splitting(task.usage.library, task.patterns, sketch, task.allows).inverted(inverts) ?? sketch;
    const search = new CaseSearch(start, { ...task, inverts, decides: true });
    scope.meter.steps += STEPS_TO_BEGIN;
    return { search, start, ways: scope.waysFor(this, search) };
  }

  private follow(branch: Branch): void {
    const plan = (branch.plan ??= branch.way.open());
    if (plan !== undefined && advanceAll(plan.cases())) {
      if (!plan.cases().every(({ isFinished }) => isFinished)) return;
      const clauses = plan.conclude();
      if (clauses) return this.finish(() => clauses);
    }
    branch.isDead = true;
    branch.plan = undefined;
  }

  private finish(clauses: () => Term[]): void {
    this.clauses = clauses;
    this.begun = undefined;
    this.offered = [];
    this.branches.clear();
  }

  private tidied(clause: Accepted): Term {
    const { sketch, scope } = this;
    for (const shorter of tidier(scope.task, sketch, clause, this.invertedRules, scope.refute)) clause = shorter;
    return (plainer(scope.task, sketch, clause) ?? clause).type;
  }
}

function outlookOf({ way, plan }: Branch): { weight: number; open: number } {
  const cases = plan?.cases() ?? [];
  const open = plan ? Math.max(cases.filter(({ isFinished }) => !isFinished).length, 1) : way.size;
  const all = way.isTelling ? Math.max(cases.length, open) : open;
  return { weight: (way.promise * (1 + (REWARD * (all - open)) / all)) / Math.sqrt(open), open };
}

/** Gives a turn to the open case that has had the least. Returns false if one of them is stuck. */
export function advanceAll(cases: readonly Node[]): boolean {
  const open = cases.filter(({ isFinished }) => !isFinished);
  if (open.some(({ isStuck }) => isStuck)) return false;
  if (open.length > 0) open.reduce((one, other) => (other.spent < one.spent ? other : one)).advance();
  return true;
}
