// A `_` that must be ground, and that nothing determines, is a hole. Its error says which type is wanted there.
import { Blocked, Elaboration } from '../../elaborate/elaborate.js';
import { ItemNames } from '../../elaborate/item-names.js';
import type { Signature } from '../../lf/signature.js';
import type { Constant } from '../../lf/term.js';
import { Printer } from '../../print/printer.js';
import { Rejection, unlessThrown, type Diagnostic } from '../../syntax/diagnostic.js';
import { readItems } from '../../syntax/parser.js';
import { judgmentOf } from '../../writing/reading.js';
import { ONE_LINE } from '../../writing/writer.js';
import type { ItemCheck } from '../item-check.js';
import { Flow, type Hole } from './flow.js';
import { WrittenClause } from './written-clause.js';

export function isHoleError({ hole }: Diagnostic): boolean {
  return hole !== undefined;
}

/** Hides the clause and all after it. Its names then mean what they did, and its unknowns get the names that `K` shows. */
function before(signature: Signature, clause: Constant): Signature {
  const all = signature.constants();
  const earlier = all.slice(0, all.lastIndexOf(clause));
  const later = new Set(all.slice(earlier.length));
  const lookup = (name: string): Constant | undefined => {
    const found = signature.lookup(name);
    return found && later.has(found) ? earlier.findLast((each) => each.name === name) : found;
  };
  return Object.assign(Object.create(signature) as Signature, { constants: () => earlier, lookup });
}

/** The check kept no places, so the text is read again. That can fail if a fixity has changed since. */
function reread({ poll }: ItemCheck, signature: Signature, clause: Constant): Elaboration | undefined {
  const { itemText, dialect } = clause.provenance;
  const [{ declaration }] = readItems(itemText, { dialect, queries: false });
  if (declaration.tag !== 'constant') return undefined;
  const environment = { signature, dialect, width: ONE_LINE, poll, inspected: [] };
  const elaboration = new Elaboration(environment);
  return (
    unlessThrown([Rejection, Blocked], () => elaboration.run([judgmentOf(environment, declaration)])) && elaboration
  );
}

/** Call this only for a clause that has failed its mode check. */
export function holeErrors(check: ItemCheck, clause: Constant): Diagnostic[] {
  if (!clause.provenance.itemText.includes('_')) return [];
  const signature = before(check.signature, clause);
  const elaboration = reread(check, signature, clause);
  const written = elaboration && new WrittenClause(elaboration);
  if (!elaboration || !written?.whole) return [];
  const { holes } = new Flow(written, written.whole, (family) => check.theory.modes.get(family));
  if (holes.length === 0) return [];
  const names = new ItemNames(elaboration);
  const errorOf = ({ occurrence: { span, scope, type }, formula, position }: Hole): Diagnostic => {
    const printer = names.teach(new Printer(signature, { width: ONE_LINE, poll: check.poll, brief: true }));
    const family = formula.family as Constant;
    const role = check.theory.modes.get(family)?.[position] === 'input' ? 'input' : 'output';
    const where = `the ${role} in argument ${position - family.implicit + 1} of ${family.name}`;
    const hole = printer.within(scope, () => printer.show(type));
    return {
      kind: 'mode',
      span: { start: clause.itemSpan.start + span.start, end: clause.itemSpan.start + span.end },
      origin: clause.origin,
      message: `Unfilled hole of type ${hole}`,
      hole,
      parts: [{ label: 'because', text: `${where} must be ground, and nothing determines it` }],
    };
  };
  return holes.map(errorOf);
}
