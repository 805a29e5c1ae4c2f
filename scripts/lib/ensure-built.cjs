// Installs and builds what is missing or stale: in place, or in the user's cache if the plugin's folder is read-only.
const { spawn } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { homedir } = require('node:os');
const { dirname, join, relative } = require('node:path');
const { ROOT, buildInputs, buildState, hasDependencies, isCheckout, isWritable } = require('./installation.cjs');
const { withLock } = require('./lock.cjs');

function run(root, program, args) {
  return new Promise((resolve, reject) => {
    // npm is a batch file on Windows. The arguments are all ours.
    const shell = process.platform === 'win32' && program === 'npm';
    const child = spawn(program, args, { cwd: root, stdio: ['ignore', 'ignore', 'pipe'], shell });
    let complaints = '';
    child.stderr.on('data', (chunk) => (complaints += chunk));
    child.on('error', (error) =>
      reject(new Error(error.code === 'ENOENT' ? `there is no "${program}" on $PATH` : error.message)),
    );
    child.on('close', (code) => {
      const lines = complaints.split('\n').filter((line) => line.trim() !== '' && !/^npm (warn|notice)/i.test(line));
      if (code === 0) resolve();
      else reject(new Error(lines.slice(0, 2).join(' ').replace(/\s+/g, ' ').trim() || `${program} was stopped`));
    });
  });
}

async function install(root, dev) {
  // `npm ci` empties node_modules first, and a developer's tools must come back.
  const keepTools = dev || fs.existsSync(join(root, 'node_modules', 'vitest'));
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', '--global=false'];
  const command = isCheckout(root) ? ['ci'] : ['install', '--no-package-lock'];
  await run(root, 'npm', [...command, keepTools ? '--include=dev' : '--omit=dev', ...flags]);
}

/** Named after the sources' contents, since a read-only store may give every file the same date. */
function cacheFolder() {
  const hash = createHash('sha256');
  for (const { path } of buildInputs(ROOT)) hash.update(relative(ROOT, path)).update(fs.readFileSync(path));
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'elf.nvim', hash.digest('hex').slice(0, 16));
}

function copySources(root) {
  const programs = fs.readdirSync(join(ROOT, 'bin')).map((name) => join(ROOT, 'bin', name));
  for (const path of [...buildInputs(ROOT).map((input) => input.path), ...programs]) {
    const copy = join(root, relative(ROOT, path));
    fs.mkdirSync(dirname(copy), { recursive: true });
    fs.writeFileSync(copy, fs.readFileSync(path));
  }
  const [ours, link] = [join(ROOT, 'node_modules'), join(root, 'node_modules')];
  if (hasDependencies(ROOT, { dev: false }) && fs.existsSync(join(ours, 'esbuild')) && !fs.existsSync(link)) {
    fs.symlinkSync(ours, link, 'junction');
  }
}

/** The folder that holds the build, or will. */
function buildFolder() {
  return buildState(ROOT) === 'current' || isWritable(ROOT) ? ROOT : cacheFolder();
}

/** Resolves to the folder whose bin/ and dist/ are ready. With `dev`, the tools for the tests are there too. */
async function ensureBuilt(onProgress, { dev = false } = {}) {
  const root = buildFolder();
  const isReady = () => buildState(root) === 'current' && (!dev || hasDependencies(root, { dev }));
  if (isReady()) return root;
  try {
    fs.mkdirSync(root, { recursive: true });
    const onWait = () => onProgress('waiting for another build');
    await withLock(root, onWait, async () => {
      if (isReady()) return;
      if (root !== ROOT) copySources(root);
      if (!hasDependencies(root, { dev })) {
        onProgress('installing dependencies, this once');
        await install(root, dev);
      }
      onProgress('building');
      await run(root, process.execPath, [join('scripts', 'build.js')]);
    });
  } catch (error) {
    throw new Error(`The build failed. Try "npm install" in ${root} (${error.message})`, { cause: error });
  }
  return root;
}

module.exports = { buildFolder, ensureBuilt };
