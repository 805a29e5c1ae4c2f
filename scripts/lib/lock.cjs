// Keeps two processes from installing into one folder at once.
const { readFileSync, rmSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

// Bounds the wait where a dead holder's process id has gone to another program.
const LONGEST_BUILD_MS = 10 * 60 * 1000;

function isAbandoned(lock) {
  try {
    if (Date.now() - statSync(lock).mtimeMs > LONGEST_BUILD_MS) return true;
    const holder = Number(readFileSync(lock, 'utf8'));
    // The holder writes its id just after it has created the file.
    if (!(holder > 0)) return Date.now() - statSync(lock).mtimeMs > 5000;
    process.kill(holder, 0);
    return false;
  } catch (error) {
    return error.code === 'ESRCH';
  }
}

function tryToTake(lock) {
  if (isAbandoned(lock)) rmSync(lock, { force: true });
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (error.code === 'EEXIST') return false;
    throw error;
  }
}

async function withLock(folder, onWait, work) {
  const lock = join(folder, '.build.lock');
  if (!tryToTake(lock)) {
    onWait();
    while (!tryToTake(lock)) await sleep(100);
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

module.exports = { withLock };
