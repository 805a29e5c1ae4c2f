/* eslint-disable @typescript-eslint/no-require-imports */
/* global require, __dirname */
// What the engine's thread starts with.
require('./run-bundle.js')(require('path').dirname(__dirname), 'worker.cjs');
