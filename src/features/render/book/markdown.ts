// Markdown for comments. It leaves out whatever would take a name or a piece of LF for markup, and so lose some of it.
import MarkdownIt, { type StateCore, type Token } from 'markdown-it';

export type { Token };

/** `_` and `*` are parts of many names. So emphasis lies outside words, and with `_` it takes several plain ones. */
function keepLiteralEmphasis(tokens: Token[]): void {
  const opened: number[] = [];
  tokens.forEach((token, index) => {
    if (/^(em|strong)_open$/.test(token.type)) opened.push(index);
    if (!/^(em|strong)_close$/.test(token.type)) return;
    const from = opened.pop() as number;
    const isOutsideWords =
      /(^|[\s(["])$/.test(tokens[from - 1]?.content ?? '') && !/^[\p{L}\d]/u.test(tokens[index + 1]?.content ?? '');
    const isPhrase = index === from + 2 && /^\p{L}+([,;:]? [\p{L}'-]+)+[.!?:]?$/u.test(tokens[from + 1].content);
    if (isOutsideWords && (token.markup.startsWith('*') || isPhrase)) return;
    for (const mark of [tokens[from], token])
      Object.assign(mark, { type: 'text', content: mark.markup, tag: '', nesting: 0 });
  });
}

function adjust({ tokens }: StateCore): void {
  for (const token of tokens) {
    // The page has the one heading of the first level.
    if (token.tag === 'h1') token.tag = 'h2';
    // What follows a fence is not shown, which is right only for the name of a language.
    if (token.type === 'fence' && token.info.trim() && !(token.content && /^\s*[a-z]/.test(token.info)))
      token.content = `${token.markup}${token.info}\n${token.content}`;
    if (token.children) keepLiteralEmphasis(token.children);
  }
}

const parser = new MarkdownIt({ html: false });
// An image would need the network, and `[x]: A` is a binder here.
parser.disable(['escape', 'entity', 'image', 'reference', 'lheading', 'strikethrough']);
// In `[x](x)` the brackets are LF's. So a link must show that it is one.
parser.validateLink = (url) => /^(https?:\/\/|mailto:|#|[\w./-]+\.(html|pdf)(#|$))/i.test(url);
parser.core.ruler.push('adjust', adjust);

/** A link into another site's own pages, such as `/wiki/lf/`, leads nowhere here. Its words stay. */
function withoutSiteLinks(text: string): string {
  return text.replace(/\[([^[\]\n]+)\]\(\/[\w-]+\/[^\s()]*\)/g, '$1');
}

export function parse(text: string): Token[] {
  return parser.parse(withoutSiteLinks(text), {});
}

/** `code` gives the HTML of a piece of inline code. */
export function toHtml(text: string, code: (text: string) => string): string {
  parser.renderer.rules.code_inline = (tokens, index) => code(tokens[index].content);
  return parser.renderer.render(parse(text), parser.options, {});
}
