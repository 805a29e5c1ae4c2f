import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commentsIn } from '../../src/features/render/book/comments.js';
import { toHtml } from '../../src/features/render/book/markdown.js';
import { escape } from '../../src/features/render/html/style.js';
import { Lexer } from '../../src/syntax/lexer.js';
import { RUNS } from '../engine/solving.js';
import { textOf } from './support.js';

const htmlOf = (gap: string) =>
  commentsIn(gap)
    .map(({ markdown }) => toHtml(markdown, (code) => `<code>${escape(code)}</code>`))
    .join('')
    .trim();

test.each([
  ['%%% Natural numbers', '<h2>Natural numbers</h2>'],
  ['%%%%%%%%\n% Typing\n%%%%%%%%', '<h2>Typing</h2>'],
  ['%{ It is *total*, by `plus/z`. }%', '<p>It is <em>total</em>, by <code>plus/z</code>.</p>'],
  [
    '% Both a*b*c and _x_ are names, and [x](x) is a term.',
    '<p>Both a*b*c and _x_ are names, and [x](x) is a term.</p>',
  ],
  ['% See [it](https://example.org/).', '<p>See <a href="https://example.org/">it</a>.</p>'],
  ['% [it](javascript:x) ![it](a.png) <b>', '<p>[it](javascript:x) ![it](a.png) &lt;b&gt;</p>'],
  ['%  A   B\n% ------- r\n%    C', '<pre><code> A   B\n------- r\n   C\n</code></pre>'],
  ['% old : a -> b.', '<pre><code>old : a -&gt; b.\n</code></pre>'],
  ['%%! title: "Sums"\n%%! next: /wiki/x/', '<h2>Sums</h2>\n<p>next: /wiki/x/</p>'],
  ['% Either:\n% - one\n% - two', '<p>Either:</p>\n<ul>\n<li>one</li>\n<li>two</li>\n</ul>'],
  ['% > Quoted.', '<blockquote>\n<p>Quoted.</p>\n</blockquote>'],
  ["% Both `E'` and `E`s.", "<p>Both <code>E'</code> and <code>E</code>s.</p>"],
  ['%%%%%%%%\n% Sums %\n%%%%%%%%', '<h2>Sums</h2>'],
  ['% t ::= a\n%     | t t', '<pre><code>t ::= a\n    | t t\n</code></pre>'],
  ['%.\n% Not read.', ''],
])('the comment %j', (comment, html) => {
  expect(htmlOf(comment)).toBe(html);
});

const withoutBlanks = (text: string) => text.replace(/\s/g, '');

test.each([
  'if n\n>= m holds',
  'if n\n> m holds',
  'the total of p\n+ q\n+ r',
  'less p\n- q\n- r',
  '- 1 is odd',
  '*\n+\n-',
  'up to 9 %',
  '# of calls',
  "`this' and `that', or ``these'' and ``those''",
  '(*in ML*) or "*n*"',
  '[y](/a/b)',
  'see part\n1. Then stop.',
  '| a | b |\n|---|---|\n| G |- x | y |',
])('%j is no markup', (text) => {
  expect(withoutBlanks(textOf(htmlOf(text.replace(/^/gm, '% '))))).toBe(withoutBlanks(text));
});

