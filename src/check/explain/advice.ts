// What to write next, for the violations whose cure does not follow from their words.
import { Entailment } from '../../judgments/termination/entailment.js';
import type { Directive, OrderFault, Violation } from '../../judgments/violation.js';
import { conclusion, telescope } from '../../lf/normalise.js';
import { Constant } from '../../lf/term.js';
import { theoremsOf } from '../../prover/theorems.js';
import type { PrintingContext } from '../../writing/context.js';

export function adviceOn(context: PrintingContext, { fault, source }: Violation): string | undefined {
  const clause = source instanceof Constant ? source : undefined;
  if (fault.rule === 'Declared') return adviceOnLack(context, fault.family, fault.directive, clause);
  return fault.rule === 'Call-Smaller' ? adviceOnCall(context, fault, clause) : undefined;
}

function adviceOnLack(
  { theory }: PrintingContext,
  family: Constant,
  directive: Directive,
  clause: Constant | undefined,
): string | undefined {
  const { name } = family;
  const lemmas = theoremsOf(theory.signature).lemmas.get(undefined);
  const isByProver = lemmas.some(
    ({ statements, assumed }) => assumed !== 'asserted' && statements.some((each) => each.family === family),
  );
  if (isByProver && theory.signature.clauses.get(family).length === 0)
    return `a %prove gives ${name} no clauses to call. On that %prove, \\P (:ElfProve) writes them, with %worlds and %total`;
  const caller = clause && conclusion(clause.type).head;
  if (caller !== undefined && caller !== family) {
    if (directive !== 'mode') return undefined;
    return `${caller.name} has a mode, so each premise needs one. Declare that of ${name} above, or call a theorem here`;
  }
  const arity = telescope(family.type).binders.length - family.implicit;
  if (directive === 'worlds') return `write %worlds () (${name}${' _'.repeat(arity)}). above this`;
  if (directive !== 'mode') return undefined;
  return `below the declaration of ${name}, write %mode ${name} with +X for each input and -X for each output`;
}

function adviceOnCall(
  { theory }: PrintingContext,
  { claim, unifier }: OrderFault,
  clause: Constant | undefined,
): string | undefined {
  const { smaller, larger } = claim;
  if (larger.tag !== 'argument' && larger.orders.length === 0)
    return 'an empty order allows no recursion: name the argument that gets smaller, as in %total M (plus M _ _)';
  if (clause === undefined || clause.provenance.itemText.includes('<-')) return undefined;
  const reversed = { smaller: larger, relation: '<', larger: smaller } as const;
  return new Entailment(unifier, theory.subordination).follows([], reversed, 'Call-Smaller')
    ? 'in A -> B the head is B, and A is the premise. For "A if B", write A <- B'
    : undefined;
}
