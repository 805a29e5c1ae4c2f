// What a copy of the plugin lacks before it can run.
const { accessSync, constants, existsSync, readdirSync, readFileSync, statSync } = require('node:fs');
const { join, resolve, sep } = require('node:path');

const ROOT = resolve(__dirname, '..', '..');
const BUILD_INPUTS = ['src', 'scripts/build.js', 'package.json', 'package-lock.json'];
const BUNDLES = ['host.cjs', 'server.cjs', 'worker.cjs', 'kernel.cjs', 'cli.cjs'];

/** Every start of a program comes through here, so it spares itself the cost of `join`. */
function addFiles(path, files) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) for (const name of readdirSync(path)) addFiles(path + sep + name, files);
  else if (stats) files.push({ path, modified: stats.mtimeMs });
}

function buildInputs(root) {
  const files = [];
  for (const input of BUILD_INPUTS) addFiles(join(root, input), files);
  return files;
}

/** A packed package has no lock file. */
function isCheckout(root) {
  return existsSync(join(root, 'package-lock.json'));
}

/** 'missing', 'stale' or 'current'. */
function buildState(root) {
  const stamp = statSync(join(root, 'dist', 'stamp'), { throwIfNoEntry: false });
  if (!stamp || !BUNDLES.every((name) => existsSync(join(root, 'dist', name)))) return 'missing';
  // The dates in a packed package are those of its unpacking.
  if (!isCheckout(root)) return 'current';
  // A date in the future would stay newer than every build.
  const now = Date.now();
  return buildInputs(root).some(({ modified }) => modified > stamp.mtimeMs && modified <= now) ? 'stale' : 'current';
}

function readJson(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

/** npm may have put a package's dependencies in any node_modules above it. */
function canResolveDependencies(root) {
  const { dependencies, optionalDependencies } = readJson(join(root, 'package.json')) ?? {};
  const { resolve } = require('node:module').createRequire(join(root, 'package.json'));
  return Object.keys({ ...dependencies, ...optionalDependencies }).every((name) =>
    resolve.paths(name).some((folder) => existsSync(join(folder, name))),
  );
}

/** Whether node_modules holds the locked version of every package that the build, or with `dev` the tests, need. */
function hasDependencies(root, { dev }) {
  if (!isCheckout(root)) return canResolveDependencies(root);
  const locked = readJson(join(root, 'package-lock.json'))?.packages ?? {};
  // npm writes this file last, so an installation that was cut short lacks it.
  const installed = readJson(join(root, 'node_modules', '.package-lock.json'))?.packages;
  const needed = ([path, entry]) =>
    path === 'node_modules/esbuild' || (path !== '' && !entry.optional && !entry.devOptional && (dev || !entry.dev));
  return (
    installed !== undefined &&
    Object.entries(locked)
      .filter(needed)
      .every(([path, { version }]) => installed[path]?.version === version)
  );
}

function isWritable(root) {
  try {
    for (const path of [root, join(root, 'dist')].filter(existsSync)) accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

module.exports = { ROOT, buildInputs, buildState, hasDependencies, isCheckout, isWritable };
