// :ElfMissingCases, :ElfSplit, :ElfFill and :ElfMoveUp, and how any proposed edit is applied.
import { layOutParts, oneLine } from '../../server/problem-text.js';
import type { Methods, ProofHelp, ProofMethod } from '../../server/protocol.js';
import type { Adapter, Command, CommandContext } from '../command.js';
import { askOfBuffers, changeOf } from '../edits.js';
import { bufferOf, nameOf, signatureOf, sourceOf } from '../invocation.js';
import { integerIn } from '../options.js';
import { type CommandOutcome, say } from '../outcome.js';

type Proving = Methods['prove']['result'];
type EditMethod = ProofMethod | 'directives' | 'prove' | 'moveUp' | 'removeUnused';
type Choice = ProofHelp['choices'][number];

function proposed(context: CommandContext, ask: () => Promise<Proving>): Promise<Proving> {
  return askOfBuffers(context, ask, ({ choices }) => choices.flatMap(({ edits }) => edits));
}

/** Applies the choice, if there is one. A note of several lines goes into a float. */
function conclude(
  { invocation, session }: CommandContext,
  choice: Choice | undefined,
  note: string | undefined,
): CommandOutcome {
  const lines = note?.split('\n') ?? [];
  if (note) session.log.write(lines.map((line) => `% ${line}`).join('\n'));
  const files = [...new Set(choice?.edits.map(({ file }) => file))];
  const isElsewhere = files.some((file) => bufferOf(invocation, file)?.buf !== sourceOf(invocation).buf);
  const where = isElsewhere ? `, in ${files.map((file) => nameOf(invocation, file)).join(' and ')}` : '';
  const done = choice?.title ? [(choice.done ?? choice.title) + where] : [];
  return {
    ...say([...done, ...lines.slice(0, 1).map((line) => line.replace(/:$/, ''))].join('. '), note ? 'warning' : 'info'),
    change: choice && changeOf(invocation, choice.edits, choice.cursor),
    note: lines.length > 1 ? lines : undefined,
  };
}

/** Applies the first edit that the server proposes. */
export async function applyProposed(context: CommandContext, ask: () => Promise<Proving>): Promise<CommandOutcome> {
  const { choices, note, counterexample = [] } = await proposed(context, ask);
  return conclude(context, choices.at(0), note && [note, ...layOutParts(counterexample)].join('\n'));
}

export function applyFirst(method: EditMethod, activity: string): Command {
  return (context) => {
    const { range } = signatureOf(context.invocation);
    context.progress.set(activity);
    return applyProposed(context, () => context.server.ask(method, { range }));
  };
}

async function fill(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress, editor } = context;
  const { range } = signatureOf(invocation);
  progress.set('searching');
  const { choices, note } = await proposed(context, () => server.ask('fill', { range }));
  const count = choices.length;
  // A term that comes with a note is offered even if it is the only one.
  if (invocation.argument !== '' || count === 0 || (count === 1 && !note)) {
    const number =
      invocation.argument && count > 0
        ? integerIn(invocation.argument, [1, count], `Pick a term from 1 to ${count}`)
        : 1;
    const choice = choices.at(number - 1);
    return conclude(context, choice && { ...choice, done: `Filled with ${oneLine(choice.title)}` }, note);
  }
  await progress.end();
  const offered = await editor.call('edits.offer', {
    id: invocation.id,
    place: invocation.place,
    prompt: note ? `${oneLine(note)}. Fill with:` : 'Fill with:',
    choices: choices.map(({ title, edits, cursor }) => ({
      title: oneLine(title),
      change: changeOf(invocation, edits, cursor),
    })),
  });
  return offered ? {} : say(`Found ${count} terms. Give :ElfFill again to pick one.`, 'warning');
}

export const proofHelp: Adapter = {
  commands: {
    ElfMissingCases: applyFirst('missingCases', 'finding cases'),
    ElfSplit: applyFirst('split', 'splitting'),
    ElfFill: fill,
    ElfMoveUp: applyFirst('moveUp', 'moving'),
  },
};
