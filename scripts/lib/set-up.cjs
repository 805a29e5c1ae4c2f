// What `npm start` and `npm test` do first on a fresh machine.
const { ensureEditors } = require('./editors.cjs');
const { ensureBuilt } = require('./ensure-built.cjs');

const say = (text) => process.stderr.write(`elf.nvim: ${text}\n`);

module.exports = async function setUp({ editors, dev }) {
  try {
    if (parseInt(process.versions.node, 10) < 20) throw new Error(`needs Node 20 or later, not ${process.version}.`);
    ensureEditors(editors, say);
    await ensureBuilt(say, { dev });
  } catch (error) {
    say(error.message);
    process.exit(1);
  }
};
