// Times `elf check` on generated files at a tenth of, at, and at ten times each size that docs/limits.md promises.
// Usage: node bench/limits.js [part of a row's name]
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const ELF = fileURLToPath(new URL('../bin/elf', import.meta.url));
const NAT = 'nat : type.\nz : nat.\ns : nat -> nat.\n';
const REPORT_USAGE = `data:text/javascript,
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

const repeated = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join('');

/** A relation, with its comment, clauses and proof of totality. */
const lemma = (index) =>
  `%{ ${'Addition once more, under another name, with the usual proof that it is total. '.repeat(4)}}%
plus@ : nat -> nat -> nat -> type.
%mode plus@ +M +N -P.
plus@/z : plus@ z N N.
plus@/s : plus@ (s M) N (s P)
   <- plus@ M N P.
%worlds () (plus@ _ _ _).
%total M (plus@ M _ _).

`.replaceAll('@', String(index).padStart(7, '0'));

const ROWS = [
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

function measure(file) {
  const started = performance.now();
  const options = { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], encoding: 'utf8', timeout: 600_000, maxBuffer: 1e9 };
  const { output } = spawnSync(process.execPath, ['--import', REPORT_USAGE, ELF, 'check', file], options);
  const seconds = (performance.now() - started) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3] || '{}');
  const verdict = (output[2].replace('elf: building\n', '') || output[1])
    .split('\n')[0]
    .replace(/^OK.*/, 'OK')
    .replace(/ \(set ELF_MEMORY_MB.*/, '')
    .replace(/^(elf|.*?Error): /, '');
  return [seconds.toFixed(1), ((userCPUTime + systemCPUTime) / 1e6).toFixed(1), Math.round(maxRSS / 1024), verdict];
}

const folder = mkdtempSync(join(tmpdir(), 'elf-limits-'));
try {
  console.log('| input | seconds | CPU seconds | peak MB | verdict |\n| --- | --- | --- | --- | --- |');
  for (const [name, promised, generate] of ROWS.filter(([row]) => row.includes(process.argv[2] ?? ''))) {
    for (const size of [promised / 10, promised, promised * 10]) {
      const file = join(folder, 'generated.elf');
      writeFileSync(file, NAT + generate(size));
      console.log(`| ${[`${size.toLocaleString('en')} ${name}`, ...measure(file)].join(' | ')} |`);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
