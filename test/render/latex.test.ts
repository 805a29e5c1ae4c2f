import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect } from 'vitest';
import { ARITHMETIC, LAMBDA, ODD, ONE, programOf, published, testNeeding, ZERO } from './support.js';

const program = programOf(['pdflatex']);
const hasPackage = () => spawnSync('kpsewhich', ['mathpartir.sty']).status === 0;
const test = testNeeding('pdflatex with mathpartir', program !== undefined && hasPackage());

/** TeX logs each box that it ships out, with a line for each character. */
const TRACE = '\\tracingoutput=1 \\showboxdepth=999 \\showboxbreadth=99999 ';

/** Returns the log, and the characters on the pages in their order. */
async function compile(cwd: string, name: string) {
  const args = ['-interaction=batchmode', '-halt-on-error', '-no-shell-escape', `-jobname=${name}`];
  const env = { max_print_line: '10000' };
  const { exitCode } = await execa(program, [...args, `${TRACE}\\input{${name}}`], { cwd, env, reject: false });
  const log = readFileSync(`${cwd}/${name}.log`, 'latin1');
  expect(exitCode, /^![^]{0,500}/m.exec(log)?.[0]).toBe(0);
  expect(readFileSync(`${cwd}/${name}.pdf`, 'latin1')).toMatch(/^%PDF/);
  return { log, text: [...log.matchAll(/^\.+\\O[A-Z1]+\/\S+ (\S+)/gm)].map(([, character]) => character).join('') };
}

const numeral = (count: number) => `${'(s '.repeat(count)}z${')'.repeat(count)}`;

test('index.tex compiles, with odd names as text, errors marked, and nothing beyond the margin', async () => {
  const large = `%solve tall : plus ${numeral(12)} z N.\n%solve huge : plus ${numeral(40)} z N.\n`;
  const long = `long : many${` <- plus ${numeral(15)} z z`.repeat(70)}.\n`;
  const files = {
    'odd_#1.elf': ODD,
    'l.elf': `${LAMBDA}% At https://example.org/${'long/'.repeat(40)}\n`,
    'n.elf': `${ARITHMETIC}${ZERO}${ONE}${large}bad : s.\nmany : type.\n${long}`,
  };
  const { path } = await published(files, 'latex');
  const { log, text } = await compile(path('out'), 'index');
  expect(log).not.toMatch(/^(Overfull|Missing character)/m);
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
