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
import { URL } from 'node:url';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

/** Declarations that check only if the inputs exist, fit the theorem, and leave it without an output. */
function witnessOf(lines, theorem, lacks) {
  const inputs = lines.filter(({ key }) => key === 'term' || key === 'given');
  const declare = ({ key, value }, i) => (key === 'term' ? `%abbrev in${i} = ${value}.` : `%solve in${i} : ${value}.`);
  const fits = `fits : {out : ${lacks}} ${theorem} ${inputs.map((_, i) => `in${i}`).join(' ')} out -> type.`;
  return [...inputs.map(declare), fits, `%query 0 * ${lacks}.`, ''].join('\n');
}

function bugOf(calculus, base, paragraph) {
  const lines = paragraph.split('\n').map((line) => /^(?<key>\S+) (?<value>.*)$/.exec(line).groups);
  const field = (name) => lines.flatMap(({ key, value }) => (key === name ? [value] : [])).join('\n');
  const name = `${calculus}/${field('bug').split(' ')[0]}`;
  const parts = base.split(field('-'));
  if (parts.length !== 2) throw new Error(`${name}: the text to replace occurs ${parts.length - 1} times.`);
  const theorem = field('refutes');
  return { name, theorem, text: parts.join(field('+')), witness: witnessOf(lines, theorem, field('lacks')) };
}

export const calculi = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.elf'))
  .map((file) => {
    const [name, text] = [file.slice(0, -'.elf'.length), read(file)];
    const paragraphs = read(`${name}.bugs`).trim().split('\n\n');
    const theorems = [...text.matchAll(/^%mode (\S+)/gm)].map((match) => match[1]);
    return { name, text, theorems, bugs: paragraphs.map((paragraph) => bugOf(name, text, paragraph)) };
  });
