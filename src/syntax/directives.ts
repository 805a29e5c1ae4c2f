// The grammar of declarations, and of the directives about syntax and search.
import type { Fixity } from '../lf/signature.js';
import { reject } from './diagnostic.js';
import type { ExpressionReader } from './expressions.js';
import { MODULE_KEYWORDS } from './keywords.js';
import { isUpperCase } from './lexer.js';
import { readMetaDirective } from './meta-directives.js';
import type { TokenReader } from './token-reader.js';
import type { ConstantDeclaration, Declaration, Define, Name } from './tree.js';

const HIGHEST_PRECEDENCE = { elf: 10000, twelf: 9999 };

export function readDeclaration(tokens: TokenReader, terms: ExpressionReader): Declaration {
  if (!tokens.at('keyword')) return readConstant('none', tokens, terms);
  if (tokens.text === 'define' || tokens.text === 'solve') return readSolve(tokens, terms);
  if (MODULE_KEYWORDS.has(tokens.text)) {
    reject('syntax', tokens, `%${tokens.text} belongs to Twelf's module system, which is not supported`);
  }
  const keyword = tokens.take().text;
  switch (keyword) {
    case 'abbrev':
    case 'clause':
      return readConstant(keyword, tokens, terms);
    case 'infix':
    case 'prefix':
    case 'postfix': {
      const fixity = readFixity(keyword, tokens);
      return { tag: 'fixity', fixity, names: [tokens.name('an operator'), ...restOfElfPragma(tokens)] };
    }
    case 'name':
      return readNamePreference(tokens);
    case 'query':
    case 'querytabled':
      return { tag: keyword, expected: readBound(tokens), limit: readBound(tokens), goal: terms.expression() };
    case 'fquery':
      return { tag: 'query', expected: 1, limit: 1, goal: terms.expression() };
    case 'compile':
    case 'deterministic':
    case 'freeze':
    case 'thaw':
      return { tag: keyword, families: tokens.names() };
    case 'tabled':
    case 'keepTable':
      return { tag: keyword, families: [tokens.name('a type family')] };
    case 'use':
      return { tag: 'use', domain: tokens.name('a constraint domain') };
    case 'trustme':
      return { tag: 'trustme', declaration: readDeclaration(tokens, terms) };
    default:
      return readMetaDirective(keyword, tokens, terms);
  }
}

function readConstant(
  keyword: ConstantDeclaration['keyword'],
  tokens: TokenReader,
  terms: ExpressionReader,
): ConstantDeclaration {
  const name = tokens.nameOrUnderscore('a declaration');
  if (tokens.accept('=')) return { tag: 'constant', keyword, name, type: undefined, value: terms.expression() };
  if (!tokens.accept(':')) tokens.unexpected(`":" or "=" after ${name.text}`);
  const typeStart = tokens.start;
  const type = terms.expression();
  if (terms.sawEquals) {
    tokens.seek(typeStart);
    terms.equalsIsName = false;
    const typeBeforeEquals = terms.expression();
    terms.equalsIsName = true;
    tokens.expect('=');
    return { tag: 'constant', keyword, name, type: typeBeforeEquals, value: terms.expression(), typeWithEquals: type };
  }
  const value = tokens.accept('=') ? terms.expression() : undefined;
  if (name.text === '_' && !value) reject('syntax', name, 'Only a definition can be anonymous');
  return { tag: 'constant', keyword, name, type, value };
}

function readFixity(position: Fixity['position'], tokens: TokenReader): Fixity {
  if (position !== 'infix') return { position, precedence: readPrecedence(tokens) };
  const associativity = (['left', 'right', 'none'] as const).find((word) => tokens.acceptWord(word));
  if (associativity === undefined) return tokens.unexpected('"left", "right" or "none"');
  return { position, associativity, precedence: readPrecedence(tokens) };
}

function readPrecedence(tokens: TokenReader): number {
  const highest = HIGHEST_PRECEDENCE[tokens.dialect];
  const wanted = `a precedence from 0 to ${highest}`;
  return Number(tokens.text) > highest ? tokens.unexpected(wanted) : tokens.natural(wanted);
}

/** Elf's pragmas take several names, up to the end of the line. */
function restOfElfPragma(tokens: TokenReader): Name[] {
  const names: Name[] = [];
  while (tokens.dialect === 'elf' && tokens.atName() && !tokens.onNewLine()) names.push(tokens.take());
  return names;
}

function readNamePreference(tokens: TokenReader): Declaration {
  const family = tokens.name('a type family');
  if (tokens.dialect === 'elf') {
    const names = [tokens.name('a name for variables'), ...restOfElfPragma(tokens)];
    const free = names.filter(({ text }) => isUpperCase(text));
    return { tag: 'name', family, free, bound: names.find((name) => !free.includes(name)) };
  }
  const oneOrGroup = (read: () => Name): Name[] => {
    const { start } = tokens;
    if (!tokens.accept('(')) return [read()];
    const names = [read()];
    while (tokens.at('name')) names.push(read());
    tokens.close('(', start);
    return names;
  };
  const free = oneOrGroup(() => tokens.variable());
  const hasBound = tokens.at('(') || (tokens.at('name') && !tokens.atNextDeclaration());
  return { tag: 'name', family, free, bound: hasBound ? oneOrGroup(() => tokens.name())[0] : undefined };
}

function readBound(tokens: TokenReader): number {
  return tokens.acceptWord('*') ? Infinity : tokens.natural('a number of solutions or "*"');
}

function readSolve(tokens: TokenReader, terms: ExpressionReader): Declaration {
  const defines: Define[] = [];
  while (tokens.at('keyword') && tokens.text === 'define') {
    const { start } = tokens.take();
    const name = tokens.nameOrUnderscore('the name to define');
    terms.equalsIsName = false;
    const type = tokens.accept(':') ? terms.expression() : undefined;
    terms.equalsIsName = true;
    tokens.expect('=');
    defines.push({ start, name, type, value: terms.expression(), end: tokens.previousEnd });
  }
  if (tokens.text !== 'solve' || !tokens.accept('keyword')) tokens.unexpected('%solve');
  const name = tokens.nameOrUnderscore('a name for the proof');
  tokens.expect(':');
  return { tag: 'solve', defines, name, goal: terms.expression() };
}
