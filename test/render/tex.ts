import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect } from 'vitest';
import { programOf, testNeeding } from './support.js';

const hasPackage = () => spawnSync('kpsewhich', ['mathpartir.sty']).status === 0;
export const test = testNeeding('pdflatex with mathpartir', programOf(['pdflatex']) !== undefined && hasPackage());

/** TeX logs each box that it ships out, with a line for each character. */
const TRACE = '\\tracingoutput=1 \\showboxdepth=999 \\showboxbreadth=99999 ';

/** TeX's first fonts keep these characters in the places of others. */
const GLYPHS = {
  OML: { '^^U': 'λ', '^^\\': 'τ', ':': '.', ';': ',', '=': '/' },
  OMS: {
    '`': '⊢',
    '!': '→',
    ')': '⇒',
    '+': '⇓',
    '0': "'",
    j: '|',
    '2': '∈',
    '7': '↦',
    '^^@': '-',
    h: '⟨',
    i: '⟩',
    f: '{',
    g: '}',
  },
  OT1: { '^^@': 'Γ', '^^L': 'fi' },
};

/** Returns the log, and for pdflatex the characters on the pages in their order. */
export async function compile(cwd: string, name: string, engine = 'pdflatex') {
  const args = ['-interaction=batchmode', '-halt-on-error', '-no-shell-escape', `-jobname=${name}`];
  const env = { max_print_line: '10000' };
  const { exitCode } = await execa(engine, [...args, `${TRACE}\\input{${name}}`], { cwd, env, reject: false });
  const log = readFileSync(`${cwd}/${name}.log`, 'latin1');
  expect(exitCode, /^![^]{0,500}/m.exec(log)?.[0]).toBe(0);
  expect(readFileSync(`${cwd}/${name}.pdf`, 'latin1')).toMatch(/^%PDF/);
  const characters = [...log.matchAll(/^\.+\\(O[A-Z1]+)\/\S+ (\S+)/gm)];
  return { log, text: characters.map(([, font, character]) => GLYPHS[font]?.[character] ?? character).join('') };
}
