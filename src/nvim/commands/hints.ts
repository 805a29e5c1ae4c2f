// :ElfHints. Neovim's LSP client draws the hints where there is one, and lua/elf/hints.lua elsewhere.
import { append } from '../../lf/lists.js';
import type { Hint, Position, Range } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import { signatureOf, type Version } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { subjectOfSource } from '../preferences.js';

/** The lines in view, and whether Neovim can put text inside a line, as it can from 0.10 on. */
interface Wanted {
  range: Range;
  isInline: boolean;
}

type VirtualText = Position & { text: string };

declare module '../editor.js' {
  interface Calls {
    /** Returns nothing if the hints are now off. */
    'hints.toggle': [{ buf: number }, Wanted | undefined];
    'hints.show': [{ source: Version; hints: VirtualText[] }, undefined];
  }
}

/** After the line, each hint names what it is about, and the types come first. */
function layOut(hints: Hint[], { isInline }: Wanted): VirtualText[] {
  if (isInline)
    return hints.map(({ position, kind, label }) => ({ ...position, text: kind === 'type' ? label : ` ${label}` }));
  const lines = new Map<number, string[]>();
  const typesFirst = hints.toSorted((one, other) => Number(other.kind === 'type') - Number(one.kind === 'type'));
  for (const { position, name, label } of typesFirst) append(lines, position.line, `${name} ${label}`);
  return [...lines].map(([line, texts]) => ({ line, column: 1, text: ` ${texts.join(',  ')}` }));
}

async function toggle({ invocation, server, editor }: CommandContext): Promise<CommandOutcome> {
  const source = signatureOf(invocation);
  const wanted = await editor.call('hints.toggle', { buf: source.buf });
  if (!wanted) return say('Inlay hints are off.');
  await editor.call('hints.show', {
    source,
    hints: layOut(await server.ask('hints', { range: wanted.range }), wanted),
  });
  return say('Inlay hints are on.');
}

/** The user did not ask for this, so it starts no server, and their last subject stays what it was. */
async function hintsInView({ invocation, server, session }: CommandContext): Promise<VirtualText[]> {
  const target = server.target(subjectOfSource(session.preferences, signatureOf(invocation)));
  const wanted = JSON.parse(invocation.argument) as Wanted;
  return layOut((await session.server.running?.request('hints', { ...target, range: wanted.range })) ?? [], wanted);
}

export const hints: Adapter = { overtaking: { ElfHints: toggle }, readings: { hints: hintsInView } };
