// CONTRIBUTING.md says what to install for these tests. The first needs only what the other tests of LaTeX do.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { ARITHMETIC, LAMBDA, ODD, published, ZERO } from './support.js';
import { compile, test } from './tex.js';

/** Every symbol that has a command is spelled in the source of the table of them. */
const SYMBOLS = [...new Set(readFileSync('src/features/render/latex/text.ts', 'utf8').match(/[^\n -~]/gu))];
const FILES = {
  'a.elf': `${ARITHMETIC}${ZERO}${LAMBDA}${ODD}`,
  'b.elf': `sym : type.\n${SYMBOLS.map((symbol) => `s${symbol} : sym.\n`).join('')}`,
};
const BODY = String.raw`\elfrules{of} \elfrules{exp} \elftheorem{zero} \elfderivation{d:hash::caret:}`;

async function compilePaper(engine: string, start: string, afterMacros = '') {
  const { path, errors } = await published(FILES, 'latex');
  expect(errors).toBe(0);
  const body = start.includes('beamer') ? `\\begin{frame}${BODY}\\end{frame}` : BODY;
  const notation = readFileSync('examples/twelf/notation.tex', 'utf8');
  writeFileSync(
    path('paper.tex'),
    `\\documentclass${start}\\input{out/macros}${afterMacros}${notation}\\title{T}\\begin{document}${body}\\elfrules{sym}\\end{document}`,
  );
  const { log } = await compile(path(), 'paper', engine);
  expect(log.match(/^Missing character.*/gm)).toBeNull();
}

test('a paper whose fonts have the symbols of amssymb compiles', async () => {
  await compilePaper('pdflatex', '{article}\\usepackage{amsfonts}\\def\\Bbbk{k}\\let\\vDash\\models');
});

const ENGINES = process.env.ELF_TEST_TEX ? ['pdflatex', 'xelatex', 'lualatex'] : [];
const papers = ENGINES.flatMap((engine) => {
  const fonts = `\\usepackage{${engine === 'pdflatex' ? 'newtxmath' : 'unicode-math'}}`;
  const classes = ['[acmsmall]{acmart}', '[sigplan]{acmart}', '{llncs}', '{beamer}', `{article}${fonts}`];
  return [...classes.map((start) => [engine, start, '']), [engine, '{article}', fonts]];
});

test.for(papers)('%s sets a paper of the class %s %s', { timeout: 300_000 }, (paper) => compilePaper(...paper));

test.for(ENGINES)('%s sets index.tex', { timeout: 300_000 }, async (engine) => {
  const { path } = await published(FILES, 'latex');
  expect((await compile(path('out'), 'index', engine)).log.match(/^Missing character.*/gm)).toBeNull();
});
