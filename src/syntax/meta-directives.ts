// The grammar of the directives that state metatheorems.
import type { Mode } from '../lf/mode.js';
import { reject } from './diagnostic.js';
import type { ExpressionReader } from './expressions.js';
import { isUpperCase } from './lexer.js';
import type { TokenReader } from './token-reader.js';
import type { Binding, BlockSyntax, CallPattern, Declaration, ModeSyntax, Name, OrderSyntax } from './tree.js';

const MODES: Readonly<Record<string, Mode>> = { '+': 'input', '-': 'output', '*': 'ignored', '-1': 'unique' };

export function readMetaDirective(keyword: string, tokens: TokenReader, terms: ExpressionReader): Declaration {
  switch (keyword) {
    case 'mode':
    case 'covers':
    case 'unique': {
      const modes = [readModes(tokens, terms)];
      while (tokens.at('(')) modes.push(readModes(tokens, terms));
      return { tag: keyword, modes };
    }
    case 'block': {
      const name = tokens.name('the name of the block');
      if (tokens.accept('=')) return { tag: 'blockUnion', name, blocks: readBlockNames(tokens) };
      tokens.expect(':');
      return { tag: 'block', name, ...readBlock(tokens, terms, 'block') };
    }
    case 'worlds':
      return { tag: 'worlds', blocks: readBlockNames(tokens), patterns: readCallPatterns(tokens) };
    case 'terminates':
    case 'total':
      return { tag: keyword, order: readOrder(tokens), patterns: readCallPatterns(tokens) };
    case 'reduces': {
      const smaller = readOrder(tokens);
      const relation = (['<', '<=', '='] as const).find((sign) => sign === tokens.text);
      if (relation === undefined) return tokens.unexpected('"<", "<=" or "="');
      tokens.advance();
      return { tag: 'reduces', smaller, relation, larger: readOrder(tokens), patterns: readCallPatterns(tokens) };
    }
    case 'prove':
    case 'establish': {
      const depth = tokens.natural('a bound on the size of proofs');
      return { tag: keyword, depth, order: readOrder(tokens), patterns: readCallPatterns(tokens) };
    }
    case 'assert':
      return { tag: 'assert', patterns: readCallPatterns(tokens) };
    case 'subord':
      return { tag: 'subord', pairs: readGroups(tokens, () => [tokens.name(), tokens.name()] as const) };
    default:
      return readTheorem(tokens, terms);
  }
}

function inParentheses<T>(tokens: TokenReader, read: () => T): T {
  const { start } = tokens;
  tokens.expect('(');
  const content = read();
  tokens.close('(', start);
  return content;
}

function readGroups<T>(tokens: TokenReader, read: () => T): T[] {
  const groups: T[] = [];
  while (tokens.at('(')) groups.push(inParentheses(tokens, read));
  return groups;
}

function readModes(tokens: TokenReader, terms: ExpressionReader): ModeSyntax {
  if (tokens.at('(')) return inParentheses(tokens, () => readShortModes(tokens));
  if (tokens.peek() !== '{') return readShortModes(tokens);
  const modes: { mode: Mode; binding: Binding }[] = [];
  while (tokens.at('name') && tokens.peek() === '{') {
    if (!Object.hasOwn(MODES, tokens.text)) tokens.unexpected('a mode: +, -, * or -1');
    modes.push({ mode: MODES[tokens.take().text], binding: terms.binding('{') });
  }
  return { form: 'full', modes, body: terms.expression() };
}

function readShortModes(tokens: TokenReader): ModeSyntax {
  const family = tokens.name('a type family');
  const modes = tokens.names().map((word) => {
    const sign = /^(-1|[-+*])/.exec(word.text)?.[0] ?? '';
    const text = word.text.slice(sign.length);
    if (sign === '' || !isUpperCase(text)) {
      reject('syntax', word, `Expected a mode joined to an upper-case variable, as in +X, found "${word.text}"`);
    }
    return { mode: MODES[sign], name: { ...word, text } };
  });
  return { form: 'short', family, modes };
}

function readBlock(tokens: TokenReader, terms: ExpressionReader, word: 'block' | 'pi'): BlockSyntax {
  const some = tokens.acceptWord('some') ? terms.bindings() : [];
  tokens.expectWord(word);
  return { some, block: terms.bindings() };
}

function readAlternatives<T>(tokens: TokenReader, read: () => T): T[] {
  return inParentheses(tokens, () => {
    const alternatives: T[] = [];
    while (tokens.at('name')) {
      alternatives.push(read());
      if (!tokens.at(')') && !tokens.at('.')) tokens.expectWord('|');
    }
    return alternatives;
  });
}

function readBlockNames(tokens: TokenReader): Name[] {
  return readAlternatives(tokens, () => tokens.name('the name of a block'));
}

function readCallPatterns(tokens: TokenReader): CallPattern[] {
  return readGroups(tokens, () => {
    const family = tokens.name('a type family');
    const args: Name[] = [];
    while (tokens.at('name') || tokens.at('_')) args.push(tokens.at('_') ? tokens.take() : tokens.variable());
    return { start: family.start, end: tokens.previousEnd, family, args };
  });
}

function readOrder(tokens: TokenReader): OrderSyntax {
  const { start, kind } = tokens;
  if (kind === '{' || kind === '[') {
    tokens.advance();
    const orders: OrderSyntax[] = [];
    while (['name', '(', '{', '['].includes(tokens.kind)) orders.push(readOrder(tokens));
    tokens.close(kind, start);
    return { tag: kind === '{' ? 'lexicographic' : 'simultaneous', start, end: tokens.previousEnd, orders };
  }
  const names: Name[] = [];
  if (kind !== '(') names.push(tokens.variable());
  else {
    inParentheses(tokens, () => {
      while (tokens.at('name')) names.push(tokens.variable());
    });
  }
  return { tag: 'argument', start, end: tokens.previousEnd, names };
}

function readTheorem(tokens: TokenReader, terms: ExpressionReader): Declaration {
  const name = tokens.name('the name of the theorem');
  tokens.expect(':');
  const contexts = tokens.acceptWord('forallG') ? readAlternatives(tokens, () => readBlock(tokens, terms, 'pi')) : [];
  const [implicit, inputs, outputs] = ['forall*', 'forall', 'exists'].map((quantifier) =>
    tokens.acceptWord(quantifier) ? terms.bindings() : [],
  );
  tokens.expectWord('true');
  return { tag: 'theorem', name, contexts, implicit, inputs, outputs };
}
