// The words for a measure that does not fall, and for a broken `%reduces`.
import { familyOf } from '../../lf/normalise.js';
import { free } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Subordination } from '../../judgments/subordination.js';
import type { Printer } from '../../print/printer.js';
import type { Claim, Order, Typed } from '../../judgments/claims.js';
import { Entailment } from '../../judgments/termination/entailment.js';
import { applied, functionType, SubtermOrder } from '../../judgments/termination/subterm-order.js';
import type { OrderFault } from '../../judgments/violation.js';
import type { PrintingContext } from '../../writing/context.js';
import type { Part } from '../../syntax/diagnostic.js';
import { unlikeTwelf, type Explanation } from './explanation.js';

const RELATIONS = { '<': 'smaller than', '<=': 'at most', '=': 'equal to' };

const ANY_INSTANCE = 'it applies the function to any term, though that can make it larger';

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
  { rule, claim, assumed, withheld, tooLate, unifier }: OrderFault,
): string | undefined {
  const entailment = new Entailment(unifier, theory.subordination);
  if (withheld.length > 0 && entailment.follows([...withheld, ...assumed], claim, rule))
    return 'it lets the assumption rely on the promise of a premise that may itself use the assumption';
  if (tooLate.length > 0 && entailment.follows([...tooLate, ...assumed], claim, rule))
    return "it lets an assumption rely on a %reduces that is later than its own family's directive, and that an assumption in between may break. Move that %reduces up";
  const isOfFunction = ({ smaller, relation }: Claim): boolean =>
    relation === '<=' && smaller.tag === 'argument' && functionType(smaller.argument) !== undefined;
  const strict = assumed.map((known): Claim => (isOfFunction(known) ? { ...known, relation: '<' } : known));
  if (assumed.some(isOfFunction) && entailment.follows(strict, claim, rule))
    return 'it reads <= between functions as <, but the two may be equal';
  if (isPartOfInstance(theory.subordination, unifier, claim.smaller, claim)) return ANY_INSTANCE;
  return undefined;
}

/** Whether `order` is a part of the function on the right of a strict claim, for some terms as its arguments. */
function isPartOfInstance(
  subordination: Subordination,
  unifier: Unifier,
  order: Order<Typed>,
  { relation, larger }: Claim,
): boolean {
  if (relation !== '<' || order.tag !== 'argument' || larger.tag !== 'argument') return false;
  unifier.rigidBelow = unifier.nextSerial;
  let body = larger.argument;
  for (let fn; (fn = functionType(body));) {
    if (!subordination.isAtOrBelow(familyOf(fn.domain), familyOf(order.argument.type))) return false;
    body = applied(body, free(unifier.unknown(fn.domain)));
  }
  const subterms = new SubtermOrder(unifier, subordination, [], new Set(), 'Reduces');
  return body !== larger.argument && subterms.holds(order.argument, '<', body);
}

function hasFunction(order: Order<Typed>): boolean {
  return order.tag === 'argument' ? functionType(order.argument) !== undefined : order.orders.some(hasFunction);
}

/** Where Twelf reasons wrongly from such promises, without our knowing whether that is enough for this claim. */
function possibleTwelfReason({ claim, assumed }: OrderFault): string | undefined {
  if (assumed.some(({ smaller }) => hasFunction(smaller))) return 'it loses cases of a %reduces between functions';
  if (assumed.some(({ smaller, relation }) => smaller.tag === 'simultaneous' && relation !== '='))
    return 'it loses cases of a %reduces with [ ]';
  const mayUseInstance = assumed.length > 0 || claim.larger.tag !== 'argument';
  return mayUseInstance && claim.relation !== '=' && hasFunction(claim.larger) ? ANY_INSTANCE : undefined;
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
  const possible = possibleTwelfReason(fault);
  if (reason !== undefined) parts.push(unlikeTwelf(reason));
  else if (possible !== undefined)
    parts.push({ label: 'note', text: `Twelf may accept this by an unsound step: ${possible}` });
  const message =
    rule === 'Reduces'
      ? `This clause breaks the %reduces of ${family.name}: the left is not ${RELATIONS[claim.relation]} the right`
      : `This call to ${family.name} may not terminate: its measure is not ${RELATIONS[claim.relation]} the head's`;
  return { kind: 'termination', message, parts };
}
