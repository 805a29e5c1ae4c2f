// The words for a measure that does not fall, and for a broken `%reduces`.
import type { Printer } from '../../print/printer.js';
import type { Claim, Order, Typed } from '../../judgments/claims.js';
import { Entailment } from '../../judgments/termination/entailment.js';
import { functionType } from '../../judgments/termination/subterm-order.js';
import type { OrderFault } from '../../judgments/violation.js';
import type { PrintingContext } from '../../writing/context.js';
import type { Part } from '../../syntax/diagnostic.js';
import { unlikeTwelf, type Explanation } from './explanation.js';

const RELATIONS = { '<': 'smaller than', '<=': 'at most', '=': 'equal to' };

function showMeasure(printer: Printer, order: Order<Typed>, isNested = false): string {
  if (order.tag === 'argument') {
    const { term, type } = order.argument;
    return printer.render(isNested ? printer.argumentDoc(term, type) : printer.doc(term, type));
  }
  const inner = order.orders.map((each) => showMeasure(printer, each, true)).join(' ');
  return order.tag === 'lexicographic' ? `{${inner}}` : `[${inner}]`;
}

function twelfReason(
  { theory }: PrintingContext,
  { claim, assumed, withheld, unifier }: OrderFault,
): string | undefined {
  const entailment = new Entailment(unifier, theory.subordination);
  if (withheld.length > 0 && entailment.follows([...withheld, ...assumed], claim))
    return 'it lets the assumption rely on the promise of a premise that may itself use the assumption';
  const isOfFunction = ({ smaller, relation }: Claim): boolean =>
    relation === '<=' && smaller.tag === 'argument' && functionType(smaller.argument) !== undefined;
  const strict = assumed.map((known): Claim => (isOfFunction(known) ? { ...known, relation: '<' } : known));
  if (assumed.some(isOfFunction) && entailment.follows(strict, claim))
    return 'it reads <= between functions as <, but the two may be equal';
  return undefined;
}

export function explainOrderFault(context: PrintingContext, fault: OrderFault): Explanation {
  const { rule, family, claim, assumed } = fault;
  const printer = context.printer({ brief: true });
  const show = (order: Order<Typed>): string => showMeasure(printer, order);
  const parts: Part[] = [
    { label: rule === 'Reduces' ? 'left' : 'call', text: show(claim.smaller) },
    { label: rule === 'Reduces' ? 'right' : 'head', text: show(claim.larger) },
    ...assumed.map((known) => ({
      label: 'given',
      text: `${show(known.smaller)} ${known.relation} ${show(known.larger)}`,
    })),
  ];
  const reason = twelfReason(context, fault);
  if (reason !== undefined) parts.push(unlikeTwelf(reason));
  const message =
    rule === 'Reduces'
      ? `This clause breaks the %reduces of ${family.name}: the left is not ${RELATIONS[claim.relation]} the right`
      : `This call to ${family.name} may not terminate: its measure is not ${RELATIONS[claim.relation]} the head's`;
  return { kind: 'termination', message, parts };
}
