// A written clause that type-checks, reconstructed so that each of its variables can be given a value.
import { FREED, typingsOf, withoutQuantifiers } from '../check/clause/quantifiers.js';
import { isBlank, WrittenClause } from '../check/clause/written-clause.js';
import type { ItemCheck } from '../check/item-check.js';
import { Elaboration, type Judgment } from '../elaborate/elaborate.js';
import type { Occurrence } from '../elaborate/exact.js';
import { ItemNames } from '../elaborate/item-names.js';
import type { Node } from '../elaborate/node.js';
import { conclusion } from '../lf/normalise.js';
import type { Span } from '../lf/provenance.js';
import { free, Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../lf/term.js';
import type { Binding, ConstantDeclaration } from '../syntax/tree.js';
import { judgmentOf } from '../writing/reading.js';
import { ONE_LINE } from '../writing/writer.js';

/** The variable that the text names there, alone or with its arguments. */
export function writtenVariable({ span, term }: Occurrence): Variable | undefined {
  const { tag } = span as Node;
  return (tag === 'free' || tag === 'apply') && term.tag === Tag.Free && !term.head.flexible ? term.head : undefined;
}

/** Makes the clause's outermost quantifiers free variables. Throws as reconstruction does. */
export function readClause(check: ItemCheck, declaration: ConstantDeclaration): TypedClause {
  const { signature, dialect, width, poll } = check;
  const elaboration = new Elaboration({ signature, dialect, width, poll, inspected: [] });
  const { type, value } = judgmentOf(check, declaration);
  const freed: Binding[] = [];
  const main: Judgment = type && !value ? { type: withoutQuantifiers(type, freed) } : { type, value };
  const found = elaboration.run([...typingsOf(freed), main])[freed.length];
  return new TypedClause(check, declaration, elaboration, freed, found.type, found.value);
}

export class TypedClause extends WrittenClause {
  /** The `{X:A}` of each variable that has one. */
  readonly quantifiers = new Map<Variable, Span>();
  readonly names: ItemNames;

  constructor(
    readonly check: ItemCheck,
    readonly declaration: ConstantDeclaration,
    elaboration: Elaboration,
    freed: readonly Binding[],
    readonly type: Term,
    /** Only a definition has one. */
    readonly value: Term | undefined,
  ) {
    super(elaboration);
    elaboration.generalise(this.terms, check.item);
    for (const variable of this.variables) {
      const binding = freed.find(({ name }) => name.text === variable.name);
      if (binding) this.quantifiers.set(variable, binding);
      variable.name = variable.name.replace(FREED, '');
    }
    this.names = new ItemNames(elaboration, [...this.quantifiers.keys()]);
  }

  get terms(): Term[] {
    return this.value ? [this.type, this.value] : [this.type];
  }

  get head(): ConstantRoot {
    return conclusion(this.type);
  }

  get family(): Constant {
    return this.head.head;
  }

  /** In the order that search solves them. */
  get premises(): ConstantRoot[] {
    const premises: ConstantRoot[] = [];
    for (let rest = this.type; rest.tag === Tag.Pi; rest = rest.body) premises.unshift(conclusion(rest.domain));
    return premises;
  }

  /** The free variables and each `_`, in the order of the text. */
  get leaves(): Occurrence[] {
    return this.occurrences
      .filter((each) => (each.span as Node).tag === 'free' || (isBlank(each) && this.textOf(each.span) === '_'))
      .sort((one, other) => one.span.start - other.span.start);
  }

  /** The leaf under the cursor, or else just before it. */
  leafAt(offset: number): Occurrence | undefined {
    const { leaves } = this;
    return (
      leaves.find(({ span }) => span.start <= offset && offset < span.end) ??
      leaves.find(({ span }) => span.end === offset)
    );
  }

  showType({ scope, type }: Occurrence): string {
    const printer = this.names.teach(this.check.printer({ brief: true, width: ONE_LINE }));
    return printer.within(scope, () => printer.show(type));
  }

  textOf({ start, end }: Span): string {
    const { item } = this.check;
    return item.text.slice(start - item.start, end - item.start);
  }

  /** Lets unification solve a variable that has a name. */
  loosen(variable: Variable): void {
    this.unifier.bind(variable, free(this.unifier.unknown(variable.type)));
  }
}
