// A file that no configuration lists is read as Twelf, unless it parses only as Elf and makes no claim.
import { META_KEYWORDS, MODULE_KEYWORDS } from '../syntax/keywords.js';
import { Lexer } from '../syntax/lexer.js';
import { mistypedDirectives } from '../syntax/skipped.js';
import type { Element, Item } from '../syntax/tree.js';
import type { FileKind } from './config.js';
import type { Document } from './document.js';
import { itemsOf, syntaxErrorOf, type Source } from './source.js';

const ELF_PRAGMAS = ['infix', 'prefix', 'postfix', 'name'];

/** Elf has no metatheory and no modules. */
function hasTwelfDirective(text: string): boolean {
  if (!/%[a-z]/.test(text)) return false;
  for (const lexer = new Lexer(text, 'elf'); lexer.kind !== 'end'; lexer.advance()) {
    if (lexer.kind === 'keyword' && (META_KEYWORDS.has(lexer.text) || MODULE_KEYWORDS.has(lexer.text))) return true;
  }
  return false;
}

/** Elf would take `%totl` for a comment, and the theorem would pass for checked. */
function hasMistypedTwelfDirective(text: string): boolean {
  return mistypedDirectives(text).some(({ keyword, hasShape }) => hasShape && !ELF_PRAGMAS.includes(keyword));
}

/** Only Elf allows `->` beside `<-`, which the parser leaves to be grouped later. */
function mixesArrows({ declaration, text }: Item): boolean {
  if (declaration.tag !== 'constant' || !declaration.type || !text.includes('<-') || !text.includes('->')) return false;
  const pending: Element[] = [declaration.type];
  for (let element; (element = pending.pop());) {
    if (element.tag === 'pi' || element.tag === 'lambda') pending.push(element.body);
    if (element.tag !== 'sequence') continue;
    let arrow: string | undefined;
    for (const inner of element.elements) {
      if (inner.tag === ':') arrow = undefined;
      else if (inner.tag !== '->' && inner.tag !== '<-') pending.push(inner);
      else if ((arrow ??= inner.tag) !== inner.tag) return true;
    }
  }
  return false;
}

function decide(document: Document): FileKind {
  if (hasTwelfDirective(document.text)) return 'twelf';
  let asTwelf = 0;
  for (const item of itemsOf({ document, kind: 'twelf' })) if (syntaxErrorOf(item) || mixesArrows(item)) asTwelf++;
  if (asTwelf === 0 || hasMistypedTwelfDirective(document.text)) return 'twelf';
  const kind = /\.quy$/i.test(document.file) ? 'query' : 'dynamic';
  // A mistyped directive is right in neither dialect.
  let asElf = mistypedDirectives(document.text).filter(({ hasShape }) => hasShape).length;
  for (const item of itemsOf({ document, kind })) if (syntaxErrorOf(item)) asElf++;
  // A mistake that both dialects reject does not decide.
  return asElf < asTwelf ? kind : 'twelf';
}

const decided = new WeakMap<Document, FileKind>();

export function loneSource(document: Document): Source {
  const kind = decided.get(document) ?? decide(document);
  decided.set(document, kind);
  return { document, kind };
}
