// :ElfArgument adds, removes or moves an argument of the name at the cursor.
import type { ArgumentChange } from '../../features/arguments/index.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/problem-text.js';
import type { Adapter, CommandContext } from '../command.js';
import { askOfBuffers, changeOf, includeForeignBuffers } from '../edits.js';
import { signatureOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';

const DONE = { add: 'Added', remove: 'Removed', move: 'Moved' };

function parse(words: string): ArgumentChange {
  const [, action, number, rest = ''] = /^(\w+)\s+(\d{1,9})(?:\s+(.*))?$/s.exec(words.trim()) ?? [];
  const position = Number(number);
  if (action === 'add' && rest !== '') return { action, position, type: rest };
  if (action === 'remove' && rest === '') return { action, position };
  if (action === 'move' && /^\d{1,9}$/.test(rest)) return { action, position, to: Number(rest) };
  throw new Refusal(':ElfArgument takes add {n} {type}, remove {n} or move {n} {m}');
}

async function changeArgument(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress } = context;
  const { range } = signatureOf(invocation);
  const asked = parse(invocation.argument);
  progress.set('changing the arguments');
  await includeForeignBuffers(context);
  const { name, edits, holes, warnings } = await askOfBuffers(
    context,
    () => server.ask('changeArgument', { range, change: asked }),
    (answer) => answer.edits,
  );
  if (edits.length === 0) return say(`Argument ${asked.position} of ${name} is there already.`);
  const change = changeOf(invocation, edits);
  const files = change.buffers.length;
  const left = holes > 0 ? `, with ${counted(holes, 'hole')}` : '';
  const done = `${DONE[asked.action]} argument ${asked.position} of ${name} in ${counted(files, 'file')}${left}.`;
  const text = [...warnings, done, ...(files > 1 ? [':wall saves them.'] : [])].join(' ');
  return { ...(warnings.length > 0 ? say(text, 'warning') : say(text)), change };
}

export const argumentChanges: Adapter = { commands: { ElfArgument: changeArgument } };
