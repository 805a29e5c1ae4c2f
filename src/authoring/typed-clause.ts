// A written clause that type-checks, reconstructed so that each of its variables can be given a value.
import { isBlank, WrittenClause } from '../check/clause/written-clause.js';
import type { ItemCheck } from '../check/item-check.js';
import { Elaboration, type Judgment } from '../elaborate/elaborate.js';
import type { Occurrence } from '../elaborate/exact.js';
import { ItemNames } from '../elaborate/item-names.js';
import type { Node } from '../elaborate/node.js';
import { conclusion } from '../lf/normalise.js';
import type { Span } from '../lf/provenance.js';
import { free, Tag, type Constant, type ConstantRoot, type Term, type Variable } from '../lf/term.js';
import type { Binding, ConstantDeclaration, Element, Expression } from '../syntax/tree.js';
import { judgmentOf } from '../writing/reading.js';
import { ONE_LINE } from '../writing/writer.js';

/** No name that a user can write holds a space, and one that starts with `_` is a free variable. */
const FREED = '_ ';

/** Makes the outermost `{X:A}` of a clause free variables, which is what they mean. */
function withoutQuantifiers(type: Expression, freed: Binding[], names: readonly string[] = []): Expression {
  const { elements } = type;
  const last = elements[elements.length - 1];
  const isOnSpine =
    elements.length === 1 || (elements.at(-2)?.tag === '->' && !elements.some(({ tag }) => tag === '<-'));
  const leading = elements.slice(0, -1).map((element) => renamed(element, names));
  if (!isOnSpine || (last.tag !== 'pi' && last.tag !== 'sequence')) return renamed(type, names);
  if (last.tag === 'sequence') return { ...type, elements: [...leading, withoutQuantifiers(last, freed, names)] };
  const { binding, body } = last;
  const inner = [...names, binding.name.text];
  freed.push({ ...binding, name: renamed(binding.name, inner), type: binding.type && renamed(binding.type, names) });
  return { ...type, elements: [...leading, withoutQuantifiers(body, freed, inner)] };
}

function renamed<T extends Element>(element: T, names: readonly string[]): T;
function renamed(element: Element, names: readonly string[]): Element {
  if (element.tag === 'name')
    return names.includes(element.text) ? { ...element, text: FREED + element.text } : element;
  if (element.tag === 'sequence') return { ...element, elements: element.elements.map((each) => renamed(each, names)) };
  if (element.tag !== 'pi' && element.tag !== 'lambda') return element;
  const { binding, body } = element;
  const inner = names.filter((name) => name !== binding.name.text);
  return {
    ...element,
    binding: { ...binding, type: binding.type && renamed(binding.type, names) },
    body: renamed(body, inner),
  };
}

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
  const typings = freed.map(({ name, type }): Judgment => ({
    type,
    value: { ...name, tag: 'sequence', elements: [name] },
  }));
  const found = elaboration.run([...typings, main])[freed.length];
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
