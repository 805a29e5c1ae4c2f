// The plugin as Neovim's shared Node host loads it. Nothing depends on that: lua/elf/host.lua starts a host of its own.
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const bundle = join(__dirname, '..', '..', 'dist', 'plugin.cjs');

// Before the first build there is nothing to register.
module.exports = existsSync(bundle) ? require(bundle) : () => {};
