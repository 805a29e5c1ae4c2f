import { writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { ARITHMETIC, LAMBDA, ODD, ONE, published, ZERO } from './support.js';
import { compile, test } from './tex.js';

const numeral = (count: number) => `${'(s '.repeat(count)}z${')'.repeat(count)}`;

test('index.tex compiles, with odd names as text, errors marked, and nothing beyond the margin', async () => {
  const large = `%solve tall : plus ${numeral(12)} z N.\n%solve huge : plus ${numeral(40)} z N.\n`;
  const long = `long : many${` <- plus ${numeral(15)} z z`.repeat(70)}.\n`;
  const files = {
    'odd_#1.elf': ODD,
    'l.elf': `${LAMBDA}% At https://example.org/${'long/'.repeat(40)}\n`,
    'n.elf': `${ARITHMETIC}${ZERO}${ONE}${large}bad : s.\nmany : type.\n${long}deep : many <- plus ${numeral(1500)} z z.\n`,
  };
  const { path } = await published(files, 'latex');
  const { log, text } = await compile(path('out'), 'index');
  expect(log.match(/^(Overfull|Missing character).*/gm)).toBeNull();
  for (const shown of [
    'odd_#1.elf',
    '<script>',
    '&amp;',
    '\\bye$x_1$100%#1',
    'a_b_c^^M',
    'of/app',
    'bad:s.Error:',
    'Theoremone',
  ])
    expect(text).toContain(shown);
});

test('a paper in another folder inputs the macros, and gives a constant its own notation', async () => {
  const { path } = await published(
    { 'n.elf': `${ARITHMETIC}%solve two : plus (s z) z N.\n_ : plus z z z = plus/z.\n` },
    'latex',
  );
  writeFileSync(
    path('paper.tex'),
    String.raw`\documentclass{article}
\input{out/macros}
\elfnotation{plus}[3]{\elfbare{#1} + \elfbare{#2} = \elfbare{#3}}
\pagestyle{empty}
\begin{document}
\[ \elfrule{plus/s} \] \elfderivation{two} \elfderivation{n.unnamed1}
\end{document}
`,
  );
  const { text } = await compile(path(), 'paper');
  expect(text).toBe('M+N=PsM+N=sPplus/s' + 'z+z=zplus/zsz+z=szplus/s' + 'z+z=zplus/z');
});

test('a list keeps its numbers, and a comment inside a clause its premise', async () => {
  const list = '% The rest:\n% 3. third\n% 5. fifth\n\n';
  const rule = 'both : plus M N P\n  <- plus N M P  % swapped\n  <- plus z z z.\n';
  const { path } = await published({ 'a.elf': `${ARITHMETIC}${list}${rule}` }, 'latex');
  const { text } = await compile(path('out'), 'index');
  expect(text).toMatch(/3\.third5\..+plusNMPswapped.*pluszzz/);
});

test('a large derivation is set only where it is asked for', async () => {
  const { path } = await published({ 'a.elf': `${ARITHMETIC}%query 1 1 plus ${numeral(70)} z N.\n` }, 'latex');
  const stepsIn = async (folder: string, name: string) => (await compile(folder, name)).text.split('byrule').length - 1;
  expect(await stepsIn(path('out'), 'index')).toBe(0);
  writeFileSync(path('out/notation.tex'), '\\elfshowlarge');
  expect(await stepsIn(path('out'), 'index')).toBe(71);
  const paper = String.raw`\documentclass{article}\input{out/macros}\begin{document}\elfderivation{a.query1}\end{document}`;
  writeFileSync(path('paper.tex'), paper);
  expect(await stepsIn(path(), 'paper')).toBe(71);
});
