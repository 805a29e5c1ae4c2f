// What `npm start` and `npm test` do first on a fresh machine.
const tooOld = require('../../bin/node-version.js');
const { ensureEditors } = require('./editors.cjs');
const { ensureBuilt } = require('./ensure-built.cjs');

const say = (text) => process.stderr.write(`elf.nvim: ${text}\n`);

module.exports = async function setUp({ editors, dev }) {
  try {
    if (tooOld) throw new Error(tooOld);
    ensureEditors(editors, say);
    await ensureBuilt(say, { dev });
  } catch (error) {
    say(error.message);
    process.exit(1);
  }
};
