// Markdown for comments. It leaves out whatever would take a name or a piece of LF for markup, and so lose some of it.
import MarkdownIt, { type StateCore, type StateInline, type Token } from 'markdown-it';
import { HEADING } from './comments.js';

export type { Token };

/**
 * `_` and `*` are parts of many names, and `(*` opens a comment of ML. So emphasis starts after a blank and ends outside
 * a word, and with `_` it takes several plain words.
 */
function keepLiteralEmphasis(tokens: Token[]): void {
  const opened: number[] = [];
  tokens.forEach((token, index) => {
    if (/^(em|strong)_open$/.test(token.type)) opened.push(index);
    if (!/^(em|strong)_close$/.test(token.type)) return;
    const from = opened.pop() as number;
    const isOutsideWords =
      /(^|\s)$/.test(tokens[from - 1]?.content ?? '') && !/^[\p{L}\d]/u.test(tokens[index + 1]?.content ?? '');
    const isPhrase = index === from + 2 && /^\p{L}+([,;:]? [\p{L}'-]+)+[.!?:]?$/u.test(tokens[from + 1].content);
    if (isOutsideWords && (token.markup.startsWith('*') || isPhrase)) return;
    for (const mark of [tokens[from], token])
      Object.assign(mark, { type: 'text', content: mark.markup, tag: '', nesting: 0 });
  });
}

/** A line that starts or ends with this noncharacter has no markup there. No token keeps it. */
const GUARD = '\ufdd0';

/** TeX's quotes, as in ``this'' and `that', open with the mark that Markdown has for code. */
function skipTexQuote(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== '`') return false;
  const span = /(`+)(?!`)([^`]*)(?:\1(.?))?/uy;
  span.lastIndex = state.pos;
  const [, marks, content, next] = span.exec(state.src) as RegExpExecArray;
  const opensAgain = /^\S.*[\s([]$/s.test(content) || /[\p{L}\d]/u.test(next ?? '') || next === undefined;
  if (!content.includes("'") || !opensAgain) return false;
  if (!silent) state.pending += marks;
  state.pos += marks.length;
  return true;
}

/** A formula that goes on with `+ b` or `>= y` starts its line as a list or a quotation does. Lists those lines. */
function falseStarts(tokens: readonly Token[], lines: readonly string[]): number[] {
  const lineOf = ({ map }: Token): number => (map as [number, number])[0];
  return tokens.flatMap((token, index) => {
    if (!/^(bullet_list|ordered_list|blockquote|heading)_open$/.test(token.type)) return [];
    const line = lineOf(token);
    if (token.type === 'heading_open') return HEADING.test(lines[line].trimStart()) ? [] : line;
    const before = tokens[index - 1]?.type === 'paragraph_close' ? lines[line - 1].trim() : '';
    const isIntroduced = /(^|[:.])$/.test(before);
    if (token.type === 'blockquote_open') return isIntroduced && /^[^>]*> +[^\s>]/.test(lines[line]) ? [] : line;
    const items: number[] = [];
    for (let at = index + 1; tokens[at].level > token.level; at++)
      if (tokens[at].type === 'list_item_open' && tokens[at].level === token.level + 1) items.push(at);
    const isFilled = items.every((at) => tokens[at + 1].type !== 'list_item_close');
    const isSeveral = items.length > 1;
    const isList =
      token.type === 'ordered_list_open'
        ? isSeveral || isIntroduced
        : isSeveral && isIntroduced && token.markup !== '+';
    return isFilled && isList ? [] : items.map((at) => lineOf(tokens[at]));
  });
}

function adjust({ tokens }: StateCore): void {
  for (const token of tokens) {
    // The page has the one heading of the first level.
    if (token.tag === 'h1') token.tag = 'h2';
    // What follows a fence is not shown, which is right only for the name of a language.
    if (token.type === 'fence' && token.info.trim() && !(token.content && /^\s*[a-z]+\s*$/.test(token.info)))
      token.content = `${token.markup}${token.info}\n${token.content}`;
    // A text may refer to an item by its number, so each keeps the one that is written.
    if (token.type === 'list_item_open' && token.info) {
      token.attrSet('value', token.info);
      token.attrSet('style', `list-style-type:'${token.info}${token.markup} '`);
    }
    if (token.children) keepLiteralEmphasis(token.children);
    token.children?.forEach((child, index, children) => {
      if (child.type === 'softbreak' && children[index + 1]?.content.startsWith(GUARD)) child.type = 'hardbreak';
    });
    for (const each of [token, ...(token.children ?? [])]) each.content = each.content.replaceAll(GUARD, '');
  }
}

const parser = new MarkdownIt({ html: false });
// An image would need the network, and `[x]: A` is a binder here.
parser.disable(['escape', 'entity', 'image', 'reference', 'lheading', 'strikethrough']);
// In `[x](x)` the brackets are LF's. So a link must show that it is one.
parser.validateLink = (url) => /^(https?:\/\/|mailto:|#|[\w./-]+\.(html|pdf)(#|$))/i.test(url);
parser.normalizeLinkText = (url) => url;
parser.inline.ruler.before('backticks', 'tex_quote', skipTexQuote);
parser.core.ruler.push('adjust', adjust);

export function parse(text: string): Token[] {
  const lines = text.split('\n').map((line) => (line.trimEnd().endsWith('#') ? line.trimEnd() + GUARD : line));
  for (;;) {
    const tokens = parser.parse(lines.join('\n'), {});
    const mistaken = new Set(falseStarts(tokens, lines));
    if (mistaken.size === 0) return tokens;
    for (const line of mistaken) lines[line] = GUARD + lines[line].trimStart();
  }
}

/** `code` gives the HTML of a piece of inline code, which may be a link unless it stands in one. */
export function toHtml(text: string, code: (text: string, isInLink: boolean) => string): string {
  parser.renderer.rules.code_inline = (tokens, index) => {
    let at = index;
    while (tokens[at].level > 0 && !tokens[at].type.startsWith('link_')) at--;
    return code(tokens[index].content, tokens[at].type === 'link_open');
  };
  return parser.renderer.render(parse(text), parser.options, {});
}
