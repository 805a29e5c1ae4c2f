// Opens Neovim with the plugin on an example. Without a terminal, checks and solves it there and prints the results.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { NEOVIM } = require('./lib/editors.cjs');
const { ROOT } = require('./lib/installation.cjs');
const setUp = require('./lib/set-up.cjs');

setUp({ editors: [NEOVIM], dev: false }).then(() => {
  const interactive = process.stdin.isTTY && process.stdout.isTTY;
  const args = ['-u', join('scripts', 'demo.lua'), '-i', 'NONE', '-n', join('examples', 'twelf', 'queries.elf')];
  const { status } = spawnSync(NEOVIM.program, interactive ? args : ['--headless', ...args], {
    cwd: ROOT,
    // Headless, Neovim writes each message to stderr without a line end; the demo prints them properly.
    stdio: interactive ? 'inherit' : ['ignore', 'inherit', 'ignore'],
  });
  process.exitCode = status ?? 1;
});
