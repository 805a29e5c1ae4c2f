// Deletes one clause from each of many proofs, asks for the missing cases, and checks the result. It changes no file.
import { relative, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { parseArgs } from 'node:util';
import { Corpus, loadEngine, print, randomFrom } from './proofs.js';

const USAGE =
  'usage: node bench/missing-cases.js CORPUS [--seed 1] [--count 200] [--only PATTERN] [--skip PATTERN] [--show]';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '200' },
    only: { type: 'string', default: '' },
    skip: { type: 'string' },
    show: { type: 'boolean' },
  },
});
if (positionals.length !== 1) {
  print(USAGE);
  process.exit(2);
}
const folder = resolve(positionals[0]);
const engine = await loadEngine('features/proof-help/missing-cases');
const corpus = new Corpus(engine, folder, options.only, options.skip);
const random = randomFrom(Number(options.seed));

/** With the file's text replaced, as far as the `%total`, which now starts at `offset`. */
function verdictOn(proof, text, offset) {
  return corpus.at(proof, text, offset, (checker, { problems }) => {
    const error = problems.find(({ kind }) => kind !== 'mode');
    if (error) return `does not type-check: ${error.message}`;
    return corpus.lacksCase(checker, proof.name) ? 'does not cover' : 'covers';
  });
}

function trial(proof) {
  const { root, file } = proof;
  const document = corpus.open(root).files.read(file);
  const [from, to] = proof.deleted;
  const cut = new document.constructor(file, document.text.slice(0, from) + document.text.slice(to));
  const offset = proof.start - (to - from);
  if (verdictOn(proof, cut.text, offset) !== 'does not cover') return undefined;
  const cursor = cut.positionAt(proof.mention - (to - from));
  const started = performance.now();
  let help;
  try {
    help = engine.missingCases(corpus.open(root, file, cut.text), { start: cursor, end: cursor });
  } catch (error) {
    if (!(error instanceof engine.Refusal)) throw error;
    help = { choices: [], note: error.message };
  }
  const edits = help.choices[0]?.edits ?? [];
  const time = performance.now() - started;
  const apply = (text, edit) => text.slice(0, cut.spanOf(edit).start) + edit.text + text.slice(cut.spanOf(edit).end);
  const text = edits.reduceRight(apply, cut.text);
  const added = edits.map((edit) => edit.text).join('');
  const verdict = verdictOn(proof, text, offset + text.length - cut.text.length);
  if (verdict !== 'covers' || options.show) {
    print(`${relative(folder, file)}:${document.lineAt(from)} ${proof.name}: ${verdict}`);
    if (options.show) print(`${document.text.slice(from, to)}\n  became${added}\n${help.note ?? ''}`);
  }
  return {
    covers: verdict === 'covers',
    time,
    hadOthers: proof.spans.length > 1,
    clauses: added.match(/\.$/gm)?.length ?? 0,
  };
}

const proofs = corpus.proofs();
const drawn = proofs
  .map((proof, order) => ({
    ...proof,
    order,
    key: random(),
    deleted: proof.spans[Math.floor(random() * proof.spans.length)],
  }))
  .sort((one, other) => one.key - other.key);

// A clause whose loss leaves no case missing is no trial, so another proof is drawn. In order, checks can be reused.
const results = [];
let tried = 0;
while (results.length < Number(options.count) && tried < drawn.length) {
  const batch = drawn.slice(tried, (tried += Number(options.count) - results.length));
  results.push(...batch.sort((one, other) => one.order - other.order).flatMap((proof) => trial(proof) ?? []));
}
const median = (key) => results.map((result) => result[key]).sort((one, other) => one - other)[results.length >> 1];
const good = results.filter(({ covers }) => covers).length;
print(`${proofs.length} proofs; ${Math.min(tried, drawn.length) - results.length} deletions passed over`);
print(`${good} of ${results.length} type-check and cover (${((100 * good) / results.length).toFixed(1)}%)`);
print(
  `${results.filter(({ clauses }) => clauses === 1).length} got one clause back; the most was ${Math.max(...results.map(({ clauses }) => clauses))}`,
);
print(`${results.filter(({ hadOthers }) => hadOthers).length} of the proofs had other clauses`);
print(`median time ${median('time').toFixed(0)} ms, with what precedes the proof already checked`);
