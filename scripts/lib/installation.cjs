// What a copy of the plugin lacks before it can run.
const { accessSync, constants, existsSync, readdirSync, readFileSync, statSync } = require('node:fs');
const { join, resolve } = require('node:path');

const ROOT = resolve(__dirname, '..', '..');
const BUILD_INPUTS = ['src', 'scripts/build.js', 'package.json', 'package-lock.json'];
const BUNDLES = ['host.cjs', 'server.cjs', 'worker.cjs', 'cli.cjs'];

function filesUnder(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [{ path, modified: stats.mtimeMs }] : [];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

function buildInputs(root) {
  return BUILD_INPUTS.flatMap((input) => filesUnder(join(root, input)));
}

/** 'missing', 'stale' or 'current'. */
function buildState(root) {
  const stamp = statSync(join(root, 'dist', 'stamp'), { throwIfNoEntry: false });
  if (!stamp || !BUNDLES.every((name) => existsSync(join(root, 'dist', name)))) return 'missing';
  // A published package has no lock file, and its dates are those of its unpacking.
  if (!existsSync(join(root, 'package-lock.json'))) return 'current';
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

/** Whether node_modules holds the locked version of every package that the build, or with `dev` the tests, need. */
function hasDependencies(root, { dev }) {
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

module.exports = { ROOT, buildInputs, buildState, hasDependencies, isWritable };
