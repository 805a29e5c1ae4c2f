// Groups the terms of an item by their operators, with no signature, so that an item with a type error can be read too.
import { argumentsOf, headOf } from '../../check/clause/written-clause.js';
import { hole, type Node } from '../../elaborate/node.js';
import { BUILT_IN_FIXITY, OperatorStack } from '../../elaborate/operators.js';
import type { Span } from '../../lf/provenance.js';
import type { Fixity, Signature } from '../../lf/signature.js';
import { Refusal } from '../../project/refusal.js';
import { dialectOf, type Source } from '../../project/source.js';
import { Rejection } from '../../syntax/diagnostic.js';
import { spanOf } from '../../syntax/span.js';
import { tokensOf } from '../../syntax/tokens.js';
import type { Expression } from '../../syntax/tree.js';
import { type DeclaredConstant, domainsOf, type NameIndex, placeOf, type Resolved } from '../navigation/index.js';

export class Operators {
  private readonly declared = new Map<unknown, { order: number; end: number; fixity: Fixity }[]>();
  private readonly domains: Signature | undefined;

  constructor(private readonly index: NameIndex) {
    this.domains = domainsOf(index);
    for (const { order, item, mentions } of index.itemsWith(['%infix', '%prefix', '%postfix'])) {
      if (item.declaration.tag !== 'fixity') continue;
      const entry = { order, end: item.end, fixity: item.declaration.fixity };
      for (const { referent } of mentions) this.declared.set(referent, [...(this.declared.get(referent) ?? []), entry]);
    }
  }

  has(constant: DeclaredConstant): boolean {
    return this.declared.has(constant);
  }

  /** An operator's name cannot be bound, so the item alone decides what a name's fixity is. */
  fixityIn({ order, item }: Resolved, name: string): Fixity | undefined {
    const constant = this.index.lookup(name, order, item.start);
    if (constant)
      return this.declared.get(constant)?.findLast((one) => (one.order - order || one.end - item.start) <= 0)?.fixity;
    const builtIn = this.domains?.lookup(name);
    return builtIn && this.domains?.fixities.get(builtIn);
  }
}

export function outerOf(node: Node): Span {
  return spanOf(node.outer ?? node);
}

/** Reads the terms of one item, before or after its edits. Every name becomes a leaf that has only its span. */
export class Reader {
  readonly text: string;
  private readonly trees = new Map<Expression, Node>();

  constructor(
    readonly source: Source,
    private readonly fixityOf: (name: string) => Fixity | undefined,
  ) {
    this.text = source.document.text;
  }

  slice(span: Span): string {
    return this.source.document.slice(span);
  }

  tokensIn(span: Span): Span[] {
    return tokensOf(this.text, dialectOf(this.source.kind), span).map(spanOf);
  }

  refuse(span: Span, reason: string): never {
    throw new Refusal(`At ${placeOf(this.source, span)}, ${reason}`);
  }

  tree(expression: Expression): Node {
    try {
      const tree = this.trees.get(expression) ?? this.group(expression);
      this.trees.set(expression, tree);
      return tree;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      return this.refuse(error.diagnostics[0].span, 'the operators cannot be grouped. Mend that first');
    }
  }

  /** Spells a term with all its grouping and none of its layout. `adjust` may change the arguments of a head. */
  spelling(node: Node, adjust?: (head: Node, args: string[]) => string[]): string {
    const spell = (part: Node): string => this.spelling(part, adjust);
    const [head, args] = [headOf(node), argumentsOf(node)];
    let word: string;
    if (head.tag === 'ascribe') word = `( ${spell(head.term)} : ${spell(head.type)} )`;
    else if (!('domain' in head)) word = this.slice(head);
    else word = `( ${head.tag} ${head.name?.text ?? ''} ${spell(head.domain)} ${spell(head.body)} )`;
    const spelled = adjust ? adjust(head, args.map(spell)) : args.map(spell);
    // Unlike `join`, concatenation does not copy the text of a deep argument again at each level.
    return spelled.length === 0 ? word : `( ${spelled.reduce((left, right) => `${left} ${right}`, word)} )`;
  }

  private group({ elements }: Expression): Node {
    const stack = new OperatorStack();
    for (const element of elements) {
      const { tag, start, end } = element;
      if (tag === 'sequence') {
        stack.operand(Object.assign(this.group(element), { outer: { start, end } }));
      } else if (tag === 'pi' || tag === 'lambda') {
        const { name, type } = element.binding;
        const domain = type ? this.group(type) : hole({ start: name.end, end: name.end });
        const body = this.group(element.body);
        stack.operand({ tag, start, end, outer: undefined, misfit: false, name, domain, body });
      } else if (tag === '->' || tag === '<-' || tag === ':') {
        const fixity = BUILT_IN_FIXITY[dialectOf(this.source.kind)][tag];
        stack.operator({ tag: 'operator', start, end, text: tag, fixity, head: undefined });
      } else {
        const fixity = tag === 'name' && !element.quoted ? this.fixityOf(element.text) : undefined;
        if (fixity)
          stack.operator({ tag: 'operator', start, end, text: this.slice(element), fixity, head: hole(element) });
        else stack.operand(hole(element));
      }
    }
    return stack.finish();
  }
}
