// Deletes one clause, or all, from each of many proofs, and counts those that the search finishes. It changes no file.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import process from 'node:process';
import { parseArgs } from 'node:util';
import { Corpus, loadEngine, print, randomFrom } from './proofs.js';

const USAGE = `usage: node bench/prove.js CORPUS [--whole | --premise] [--seed 2] [--count 100] [--seconds 1] [--steps N] [--full]
         [--only PATTERN] [--skip PATTERN] [--premises N-M] [--names PATTERN] [--show] [--part K/N] [--cache FILE] [--keep FOLDER]
--whole deletes every clause of a proof that has up to ten, and --premise only the last premise of a clause.
--full means --count 300 --seconds 10.
--only and --skip choose files before the draw. Of those drawn, --premises keeps the clauses with N to M premises,
and --names those whose place or family matches.
--part runs the Kth of N parts of the draw. --cache keeps the list of proofs, and --keep gets each finished file. Times are CPU time.`;

const text = { type: 'string' };
const flag = { type: 'boolean' };
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: text,
    count: text,
    seconds: text,
    steps: text,
    only: text,
    skip: text,
    names: text,
    premises: text,
    cache: text,
    keep: text,
    part: text,
    whole: flag,
    premise: flag,
    full: flag,
    show: flag,
  },
});
if (positionals.length !== 1) {
  print(USAGE);
  process.exit(2);
}
const folder = resolve(positionals[0]);
const count = Number(options.count ?? (options.full ? 300 : 100));
const now = () => (({ user, system }) => (user + system) / 1000)(process.cpuUsage());
const limits = {
  seconds: Number(options.seconds ?? (options.full ? 10 : 1)),
  steps: Number(options.steps ?? Infinity),
  now,
};
const engine = await loadEngine('features/prove/finish', 'features/prove/statement', 'judgments/call-graph');
const corpus = new Corpus(engine, folder, options.only ?? '', options.skip);

function listProofs() {
  if (options.cache && existsSync(options.cache)) return JSON.parse(readFileSync(options.cache, 'utf8'));
  const proofs = corpus.proofs((theory, family, clauses) => ({
    computes: engine.computes({ theory, poll() {} }, family, theory.modes.get(family)),
    premises: clauses.map(({ type }) => engine.calleesOf(type).length),
  }));
  if (options.cache) writeFileSync(options.cache, JSON.stringify(proofs));
  return proofs;
}

/** Returns the span of the last premise of a clause, if it is written with `<-`. */
function lastPremise(source, [from, to]) {
  let [depth, start] = [0, undefined];
  for (const { 0: token, index } of source.slice(from, to).matchAll(/%[% ].*|[()]|\s+<-\s/g)) {
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    else if (depth === 0 && token[0] !== '%') start = from + index;
  }
  return start && [start, to - 1];
}

const documents = new Map();

