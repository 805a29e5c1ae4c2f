/* eslint-disable @typescript-eslint/no-require-imports */
/* global require, __dirname */
// What the engine's thread starts with, so that it runs from saved bytecode too.
require('./compiled.js')(require('path').join(__dirname, '..', 'dist', 'worker.cjs'));
