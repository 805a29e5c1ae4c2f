import type { Dialect, Span } from '../lf/provenance.js';
import { hasModuleShape, KEYWORDS, MODULE_KEYWORDS, nearestKeyword, SHAPE_LENGTH } from './keywords.js';

export type TokenKind =
  | 'name'
  | 'string'
  | 'keyword'
  | 'type'
  | '_'
  | '->'
  | '<-'
  | '='
  | ':'
  | '.'
  | '('
  | ')'
  | '['
  | ']'
  | '{'
  | '}'
  | 'error'
  | 'end';

const PUNCTUATION = ':.()[]{}';
/** No two of the tokens that have a fixed text start with the same character, so that character finds each. */
const FIXED_TOKENS = Array.from({ length: 128 }, (_, code) =>
  (['type', '_', '->', '<-', '=', ...PUNCTUATION] as TokenKind[]).find((kind) => kind.charCodeAt(0) === code),
);
const NAME_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code > 32 && code < 127 && !`${PUNCTUATION}%"`.includes(String.fromCharCode(code))),
);
const [TAB, LINE_FEED, CARRIAGE_RETURN, SPACE, QUOTE, PERCENT, UNDERSCORE] = [9, 10, 13, 32, 34, 37, 95];

function isSpace(code: number): boolean {
  return code === SPACE || (code >= TAB && code <= CARRIAGE_RETURN);
}

