// :ElfHints. Neovim's LSP client draws the hints where there is one, and lua/elf/hints.lua elsewhere.
import type { Hint, Range } from '../../server/protocol.js';
import type { Adapter, Context } from '../command.js';
import { signatureOf, type Version } from '../invocation.js';
import { type Outcome, say } from '../outcome.js';
import { chosenConfig } from '../preferences.js';

declare module '../editor.js' {
  interface Calls {
    /** It returns the lines in view if the hints are now on. */
    'hints.toggle': [{ buf: number }, Range | undefined];
    'hints.show': [{ source: Version; hints: Hint[] }, undefined];
  }
}

async function toggle({ invocation, server, editor }: Context): Promise<Outcome> {
  const source = signatureOf(invocation);
  const range = await editor.call('hints.toggle', { buf: source.buf });
  if (!range) return say('Inlay hints are off.');
  await editor.call('hints.show', { source, hints: await server.ask('hints', { range }) });
  return say('Inlay hints are on.');
}

/** The user did not ask for this, so it starts no server, and their last subject stays what it was. */
async function hintsInView({ invocation, server, session }: Context): Promise<Hint[]> {
  const { file } = signatureOf(invocation);
  const target = server.target({ file, config: chosenConfig(session.preferences, file) });
  const range = JSON.parse(invocation.argument) as Range;
  return (await session.server.running?.request('hints', { ...target, range })) ?? [];
}

export const hints: Adapter = { overtaking: { ElfHints: toggle }, readings: { hints: hintsInView } };
