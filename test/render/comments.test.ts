import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commentsIn } from '../../src/features/render/book/comments.js';
import { toHtml } from '../../src/features/render/book/markdown.js';
import { escape } from '../../src/features/render/html/style.js';
import { RUNS } from '../engine/solving.js';
import { textOf } from './support.js';

const htmlOf = (gap: string) =>
  commentsIn(gap, false)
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
  ['%%! title: "Sums"\n%%! next: /wiki/x/', '<h2>Sums</h2>'],
  ['%.\n% Not read.', ''],
])('the comment %j', (comment, html) => {
  expect(htmlOf(comment)).toBe(html);
});

test('no word of a comment is lost', () => {
  const pieces = fc.constantFrom(
    ...'W W W \n \n\n % # - * _ | [ ] ( ) < > & \\ ---- ==== : . ! ~~~ ``` 1.'.split(' '),
    ' ',
    ' ',
    '    ',
  );
  const property = fc.property(fc.array(pieces, { maxLength: 30, size: 'max' }), (parts) => {
    const text = parts.join('');
    expect(textOf(htmlOf(`%{ ${text} }%`)).replace(/[^W]/g, ''), text).toBe(text.replace(/[^W]/g, ''));
  });
  fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 5 });
});
