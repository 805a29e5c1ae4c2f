// The part of :checkhealth elf that only Node can tell. It builds nothing.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { buildFolder } = require('./ensure-built.cjs');
const { ROOT, buildState, hasDependencies } = require('./installation.cjs');

module.exports = function reportHealth(report) {
  report('ok', `Node ${process.version}`);
  const root = buildFolder();
  const state = buildState(root);
  if (root !== ROOT) report('info', `The plugin's folder is read-only, so its build is kept in ${root}`);
  if (state === 'current') {
    const server = spawnSync(process.execPath, [join(root, 'bin', 'elf-server')], { input: 'quit\n', timeout: 10_000 });
    report('ok', 'The build is up to date.');
    if (server.status === 0) report('ok', 'The bundled server starts.');
    else report('error', `The bundled server does not start. Run "npm install" in ${root}`);
    return;
  }
  report('info', `The build is ${state}. The first command will make it.`);
  const hasNpm = () => spawnSync('npm', ['--version'], { cwd: ROOT, shell: process.platform === 'win32' }).status === 0;
  if (!hasDependencies(ROOT, { dev: false }) && !hasNpm()) report('error', 'The build needs "npm" on $PATH.');
};
