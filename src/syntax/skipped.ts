// Some text is passed over without an error, although its author may think that it is checked.
import type { Dialect, Span } from '../lf/provenance.js';
import { intendedDirective, META_KEYWORDS, SHAPE_LENGTH, type Intention } from './keywords.js';
import { Lexer } from './lexer.js';

export interface Skipped extends Span {
  readonly message: string;
}

/** Characters that take no room may stand between the `%` and its word. */
const COMMENT_WORD = /^(%[\u200b-\u200d\ufeff]*)([^\s%:.()[\]{}"]*)(.*)/;

/** Returns the comments of an Elf text that look like directives. */
export function mistypedDirectives(text: string): (Skipped & Intention)[] {
  const found: (Skipped & Intention)[] = [];
  const lexer = new Lexer(text, 'elf', 0, (start) => {
    const [, percent, word, rest] = COMMENT_WORD.exec(text.slice(start, start + SHAPE_LENGTH)) as RegExpExecArray;
    const meant = intendedDirective(word, rest);
    if (meant === undefined) return;
    const message = `Not checked: Elf reads %${word} as a comment. Write %${meant.keyword} for the directive, or "% " for a comment`;
    found.push({ start, end: start + percent.length + word.length, message, ...meant });
  });
  while (lexer.kind !== 'end') lexer.advance();
  return found;
}

/** In Twelf, the `%.` of a comment such as `% done to 100%.` ends the input, and so drops the claims after it. */
function accidentalEnd(text: string): Skipped[] {
  if (!text.includes('%.')) return [];
  let comment = 0;
  const lexer = new Lexer(text, 'twelf', 0, (start) => (comment = start));
  while (lexer.kind !== 'end') lexer.advance();
  const { start } = lexer;
  if (start === text.length || start === comment) return [];
  for (const [, word] of text.slice(start).matchAll(/^[ \t]*%(\w+)/gm)) {
    if (!META_KEYWORDS.has(word)) continue;
    const message = `Not checked: "%." ends the file even inside a comment, so the %${word} below is never read`;
    return [{ start, end: start + 2, message }];
  }
  return [];
}

export function skippedIn(text: string, dialect: Dialect): Skipped[] {
  return dialect === 'elf' ? mistypedDirectives(text) : accidentalEnd(text);
}
