/* eslint-disable @typescript-eslint/no-require-imports */
/* global require, module */
const { join } = require('path');

/** Node has a compile cache from 22.8 on, and each thread must ask for it. */
module.exports = function runBundle(root, name) {
  require('module').enableCompileCache?.();
  require(join(root, 'dist', name));
};