/** What may stand in a comment where the page has each tag. */
const MARKUP = {
  h: '(?:#{1,6}|title:"?)?',
  '/h': '"?',
  em: '[*_]',
  strong: '(?:\\*\\*|__)',
  code: '`*',
  pre: '(?:(?:`{3,}|~{3,})[a-z]*)?',
  '/pre': '(?:`{3,}|~{3,})?',
  li: '[-*]',
  a: '[[<]',
  '/a': '(?:>|\\]\\(.*?\\))',
  hr: '[-*_]*',
  th: '\\|?',
  td: '\\|?',
  '/tr': '\\|?',
  '/thead': '[-:|]+',
};
/** A row of one sign only sets text off, so the page may have it or not. */
const ROW_SIGN = /^[-=─_~*%#]$/;
const ROW = /^[ \t]*([-=─_~*%#])\1{3,}[ \t]*$/gm;

/** Returns what the page lacks of the text, or undefined if only the marks of its own markup are missing. */
function firstLoss(written: string, html: string) {
  const text = withoutBlanks(written.replace(ROW, ''));
  let places = new Set([0]);
  let quotes = 0;
  for (const [part, tag] of html.matchAll(/<(\/?[a-z]+)[^>]*>|&\w+;|[^\s]/gu)) {
    if (tag?.endsWith('blockquote')) quotes += tag[0] === '/' ? -1 : 1;
    const shown = tag ? /list-style-type:'(\S*) '/.exec(part)?.[1] : textOf(part);
    const marks = shown ? undefined : (MARKUP[tag] ?? (/^\/(em|strong|code)$/.test(tag) ? MARKUP[tag.slice(1)] : ''));
    const before = [...places];
    for (const at of before) for (let more = 0; more < quotes && text[at + more] === '>';) places.add(at + ++more);
    const next = [...places].flatMap((at) => {
      if (shown)
        return [...(text.startsWith(shown, at) ? [at + shown.length] : []), ...(ROW_SIGN.test(shown) ? [at] : [])];
      const pattern = new RegExp(`^${marks}$`);
      const lengths = Array.from({ length: marks === '' ? 1 : 300 }, (_, length) => length);
      return lengths
        .filter((length) => at + length <= text.length && pattern.test(text.slice(at, at + length)))
        .map((length) => at + length);
    });
    if (next.length === 0) return `${text.slice(Math.max(...before)).slice(0, 40)} became ${part}`;
    places = new Set(next);
  }
  return places.has(text.length) ? undefined : text.slice(Math.max(...places));
}

test('no character of a comment is lost', () => {
  expect(firstLoss('a\n+ b', '<p>a</p><ul><li>b</li></ul>')).toBeDefined();
  const pieces = fc.constantFrom(
    ..."W w W \n \n \n\n % # - + * _ | [ ] ( ) < > & \\ ---- ==== : . ! ~~~ ``` ` ' 1. 3)".split(' '),
    ' ',
    ' ',
    ' ',
    '    ',
  );
  const property = fc.property(fc.array(pieces, { maxLength: 30, size: 'max' }), (parts) => {
    const text = parts.join('');
    expect(firstLoss(text, htmlOf(`%{ ${text} }%`)), text).toBeUndefined();
  });
  fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 5 });
});

/** Lists the comments of a file as they are written, and without the signs that make them comments. */
function* commentsOf(text: string) {
  for (const lexer = new Lexer(text, 'elf'); lexer.kind !== 'error'; lexer.advance()) {
    const gap = text.slice(lexer.previousEnd, lexer.start);
    for (const [comment] of gap.matchAll(/%\{[^]*\}%|%.*(\n[ \t]*%(?!\{).*)*/g)) {
      if (!comment.startsWith('%{')) {
        const isBoxed = /^\s*%{4,}\s*$/m.test(comment) && !/[^%\s]\s*$/m.test(comment);
        const framed = isBoxed ? comment.replace(/[ \t]%+[ \t]*$/gm, '') : comment;
        yield [comment, framed.replace(/^(\s*%{3,} .*) %{2,}[ \t]*$/gm, '$1').replace(/^[ \t]*%+(!(?=\s|$))?/gm, '')];
      } else if (!/%\{|\}%/.test(comment.slice(2, -2)))
        yield [comment, comment.slice(2, -2).replace(/^!(?!!)(.*)!$/s, '$1')];
    }
    if (lexer.kind === 'end') return;
  }
}

test('no character of a comment in the corpus is lost', { timeout: 300_000 }, () => {
  const folder = process.env.ELF_TEST_CORPUS ?? 'examples';
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.(elf|thm)$/.test(name));
  const comments = new Map(files.flatMap((name) => [...commentsOf(readFileSync(join(folder, name), 'utf8'))]));
  expect(comments.size).toBeGreaterThan(20);
  const losses = [...comments].flatMap(
    ([comment, text]) => firstLoss(text, htmlOf(comment))?.concat(' in ', comment.slice(0, 200)) ?? [],
  );
  expect(losses).toEqual([]);
});
