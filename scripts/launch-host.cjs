// What Neovim starts: builds the plugin if need be, then becomes its host. With --health, only reports.
// Stdout is the RPC channel. The syntax is old, so that an old Node gets as far as the message.
var report = function (kind, text) {
  process.stderr.write(kind + ': ' + String(text).replace(/\s*\n\s*/g, ' ') + '\n');
};

var tooOld = require('../bin/node-version.js');

if (tooOld) {
  report('error', 'This ' + tooOld);
  // lua/elf/host.lua knows this status as OLD_NODE.
  process.exitCode = 3;
} else if (process.argv[2] === '--health') {
  require('./lib/health.cjs')(report);
} else {
  require('./lib/ensure-built.cjs')
    .ensureBuilt(report.bind(null, 'progress'))
    .then(function (root) {
      report('progress', '');
      require('../bin/run-bundle.js')(root, 'host.cjs');
    })
    .catch(function (error) {
      report('error', error.message);
      process.exit(1);
    });
}
