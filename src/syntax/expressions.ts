import type { TokenReader } from './token-reader.js';
import type { Binder, Binding, Element, Expression } from './tree.js';

/** Reads terms. Operators are left in sequence, since their fixity is the signature's business. */
export class ExpressionReader {
  /** Whether `=` outside brackets is a name, as it may be in Elf, or ends the term. */
  equalsIsName: boolean;
  sawEquals = false;
  private brackets = 0;

  constructor(private readonly tokens: TokenReader) {
    this.equalsIsName = tokens.dialect === 'elf';
  }

  expression(): Expression {
    const { tokens } = this;
    const { start } = tokens;
    const elements = this.elements();
    return { tag: 'sequence', start, end: tokens.previousEnd, elements };
  }

  /** Reads one or more of `{x:A}`. */
  bindings(): Binding[] {
    const bindings = [this.binding('{')];
    while (this.tokens.at('{')) bindings.push(this.binding('{'));
    return bindings;
  }

  binding(opener: '{' | '['): Binding {
    const { tokens } = this;
    const { start } = tokens;
    tokens.expect(opener);
    const name = tokens.nameOrUnderscore('a variable');
    this.brackets++;
    const type = tokens.accept(':') ? this.expression() : undefined;
    this.brackets--;
    tokens.close(opener, start);
    return { start, end: tokens.previousEnd, name, type };
  }

  private elements(): Element[] {
    const elements: Element[] = [];
    for (let element; (element = this.element(elements.length > 0));) elements.push(element);
    if (elements.length === 0 || this.tokens.at('error')) this.tokens.unexpected('a term');
    return elements;
  }

  private element(mayEnd: boolean): Element | undefined {
    const { tokens } = this;
    const { kind, start, end } = tokens;
    switch (kind) {
      case 'name':
        return mayEnd && this.brackets === 0 && tokens.atNextDeclaration() ? undefined : tokens.take();
      case 'string':
        return tokens.take();
      case '=':
        if (tokens.dialect === 'twelf' || (this.brackets === 0 && !this.equalsIsName)) return undefined;
        this.sawEquals ||= this.brackets === 0;
        return tokens.take();
      case '_':
      case 'type':
      case '->':
      case '<-':
      case ':':
        tokens.advance();
        return { tag: kind === '_' ? 'hole' : kind, start, end };
      case '(':
        return this.parenthesised();
      case '{':
      case '[':
        return this.binder(kind);
      default:
        return undefined;
    }
  }

  private parenthesised(): Expression {
    const { tokens } = this;
    const { start } = tokens;
    tokens.advance();
    this.brackets++;
    const elements = this.elements();
    this.brackets--;
    tokens.close('(', start);
    return { tag: 'sequence', start, end: tokens.previousEnd, elements };
  }

  private binder(opener: '{' | '['): Binder {
    const binding = this.binding(opener);
    const body = this.expression();
    return { tag: opener === '{' ? 'pi' : 'lambda', start: binding.start, end: body.end, binding, body };
  }
}
