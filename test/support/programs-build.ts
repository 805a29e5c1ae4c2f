import { spawnSync } from 'node:child_process';

/** Tests drive the built programs. If one bundle fails, the tests still run, and the run fails. */
export default function setup() {
  const { status } = spawnSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
