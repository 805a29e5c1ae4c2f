/* eslint-disable @typescript-eslint/no-require-imports */
/* global require, module, process, __dirname */
// CommonJS starts faster than a module, and this much of it runs on a Node that is too old for the rest.
const { existsSync, readFileSync } = require('fs');
const { dirname, join } = require('path');
const tooOld = require('./node-version.js');

const ROOT = dirname(__dirname);
const SCRIPTS = join(ROOT, 'scripts', 'lib');

/**
 * glibc reserves 64 MB of address space for each thread's allocations. Under `ulimit -v` that leaves too little for the
 * engine's thread on a recent Node. Only the environment can turn it off, so the process starts again.
 */
function spareAddressSpace() {
  const limits = '/proc/self/limits';
  if (!process.execve || process.env.MALLOC_ARENA_MAX || !existsSync(limits)) return;
  if (!/^Max address space +\d/m.test(readFileSync(limits, 'latin1'))) return;
  const args = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  process.execve(process.execPath, args, { ...process.env, MALLOC_ARENA_MAX: '1' });
}

/** Runs a bundle, after building it if it is missing or older than its sources. */
module.exports = function launch(program, bundle) {
  const say = (message) => process.stderr.write(`${program}: ${message}\n`);
  const refuse = (message) => {
    say(message);
    process.exitCode = 2;
  };
  const run = (root) => require('./run-bundle.js')(root, bundle);

  spareAddressSpace();
  if (tooOld) {
    refuse(tooOld);
  } else if (!existsSync(SCRIPTS)) {
    // A copy without the scripts, such as the one in the user's cache, runs as it is.
    if ([bundle, 'worker.cjs'].every((name) => existsSync(join(ROOT, 'dist', name)))) run(ROOT);
    else refuse(`not built yet. Run "npm install" in ${ROOT}`);
  } else if (require(join(SCRIPTS, 'installation.cjs')).buildState(ROOT) === 'current') {
    run(ROOT);
  } else {
    require(join(SCRIPTS, 'ensure-built.cjs'))
      .ensureBuilt(say)
      .then(run, (error) => refuse(error.message));
  }
};