/** A word processor or a PDF leaves such spaces behind. Twelf would take them into a name, unseen. */
function isForeignSpace(code: number): boolean {
  return code === 0xa0 || (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x3000 || code === 0xfeff;
}

/**
 * The decoder puts U+FFFD for any bytes that are not UTF-8, so names or strings that hold it would be confused. A buffer
 * of Neovim's sends U+001A instead, which takes one column as the byte does there.
 */
const REPLACEMENT = 0xfffd;
const STAND_IN = new RegExp(`[${String.fromCharCode(REPLACEMENT, 0x1a)}]`);

function notUtf8(text: string): string {
  const what = text.includes('\x1a') ? 'A Ctrl-Z, or a byte that is not UTF-8,' : 'A byte that is not UTF-8';
  return `${what} stands here: type the character again, or convert the file to UTF-8`;
}

export function isNameCharacter(code: number): boolean {
  return code < 128 ? NAME_CHARACTER[code] === 1 : code >= 128 && !isForeignSpace(code) && code !== REPLACEMENT;
}

/** Only such a name can be a free variable. A letter outside ASCII is never upper case. */
export function isUpperCase(name: string): boolean {
  const code = name.charCodeAt(0);
  return (code >= 65 && code <= 90) || code === UNDERSCORE;
}

function unknownDirective(word: string): string {
  if (word === '') return 'A comment starts with "% " or "%%"';
  const { keyword } = nearestKeyword(word);
  return `Unknown directive %${word}: the nearest is %${keyword} (a comment starts with "% " or "%%")`;
}

/** Holds one token at a time, starting with the first at or after `from`. */
export class Lexer {
  kind: TokenKind = 'end';
  start = 0;
  end = 0;
  /** A name, a keyword without its `%`, or the message of an `error` token. */
  text = '';
  /** Where the token before the present one ended. */
  previousEnd = 0;

  constructor(
    readonly source: string,
    readonly dialect: Dialect,
    from = 0,
    /** Called with the start of each line comment. */
    private readonly onComment?: (start: number) => void,
  ) {
    this.seek(from);
  }

  seek(offset: number): void {
    this.end = offset;
    this.advance();
  }

  advance(): void {
    const { source } = this;
    this.previousEnd = this.end;
    let at = this.end;
    while (at < source.length) {
      const code = source.charCodeAt(at);
      if (isSpace(code)) at++;
      else if (code !== PERCENT) return this.readToken(at, code);
      else if ((at = this.readPercent(at)) < 0) return;
    }
    this.set('end', source.length, source.length, '');
  }

  private set(kind: TokenKind, start: number, end: number, text: string): number {
    this.kind = kind;
    this.start = start;
    this.end = end;
    this.text = text;
    return -1;
  }

  private endOfName(from: number): number {
    const { source } = this;
    let at = from;
    while (at < source.length && isNameCharacter(source.charCodeAt(at))) at++;
    return at;
  }

  private readToken(start: number, code: number): void {
    const fixed = code < 128 ? FIXED_TOKENS[code] : undefined;
    if (isNameCharacter(code)) {
      const end = this.endOfName(start + 1);
      const text = this.source.slice(start, end);
      if (fixed !== undefined && fixed.length === end - start && fixed === text) this.set(fixed, start, end, fixed);
      else this.set('name', start, end, text);
    } else if (fixed !== undefined) {
      this.set(fixed, start, start + 1, fixed);
    } else if (code === QUOTE) {
      const line = this.source.slice(start, this.endOfLine(start));
      const length = line.indexOf('"', 1) + 1;
      const text = line.slice(0, length);
      if (length === 0) this.set('error', start, start + 1, 'This string is not closed on its line');
      else if (STAND_IN.test(text)) this.set('error', start, start + length, notUtf8(text));
      else this.set('string', start, start + length, text);
    } else if (STAND_IN.test(this.source[start])) {
      this.set('error', start, start + 1, notUtf8(this.source[start]));
    } else {
      const point = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
      const what = code === 0xa0 ? 'A no-break space' : code < 128 ? 'A control character' : 'An unusual space';
      this.set('error', start, start + 1, `${what} (${point}) stands here: replace it by a plain space`);
    }
  }

  private endOfLine(from: number): number {
    const end = this.source.indexOf('\n', from);
    return end < 0 ? this.source.length : end;
  }

  /** Returns the offset after a comment, or -1 where the `%` made a token. */
  private readPercent(start: number): number {
    const next = this.source.charAt(start + 1);
    if (next === '{') return this.skipBlockComment(start);
    const wordEnd = this.endOfName(start + 1);
    const word = this.source.slice(start + 1, wordEnd);
    if (KEYWORDS.has(word) || this.startsModuleDirective(word, wordEnd))
      return this.set('keyword', start, wordEnd, word);
    if (this.dialect === 'twelf' && !/^[%.\s]?$/.test(next))
      return this.set('error', start, wordEnd, unknownDirective(word));
    this.onComment?.(start);
    return this.skipLineComment(start);
  }

  private startsModuleDirective(word: string, wordEnd: number): boolean {
    if (!MODULE_KEYWORDS.has(word)) return false;
    return this.dialect === 'twelf' || hasModuleShape(word, this.source.slice(wordEnd, wordEnd + SHAPE_LENGTH));
  }

  /** `%.` ends the input, in Twelf even from inside a line comment. */
  private skipLineComment(start: number): number {
    const { source } = this;
    let at = start;
    for (; at < source.length && source.charCodeAt(at) !== LINE_FEED; at++) {
      const endsInput = source.charCodeAt(at) === PERCENT && source[at + 1] === '.';
      if (endsInput && (at === start || this.dialect === 'twelf')) return this.set('end', at, at, '');
    }
    return at;
  }

  private skipBlockComment(start: number): number {
    const delimiters = /%\{|\}%|%\./g;
    delimiters.lastIndex = start;
    for (let depth = 0, match; (match = delimiters.exec(this.source));) {
      if (match[0] === '%.' && this.dialect === 'twelf') break;
      if (match[0] === '%{') depth++;
      else if (match[0] === '}%' && --depth === 0) return delimiters.lastIndex;
    }
    return this.set('error', start, this.source.length, 'This comment is never closed: "}%" is missing');
  }
}

/** The name that the offset is in, or just after. */
export function wordAt(text: string, offset: number): Span {
  let [start, end] = [offset, offset];
  while (isNameCharacter(text.charCodeAt(start - 1))) start--;
  while (isNameCharacter(text.charCodeAt(end))) end++;
  return { start, end };
}
