// :ElfUnused and :ElfRemoveUnused. Live checking does the dimming.
import { counted } from '../../server/problem-text.js';
import type { Adapter, CommandContext } from '../command.js';
import { type CommandOutcome, say } from '../outcome.js';
import { quickfixItems } from '../problems.js';
import { applyFirst } from './proof-help.js';

async function list({ invocation, server, progress }: CommandContext): Promise<CommandOutcome> {
  progress.set('finding what is unused');
  const found = await server.ask('unused', {});
  const entries = found.map((each) => ({ ...each, text: each.message }));
  const counts = ['premise', 'clause', 'lemma'].flatMap((noun) => {
    const { length } = found.filter(({ kind }) => kind === `unused-${noun}`);
    return length > 0 ? counted(length, noun) : [];
  });
  return {
    ...say(found.length > 0 ? `Unused: ${counts.join(', ')}.` : 'Nothing is unused.'),
    list: { key: 'unused', title: ':ElfUnused', items: quickfixItems(invocation, entries), open: true },
  };
}

export const unused: Adapter = {
  commands: { ElfUnused: list, ElfRemoveUnused: applyFirst('removeUnused', 'checking the removal') },
};
