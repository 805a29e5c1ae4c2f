// Every name in one item, and what it stands for.
import type { Dialect } from '../../lf/provenance.js';
import { isUpperCase } from '../../syntax/lexer.js';
import { unwrap, type Phrase } from '../../syntax/structure.js';
import { TokenReader } from '../../syntax/token-reader.js';
import type {
  Binding,
  CallPattern,
  Declaration,
  Expression,
  Item,
  ModeSyntax,
  OrderSyntax,
} from '../../syntax/tree.js';
import { ItemScope } from './item-scope.js';
import { scanMalformed } from './malformed.js';
import type { Mention, Surroundings } from './referent.js';

class Walk extends ItemScope {
  constructor(
    surroundings: Surroundings,
    private readonly dialect: Dialect,
  ) {
    super(surroundings);
  }

  item(declaration: Declaration): void {
    switch (declaration.tag) {
      case 'constant': {
        const { name, type, value, typeWithEquals } = declaration;
        this.declaration(name);
        return typeWithEquals && this.surroundings.lookup('=') ? this.terms(typeWithEquals) : this.terms(type, value);
      }
      case 'goal':
      case 'query':
      case 'querytabled':
        return this.goal(declaration.goal);
      case 'solve':
        for (const { name, type, value } of declaration.defines) {
          this.declaration(name);
          this.terms(type, value);
        }
        this.declaration(declaration.name);
        return this.goal(declaration.goal);
      case 'fixity':
        return declaration.names.forEach((name) => this.constant(name));
      case 'name':
        return this.constant(declaration.family);
      case 'subord':
        return declaration.pairs.flat().forEach((name) => this.constant(name));
      case 'mode':
      case 'covers':
      case 'unique':
        return declaration.modes.forEach((modes) => this.modes(modes));
      case 'block':
        this.declaration(declaration.name);
        return this.telescope([...declaration.some, ...declaration.block]);
      case 'blockUnion':
        this.declaration(declaration.name);
        return declaration.blocks.forEach((name) => this.constant(name));
      case 'worlds':
        declaration.blocks.forEach((name) => this.constant(name));
        return this.calls([], declaration.patterns);
      case 'terminates':
      case 'total':
      case 'prove':
      case 'establish':
        return this.calls([declaration.order], declaration.patterns);
      case 'reduces':
        return this.calls([declaration.smaller, declaration.larger], declaration.patterns);
      case 'assert':
        return this.calls([], declaration.patterns);
      case 'theorem':
        this.declaration(declaration.name);
        for (const { some, block } of declaration.contexts) this.telescope([...some, ...block]);
        return this.telescope([...declaration.implicit, ...declaration.inputs, ...declaration.outputs]);
      case 'trustme':
        return this.item(declaration.declaration);
      default:
        if ('families' in declaration) declaration.families.forEach((name) => this.constant(name));
    }
  }

  private terms(...terms: (Expression | undefined)[]): void {
    for (const term of terms) if (term) this.phrase(term.elements);
  }

  private phrase(elements: Phrase): void {
    for (const element of elements) {
      if (element.tag === 'name') this.term(element);
      else if (element.tag === 'sequence') this.phrase(element.elements);
      else if (element.tag === 'pi' || element.tag === 'lambda') this.under([element.binding], element.body);
    }
  }

  private under(bindings: readonly Binding[], body?: Expression): void {
    const { depth } = this;
    for (const { name, type } of bindings) {
      this.terms(type);
      this.bind(name);
    }
    this.terms(body);
    this.unbindTo(depth);
  }

  private telescope(bindings: readonly Binding[], body?: Expression): void {
    this.under(bindings, body);
    this.forgetVariables();
  }

  /** Elf's `sigma [X:A]` makes X a variable of the whole query, and so does Twelf's `X : A`. */
  private goal({ elements }: Expression): void {
    const sigmas: Binding[] = [];
    while (this.dialect === 'elf' && !this.surroundings.lookup('sigma')) {
      const [word, binder] = unwrap(elements);
      if (word.tag !== 'name' || word.text !== 'sigma' || binder?.tag !== 'lambda') break;
      sigmas.push(binder.binding);
      this.existentials.add(binder.binding.name.text);
      elements = binder.body.elements;
    }
    for (const { name, type } of sigmas) {
      this.variable(name);
      this.terms(type);
    }
    const [first, second] = elements;
    const namesProof =
      this.dialect === 'twelf' && first.tag === 'name' && isUpperCase(first.text) && second?.tag === ':';
    if (namesProof) this.variable(first);
    this.phrase(namesProof ? elements.slice(1) : elements);
  }

  private modes(syntax: ModeSyntax): void {
    if (syntax.form === 'full') {
      const bindings = syntax.modes.map(({ binding }) => binding);
      return this.telescope(bindings, syntax.body);
    }
    this.constant(syntax.family);
    for (const { name } of syntax.modes) this.variable(name);
    this.forgetVariables();
  }

  /** The patterns come first, since it is they that introduce the variables. */
  private calls(orders: readonly OrderSyntax[], patterns: readonly CallPattern[]): void {
    for (const { family, args } of patterns) {
      this.constant(family);
      for (const name of args) this.variable(name);
    }
    for (const order of orders) {
      if (order.tag === 'argument') order.names.forEach((name) => this.variable(name));
      else this.calls(order.orders, []);
    }
  }
}

/** In the order of the text. */
export function mentionsIn(item: Item, text: string, dialect: Dialect, surroundings: Surroundings): Mention[] {
  const walk = new Walk(surroundings, dialect);
  const { declaration } = item;
  if (declaration.tag === 'malformed')
    scanMalformed(walk, new TokenReader(text, dialect, item.start), item.end, declaration.name);
  else walk.item(declaration);
  return walk.mentions.sort((one, other) => one.start - other.start);
}
