// For `%terminates`, every recursive call must lower the measure. For `%reduces`, every clause must keep a promise.
import { asPi, conclusion } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { Tag, type Constant, type ConstantRoot, type Term } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { calleesOf, checkIfUsable, leadsTo, mayCall } from '../call-graph.js';
import { firstTermination, type ClaimName } from '../claim-order.js';
import { assumptionsIn, type BlockMember, type Claim, type Order, type Termination, type Typed } from '../claims.js';
import { checkMemberModes, checkModes } from '../modes/clauses.js';
import { instantiateBlock, OpenClause, openGoal, type OpenGoal } from '../open.js';
import type { Theory, TheoryContext } from '../theory.js';
import { requireListedConstructors } from '../preconditions.js';
import { checkEach, violate, type OrderFault, type Path } from '../violation.js';
import { Entailment } from './entailment.js';

/** Tells whether the family's reduction at an index has failed already, so that all above it rests on that failure. */
type IsRefused = (family: Constant, index: number) => boolean;

function blockAssumptions({ worlds }: Theory, family: Constant): BlockMember[] {
  return assumptionsIn(worlds.get(family) ?? [], family);
}

/** Rule Terminates. The modes are checked again, since a callee's `%mode` may have been replaced. */
export function checkTermination(context: TheoryContext, family: Constant): void {
  const { theory } = context;
  checkMeasures(context, family);
  checkEach(theory.wellModedClauses(family), ({ type }) => checkModes(context, type, 'groundness'));
  checkEach(blockAssumptions(theory, family), (member) => checkMemberModes(context, member, 'groundness'));
}

/** Rule Terminates, without the modes. */
export function checkMeasures(context: TheoryContext, family: Constant): void {
  const { theory } = context;
  const checker = new MeasureChecker(context);
  checkEach(theory.wellModedClauses(family), ({ type }) => checker.terminates(type, [], [], 'clause'));
  checkEach(blockAssumptions(theory, family), (member) =>
    checker.terminates(checker.open(member), [], [], 'assumption'),
  );
}

/** Rules Terminates-Clause and Reduces-Clause, for one closed clause that is not in the signature. */
export function checkClauseMeasures(context: TheoryContext, clause: Term): void {
  const { reductions } = context.theory;
  const checker = new MeasureChecker(context);
  checker.terminates(clause, [], [], 'clause');
  if (reductions.get(conclusion(clause).head)) checker.reduces(clause, [], [], 'clause');
}

/** Rule Late-Clause. The clause is held to the rules of an assumption. */
export function checkLateClauseTerminates(context: TheoryContext, clause: Term): void {
  const checker = new MeasureChecker(context);
  checker.terminates(clause, [], [], 'assumption');
  checker.requireEarlierCallees(clause, []);
}

/** Rule Reduces. The family has been given the new reduction, beside its earlier ones. */
export function checkReduction(context: TheoryContext, family: Constant, isRefused?: IsRefused): void {
  const { theory } = context;
  const checker = new MeasureChecker(context, isRefused);
  requireListedConstructors(theory, family);
  checkEach(theory.wellModedClauses(family), ({ type }) => checker.reduces(type, [], [], 'clause'));
  checkEach(blockAssumptions(theory, family), (member) => checker.reduces(checker.open(member), [], [], 'assumption'));
}

function measure(order: Order, atom: ConstantRoot): Order<Typed> {
  if (order.tag !== 'argument') return { tag: order.tag, orders: order.orders.map((inner) => measure(inner, atom)) };
  let binder = asPi(atom.head.type);
  for (let i = 0; i < order.argument; i++) binder = asPi(binder.body);
  return {
    tag: 'argument',
    argument: { term: atom.args[order.argument], type: substitute(binder.domain, atom.args, order.argument) },
  };
}

type Orders = Theory['terminations'];

/** An assumption may be used below a clause that was checked long before it, so it may rely on less than a clause. */
type Role = 'clause' | 'assumption';

/** The promise of an assumption's premise names the `%reduces` that it comes from. */
interface Promised extends Claim {
  readonly source?: ClaimName;
}

/** Rule Declared. */
function terminationOf(orders: Orders, family: Constant, path: Path): Termination {
  return orders.get(family) ?? violate({ rule: 'Declared', family, directive: 'terminates' }, path);
}

/** In every method, `assumed` is what the premises solved so far have promised. */
class MeasureChecker {
  private readonly theory: Theory;
  private readonly unifier: Unifier;
  private readonly entailment: Entailment;

  constructor(
    { theory, poll }: TheoryContext,
    private readonly isRefused?: IsRefused,
  ) {
    this.theory = theory;
    this.unifier = new Unifier(poll);
    this.entailment = new Entailment(this.unifier, theory.subordination);
  }

  /** Returns the member's type in an arbitrary instance of its block. */
  open({ block, position }: BlockMember): Term {
    return instantiateBlock(block, this.unifier).members[position - block.some].type;
  }

