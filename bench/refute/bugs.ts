// Reads the calculi and their seeded bugs. The bugs are model-written, after the published ones that they name.
//
// NAME.elf is a calculus whose theorems are true. NAME.bugs has a paragraph for each bug:
//
//   bug NAME (SOURCE): WHAT IS WRONG
//   - text of the calculus, which occurs once
//   + what takes its place
//   refutes THEOREM
//   term AN INPUT
//   given THE TYPE OF AN INPUT, which search derives
//   lacks THE TYPE OF THE OUTPUT, for which search fails
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../measure.js';

const FOLDER = join(ROOT, 'bench/refute');
const read = (name: string): string => readFileSync(join(FOLDER, name), 'utf8');

export interface Bug {
  name: string;
  theorem: string;
  /** The calculus without the bug, and with it. */
  base: string;
  text: string;
  witness: string;
}

interface Field {
  key: string;
  value: string;
}

/** Declarations that check only if the inputs exist, fit the theorem, and leave it without an output. */
function witnessOf(lines: Field[], theorem: string, lacks: string): string {
  const inputs = lines.filter(({ key }) => key === 'term' || key === 'given');
  const declare = ({ key, value }: Field, i: number): string =>
    key === 'term' ? `%abbrev in${i} = ${value}.` : `%solve in${i} : ${value}.`;
  const fits = `fits : {out : ${lacks}} ${theorem} ${inputs.map((_, i) => `in${i}`).join(' ')} out -> type.`;
  return [...inputs.map(declare), fits, `%query 0 * ${lacks}.`, ''].join('\n');
}

function bugOf(calculus: string, base: string, paragraph: string): Bug {
  const lines = paragraph
    .split('\n')
    .map((line) => ({ key: line.split(' ')[0], value: line.slice(line.indexOf(' ') + 1) }));
  const field = (name: string): string => lines.flatMap(({ key, value }) => (key === name ? [value] : [])).join('\n');
  const name = `${calculus}/${field('bug').split(' ')[0]}`;
  const parts = base.split(field('-'));
  if (parts.length !== 2) throw new Error(`${name}: the text to replace occurs ${parts.length - 1} times.`);
  const theorem = field('refutes');
  return { name, theorem, base, text: parts.join(field('+')), witness: witnessOf(lines, theorem, field('lacks')) };
}

export const calculi = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.elf'))
  .map((file) => {
    const [name, text] = [file.slice(0, -'.elf'.length), read(file)];
    const paragraphs = read(`${name}.bugs`).trim().split('\n\n');
    const theorems = [...text.matchAll(/^%mode (\S+)/gm)].map((match) => match[1]);
    return { name, text, theorems, bugs: paragraphs.map((paragraph) => bugOf(name, text, paragraph)) };
  });
