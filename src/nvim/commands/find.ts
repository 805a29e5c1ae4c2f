// :ElfFind.
import { describeMatch } from '../../features/find/index.js';
import { counted, messageOf, oneLine } from '../../server/problem-text.js';
import type { Adapter, CommandContext } from '../command.js';
import { signatureOf, sourceOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { quickfixItems } from '../problems.js';

async function findByStatement({ invocation, server, progress }: CommandContext): Promise<CommandOutcome> {
  const patterns = invocation.argument === '' ? [] : [invocation.argument];
  const { range } = patterns.length > 0 ? sourceOf(invocation) : signatureOf(invocation);
  progress.set('finding');
  const { sought, matches, problems } = await server.ask('find', { patterns, range });
  if (problems.length > 0) return say(oneLine(messageOf(problems[0])), 'error');
  const items = quickfixItems(
    invocation,
    matches.map((match) => ({ ...match, text: describeMatch(match) })),
  );
  const list = { key: 'find', title: `:ElfFind ${sought}`, items, open: true };
  if (matches.length === 0) return { ...say(`Nothing fits ${sought}.`, 'warning'), list };
  return { ...say(`${counted(matches.length, 'statement')} for ${sought}.`), list };
}

export const find: Adapter = { commands: { ElfFind: findByStatement } };
