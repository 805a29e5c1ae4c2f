/* eslint-disable @typescript-eslint/no-require-imports */
/* global require, module, process, __dirname */
// CommonJS starts faster than a module, and this much of it runs on a Node that is too old for the rest.
const { existsSync } = require('fs');
const { dirname, join } = require('path');

module.exports = function launch(program, bundle) {
  const root = dirname(__dirname);
  const refuse = (message) => {
    process.stderr.write(`${program}: ${message}\n`);
    process.exitCode = 2;
  };
  if (parseInt(process.versions.node, 10) < 20) {
    refuse(`needs Node 20 or later, and this is ${process.version}.`);
  } else if (![bundle, 'worker.cjs'].every((name) => existsSync(join(root, 'dist', name)))) {
    refuse(`not built yet. Run "npm install" in ${root}`);
  } else {
    require('./compiled.js')(join(root, 'dist', bundle));
  }
};
