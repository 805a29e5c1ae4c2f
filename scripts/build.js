// Bundles the programs into dist/. Several builds may run at once, and programs may start meanwhile.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

const BUNDLES = {
  'cli.cjs': 'src/cli/main.ts',
  'server.cjs': 'src/server/main.ts',
  'worker.cjs': 'src/server/worker.ts',
  'kernel.cjs': 'src/server/kernel-worker.ts',
  'lsp.cjs': 'src/server/lsp/main.ts',
  'host.cjs': 'src/nvim/main.ts',
  'plugin.cjs': 'src/nvim/plugin.ts',
  // The worker loads the next two only for `elf doc`.
  'markdown.cjs': 'src/features/render/book/markdown.ts',
  'graph-layout.cjs': 'src/features/render/book/graph-layout.ts',
};

/** `elf doc` copies these into what it writes. */
const ASSETS = {
  'site.js': 'src/features/render/html/browser/main.ts',
  'site.css': 'src/features/render/html/browser/site.css',
  'prelude.tex': 'src/features/render/latex/prelude.tex',
  'terms.tex': 'src/features/render/latex/terms.tex',
};

function publish(name, contents, modified = new Date()) {
  const draft = join(dist, `.${name}.${process.pid}`);
  try {
    writeFileSync(draft, contents);
    utimesSync(draft, modified, modified);
    renameSync(draft, join(dist, name));
  } finally {
    rmSync(draft, { force: true });
  }
}

async function bundle([name, entry]) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(dist, name),
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // Less to read at every start. Names stay, for profiles.
    minifyWhitespace: true,
    minifySyntax: true,
    write: false,
    logLevel: 'warning',
  });
  publish(name, outputFiles[0].text);
}

/** Returns a comment with the licence of each package that the files belong to, since a copy must carry that. */
function noticesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const read = (name) => readFileSync(resolve(root, folder, name), 'utf8');
    const { name, version } = JSON.parse(read('package.json'));
    const licence = readdirSync(resolve(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    if (licence === undefined) throw new Error(`${name} has no licence file, so elf doc cannot ship it`);
    return `/*! ${name} ${version}\n\n${read(licence).replaceAll('\r', '').trim()}\n*/\n`;
  });
  return notices.join('');
}

async function buildAsset([name, entry]) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(dist, name),
    bundle: true,
    loader: { '.tex': 'copy' },
    target: 'es2022',
    minify: name.endsWith('.js'),
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  publish(name, noticesOf(Object.keys(metafile.inputs)) + outputFiles[0].text);
}

async function main() {
  const started = new Date();
  mkdirSync(dist, { recursive: true });
  const builds = [...Object.entries(BUNDLES).map(bundle), ...Object.entries(ASSETS).map(buildAsset)];
  const failure = (await Promise.allSettled(builds)).find(({ status }) => status === 'rejected');
  if (failure) throw failure.reason;
  // Dated from the start, so that a source edited during the build counts as newer.
  publish('stamp', `${started.toISOString()}\n`, started);
}

main().catch((error) => {
  // esbuild has already printed its own errors.
  process.stderr.write(`The build failed${error.errors ? '.' : `: ${error.message}`}\n`);
  process.exitCode = 1;
});
