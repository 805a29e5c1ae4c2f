// Deletes one clause from each of many proofs, asks for the missing cases, and checks the result. It changes no file.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';

const USAGE =
  'usage: node bench/missing-cases.js CORPUS [--seed 1] [--count 200] [--only PATTERN] [--skip PATTERN] [--show]';
const print = (text) => process.stdout.write(`${text}\n`);

/** A hole makes a clause ill moded, and the server then says nothing about coverage. So this asks the engine itself. */
async function loadEngine() {
  const modules = ['project/workspace', 'project/source', 'project/project', 'project/settings', 'project/refusal'];
  modules.push('ide/proof/index', 'meta/coverage/inputs-outputs');
  const contents = modules.map((name) => `export * from './${name}.js';`).join('\n');
  const resolveDir = fileURLToPath(new URL('../src', import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), 'elf-bench-'));
  try {
    const outfile = join(folder, 'engine.mjs');
    await build({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', format: 'esm', outfile });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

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
const corpus = resolve(positionals[0]);
const engine = await loadEngine();
const workspace = new engine.Workspace({ poll() {}, output() {}, progress() {} });

let state = Number(options.seed);
const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;

function open(root, file, buffers = []) {
  const where = root.endsWith('.cfg') ? { config: root } : { files: [{ file: root, kind: 'twelf' }] };
  return workspace.open({ file, ...where, buffers, settings: { unsafe: true } });
}

/** The families with a `%total`, in a development that checks. */
function proofsOf(root) {
  const context = open(root, root);
  const { sources } = context.project;
  if (!sources.some(({ document }) => document.text.includes('%total'))) return [];
  const { development, point, findings } = context.load(context.project, engine.forAsking(context.settings));
  if (findings().problems.length > 0) return [];
  const { signature } = development.checker;
  return sources.flatMap((source, index) =>
    [...engine.itemsOf(source)].flatMap(({ declaration, start }) => {
      if (declaration.tag !== 'total') return [];
      const isHere = ({ name, origin, itemSpan }) =>
        declaration.patterns[0].family.text === name &&
        origin.file === source.document.file &&
        itemSpan.end + origin.shift <= start;
      return development.at(point, () => {
        const family = signature.constants().findLast(isHere);
        const clauses = (family ? signature.clauses.get(family) : []).filter(
          ({ origin, itemSpan }) => origin.file === family.origin.file && itemSpan.end + origin.shift <= start,
        );
        const spans = clauses.map(({ itemSpan, origin }) => [
          itemSpan.start + origin.shift,
          itemSpan.end + origin.shift,
        ]);
        return spans.length > 0
          ? {
              root,
              index,
              document: source.document,
              name: family.name,
              start,
              mention: declaration.patterns[0].family.start,
              spans,
            }
          : [];
      });
    }),
  );
}

/** With the file's text replaced, as far as the `%total`, which now starts at `offset`. */
function verdictOn({ root, index, document, name }, text, offset) {
  const context = open(root, document.file, [{ file: document.file, text }]);
  const sequence = engine.firstOf(context.project, index + 1);
  const { development, point, findings } = context.load(sequence, engine.forAsking(context.settings), { upTo: offset });
  const error = findings().problems.find(({ kind }) => kind !== 'mode');
  if (error) return `does not type-check: ${error.message}`;
  const { theory, signature } = development.checker;
  return development.at(point, () => {
    const family = signature.lookup(name);
    const [modes, world] = [theory.modes.get(family), theory.worlds.get(family)];
    return engine.missingInputs({ theory, poll() {} }, family, modes, world, () => true).length > 0
      ? 'does not cover'
      : 'covers';
  });
}

function trial(proof) {
  const { root, document } = proof;
  const [from, to] = proof.deleted;
  const cut = new document.constructor(document.file, document.text.slice(0, from) + document.text.slice(to));
  const offset = proof.start - (to - from);
  const before = verdictOn(proof, cut.text, offset);
  if (before !== 'does not cover') return undefined;
  const cursor = cut.positionAt(proof.mention - (to - from));
  const started = performance.now();
  let help;
  try {
    const context = open(root, cut.file, [{ file: cut.file, text: cut.text }]);
    help = engine.missingCases(context, { start: cursor, end: cursor });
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
    print(`${relative(corpus, document.file)}:${document.lineAt(from)} ${proof.name}: ${verdict}`);
    if (options.show) print(`${document.text.slice(from, to)}\n  became${added}\n${help.note ?? ''}`);
  }
  return {
    covers: verdict === 'covers',
    time,
    hadOthers: proof.spans.length > 1,
    clauses: added.match(/\.$/gm)?.length ?? 0,
  };
}

const paths = readdirSync(corpus, { recursive: true })
  .sort()
  .filter((path) => path.match(options.only) && !(options.skip && path.match(options.skip)))
  .map((path) => join(corpus, path));
const configs = paths.filter((path) => path.endsWith('.cfg'));
const listed = new Set(configs.flatMap((root) => open(root, root).project.files.map(({ file }) => file)));
const roots = [...configs, ...paths.filter((path) => path.endsWith('.elf') && !listed.has(path))];
const proofs = new Map();
for (const proof of roots.flatMap(proofsOf)) proofs.set(`${proof.document.file} ${proof.start}`, proof);
const drawn = [...proofs.values()]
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
print(`${proofs.size} proofs; ${Math.min(tried, drawn.length) - results.length} deletions passed over`);
print(`${good} of ${results.length} type-check and cover (${((100 * good) / results.length).toFixed(1)}%)`);
print(
  `${results.filter(({ clauses }) => clauses === 1).length} got one clause back; the most was ${Math.max(...results.map(({ clauses }) => clauses))}`,
);
print(`${results.filter(({ hadOthers }) => hadOthers).length} of the proofs had other clauses`);
print(`median time ${median('time').toFixed(0)} ms, with what precedes the proof already checked`);
