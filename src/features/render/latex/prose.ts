// Turns a comment's Markdown into LaTeX.
import { markdown } from '../book/assets.js';
import type { Token } from '../book/markdown.js';
import { escapeCode, escapeText } from './text.js';

/** LaTeX nests its lists no deeper than this. */
const MAX_NESTING = 4;
/** TeX reads no line longer than its buffer, and its typewriter text breaks only at blanks. */
const LONG_LINE = /(.{2000,}?) /g;

const INLINE: Record<string, string> = {
  softbreak: '\n',
  hardbreak: '\\elfbreak\n',
  em_open: '\\emph{',
  strong_open: '\\textbf{',
  em_close: '}',
  strong_close: '}',
};
const LISTS: Record<string, string> = { bullet_list: 'itemize', ordered_list: 'enumerate', blockquote: 'quote' };

export function codeBlock(text: string): string {
  const lines = text.replace(/\n+$/, '').split('\n');
  return `\\begin{elfcode}\n${lines.map((line) => `\\elfline{${escapeCode(line).replace(LONG_LINE, '$1 %\n')}}\n`).join('')}\\end{elfcode}\n`;
}

/** Straight quotes open after a blank, and close elsewhere. */
function quoted(text: string): string {
  return text.replace(/(^|[\s(])"(?=\S)([^"]*)"/g, '$1“$2”');
}

/** TeX cannot hyphenate a long word such as an address, so it may break after each mark in one. */
function breakable(text: string, escape: (text: string) => string): string {
  const pieces = (word: string): string[] => word.match(/[^/.,;=&?)}]{1,30}[/.,;=&?)}]*|[^]/gu) ?? [];
  return text
    .split(/(\S{30,})/u)
    .map((part, index) => (index % 2 === 0 ? escape(part) : pieces(part).map(escape).join('\\allowbreak%\n')))
    .join('');
}

function inline(tokens: readonly Token[]): string {
  let address = '';
  const parts = tokens.map((token, index) => {
    if (token.type === 'link_open') address = token.markup === 'autolink' ? '' : String(token.attrGet('href'));
    if (token.type === 'link_close' && address !== '' && tokens[index - 1].content !== address)
      return ` (\\texttt{${breakable(address, escapeCode)}})`;
    if (token.type === 'code_inline') return `\\texttt{${breakable(token.content, escapeCode)}}`;
    return INLINE[token.type] ?? breakable(quoted(token.content), escapeText);
  });
  return parts.join('').replace(LONG_LINE, '$1\n');
}

/** An item keeps its written number, which the text may refer to. */
function markerOf({ info, markup }: Token): string {
  return info + markup;
}

export function prose(text: string): string {
  let tex = '';
  let nesting = 0;
  let isFirstCell = true;
  for (const token of markdown().parse(text)) {
    const [, kind, side] = /^(.*?)(?:_(open|close))?$/.exec(token.type) as RegExpExecArray;
    const opens = side === 'open';
    if (kind === 'inline') tex += inline(token.children ?? []);
    else if (kind === 'fence' || kind === 'code_block') tex += codeBlock(token.content);
    else if (kind === 'heading') tex += opens ? `\\${token.tag === 'h2' ? '' : 'sub'}subsection*{` : '}\n';
    else if (kind === 'list_item') tex += !opens ? '\n' : token.info ? `\\item[${markerOf(token)}] ` : '\\item{} ';
    else if (kind in LISTS) {
      const level = opens ? ++nesting : nesting--;
      if (level <= MAX_NESTING) tex += `\\${opens ? 'begin' : 'end'}{${LISTS[kind]}}\n`;
    } else if ((kind === 'th' || kind === 'td') && opens) {
      tex += isFirstCell ? '' : '\\quad$\\vert$\\quad ';
      isFirstCell = false;
    } else if ((kind === 'paragraph' || kind === 'tr') && !opens) {
      tex += '\n\n';
      isFirstCell = true;
    }
  }
  return tex;
}

/** A note stands in a line of a table or below a rule, so it is one paragraph. */
export function note(text: string): string {
  const tokens = markdown().parse(text);
  const parts = tokens.map((token) =>
    token.type === 'list_item_open'
      ? markerOf(token)
      : token.children
        ? inline(token.children)
        : token.content && `\\texttt{${escapeCode(token.content.replace(/\s+/g, ' '))}}`,
  );
  return parts.filter(Boolean).join(' ').replaceAll('\\elfbreak', '');
}

export function noteBeside(line: { note?: string }): string {
  return line.note ? `\\quad{\\small\\itshape ${note(line.note)}}` : '';
}
