// Narrows a clause or a block in many proofs, and sees whether the error points at the slip. It changes no file.
import { relative } from 'node:path';
import { assumptionsIn, typeOfMember } from '../../src/judgments/claims.js';
import { Tag } from '../../src/lf/term.js';
import type { Span } from '../../src/lf/provenance.js';
import type { ProofChoice } from '../../src/authoring/proposal.js';
import { missingCases } from '../../src/features/proof-help/missing-cases.js';
import { Refusal } from '../../src/project/refusal.js';
import { Document } from '../../src/project/document.js';
import { Draft } from '../../src/project/draft.js';
import { layOutProblem } from '../../src/server/problem-text.js';
import { encloses, outermost, spanOf } from '../../src/syntax/span.js';
import { type Benchmark, UsageError } from '../benchmark.js';
import { median, print } from '../measure.js';
import { Corpus, type Proof } from './corpus.js';
import { trialsOf } from './missing-cases.js';
import { type Kind, KINDS, type Slip, Slips } from './slips.js';

/** So many slips of a kind are tried in one proof, of which so many may be well typed. */
const MAX_READ = 60;
const MAX_CHECKED = 4;

interface Seed {
  readonly kind: Kind;
  readonly text: string;
  readonly item: Span;
  readonly changed: Span[];
}

type Cure = 'finished' | 'holes' | 'added' | 'nothing';

interface Result {
  readonly kind: Kind;
  readonly isRightItem: boolean;
  readonly isRightSubterm: boolean;
  readonly time: number;
  /** What :ElfMissingCases does, if it was asked. */
  readonly cure: Cure | undefined;
}

function shuffled<T>(list: readonly T[], random: () => number): T[] {
  const keyed = list.map((each) => ({ each, key: random() }));
  return keyed.sort((one, other) => one.key - other.key).map(({ each }) => each);
}

function seedOf({ kind, wording, edits }: Slip, text: string): Seed {
  const { origin, itemSpan } = wording.declared;
  const start = itemSpan.start + origin.shift;
  const placed = outermost(edits, spanOf).map((edit) => ({
    start: start + edit.start,
    end: start + edit.end,
    text: edit.text,
  }));
  const draft = Draft.ofWhole(text, placed);
  const item = { start, end: start + wording.text.length + draft.text.length - text.length };
  return { kind, text: draft.text, item, changed: placed.map((edit) => draft.spanOf(edit)) };
}

/** Lists, for each kind, a few slips that leave their declaration well typed. */
function seedsOf(corpus: Corpus, proof: Proof, kinds: readonly Kind[], random: () => number): Seed[][] {
  const { text } = corpus.open(proof.root).files.read(proof.file);
  return corpus.at(proof, text, proof.end, (checker) => {
    const family = checker.signature.lookup(proof.name);
    if (family === undefined) return [];
    const maker = new Slips(checker);
    const slips = [
      ...shuffled(checker.signature.clauses.get(family), random)
        .slice(0, 8)
        .flatMap((clause) => maker.ofClause(clause)),
      ...(checker.theory.worlds.get(family) ?? []).flatMap((block) => maker.ofBlock(block, family)),
    ].filter(({ wording }) => wording.declared.origin.file === proof.file);
    return kinds.map((kind) => {
      const seeds: Seed[] = [];
      for (const slip of shuffled(
        slips.filter((each) => each.kind === kind),
        random,
      ).slice(0, MAX_READ))
        if (seeds.length < MAX_CHECKED && slip.wording.read(slip.edits)?.isDecided) seeds.push(seedOf(slip, text));
      return seeds;
    });
  });
}

