// The subterms of an item with their types, for the editor. An item with errors has them too.
import type { Checker } from '../../check/checker.js';
import type { ItemSetting } from '../../check/item-check.js';
import type { Elaboration } from '../../elaborate/elaborate.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { ItemNames } from '../../elaborate/item-names.js';
import { underlying } from '../../judgments/subordination.js';
import type { Span } from '../../lf/provenance.js';
import type { Signature } from '../../lf/signature.js';
import { Tag, type Constant, type Term } from '../../lf/term.js';
import { showType } from '../../print/declaration.js';
import { Printer } from '../../print/printer.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { spanOf } from '../../syntax/span.js';
import type { Declaration, Item, Name } from '../../syntax/tree.js';
import { rootOf } from '../../writing/terms.js';

/** A subterm within the reconstruction of its item, from which one can work out what else could stand there. */
export interface SubtermSite {
  signature: Signature;
  elaboration: Elaboration;
  occurrence: Occurrence;
  newPrinter: () => Printer;
}

/** Its details are worked out on demand, and need the signature as it was when the item was inspected. */
interface Subterm {
  readonly span: Span;
  term(): string;
  type(): string;
  /** Gives the head of a type, or the family that an object's type ends in, where that is known. */
  family(): Constant | undefined;
  variables(): { name: string; type: string; bound: boolean }[];
  /** A name that is being declared has none. */
  readonly site?: SubtermSite;
}

export function inspect(
  checker: Checker,
  item: Item,
  source: ItemSetting,
): { diagnostics: readonly Diagnostic[]; subterms: Subterm[] } {
  const elaborations: Elaboration[] = [];
  const { diagnostics, declared } = checker.describe(item, source, elaborations);
  const inTerms = elaborations.flatMap((elaboration) => {
    let names: ItemNames | undefined;
    const newPrinter = (): Printer => (names ??= new ItemNames(elaboration)).teach(elaboration.printer());
    return (elaboration.occurrences ?? []).flatMap((occurrence) => {
      const spans = occurrence.outer === occurrence.span ? [occurrence.span] : [occurrence.span, occurrence.outer];
      return spans.map((span) => subterm(checker, elaboration, newPrinter, occurrence, spanOf(span)));
    });
  });
  const named = namesOutsideTerms(item.declaration).map((name) => [name, checker.signature.lookup(name.text)] as const);
  const constants = [...declared.map((constant) => [constant.span, constant] as const), ...named].flatMap(
    ([span, constant]) =>
      constant?.role === 'family' || constant?.role === 'object' ? [whole(checker, constant, span)] : [],
  );
  return { diagnostics, subterms: [...inTerms, ...constants] };
}

function subterm(
  { signature }: Checker,
  elaboration: Elaboration,
  newPrinter: () => Printer,
  occurrence: Occurrence,
  span: Span,
): Subterm {
  const { scope, term, type } = occurrence;
  const print = <T>(work: (printer: Printer) => T): T => {
    const printer = newPrinter();
    return printer.within(scope, () => work(printer));
  };
  return {
    span,
    term: () => print((printer) => printer.show(term, term.tag === Tag.Lambda ? type : undefined)),
    type: () => print((printer) => printer.show(type)),
    family: () => familyIn(term, type),
    variables: () =>
      print((printer) => {
        const entry = (name: string, variableType: Term, bound: boolean): ReturnType<Subterm['variables']> =>
          name === '' ? [] : [{ name, type: printer.show(variableType), bound }];
        return [
          ...scope.entries().flatMap(({ name }, level) => entry(name, scope.typeOf(scope.size - 1 - level), true)),
          ...elaboration.freeVariables.flatMap((variable) => entry(variable.name, variable.type, false)),
        ];
      }),
    site: { signature, elaboration, occurrence, newPrinter },
  };
}

/** An item with errors has types that end in an unknown, which `familyOf` does not allow for. */
function familyIn(...terms: Term[]): Constant | undefined {
  for (const term of terms.map(rootOf)) {
    if (term.tag === Tag.Constant && term.head.role === 'family') return underlying(term.head);
  }
  return undefined;
}

function whole({ signature, settings }: Checker, constant: Constant, span: Span): Subterm {
  return {
    span: spanOf(span),
    term: () => constant.name,
    type: () => showType(new Printer(signature, { width: settings.width }), constant),
    family: () => (constant.role === 'family' ? underlying(constant) : familyIn(constant.type)),
    variables: () => [],
  };
}

function namesOutsideTerms(declaration: Declaration): readonly Name[] {
  if ('patterns' in declaration) return declaration.patterns.map(({ family }) => family);
  if ('modes' in declaration) return declaration.modes.flatMap((modes) => (modes.form === 'short' ? modes.family : []));
  if ('families' in declaration) return declaration.families;
  if (declaration.tag === 'fixity') return declaration.names;
  if (declaration.tag === 'trustme') return namesOutsideTerms(declaration.declaration);
  return declaration.tag === 'name' ? [declaration.family] : [];
}
