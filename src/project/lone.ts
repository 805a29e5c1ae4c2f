// How to read a file that no configuration lists: as Twelf, unless it parses only as Elf.
import { KEYWORDS } from '../syntax/lexer.js';
import type { Element, Item } from '../syntax/tree.js';
import type { FileKind } from './config.js';
import type { Document } from './document.js';
import { itemsOf, type Source, syntaxErrorOf } from './source.js';

/** Whether the two differ by at most one letter added, dropped, changed or swapped with its neighbour. */
function isTypoOf(word: string, keyword: string): boolean {
  let at = 0;
  while (at < word.length && word[at] === keyword[at]) at++;
  const [typed, meant] = [word.slice(at), keyword.slice(at)];
  const swapped = typed.charAt(1) + typed.charAt(0) + typed.slice(2);
  return [typed.slice(1), swapped].includes(meant) || [typed, typed.slice(1)].includes(meant.slice(1));
}

/** Elf would take `%totl` for a comment, and the theorem would pass for checked. */
function isMistypedDirective({ text }: Item): boolean {
  const word = /^%([a-z]+)/i.exec(text)?.[1];
  if (word === undefined || KEYWORDS.has(word)) return false;
  return /[.(]/.test(text) && [...KEYWORDS].some((keyword) => isTypoOf(word.toLowerCase(), keyword));
}

/** `->` beside `<-`, which the parser leaves to be grouped later, and which only Elf allows. */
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
  let asTwelf = 0;
  for (const item of itemsOf({ document, kind: 'twelf' })) {
    if (syntaxErrorOf(item) || mixesArrows(item)) asTwelf++;
    if (item.declaration.tag === 'malformed' && isMistypedDirective(item)) return 'twelf';
  }
  if (asTwelf === 0) return 'twelf';
  const kind = /\.quy$/i.test(document.file) ? 'query' : 'dynamic';
  let asElf = 0;
  for (const item of itemsOf({ document, kind })) if (syntaxErrorOf(item)) asElf++;
  // A slip that both dialects reject does not decide.
  return asElf < asTwelf ? kind : 'twelf';
}

const decided = new WeakMap<Document, FileKind>();

export function loneSource(document: Document): Source {
  const kind = decided.get(document) ?? decide(document);
  decided.set(document, kind);
  return { document, kind };
}
