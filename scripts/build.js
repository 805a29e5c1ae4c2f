// Bundles the programs into dist/. Several builds may run at once, and programs may start meanwhile.
import { spawnSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

const BUNDLES = {
  'cli.cjs': 'src/cli/main.ts',
  'server.cjs': 'src/server/main.ts',
  'worker.cjs': 'src/server/worker.ts',
  'lsp.cjs': 'src/server/lsp/main.ts',
  'host.cjs': 'src/nvim/main.ts',
  'plugin.cjs': 'src/nvim/plugin.ts',
  // The worker loads this one only for `elf doc`.
  'markdown.cjs': 'src/features/render/book/markdown.ts',
};

/** `elf doc` copies these into what it writes. */
const ASSETS = {
  'site.js': 'src/features/render/html/browser/main.ts',
  'site.css': 'src/features/render/html/browser/site.css',
  'prelude.tex': 'src/features/render/latex/prelude.tex',
};

const SAMPLE = `t : type.  %name t T.  c : t.  f : (t -> t) -> t.
+ : t -> t -> t.  %infix left 1 +.  d = c + c.
r : t -> t -> type.  %mode r +A -B.
r/c : r c c.
r/+ : r (A + B) (C + D) <- r A C <- r B D.
r/f : r (f A) (f B) <- {x} r x x -> r (A x) (B x).
%block b : block {x:t} {_:r x x}.  %worlds (b) (r _ _).  %total A (r A _).
%query 1 * r d X.
`;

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
  const [{ hash, text }] = outputFiles;
  publish(name, `// ${hash}\n${text}`);
}

async function buildAsset([name, entry]) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(dist, name),
    bundle: true,
    loader: { '.tex': 'copy' },
    target: 'es2022',
    minify: name.endsWith('.js'),
    write: false,
    logLevel: 'warning',
  });
  publish(name, outputFiles[0].text);
}

/**
 * How each bundle is run once, so that V8 compiles what it will need. `before` and `after` surround the bundle, and
 * `args` are the program's. V8's flags must not change meanwhile, since V8 rejects bytecode saved under other flags.
 */
const rehearsals = (sample) => ({
  // With the clock stopped, the check never hands over to a worker, however busy the machine is.
  'cli.cjs': { args: ['check', sample], before: 'const now = Date.now(); Date.now = () => now;' },
  // The host ends at once, because its input is closed.
  'host.cjs': {},
  // The worker runs on the main thread here, and checks the sample.
  'worker.cjs': {
    args: [sample],
    before: `const parentPort = Object.assign(new (require('events'))(), { postMessage() {} });
      const workerData = { signals: new Int32Array(new SharedArrayBuffer(64)), memoryMegabytes: 1024 };
      Object.assign(require('worker_threads'), { parentPort, workerData });`,
    after: `parentPort.emit('message', { method: 'check', params: { file: process.argv[2] } });`,
  },
});

/** Saves the bytecode that bin/compiled.js loads. Without it, the programs only start more slowly. */
function saveBytecode() {
  const sample = join(dist, `.sample.${process.pid}.elf`);
  const options = { cwd: root, stdio: ['ignore', 'ignore', 'ignore', 'pipe'], maxBuffer: Infinity, timeout: 20_000 };
  try {
    writeFileSync(sample, SAMPLE);
    for (const [name, { args = [], before = '', after = '' }] of Object.entries(rehearsals(sample))) {
      const script = `${before}
        const saved = require('./bin/compiled.js')(process.argv[1]);
        process.on('exit', () => require('fs').writeFileSync(3, saved()));
        ${after}`;
      const { status, output } = spawnSync(process.execPath, ['-e', script, join(dist, name), ...args], options);
      if (status === 0) publish(`${name}.bytecode`, output[3]);
    }
  } finally {
    rmSync(sample, { force: true });
  }
}

async function main() {
  const started = new Date();
  mkdirSync(dist, { recursive: true });
  const builds = [...Object.entries(BUNDLES).map(bundle), ...Object.entries(ASSETS).map(buildAsset)];
  const failure = (await Promise.allSettled(builds)).find(({ status }) => status === 'rejected');
  if (failure) throw failure.reason;
  saveBytecode();
  // Dated from the start, so that a source edited during the build counts as newer.
  publish('stamp', `${started.toISOString()}\n`, started);
}

main().catch((error) => {
  // esbuild has already printed its own errors.
  process.stderr.write(`The build failed${error.errors ? '.' : `: ${error.message}`}\n`);
  process.exitCode = 1;
});
