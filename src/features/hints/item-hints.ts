// The hints of one item.
import type { Checker } from '../../check/checker.js';
import { remembered } from '../../lf/lists.js';
import { telescope } from '../../lf/normalise.js';
import { Tag, type Term } from '../../lf/term.js';
import { flatten } from '../../print/layout.js';
import type { Printer } from '../../print/printer.js';
import type { ItemSource } from '../../project/development.js';
import type { Item } from '../../syntax/tree.js';
import { inspect, type SubtermSite } from '../types/index.js';
import type { Hint } from './requests.js';

/** Each argument of a term in a hint is cut short after this many names. */
const ARGUMENT_SIZE = 8;

/** The offset counts from the start of the item. */
export type ItemHint = Omit<Hint, 'position'> & { offset: number };

function briefly(printer: Printer, term: Term): string {
  return flatten(printer.abridged(term, ARGUMENT_SIZE));
}

function implicitArguments(name: string, { signature, occurrence }: SubtermSite, printer: Printer): string | undefined {
  const { term, scope } = occurrence;
  const head = signature.lookup(name);
  if (!head?.implicit || term.tag !== Tag.Constant || term.head !== head) return undefined;
  const { binders } = telescope(head.type);
  const values = printer.within(scope, () => term.args.slice(0, head.implicit).map((arg) => briefly(printer, arg)));
  const named = values.map((value, index) => (binders[index].name ? `${binders[index].name} = ${value}` : value));
  return `{${named.join(', ')}}`;
}

function typeOf({ occurrence: { scope, type } }: SubtermSite, printer: Printer): string {
  return `: ${printer.within(scope, () => briefly(printer, type))}`;
}

/** A free variable has its type where it is first written, and a bound one at a binder that gives none. */
export function itemHints(checker: Checker, item: Item, source: ItemSource): ItemHint[] {
  const { subterms, diagnostics } = inspect(checker, { ...item, periodError: undefined }, source);
  // Reconstruction puts unknowns in the place of what is ill typed, and they would pass for findings.
  if (diagnostics.some(({ kind }) => kind === 'type' || kind === 'undeclared')) return [];
  const hints: ItemHint[] = [];
  const readings = new Map<SubtermSite['elaboration'], { printer: Printer; unmet: Set<unknown> }>();
  for (const { span, site } of subterms.toSorted((one, other) => one.span.start - other.span.start)) {
    const offset = span.end - item.start;
    const name = item.text.slice(span.start - item.start, offset);
    if (!site || name === '_' || /[\s()]/.test(name) || hints.at(-1)?.offset === offset) continue;
    const {
      occurrence: { term },
      elaboration,
      newPrinter,
    } = site;
    const { printer, unmet } = remembered(readings, elaboration, () => ({
      printer: newPrinter(),
      unmet: new Set(elaboration.freeVariables),
    }));
    const [following] = item.text.slice(offset, offset + 80).trimStart();
    const isNew = term.tag === Tag.Free && unmet.delete(term.head);
    const isBinder = /[[{]\s*$/.test(
      item.text.slice(Math.max(0, span.start - item.start - 80), span.start - item.start),
    );
    if ((isNew || isBinder) && following !== ':')
      hints.push({ offset, name, kind: 'type', label: typeOf(site, printer) });
    const label = implicitArguments(name, site, printer);
    if (label) hints.push({ offset, name, kind: 'arguments', label });
  }
  return hints;
}
