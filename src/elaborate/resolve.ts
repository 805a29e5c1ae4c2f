// Decides what each name in a term refers to.
import type { Dialect } from '../lf/provenance.js';
import type { Signature } from '../lf/signature.js';
import { TYPE, type Constant } from '../lf/term.js';
import { reject, type Diagnostic } from '../syntax/diagnostic.js';
import { isUpperCase } from '../syntax/lexer.js';
import { spanOf } from '../syntax/span.js';
import type { Binder, Element, Expression, Name } from '../syntax/tree.js';
import { hole, leaf, type FreeName, type Node } from './node.js';
import { BUILT_IN_FIXITY, juxtaposed, OperatorStack, type Operator } from './operators.js';
import { unknownShape } from './shape.js';

export function undeclared(name: Name): Diagnostic {
  return {
    kind: 'undeclared',
    span: spanOf(name),
    message: `Undeclared name ${name.text}`,
    parts: [],
    name: name.text,
  };
}

export class Resolver {
  /** The free names, in order of first occurrence. */
  readonly freeNames = new Map<string, FreeName>();
  readonly errors: Diagnostic[] = [];
  /** The first constant met whose own declaration failed. */
  broken: Constant | undefined;
  private readonly levels = new Map<string, number | undefined>();
  private depth = 0;

  constructor(
    private readonly signature: Signature,
    private readonly dialect: Dialect,
    /** Names that are free variables whatever their case, as Elf's `sigma` binds them. */
    private readonly existentials: readonly string[],
  ) {}

  expression({ elements }: Expression): Node {
    const parts = new Array<Node | Operator>(elements.length);
    for (let i = 0; i < parts.length; i++) {
      const part = (parts[i] = this.element(elements[i]));
      if (part.tag === 'operator') return this.withOperators(parts.slice(0, i + 1), elements);
    }
    return juxtaposed(parts as Node[]);
  }

  /** `first` are the parts that have been resolved already. */
  private withOperators(first: readonly (Node | Operator)[], elements: readonly Element[]): Node {
    const stack = new OperatorStack();
    for (let i = 0; i < elements.length; i++) {
      const part = i < first.length ? first[i] : this.element(elements[i]);
      if (part.tag === 'operator') stack.operator(part);
      else stack.operand(part);
    }
    return stack.finish();
  }

  private element(element: Element): Node | Operator {
    const { start, end } = element;
    switch (element.tag) {
      case 'name': {
        let head = this.name(element);
        if (head.tag !== 'constant') return head;
        const fixity = element.quoted ? undefined : this.signature.fixities.get(head.constant);
        if (head.constant.role === 'broken') {
          this.broken ??= head.constant;
          head = hole(element);
        }
        return fixity === undefined ? head : { tag: 'operator', start, end, text: element.text, fixity, head };
      }
      case 'sequence': {
        const node = this.expression(element);
        node.outer = { start, end };
        return node;
      }
      case 'pi':
      case 'lambda':
        return this.binder(element);
      case 'hole':
        return hole(element);
      case 'type':
        return leaf('constant', element, TYPE.head);
      default:
        return {
          tag: 'operator',
          start,
          end,
          text: element.tag,
          fixity: BUILT_IN_FIXITY[this.dialect][element.tag],
          head: undefined,
        };
    }
  }

  private binder({ tag, start, end, binding, body }: Binder): Node {
    const { name } = binding;
    const shadowed = this.signature.lookup(name.text);
    if (shadowed !== undefined && this.signature.fixities.get(shadowed) !== undefined) {
      reject('syntax', name, `${name.text} is an operator, and cannot be bound`);
    }
    const domain = binding.type === undefined ? hole(name) : this.expression(binding.type);
    const outerLevel = this.levels.get(name.text);
    this.levels.set(name.text, this.depth++);
    const inner = this.expression(body);
    this.depth--;
    this.levels.set(name.text, outerLevel);
    return { tag, start, end, outer: undefined, misfit: false, name, domain, body: inner };
  }

  private literal(text: string): Constant | undefined {
    if (isUpperCase(text)) return undefined;
    for (const read of this.signature.literalReaders.get(undefined)) {
      const literal = read(text);
      if (literal !== undefined) return literal;
    }
    return undefined;
  }

  private isReported(text: string): boolean {
    return this.errors.some((error) => error.name === text);
  }

  private name(name: Name): Node {
    const { start, end, text } = name;
    const level = this.depth > 0 ? this.levels.get(text) : undefined;
    if (level !== undefined) {
      return leaf('bound', name, undefined, this.depth - 1 - level);
    }
    const known = isUpperCase(text) ? this.freeNames.get(text) : undefined;
    if (known !== undefined) return leaf('free', name, undefined, 0, known);
    const isExistential = this.existentials.length > 0 && this.existentials.includes(text);
    const constant = isExistential ? undefined : (this.signature.lookup(text) ?? this.literal(text));
    if (constant !== undefined) {
      if (constant.role !== 'block') return leaf('constant', name, constant);
      this.errors.push({ kind: 'type', span: { start, end }, message: `${text} is a block, not a term`, parts: [] });
    } else if (isExistential || isUpperCase(text)) {
      let free = this.freeNames.get(text);
      if (free === undefined)
        this.freeNames.set(text, (free = { text, shape: unknownShape(true), variable: undefined }));
      return leaf('free', name, undefined, 0, free);
    } else if (!this.isReported(text)) {
      this.errors.push(undeclared(name));
    }
    return hole(name);
  }
}
