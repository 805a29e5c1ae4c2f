const { NEOVIM, VIM } = require('./lib/editors.cjs');

require('./lib/set-up.cjs')({ editors: [NEOVIM, VIM], dev: true });