  /** Rules Terminates-Clause and Call-Smaller. */
  terminates(type: Term, path: Path, assumed: readonly Promised[], role: Role): void {
    const orders = role === 'clause' ? this.theory.terminations : this.theory.firstTerminations;
    const clause = new OpenClause(type, this.unifier, path);
    const caller = clause.clause.head.head;
    for (const slot of clause.premises) {
      const callee = clause.familyAt(slot);
      const at = clause.pathTo(slot);
      const { group, order } = terminationOf(orders, callee, at);
      const own = terminationOf(orders, caller, path);
      const isRecursive = group.includes(caller) && own.group.includes(callee);
      if (clause.isAtomicAt(slot) && !isRecursive && !this.theory.reductions.get(callee)) continue;
      const goal = openGoal(clause.named().typeAt(slot), at);
      for (const { variable, dependent, path: inner } of goal.hypotheses) {
        if (!dependent) this.assumptionTerminates(variable.type, callee, inner, assumed);
      }
      if (isRecursive) {
        const relation = group.indexOf(callee) < group.indexOf(caller) ? '<=' : '<';
        const [smaller, larger] = [measure(order, goal.atom), measure(own.order, clause.head())];
        const claim: Claim = { smaller, relation, larger };
        this.require(
          { rule: 'Call-Smaller', family: callee, claim, assumed, withheld: [] },
          firstTermination(caller),
          at,
        );
      }
      assumed = [...this.promisesOf(goal, role), ...assumed];
    }
  }

  /** Rule Terminates-Assumption, for an assumption of a goal of `family`. */
  private assumptionTerminates(type: Term, family: Constant, path: Path, assumed: readonly Promised[]): void {
    this.terminates(type, path, assumed, 'assumption');
    checkIfUsable(this.theory, family, type, () => {
      if (calleesOf(type).length > 0 && mayCall(this.theory, family, conclusion(type).head))
        this.requireEarlierCallees(type, path);
      if (this.theory.reductions.get(conclusion(type).head)) this.reduces(type, path, assumed, 'assumption');
    });
  }

  /** Rules Call-Earlier and Call-Back. The family's own clauses obey them by their place in the text. */
  requireEarlierCallees(type: Term, path: Path): void {
    const { theory } = this;
    const caller = conclusion(type).head;
    for (let slot = 0; type.tag === Tag.Pi; type = type.body, slot++) {
      if (type.dependent) continue;
      const callee = conclusion(type.domain).head;
      const { group } = terminationOf(theory.firstTerminations, caller, path);
      const isAllowed = mayCall(theory, caller, callee) && (group.includes(callee) || this.admitsCall(caller, callee));
      if (!isAllowed) violate({ rule: 'Call-Earlier', caller, callee }, [...path, slot]);
    }
  }

  /** Records a call between two directives' families, unless it may lead back. While none is late, none can. */
  private admitsCall(caller: Constant, callee: Constant): boolean {
    const { claimOrder, hasLateCall, assumedCalls } = this.theory;
    const [own, other] = [caller, callee].map(firstTermination);
    const isLate = !claimOrder.isEarlier(other, own);
    if (isLate && claimOrder.hasReductionBetween(own, other)) return false;
    if ((isLate || hasLateCall.get(undefined)) && leadsTo(this.theory, callee, caller)) return false;
    if (isLate) hasLateCall.set(undefined, true);
    assumedCalls.add(caller, callee);
    return true;
  }

  /** Rule Reduces-Clause. */
  reduces(type: Term, path: Path, assumed: readonly Promised[], role: Role, withheld: readonly Claim[] = []): void {
    const clause = new OpenClause(type, this.unifier, path).named();
    const atom = clause.head();
    const family = atom.head;
    const claims = this.promisesOf({ hypotheses: [], atom }, 'clause');
    if (claims.length === 0) violate({ rule: 'Declared', family, directive: 'reduces' }, path);
    const goals = clause.premises.map((slot) => openGoal(clause.typeAt(slot), clause.pathTo(slot)));
    const promised = (some: readonly OpenGoal[]): Promised[] => some.flatMap((goal) => this.promisesOf(goal, role));
    const all = [...promised(goals), ...assumed];
    claims.forEach((claim, index) => {
      if (this.isRefused?.(family, index)) return;
      this.require(
        { rule: 'Reduces', family, claim, assumed: all, withheld },
        { kind: 'reduces', family, index },
        path,
      );
    });

    // A premise keeps its promise only if its assumptions keep theirs, so they cannot rely on it.
    const plain = goals.filter(({ hypotheses }) => hypotheses.length === 0);
    const hypothetical = goals.filter(({ hypotheses }) => hypotheses.length > 0);
    hypothetical.forEach(({ hypotheses }, index) => {
      const known = [...promised(hypothetical.slice(0, index)), ...promised(plain), ...assumed];
      for (const { variable, dependent, path: inner } of hypotheses) {
        if (!dependent) this.reduces(variable.type, inner, known, 'assumption', promised(hypothetical.slice(index)));
      }
    });
  }

  /** Rule Promise. A parameter is not checked as an assumption is, so a premise under one promises nothing. */
  private promisesOf({ hypotheses, atom }: OpenGoal, role: Role): Promised[] {
    const reductions = this.theory.reductions.get(atom.head);
    if (reductions === undefined || hypotheses.some(({ dependent }) => dependent)) return [];
    return reductions.map(({ smaller, relation, larger }, index) => ({
      smaller: measure(smaller, atom),
      relation,
      larger: measure(larger, atom),
      source: role === 'clause' ? undefined : { kind: 'reduces', family: atom.head, index },
    }));
  }

  /** Rule Promise-Earlier. The comparison must follow from the promises that may serve to show `goal`. */
  private require(fault: Omit<OrderFault, 'unifier' | 'tooLate'>, goal: ClaimName, path: Path): void {
    const isTooLate = ({ source }: Promised): boolean =>
      source !== undefined && this.theory.claimOrder.isEarlier(goal, source);
    const assumed = fault.assumed.filter((promise) => !isTooLate(promise));
    if (!this.entailment.follows(assumed, fault.claim, fault.rule))
      violate({ ...fault, assumed, tooLate: fault.assumed.filter(isTooLate), unifier: this.unifier }, path);
  }
}
