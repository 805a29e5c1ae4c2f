// Times `elf check` on generated files at a tenth of, at, and at ten times each size that docs/limits.md promises.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Benchmark, TEXT } from './benchmark.js';
import { ELF, inScratchFolder, measured, print } from './measure.js';

const NAT = 'nat : type.\nz : nat.\ns : nat -> nat.\n';

const repeated = (count: number, text: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => text(index)).join('');

/** A relation, with its comment, clauses and proof of totality. */
const lemma = (index: number): string =>
  `%{ ${'Addition once more, under another name, with the usual proof that it is total. '.repeat(4)}}%
plus@ : nat -> nat -> nat -> type.
%mode plus@ +M +N -P.
plus@/z : plus@ z N N.
plus@/s : plus@ (s M) N (s P)
   <- plus@ M N P.
%worlds () (plus@ _ _ _).
%total M (plus@ M _ _).

`.replaceAll('@', String(index).padStart(7, '0'));

const ROWS: [name: string, promised: number, generate: (size: number) => string][] = [
  ['constants', 200_000, (count) => repeated(count, (index) => `c${index} : nat -> nat.\n`)],
  ['megabytes of proofs', 20, (size) => repeated(Math.floor((size * 1e6) / lemma(0).length), lemma)],
  ['nested applications', 10_000, (depth) => `a : nat = ${'s ('.repeat(depth)}z${')'.repeat(depth)}.\n`],
  ['nested arrows', 10_000, (depth) => `a : ${'nat -> '.repeat(depth)}nat.\n`],
  ['nested quantifiers', 10_000, (depth) => `p : nat -> type.\na : ${repeated(depth, (i) => `{x${i}:nat} `)}p x0.\n`],
  [
    'nested functions',
    10_000,
    (depth) => `f : (nat -> nat) -> nat.\na : nat = ${repeated(depth, (i) => `f [x${i}] `)}x0.\n`,
  ],
];

async function measure(file: string): Promise<string[]> {
  const { milliseconds, cpu, megabytes, stdout, stderr } = await measured(process.execPath, [ELF, 'check', file]);
  const verdict = (stderr.replace(/elf: building\n?/, '') || stdout)
    .split('\n')[0]
    .replace(/^OK.*/, 'OK')
    .replace(/ \(set ELF_MEMORY_MB.*/, '')
    .replace(/^(elf|.*?Error): /, '');
  return [(milliseconds / 1000).toFixed(1), (cpu / 1000).toFixed(1), megabytes.toFixed(0), verdict];
}

export const limits: Benchmark = {
  about: 'elf check on generated files, around the limits of size',
  usage: '[--only PATTERN]',
  run(args) {
    const { only = '' } = parseArgs({ args, options: { only: TEXT } }).values;
    return inScratchFolder(async (folder) => {
      print('| input | seconds | CPU seconds | peak MB | verdict |\n| --- | --- | --- | --- | --- |');
      for (const [name, promised, generate] of ROWS.filter(([row]) => row.match(only))) {
        for (const size of [promised / 10, promised, promised * 10]) {
          const file = join(folder, 'generated.elf');
          writeFileSync(file, NAT + generate(size));
          print(`| ${[`${size.toLocaleString('en')} ${name}`, ...(await measure(file))].join(' | ')} |`);
        }
      }
    });
  },
};
