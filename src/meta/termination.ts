// `%terminates`: every recursive call lowers the measure. `%reduces`: every clause keeps a promise about its result.
import type { Constant } from '../core/constant.js';
import { asPi, conclusion } from '../core/normalise.js';
import type { Printer } from '../core/print.js';
import { substitute } from '../core/substitute.js';
import type { ConstantRoot, Term } from '../core/term.js';
import { Unifier } from '../core/unify.js';
import type { Part } from '../syntax/diagnostic.js';
import { Entailment, type Claim } from './entailment.js';
import { OpenClause, openGoal, type OpenGoal } from './open.js';
import type { Typed } from './subterm-order.js';
import type { Order, Termination } from './theory.js';
import { forEachClause, violate, type Path, type Workbench } from './violation.js';

export function checkTermination(workbench: Workbench, family: Constant): void {
  forEachClause(workbench.theory.wellModedClauses(family), ({ type }) => checkClauseTerminates(workbench, type));
}

export function checkClauseTerminates(workbench: Workbench, clause: Term): void {
  new MeasureChecker(workbench).terminates(clause, [], []);
}

export function checkReduction(workbench: Workbench, family: Constant): void {
  const checker = new MeasureChecker(workbench);
  forEachClause(workbench.theory.wellModedClauses(family), ({ type }) => checker.reduces(type, [], []));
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

function showMeasure(printer: Printer, order: Order<Typed>, isNested = false): string {
  if (order.tag === 'argument') {
    const { term, type } = order.argument;
    return printer.render(isNested ? printer.argumentDoc(term, type) : printer.doc(term, type));
  }
  const inner = order.orders.map((each) => showMeasure(printer, each, true)).join(' ');
  return order.tag === 'lexicographic' ? `{${inner}}` : `[${inner}]`;
}

class MeasureChecker {
  private readonly unifier: Unifier;
  private readonly entailment: Entailment;

  constructor(private readonly workbench: Workbench) {
    this.unifier = new Unifier(workbench.poll);
    this.entailment = new Entailment(this.unifier, workbench.theory.subordination);
  }

  /** `assumed` is what the premises solved so far have promised. */
  terminates(type: Term, path: Path, assumed: readonly Claim[]): void {
    const { reductions } = this.workbench.theory;
    const clause = new OpenClause(type, this.unifier, path);
    const caller = clause.clause.head.head;
    for (const slot of clause.premises) {
      const callee = clause.familyAt(slot);
      const at = clause.pathTo(slot);
      const { group, order } = this.terminationOf(callee, at);
      const callerOrder = this.terminationOf(caller, path).order;
      if (clause.isAtomicAt(slot) && !group.includes(caller) && !reductions.get(callee)) continue;
      const goal = openGoal(clause.named().typeAt(slot), at);
      for (const { variable, dependent, path: inner } of goal.hypotheses) {
        if (dependent) continue;
        this.terminates(variable.type, inner, assumed);
        // An assumption is a clause that the family's `%reduces` never saw.
        if (reductions.get(conclusion(variable.type).head)) this.reduces(variable.type, inner, assumed);
      }
      if (group.includes(caller)) {
        const relation = group.indexOf(callee) < group.indexOf(caller) ? '<=' : '<';
        const claim: Claim = {
          smaller: measure(order, goal.atom),
          relation,
          larger: measure(callerOrder, clause.head()),
        };
        const message = `This call to ${callee.name} may not terminate: its measure is not ${relation === '<' ? 'smaller than' : 'at most'} the head's`;
        this.require(assumed, claim, at, message, ['call', 'head']);
      }
      assumed = [...this.promiseOf(goal), ...assumed];
    }
  }

  reduces(type: Term, path: Path, outer: readonly Claim[]): void {
    const clause = new OpenClause(type, this.unifier, path).named();
    const goals = clause.premises.map((slot) => openGoal(clause.typeAt(slot), clause.pathTo(slot)));
    const assumed = [...goals.flatMap((goal) => this.promiseOf(goal)), ...outer];
    const atom = clause.head();
    const [claim] = this.promiseOf({ hypotheses: [], atom });
    if (claim === undefined) {
      violate({
        kind: 'termination',
        message: `${atom.head.name} has no %reduces declaration`,
        place: { path },
        lacking: atom.head,
      });
    }
    const wanted = { '<': 'smaller than', '<=': 'at most', '=': 'equal to' }[claim.relation];
    const message = `This clause breaks the %reduces of ${atom.head.name}: the left is not ${wanted} the right`;
    this.require(assumed, claim, path, message, ['left', 'right']);
    for (const { variable, dependent, path: inner } of goals.flatMap(({ hypotheses }) => hypotheses)) {
      if (!dependent) this.reduces(variable.type, inner, assumed);
    }
  }

  private terminationOf(family: Constant, path: Path): Termination {
    const message = `${family.name} has no %terminates or %total declaration, nor is it part of this one`;
    return (
      this.workbench.theory.terminations.get(family) ??
      violate({ kind: 'termination', message, place: { path }, lacking: family })
    );
  }

  /** As in Twelf, a premise under a parameter promises nothing. */
  private promiseOf({ hypotheses, atom }: OpenGoal): Claim[] {
    const reduction = this.workbench.theory.reductions.get(atom.head);
    if (reduction === undefined || hypotheses.some(({ dependent }) => dependent)) return [];
    return [
      {
        smaller: measure(reduction.smaller, atom),
        relation: reduction.relation,
        larger: measure(reduction.larger, atom),
      },
    ];
  }

  private require(
    assumed: readonly Claim[],
    claim: Claim,
    path: Path,
    message: string,
    labels: [string, string],
  ): void {
    if (this.entailment.follows(assumed, claim)) return;
    const printer = this.workbench.printer({ brief: true });
    const show = (order: Order<Typed>): string => showMeasure(printer, order);
    const parts: Part[] = [
      { label: labels[0], text: show(claim.smaller) },
      { label: labels[1], text: show(claim.larger) },
      ...assumed.map((known) => ({
        label: 'given',
        text: `${show(known.smaller)} ${known.relation} ${show(known.larger)}`,
      })),
    ];
    violate({ kind: 'termination', message, parts, place: { path } });
  }
}