function cureOf(corpus: Corpus, proof: Proof, document: Document, growth: number): Cure {
  const cursor = document.positionAt(proof.mention + growth);
  let choice: ProofChoice | undefined;
  try {
    choice = missingCases(corpus.open(proof.root, proof.file, document.text), {
      start: cursor,
      end: cursor,
    }).choices.at(0);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  if (choice === undefined) return 'nothing';
  if (choice.title.includes('missing case')) return 'added';
  const edits = choice.edits.map((edit) => ({ ...document.spanOf(edit), text: edit.text }));
  const { text } = Draft.ofWhole(document.text, edits);
  const end = proof.end + growth + text.length - document.text.length;
  return corpus.at(proof, text, end, (_, { problems }) => (problems.length === 0 ? 'finished' : 'holes'));
}

/** A slip is a trial only if the first error is one of coverage, or of worlds for a block. */
function trial(corpus: Corpus, proof: Proof, { kind, text, item, changed }: Seed, show = false): Result | undefined {
  const growth = text.length - corpus.open(proof.root).files.read(proof.file).text.length;
  const started = performance.now();
  const problem = corpus.at(proof, text, proof.end + growth, (_, { problems }) => problems.at(0));
  const time = performance.now() - started;
  if (problem?.kind !== 'coverage' && !(problem?.kind === 'world' && ['block', 'some'].includes(kind)))
    return undefined;
  const document = new Document(proof.file, text);
  const location = problem.parts.find(({ label }) => label === 'narrowed')?.location;
  const span = location?.file === proof.file ? document.spanOf(location) : undefined;
  const isRightItem = span !== undefined && encloses(item, span);
  const isRightSubterm = span !== undefined && changed.some((each) => encloses(each, span));
  if (show && !isRightSubterm) {
    const places = changed.map(
      (each) => `${document.slice(each)} at ${Object.values(document.positionAt(each.start)).join('.')}`,
    );
    print(`${kind}: ${places.join(', ')}\n${document.slice(item)}`);
    print(`${layOutProblem(problem, (file) => relative(corpus.folder, file))}\n`);
  }
  const cure = ['block', 'some'].includes(kind) ? undefined : cureOf(corpus, proof, document, growth);
  if (show && (cure === 'added' || cure === 'nothing'))
    print(`${kind}, ${cure}:\n${document.slice(item)}\n${layOutProblem(problem).slice(0, 900)}\n`);
  return { kind, isRightItem, isRightSubterm, time, cure };
}

function report(label: string, results: readonly Result[]): void {
  const share = (count: number): string => `${count} (${((100 * count) / results.length).toFixed(1)}%)`.padEnd(13);
  const [items, subterms] = (['isRightItem', 'isRightSubterm'] as const).map((key) =>
    share(results.filter((result) => result[key]).length),
  );
  print(`${label.padEnd(11)}${String(results.length).padStart(4)}   right clause ${items} right subterm ${subterms}`);
}

export const narrowed: Benchmark = {
  about: 'how often an error points at the subterm that narrows a clause',
  usage: 'CORPUS [--seed 1] [--count 300] [--only PATTERN] [--skip PATTERN] [--show]',
  async run(args) {
    const { corpus, random, count, show } = trialsOf(args, 300);
    const proofs = corpus.proofs((theory, family) => ({
      isRare: assumptionsIn(theory.worlds.get(family) ?? [], family).some((member) => {
        const type = typeOfMember(member);
        return type.tag === Tag.Pi && type.dependent;
      }),
    }));
    // Few blocks have an assumption with a quantifier, so some proofs that use one are drawn first.
    const all = shuffled(proofs, random);
    const drawn = [...new Set([...all.filter(({ isRare }) => isRare).slice(0, count / 10), ...all])];
    const results: Result[] = [];
    // Some kinds are rare, so none may take more than a sixth of the trials.
    const wanted = (): Kind[] =>
      KINDS.filter((kind) => results.filter((result) => result.kind === kind).length < count / 6);
    while (results.length < count && drawn.length > 0) {
      // In order, checks can be reused.
      const batch = drawn
        .splice(0, Math.ceil(count / 10))
        .sort((one, other) => proofs.indexOf(one) - proofs.indexOf(other));
      for (const proof of batch) {
        for (const seeds of results.length < count ? seedsOf(corpus, proof, wanted(), random) : []) {
          let result: Result | undefined;
          for (const seed of seeds) result ??= trial(corpus, proof, seed, show);
          if (result && results.length < count) results.push(result);
        }
      }
    }
    if (results.length === 0) throw new UsageError('CORPUS has no proof that can be narrowed.');
    for (const kind of KINDS) {
      const own = results.filter((result) => result.kind === kind);
      if (own.length > 0) report(kind, own);
    }
    report('all', results);
    const cured = (cure: Cure): number => results.filter((result) => result.cure === cure).length;
    print(
      `:ElfMissingCases restored ${cured('finished')} proofs, left holes in ${cured('holes')}, added a case to ${cured('added')}, and did nothing for ${cured('nothing')}`,
    );
    const times = results.map(({ time }) => time);
    print(
      `the failing check took ${median(times).toFixed(0)} ms in the median, and at most ${Math.max(...times).toFixed(0)} ms`,
    );
  },
};