function trial(proof) {
  const { root, file, name } = proof;
  const premises = options.whole ? Math.max(...proof.premises) : proof.premises[proof.chosen];
  if (!documents.has(file)) documents.set(file, corpus.open(root).files.read(file));
  const whole = documents.get(file);
  const clause = proof.spans[proof.chosen];
  const deleted = options.whole ? proof.spans : [options.premise ? lastPremise(whole.text, clause) : clause];
  if (!deleted[0]) return undefined;
  const place = `${relative(folder, file)}:${whole.lineAt(deleted[0][0])} ${name}`;
  const [least, most = Infinity] = (options.premises ?? '0').split('-').map(Number);
  if (premises < least || premises > most || !place.match(options.names ?? '')) return { isSkipped: true };
  const cut = deleted.reduceRight((rest, [from, to]) => rest.slice(0, from) + rest.slice(to), whole.text);
  const endIn = (edited) => proof.end + edited.length - whole.text.length;
  const family = corpus.at(
    proof,
    cut,
    endIn(cut),
    (checker, { problems }) =>
      (options.premise ? problems.length > 0 : corpus.lacksCase(checker, name)) && checker.signature.lookup(name),
  );
  if (!family) return undefined;

  const started = now();
  let result;
  try {
    result = engine.finish({ workspace: corpus.workspace, limits, status() {} }, corpus.open(root, file, cut), family);
  } catch (error) {
    result = { texts: [], changes: [], report: [error instanceof engine.Refusal ? error.message : error.stack] };
  }
  const time = now() - started;
  const edited = result.texts.find((each) => each.file === file)?.text ?? cut;
  const checks = corpus.at(proof, edited, endIn(edited), (_, { problems }) => problems.length === 0);
  if (result.isFinished && !checks) throw new Error(`${name} is said to be finished, but does not check`);
  if (options.show || !checks)
    print(`${checks ? 'ok  ' : 'FAIL'} ${place}, ${premises} premises, ${time.toFixed(0)} ms`);
  if (options.show) {
    const added = result.changes.map(({ edit }) => edit.text).join('');
    print(
      `${deleted.map((span) => whole.text.slice(...span)).join('\n')}\n  became${added}\n${result.report.join('\n')}\n`,
    );
  }
  if (options.keep && checks) {
    mkdirSync(options.keep, { recursive: true });
    const earlier = corpus
      .open(root)
      .project.sources.slice(0, proof.index)
      .map(({ document }) => document.file);
    const kept = join(resolve(options.keep), String(proof.order));
    writeFileSync(`${kept}.elf`, `${edited.slice(0, endIn(edited))}\n`);
    writeFileSync(`${kept}.cfg`, [...earlier, `${kept}.elf\n`].join('\n'));
  }
  return {
    isRestored: checks && time <= 1000 * Math.max(limits.seconds, 10),
    time,
    premises,
    isCrary: file.includes('crary'),
  };
}

const random = randomFrom(Number(options.seed ?? 2));
const drawn = listProofs()
  .filter(({ computes, spans }) => !computes && (!options.whole || spans.length <= 10))
  .map((proof, order) => ({ ...proof, order, key: random(), chosen: Math.floor(random() * proof.spans.length) }))
  .sort((one, other) => one.key - other.key);

// In order, checks can be reused. A deletion that leaves no case missing is no trial, so another proof is drawn.
const [part, parts] = (options.part ?? '1/1').split('/').map(Number);
const own = drawn
  .slice(0, count)
  .sort((one, other) => one.order - other.order)
  .slice(Math.floor(((part - 1) * count) / parts), Math.floor((part * count) / parts));
const trials = own.flatMap((proof) => trial(proof) ?? []);
for (let at = count + part - 1; trials.length < own.length && at < drawn.length; at += parts) {
  trials.push(...[trial(drawn[at]) ?? []].flat());
}
const results = trials.filter(({ isSkipped }) => !isSkipped);

function share(some) {
  const restored = some.filter(({ isRestored }) => isRestored).length;
  return some.length === 0 ? '-' : `${restored} of ${some.length} (${Math.round((100 * restored) / some.length)}%)`;
}
const ROWS = [
  ['0', 0, 0],
  ['1', 1, 1],
  ['2', 2, 2],
  ['3 or 4', 3, 4],
  ['5 or more', 5, Infinity],
  ['2 or more', 2, Infinity],
  ['any', 0, Infinity],
];
print(`\n${drawn.length} proofs to draw from\n| ${options.whole ? 'most ' : ''}premises | all | Crary's | others |`);
for (const [label, least, most] of ROWS) {
  const row = results.filter(({ premises }) => least <= premises && premises <= most);
  print(
    `| ${[label, ...[row, row.filter(({ isCrary }) => isCrary), row.filter(({ isCrary }) => !isCrary)].map(share)].join(' | ')} |`,
  );
}
const times = results
  .filter(({ isRestored }) => isRestored)
  .map(({ time }) => time)
  .sort((one, other) => one - other);
print(
  `median time of a success: ${times[times.length >> 1]?.toFixed(0)} ms, with what precedes the proof already checked`,
);
