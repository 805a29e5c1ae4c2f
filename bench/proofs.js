// This has what the benchmarks of proof help share: the engine, and the proofs of a corpus.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { build } from 'esbuild';

export const print = (text) => process.stdout.write(`${text}\n`);

/** Returns the exports of these modules of src, and of those that `Corpus` needs. */
export async function loadEngine(...modules) {
  modules.push('project/workspace', 'project/source', 'project/project', 'project/settings', 'project/refusal');
  modules.push('judgments/coverage/inputs');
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

export function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export class Corpus {
  constructor(engine, folder, only, skip) {
    this.engine = engine;
    this.workspace = new engine.Workspace({ poll() {}, output() {}, progress() {} });
    this.paths = readdirSync(folder, { recursive: true })
      .sort()
      .filter((path) => path.match(only) && !(skip && path.match(skip)))
      .map((path) => join(folder, path));
  }

  open(root, file = root, text = undefined) {
    const where = root.endsWith('.cfg') ? { config: root } : { files: [{ file: root, kind: 'twelf' }] };
    const buffers = text === undefined ? [] : [{ file, text }];
    return this.workspace.open({ file, ...where, buffers, settings: { unsafe: true } });
  }

  /** Lists the families with a `%total`, in the developments that check. `describe` may add to what is known of each. */
  proofs(describe = () => ({})) {
    const configs = this.paths.filter((path) => path.endsWith('.cfg'));
    const listed = new Set(configs.flatMap((root) => this.open(root).project.files.map(({ file }) => file)));
    const roots = [...configs, ...this.paths.filter((path) => path.endsWith('.elf') && !listed.has(path))];
    const all = roots.flatMap((root) => this.proofsOf(root, describe));
    return [...new Map(all.map((proof) => [`${proof.file} ${proof.start}`, proof])).values()];
  }

  proofsOf(root, describe) {
    const { engine } = this;
    const context = this.open(root);
    const { sources } = context.project;
    if (!sources.some(({ document }) => document.text.includes('%total'))) return [];
    const { development, findings } = context.load(context.project, engine.forAsking(context.settings));
    if (findings().problems.length > 0) return [];
    const { signature, theory } = development.checker;
    const families = signature.constants().filter(({ role }) => role === 'family');
    return sources.flatMap((source, index) =>
      [...engine.itemsOf(source)].flatMap(({ declaration, start, end }) => {
        if (declaration.tag !== 'total') return [];
        const { file } = source.document;
        const { text: name, start: mention } = declaration.patterns[0].family;
        const isAbove = ({ origin, itemSpan }) => origin.file === file && itemSpan.end + origin.shift <= start;
        const family = families.findLast((each) => each.name === name && isAbove(each));
        const clauses = (family ? signature.clauses.get(family) : []).filter(isAbove);
        const spans = clauses.map(({ itemSpan, origin }) => [
          itemSpan.start + origin.shift,
          itemSpan.end + origin.shift,
        ]);
        if (spans.length === 0) return [];
        return { root, index, file, name, start, end, mention, spans, ...describe(theory, family, clauses) };
      }),
    );
  }

  /** Loads the proof's development with `text` for its file, as far as `offset`, and runs `work` there. */
  at({ root, index, file }, text, offset, work) {
    const { engine } = this;
    const context = this.open(root, file, text);
    const sequence = engine.firstOf(context.project, index + 1);
    const { development, point, findings } = context.load(sequence, engine.forAsking(context.settings), {
      upTo: offset,
    });
    const found = findings();
    return development.at(point, () => work(development.checker, found));
  }

  /** A hole makes a clause ill moded, and the server then says nothing about coverage. So this asks the engine itself. */
  lacksCase({ theory, signature }, name) {
    const family = signature.lookup(name);
    const [modes, world] = [theory.modes.get(family), theory.worlds.get(family)];
    return this.engine.missingInputs({ theory, poll() {} }, family, modes, world).length > 0;
  }
}
