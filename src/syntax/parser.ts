import type { Dialect } from '../lf/provenance.js';
import { reject, Rejection, type Diagnostic } from './diagnostic.js';
import { readDeclaration } from './directives.js';
import { ExpressionReader } from './expressions.js';
import { MODULE_KEYWORDS } from './keywords.js';
import { isNameCharacter } from './lexer.js';
import { TokenReader } from './token-reader.js';
import type { Declaration, Item, Name } from './tree.js';

interface ParseOptions {
  readonly dialect: Dialect;
  /** Read a bare `A.` or `M : A.` as a query. */
  readonly queries: boolean;
  readonly from?: number;
}

const DECLARING_KEYWORDS = ['abbrev', 'clause', 'solve', 'define', 'block', 'theorem'];

/** Yields the items of a text. Text that does not parse becomes a `malformed` item, and reading goes on after it. */
export function* readItems(text: string, { dialect, queries, from }: ParseOptions): Generator<Item, void> {
  const tokens = new TokenReader(text, dialect, from);
  while (!tokens.at('end')) yield readItem(tokens, queries);
}

function readItem(tokens: TokenReader, queries: boolean): Item {
  const start = (tokens.itemStart = tokens.start);
  let declaration: Declaration;
  let periodError: Diagnostic | undefined;
  try {
    const terms = new ExpressionReader(tokens);
    const isGoal = queries && !tokens.at('keyword');
    declaration = isGoal ? { tag: 'goal', goal: terms.expression() } : readDeclaration(tokens, terms);
    periodError = readPeriod(tokens, declaration);
  } catch (error) {
    declaration = recover(tokens, asDiagnostic(error, start), queries);
  }
  const end = tokens.previousEnd;
  return { start, end, text: tokens.source.slice(start, end), declaration, periodError };
}

function asDiagnostic(error: unknown, start: number): Diagnostic {
  if (error instanceof Rejection) return error.diagnostics[0];
  if (!(error instanceof RangeError)) throw error;
  return { kind: 'limit', span: { start, end: start + 1 }, message: 'This is nested too deeply to read', parts: [] };
}

/** Returns an error where the period is wrong but the declaration is whole, so that it can still be checked. */
function readPeriod(tokens: TokenReader, { tag }: Declaration): Diagnostic | undefined {
  const { source, start, end, previousEnd } = tokens;
  if (tokens.accept('.')) {
    const joinsNames = previousEnd === start && tokens.at('name') && tokens.start === end;
    const afterName =
      isNameCharacter(source.charCodeAt(start - 1)) &&
      !/(^|[\s:)\]}])(type|_)$/.test(source.slice(Math.max(0, start - 5), start));
    if (!joinsNames || !afterName || tokens.dialect === 'elf') return undefined;
    const message = 'Twelf reads a period between two names as part of a qualified name: put a space after it';
    return { kind: 'syntax', span: { start, end }, message, parts: [] };
  }
  if (tokens.dialect === 'elf' && (tag === 'fixity' || tag === 'name')) return undefined;
  if (tokens.at('end') || tokens.at('keyword') || tokens.atNextDeclaration()) return tokens.missingPeriod();
  if (')]}'.includes(tokens.kind)) reject('syntax', tokens, `This "${tokens.kind}" closes nothing`);
  return tokens.unexpected('"."');
}

/** Skips to the next period, or to where the next item plainly begins. */
function recover(tokens: TokenReader, error: Diagnostic, queries: boolean): Declaration {
  tokens.seek(tokens.itemStart);
  if (tokens.at('error')) return skipStrayText(tokens, error);
  const keyword = tokens.at('keyword') ? tokens.take().text : undefined;
  if (keyword !== undefined && MODULE_KEYWORDS.has(keyword)) {
    skipModuleDirective(tokens);
    return { tag: 'malformed', error, keyword, name: undefined, mentions: [] };
  }
  const declares = keyword === undefined ? !queries : DECLARING_KEYWORDS.includes(keyword);
  const name = declares && tokens.at('name') ? tokens.take() : undefined;
  const mentions: Name[] = [];
  while (!tokens.at('end') && !tokens.accept('.')) {
    const pastError = tokens.start >= error.span.start && tokens.start > tokens.itemStart;
    const continuesDefine = keyword === 'define' && DECLARING_KEYWORDS.includes(tokens.text);
    if (pastError && ((tokens.at('keyword') && !continuesDefine) || tokens.atNextDeclaration())) break;
    if (tokens.at('name')) mentions.push(tokens.take());
    else tokens.advance();
  }
  return { tag: 'malformed', error, keyword, name, mentions };
}

/** Neither a period between its braces nor that of a qualified name ends such a directive. */
function skipModuleDirective(tokens: TokenReader): void {
  for (let depth = 0; !tokens.at('end');) {
    const atOtherDirective = tokens.at('keyword') && !MODULE_KEYWORDS.has(tokens.text);
    const atOtherLine = tokens.at('name') && tokens.onNewLine() && !tokens.isIndented();
    if (depth <= 0 && (atOtherDirective || atOtherLine)) return;
    const { kind, end } = tokens;
    tokens.advance();
    if (kind === '{') depth++;
    else if (kind === '}') depth--;
    else if (kind === '.' && depth <= 0 && !(tokens.at('name') && tokens.start === end)) return;
  }
}

/** A stray character costs only itself. An unknown `%word` was most likely meant as a comment or a directive. */
function skipStrayText(tokens: TokenReader, error: Diagnostic): Declaration {
  const isPercent = tokens.source[tokens.start] === '%';
  const mentions: Name[] = [];
  tokens.advance();
  const goesOn = (): boolean => {
    if (!isPercent) return tokens.at('error') && tokens.text === error.message;
    if (!tokens.onNewLine()) return true;
    // A directive may go on over indented lines, up to its period.
    const isOpen = tokens.source[tokens.previousEnd - 1] !== '.';
    return isOpen && tokens.isIndented() && !tokens.at('keyword') && tokens.peek() !== ':' && tokens.peek() !== '=';
  };
  while (!tokens.at('end') && goesOn()) {
    if (tokens.at('name')) mentions.push(tokens.take());
    else tokens.advance();
  }
  return { tag: 'malformed', error, keyword: undefined, name: undefined, mentions };
}
