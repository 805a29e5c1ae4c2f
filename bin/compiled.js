/* eslint-disable @typescript-eslint/no-require-imports */
/* global require, module, Buffer */
// Runs a bundle with the bytecode that the build saved for it, which is a third of the time of a small check.
const { readFileSync } = require('fs');
const { dirname } = require('path');
const { Script } = require('vm');

/** V8 ignores bytecode from another version, but compares sources by length only. So a bundle starts with its hash. */
function bytecodeFor(file, firstLine) {
  try {
    const saved = readFileSync(`${file}.bytecode`);
    return saved.toString('latin1', 0, firstLine.length) === firstLine ? saved.subarray(firstLine.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Returns a function that gives what to save, with all that has been compiled by then. */
module.exports = function runCompiled(file) {
  const source = readFileSync(file, 'utf8');
  const firstLine = source.slice(0, source.indexOf('\n') + 1);
  const cachedData = bytecodeFor(file, firstLine);
  const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, {
    filename: file,
    cachedData,
  });
  script.runInThisContext()(require, file, dirname(file));
  return () => Buffer.concat([Buffer.from(firstLine), script.createCachedData()]);
};
