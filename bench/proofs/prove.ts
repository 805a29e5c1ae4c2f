// Deletes one clause, or all, from each of many proofs, and counts those that the search finishes. It changes no file.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Finishing } from '../../src/features/prove/finish.js';
import { proveFamily } from '../../src/features/prove/stages.js';
import { computes } from '../../src/authoring/proof-group.js';
import { calleesOf } from '../../src/judgments/call-graph.js';
import type { Document } from '../../src/project/document.js';
import { Refusal } from '../../src/project/refusal.js';
import { type Benchmark, FLAG, pathIn, positive, TEXT } from '../benchmark.js';
import { median, print } from '../measure.js';
import { Corpus, type Extent, type Proof, randomFrom } from './corpus.js';
import { type RoutineLemma, routineLemmasOf } from './routine.js';

const USAGE = `CORPUS [--whole | --lemmas | --premise] [--seed 2] [--count 100] [--seconds 1] [--steps N] [--full]
         [--only PATTERN] [--skip PATTERN] [--premises N-M] [--names PATTERN] [--show] [--part K/N] [--cache FILE] [--keep FOLDER]
--whole deletes every clause of a proof that has up to ten, and --premise only the last premise of a clause.
--lemmas draws from those whole proofs that have routine lemmas of their own, and deletes these too.
--full means --count 300 --seconds 10.
Before the draw, --only and --skip choose files, and --premises the clauses with N to M premises. Of those drawn,
--names keeps those whose place or family matches.
--part runs the Kth of N parts of the draw. --cache keeps the list of proofs, and --keep gets each finished file. Times are CPU time.`;

interface Options {
  whole?: boolean;
  lemmas?: boolean;
  premise?: boolean;
  show?: boolean;
  names?: string;
  keep?: string;
  seconds: number;
  steps: number;
}

/** `premises` has their number in each clause. */
type Described = Proof & { computes: boolean; premises: number[]; routine: RoutineLemma[] };
/** `chosen` is the clause to delete. */
type Drawn = Described & { order: number; chosen: number };

interface Result {
  isRestored: boolean;
  time: number;
  premises: number;
  isCrary: boolean;
}

