// The proofs of a corpus, which the benchmarks of proof help damage and ask to have mended. No file changes.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Checker } from '../../src/check/checker.js';
import { missingInputs } from '../../src/judgments/coverage/inputs.js';
import type { Theory } from '../../src/judgments/theory.js';
import type { Constant } from '../../src/lf/term.js';
import type { Findings } from '../../src/project/findings.js';
import { firstOf } from '../../src/project/project.js';
import { forAsking } from '../../src/project/settings.js';
import { itemsOf, type Source } from '../../src/project/source.js';
import { type Context, Workspace } from '../../src/project/workspace.js';

export type Extent = [from: number, to: number];

/** A family with a `%total`. */
export interface Proof {
  /** The configuration or lone file, and the place of `file` among its sources. */
  root: string;
  index: number;
  file: string;
  name: string;
  /** The offsets of the `%total`, and of the family's name in it. */
  start: number;
  end: number;
  mention: number;
  /** Where the clauses are. */
  spans: Extent[];
}

type Describe<More> = (theory: Theory, family: Constant, clauses: Constant[], source: Source) => More;

/** Returns where the constant is declared, if that is in the file. */
export function extentIn(file: string, { origin, itemSpan }: Constant): Extent | undefined {
  return origin?.file === file && itemSpan ? [itemSpan.start + origin.shift, itemSpan.end + origin.shift] : undefined;
}

export function randomFrom(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export class Corpus {
  private readonly workspace = new Workspace({ poll() {}, output() {}, progress() {} });
  private readonly paths: string[];

  constructor(
    readonly folder: string,
    only = '',
    skip?: string,
  ) {
    this.paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .filter((path) => path.match(only) && !(skip && path.match(skip)))
      .map((path) => join(folder, path));
  }

  open(root: string, file = root, text?: string): Context {
    const where = root.endsWith('.cfg') ? { config: root } : { files: [{ file: root, kind: 'twelf' as const }] };
    const buffers = text === undefined ? [] : [{ file, text }];
    return this.workspace.open({ file, ...where, buffers, settings: { unsafe: true } });
  }

  /** Lists the families with a `%total`, in the developments that check. `describe` may add to what is known of each. */
  proofs<More extends object>(describe: Describe<More>): (Proof & More)[] {
    const configs = this.paths.filter((path) => path.endsWith('.cfg'));
    const listed = new Set(configs.flatMap((root) => this.open(root).project.files.map(({ file }) => file)));
    const roots = [...configs, ...this.paths.filter((path) => path.endsWith('.elf') && !listed.has(path))];
    const all = roots.flatMap((root) => this.proofsOf(root, describe));
    return [...new Map(all.map((proof) => [`${proof.file} ${proof.start}`, proof])).values()];
  }

  private proofsOf<More extends object>(root: string, describe: Describe<More>): (Proof & More)[] {
    const context = this.open(root);
    const { sources } = context.project;
    if (!sources.some(({ document }) => document.text.includes('%total'))) return [];
    const loaded = context.load(context.project, forAsking(context.settings));
    if (loaded.earlyFindings().problems.length > 0) return [];
    const { signature, theory } = loaded.development.checker;
    const families = signature.constants().filter(({ role }) => role === 'family');
    return sources.flatMap((source, index) =>
      [...itemsOf(source)].flatMap(({ declaration, start, end }) => {
        if (declaration.tag !== 'total') return [];
        const { file } = source.document;
        const { text: name, start: mention } = declaration.patterns[0].family;
        const isAbove = (constant: Constant): boolean => (extentIn(file, constant)?.[1] ?? Infinity) <= start;
        const family = families.findLast((each) => each.name === name && isAbove(each));
        const clauses = family ? signature.clauses.get(family).filter(isAbove) : [];
        if (!family || clauses.length === 0) return [];
        const spans = clauses.map((clause) => extentIn(file, clause) as Extent);
        return [{ root, index, file, name, start, end, mention, spans, ...describe(theory, family, clauses, source) }];
      }),
    );
  }

  /** Loads the proof's development with `text` for its file, as far as `offset`, and runs `work` there. */
  at<T>(
    { root, index, file }: Proof,
    text: string,
    offset: number,
    work: (checker: Checker, found: Pick<Findings, 'problems'>) => T,
  ): T {
    const context = this.open(root, file, text);
    const sequence = firstOf(context.project, index + 1);
    const loaded = context.load(sequence, forAsking(context.settings), {
      upTo: offset,
    });
    const { development, point } = loaded;
    const found = loaded.earlyFindings();
    return development.at(point, () => work(development.checker, found));
  }

  /** A hole makes a clause ill moded, and the server then says nothing about coverage. So this asks the engine itself. */
  lacksCase({ theory, signature }: Checker, name: string): boolean {
    const family = signature.lookup(name);
    const [modes, world] = family ? [theory.modes.get(family), theory.worlds.get(family)] : [];
    if (!family || !modes || !world) throw new Error(`${name} has lost its %mode or its %worlds`);
    return missingInputs({ theory, poll() {} }, family, modes, world).length > 0;
  }
}
