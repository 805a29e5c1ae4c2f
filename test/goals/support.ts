import { LANGUAGE, prover } from '../proof/support.js';
import { marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

export const KEEP = `${LANGUAGE}keep : step E E' -> of E T -> of E' T -> type.\n%mode keep +S +P -Q.\n`;
export const KEEP_CLAIM = '\n%worlds () (keep _ _ _).\n%total S (keep S _ _).\n';

/** Asks about the unsaved text of `a.elf`, which is the prelude and then a fixture with `$0` for the cursor. */
export function goals(prelude, files = {}) {
  const { path, ...helpers } = prover(prelude, files);
  const server = sharedServer();
  function ask(method, fixture, more = {}) {
    const { text, range } = marked(prelude + fixture);
    const file = path('a.elf');
    return server.ask(method, { file, buffers: [{ file, text }], range, query: false, ...more });
  }

  /** What the panel highlights as different stands in «». */
  async function panel(fixture, width = 70) {
    const { lines } = await ask('goal', fixture, { settings: { width } });
    return lines
      .map((line) => line.map(([text, role]) => (role === 'differs' ? `«${text}»` : text)).join(''))
      .join('\n');
  }

  return { ...helpers, ask, panel };
}
