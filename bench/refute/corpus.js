// Tries every theorem of the conformance suite's files that Twelf accepts. None may be refuted.
// With --faulty it tries the suite's damaged proofs instead, at the place of Twelf's error. It changes no file.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';

const USAGE = 'usage: node bench/refute/corpus.js SUITE [--steps 10000] [--only PATTERN] [--faulty] [--show]';
const FAULTS = /cover|total|terminat|unique/;
const print = (text) => process.stdout.write(`${text}\n`);

/** A process for each of the thousands of claims would take most of the time, so this asks the engine itself. */
async function loadEngine() {
  const contents = ['project/workspace', 'project/refusal', 'features/refute/index']
    .map((name) => `export * from './${name}.js';`)
    .join('\n');
  const resolveDir = fileURLToPath(new URL('../../src', import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), 'elf-bench-'));
  try {
    const outfile = join(folder, 'engine.cjs');
    await build({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', format: 'cjs', outfile });
    return (await import(pathToFileURL(outfile).href)).default;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { steps: text, only: text, faulty: flag, show: flag },
});
if (positionals.length !== 1) {
  print(USAGE);
  process.exit(2);
}
const suite = resolve(positionals[0]);
const steps = Number(options.steps ?? (options.faulty ? 1_000_000 : 10_000));
const engine = await loadEngine();
const monitor = { poll() {}, output() {}, progress() {}, status() {} };
const { refute } = engine.handlers({ workspace: new engine.Workspace(monitor), monitor });

function paramsOf({ dir, files, edit, unsafe = false, expect: { at } }) {
  const path = (name) => join(suite, 'corpus', dir, name);
  const before = edit && readFileSync(path(edit.file), 'latin1');
  const edited = edit && before.slice(0, edit.start) + edit.text + before.slice(edit.end);
  const position = at && { line: at.from, column: 1 };
  return {
    file: path(at?.file ?? files.at(-1)),
    files: files.map((name) => ({ file: path(name), kind: 'twelf' })),
    buffers: edit ? [{ file: path(edit.file), text: edited }] : [],
    range: at && { start: position, end: position },
    settings: { unsafe },
    steps,
  };
}

function isWanted({ id, edit, files, expect }) {
  if (!new RegExp(options.only ?? '').test(id)) return false;
  if (!options.faulty) return expect.ok && !edit;
  return !expect.ok && edit && FAULTS.test(expect.kind) && expect.at?.file === files.at(-1);
}

function findingsOf(each) {
  try {
    return refute(paramsOf(each)).findings;
  } catch (error) {
    if (!(error instanceof engine.Refusal)) throw error;
    return [];
  }
}

const cases = readFileSync(join(suite, 'cases.jsonl'), 'utf8').trim().split('\n').map(JSON.parse).filter(isWanted);
const total = { claims: 0, cases: 0, refuted: 0, files: 0, refutedFiles: 0 };
for (const each of cases) {
  const findings = findingsOf(each);
  const refuted = findings.filter(({ counterexample }) => counterexample);
  total.claims += findings.length;
  total.cases += findings.reduce((sum, finding) => sum + finding.cases, 0);
  total.refuted += refuted.length;
  total.files += Math.sign(findings.length);
  total.refutedFiles += Math.sign(refuted.length);
  for (const finding of options.show ? findings : options.faulty ? [] : refuted) {
    print(`${each.id}:${finding.location.start.line}: ${engine.headline(finding)}`);
  }
}
if (options.faulty) print(`Refuted ${total.refutedFiles} of ${total.files} damaged proofs, in ${steps} steps each.`);
else
  print(`Refuted ${total.refuted} of ${total.claims} claims, in ${steps} steps each and ${total.cases} cases in all.`);
process.exitCode = options.faulty || total.refuted === 0 ? 0 : 1;