function now(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function listProofs(corpus: Corpus, cache?: string): Described[] {
  if (cache && existsSync(cache)) return JSON.parse(readFileSync(cache, 'utf8'));
  const proofs = corpus.proofs((theory, family, clauses, source) => ({
    computes: computes({ theory, poll() {} }, family, theory.modes.get(family) ?? []),
    premises: clauses.map(({ type }) => calleesOf(type).length),
    routine: routineLemmasOf(theory, source, family),
  }));
  if (cache) writeFileSync(cache, JSON.stringify(proofs));
  return proofs;
}

/** Returns the span of the last premise of a clause, if it is written with `<-`. */
function lastPremise(source: string, [from, to]: Extent): Extent[] {
  let depth = 0;
  let start: number | undefined;
  for (const { 0: token, index } of source.slice(from, to).matchAll(/%[% ].*|[()]|\s+<-\s/g)) {
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    else if (depth === 0 && token[0] !== '%') start = from + index;
  }
  return start === undefined ? [] : [[start, to - 1]];
}

function premisesOf({ premises, chosen }: Drawn, { whole }: Options): number {
  return whole ? Math.max(...premises) : premises[chosen];
}

const documents = new Map<string, Document>();

function trial(corpus: Corpus, proof: Drawn, options: Options): Result | 'skipped' | undefined {
  const limits = { seconds: options.seconds, steps: options.steps, now };
  const { root, file, name } = proof;
  const premises = premisesOf(proof, options);
  const whole = documents.get(file) ?? corpus.open(root).files.read(file);
  documents.set(file, whole);
  const clause = proof.spans[proof.chosen];
  const lemmas = options.lemmas ? proof.routine : [];
  const own = options.whole ? proof.spans : options.premise ? lastPremise(whole.text, clause) : [clause];
  const deleted = [...lemmas.flatMap(({ spans }) => spans), ...own].sort(([one], [other]) => one - other);
  if (!deleted[0]) return undefined;
  const place = `${relative(corpus.folder, file)}:${whole.lineAt(deleted[0][0])} ${name}`;
  if (!place.match(options.names ?? '')) return 'skipped';
  const cut = deleted.reduceRight((rest, [from, to]) => rest.slice(0, from) + rest.slice(to), whole.text);
  const endIn = (edited: string): number => proof.end + edited.length - whole.text.length;
  const family = corpus.at(
    proof,
    cut,
    endIn(cut),
    (checker, { problems }) =>
      (options.premise
        ? problems.length > 0
        : problems.every(({ kind }) => kind === 'coverage') && corpus.lacksCase(checker, name)) &&
      checker.signature.lookup(name),
  );
  if (!family) return undefined;

  const started = now();
  let result: Pick<Finishing, 'texts' | 'changes' | 'report' | 'isFinished'>;
  try {
    result = proveFamily({ limits, status() {} }, corpus.open(root, file, cut), family);
  } catch (error) {
    result = {
      isFinished: false,
      texts: [],
      changes: [],
      report: [error instanceof Refusal ? error.message : String((error as Error).stack)],
    };
  }
  const time = now() - started;
  const edited = result.texts.find((each) => each.file === file)?.text ?? cut;
  const checks = corpus.at(proof, edited, endIn(edited), (_, { problems }) => problems.length === 0);
  if (result.isFinished && !checks) throw new Error(`${name} is said to be finished, but does not check`);
  if (options.show || !checks)
    print(
      `${checks ? 'ok  ' : 'FAIL'} ${place}, ${premises} premises, ${lemmas.map(({ kind }) => `${kind}, `).join('')}${time.toFixed(0)} ms`,
    );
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

function share(some: Result[]): string {
  const restored = some.filter(({ isRestored }) => isRestored).length;
  return some.length === 0 ? '-' : `${restored} of ${some.length} (${Math.round((100 * restored) / some.length)}%)`;
}

const ROWS: [label: string, least: number, most: number][] = [
  ['0', 0, 0],
  ['1', 1, 1],
  ['2', 2, 2],
  ['3 or 4', 3, 4],
  ['5 or more', 5, Infinity],
  ['2 or more', 2, Infinity],
  ['any', 0, Infinity],
];

function summarise(results: Result[], proofs: number, whole = false): void {
  print(`\n${proofs} proofs to draw from\n| ${whole ? 'most ' : ''}premises | all | Crary's | others |`);
  for (const [label, least, most] of ROWS) {
    const row = results.filter(({ premises }) => least <= premises && premises <= most);
    print(
      `| ${[label, ...[row, row.filter(({ isCrary }) => isCrary), row.filter(({ isCrary }) => !isCrary)].map(share)].join(' | ')} |`,
    );
  }
  const times = results.filter(({ isRestored }) => isRestored).map(({ time }) => time);
  print(`median time of a success: ${median(times)?.toFixed(0)} ms, with what precedes the proof already checked`);
}

export const prove: Benchmark = {
  about: 'how often :ElfProve restores what was deleted',
  usage: USAGE,
  async run(args) {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        seed: TEXT,
        count: TEXT,
        seconds: TEXT,
        steps: TEXT,
        only: TEXT,
        skip: TEXT,
        names: TEXT,
        premises: TEXT,
        cache: TEXT,
        keep: TEXT,
        part: TEXT,
        whole: FLAG,
        lemmas: FLAG,
        premise: FLAG,
        full: FLAG,
        show: FLAG,
      },
    });
    const corpus = new Corpus(pathIn(positionals), values.only, values.skip);
    const count = positive('count', values.count, values.full ? 300 : 100);
    const seconds = positive('seconds', values.seconds, values.full ? 10 : 1);
    const whole = values.whole ?? values.lemmas;
    const [least, most = Infinity] = (values.premises ?? '0').split('-').map(Number);
    const options = { ...values, whole, seconds, steps: positive('steps', values.steps, Infinity) };
    const random = randomFrom(positive('seed', values.seed, 2));
    const drawn = listProofs(corpus, values.cache)
      .filter(({ computes, spans }) => !computes && (!whole || spans.length <= 10))
      .filter(({ routine }) => !values.lemmas || routine.length > 0)
      .map((proof, order) => ({ ...proof, order, key: random(), chosen: Math.floor(random() * proof.spans.length) }))
      .filter((proof) => least <= premisesOf(proof, options) && premisesOf(proof, options) <= most)
      .sort((one, other) => one.key - other.key);

    // In order, checks can be reused. A deletion that leaves no case missing is no trial, so another proof is drawn.
    const [part, parts] = (values.part ?? '1/1').split('/').map(Number);
    const own = drawn
      .slice(0, count)
      .sort((one, other) => one.order - other.order)
      .slice(Math.floor(((part - 1) * count) / parts), Math.floor((part * count) / parts));
    const trials = own.flatMap((proof) => trial(corpus, proof, options) ?? []);
    for (let at = count + part - 1; trials.length < own.length && at < drawn.length; at += parts) {
      trials.push(...[trial(corpus, drawn[at], options) ?? []].flat());
    }
    summarise(
      trials.filter((each) => each !== 'skipped'),
      drawn.length,
      whole,
    );
  },
};
