/* eslint-disable @typescript-eslint/no-require-imports */
/* global require, module, process, __dirname */
// CommonJS starts faster than a module, and this much of it runs on a Node that is too old for the rest.
const { existsSync } = require('fs');
const { dirname, join } = require('path');
const tooOld = require('./node-version.js');

const ROOT = dirname(__dirname);
const SCRIPTS = join(ROOT, 'scripts', 'lib');

/** Runs a bundle, after building it if it is missing or older than its sources. */
module.exports = function launch(program, bundle) {
  const say = (message) => process.stderr.write(`${program}: ${message}\n`);
  const refuse = (message) => {
    say(message);
    process.exitCode = 2;
  };
  const run = (root) => require('./run-bundle.js')(root, bundle);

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
