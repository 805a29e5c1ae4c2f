// Deletes one clause from each of many proofs, asks for the missing cases, and checks the result. It changes no file.
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { missingCases as addMissingCases } from '../../src/features/proof-help/missing-cases.js';
import { Document } from '../../src/project/document.js';
import { Refusal } from '../../src/project/refusal.js';
import type { ProofHelp } from '../../src/server/protocol.js';
import { type Benchmark, FLAG, pathIn, positive, TEXT, UsageError } from '../benchmark.js';
import { median, print } from '../measure.js';
import { Corpus, type Extent, type Proof, randomFrom } from './corpus.js';

interface Result {
  covers: boolean;
  time: number;
  hadOthers: boolean;
  clauses: number;
  /** A clause that was there has been taken for a narrowed one. */
  isMended: boolean;
}

/** With the file's text replaced, as far as the `%total`, which now starts at `offset`. */
function verdictOn(corpus: Corpus, proof: Proof, text: string, offset: number): string {
  return corpus.at(proof, text, offset, (checker, { problems }) => {
    const error = problems.find(({ kind }) => kind !== 'mode');
    if (error) return `does not type-check: ${error.message}`;
    return corpus.lacksCase(checker, proof.name) ? 'does not cover' : 'covers';
  });
}

function trial(corpus: Corpus, proof: Proof & { deleted: Extent }, show = false): Result | undefined {
  const { root, file } = proof;
  const document = corpus.open(root).files.read(file);
  const [from, to] = proof.deleted;
  const cut = new Document(file, document.text.slice(0, from) + document.text.slice(to));
  const offset = proof.start - (to - from);
  if (verdictOn(corpus, proof, cut.text, offset) !== 'does not cover') return undefined;
  const cursor = cut.positionAt(proof.mention - (to - from));
  const started = performance.now();
  let help: Pick<ProofHelp, 'choices' | 'note'>;
  try {
    help = addMissingCases(corpus.open(root, file, cut.text), { start: cursor, end: cursor });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    help = { choices: [], note: error.message };
  }
  const edits = help.choices[0]?.edits ?? [];
  const time = performance.now() - started;
  const text = edits.reduceRight(
    (rest, edit) => rest.slice(0, cut.spanOf(edit).start) + edit.text + rest.slice(cut.spanOf(edit).end),
    cut.text,
  );
  const added = edits.map((edit) => edit.text).join('');
  const verdict = verdictOn(corpus, proof, text, offset + text.length - cut.text.length);
  const isMended = help.choices.at(0)?.title.startsWith('Generalise') ?? false;
  if (verdict !== 'covers' || isMended || show) {
    print(
      `${relative(corpus.folder, file)}:${document.lineAt(from)} ${proof.name}: ${verdict}${isMended ? ', by a mend' : ''}`,
    );
    if (show) print(`${document.text.slice(from, to)}\n  became${added}\n${help.note ?? ''}`);
  }
  return {
    covers: verdict === 'covers',
    time,
    isMended,
    hadOthers: proof.spans.length > 1,
    clauses: added.match(/\.$/gm)?.length ?? 0,
  };
}

/** Reads the command line of a benchmark that damages proofs, and makes `usual` trials unless it says otherwise. */
export function trialsOf(
  args: string[],
  usual: number,
): { corpus: Corpus; random: () => number; count: number; show?: boolean } {
  const options = { seed: TEXT, count: TEXT, only: TEXT, skip: TEXT, show: FLAG };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const corpus = new Corpus(pathIn(positionals), values.only, values.skip);
  const random = randomFrom(positive('seed', values.seed, 1));
  return { corpus, random, count: positive('count', values.count, usual), show: values.show };
}

export const missingCases: Benchmark = {
  about: 'how often :ElfMissingCases restores a deleted clause',
  usage: 'CORPUS [--seed 1] [--count 200] [--only PATTERN] [--skip PATTERN] [--show]',
  async run(args) {
    const { corpus, random, count, show } = trialsOf(args, 200);
    const proofs = corpus.proofs(() => ({}));
    const drawn = proofs
      .map((proof, order) => ({
        ...proof,
        order,
        key: random(),
        deleted: proof.spans[Math.floor(random() * proof.spans.length)],
      }))
      .sort((one, other) => one.key - other.key);

    // A clause whose loss leaves no case missing is no trial, so another proof is drawn. In order, checks can be reused.
    const results: Result[] = [];
    let tried = 0;
    while (results.length < count && tried < drawn.length) {
      const batch = drawn.slice(tried, (tried += count - results.length));
      results.push(
        ...batch.sort((one, other) => one.order - other.order).flatMap((proof) => trial(corpus, proof, show) ?? []),
      );
    }
    if (results.length === 0) throw new UsageError('CORPUS has no proof that lacks a case without one of its clauses.');
    const good = results.filter(({ covers }) => covers).length;
    print(`${proofs.length} proofs; ${Math.min(tried, drawn.length) - results.length} deletions passed over`);
    print(`${good} of ${results.length} type-check and cover (${((100 * good) / results.length).toFixed(1)}%)`);
    print(
      `${results.filter(({ clauses }) => clauses === 1).length} got one clause back; the most was ${Math.max(...results.map(({ clauses }) => clauses))}`,
    );
    print(`${results.filter(({ isMended }) => isMended).length} had another clause generalised`);
    print(`${results.filter(({ hadOthers }) => hadOthers).length} of the proofs had other clauses`);
    print(
      `median time ${median(results.map(({ time }) => time)).toFixed(0)} ms, with what precedes the proof already checked`,
    );
  },
};
