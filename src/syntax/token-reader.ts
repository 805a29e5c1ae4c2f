import type { Span } from '../lf/provenance.js';
import { reject, type Diagnostic } from './diagnostic.js';
import { isUpperCase, Lexer, type TokenKind } from './lexer.js';
import type { Name } from './tree.js';

const CLOSER = { '(': ')', '[': ']', '{': '}' } as const;

/** Adds to the lexer what all the grammar needs: expecting a token, and saying what was found instead. */
export class TokenReader extends Lexer {
  /** Where the item being read starts. */
  itemStart = 0;

  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  acceptWord(word: string): boolean {
    return this.text === word && this.accept('name');
  }

  expect(kind: TokenKind): void {
    if (!this.accept(kind)) this.unexpected(`"${kind}"`);
  }

  expectWord(word: string): void {
    if (!this.acceptWord(word)) this.unexpected(`"${word}"`);
  }

  /** Reads the bracket that closes the one at `openedAt`. */
  close(opener: keyof typeof CLOSER, openedAt: number): void {
    if (this.accept(CLOSER[opener])) return;
    if (this.at('error') || this.at('name') || this.at('=')) this.unexpected(`"${CLOSER[opener]}"`);
    reject('syntax', { start: openedAt, end: openedAt + 1 }, `This "${opener}" is never closed`);
  }

  /** Takes the present token as a name, whatever its kind. */
  take(): Name {
    const { start, end } = this;
    const quoted = this.dialect === 'elf' && /^'.+'$/.test(this.text);
    const text = quoted ? this.text.slice(1, -1) : this.text;
    this.advance();
    return { tag: 'name', start, end, text, quoted };
  }

  atName(): boolean {
    return this.at('name') || (this.at('=') && this.dialect === 'elf');
  }

  name(what = 'a name'): Name {
    return this.atName() ? this.take() : this.unexpected(what);
  }

  nameOrUnderscore(what: string): Name {
    return this.at('_') ? this.take() : this.name(what);
  }

  names(): Name[] {
    const names: Name[] = [];
    while (this.atName() && !this.atNextDeclaration()) names.push(this.take());
    return names;
  }

  variable(): Name {
    return this.at('name') && isUpperCase(this.text) ? this.take() : this.unexpected('an upper-case variable');
  }

  natural(what: string): number {
    return this.at('name') && /^\d+$/.test(this.text) ? Number(this.take().text) : this.unexpected(what);
  }

  unexpected(wanted: string): never {
    if (this.at('error')) {
      const end = this.source.startsWith('%{', this.start) ? this.start + 2 : this.end;
      reject('syntax', { start: this.start, end }, this.text);
    }
    if (this.at('end')) reject('syntax', this.lastCharacter(), `Expected ${wanted}, found the end of the input`);
    return reject('syntax', this, `Expected ${wanted}, found "${this.source.slice(this.start, this.end)}"`);
  }

  missingPeriod(): Diagnostic {
    return { kind: 'syntax', span: this.lastCharacter(), message: 'A period is missing after this', parts: [] };
  }

  private lastCharacter(): Span {
    const isSurrogatePair = (this.source.codePointAt(this.previousEnd - 2) ?? 0) > 0xffff;
    return { start: Math.max(0, this.previousEnd - (isSurrogatePair ? 2 : 1)), end: this.previousEnd };
  }

  onNewLine(): boolean {
    for (let at = this.previousEnd; at < this.start; at++) if (this.source.charCodeAt(at) === 10) return true;
    return false;
  }

  /** Tells whether the token stands further right than the item began. */
  isIndented(): boolean {
    return this.column(this.start) > this.column(this.itemStart);
  }

  /**
   * A `name :` or `name =` on a new line, no further right than the item began, shows that the item lacks its period.
   */
  atNextDeclaration(): boolean {
    if (!this.at('name') || !this.onNewLine() || this.isIndented()) return false;
    const next = this.peek();
    return next === ':' || (next === '=' && this.dialect === 'twelf');
  }

  peek(): TokenKind {
    return new Lexer(this.source, this.dialect, this.end).kind;
  }

  private column(offset: number): number {
    return offset === 0 ? 0 : offset - this.source.lastIndexOf('\n', offset - 1) - 1;
  }
}
