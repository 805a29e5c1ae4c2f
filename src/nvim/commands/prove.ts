// :ElfProve.
import { counted } from '../../features/text.js';
import { layOutParts } from '../../server/problem-text.js';
import type { Adapter, CommandContext } from '../command.js';
import { askOfBuffers, changeOf } from '../edits.js';
import { nameOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { applyFirst } from './proof-help.js';

async function proveProject(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress, session } = context;
  progress.set('proving');
  const { reports, edits } = await askOfBuffers(
    context,
    () => server.ask('proveProject', {}),
    (answer) => answer.edits,
  );
  if (reports.length === 0) return say('No proof has a missing case or a hole');
  const lines = reports.flatMap(({ place, lines: own, counterexample }) =>
    [`${nameOf(invocation, place.file)}: ${own[0]}`, ...own.slice(1), ...layOutParts(counterexample)].flatMap((line) =>
      line.split('\n'),
    ),
  );
  session.log.write(lines.map((line) => `% ${line}`).join('\n'));
  const finished = reports.filter(({ isFinished }) => isFinished).length;
  const isAll = finished === reports.length;
  const files = [...new Set(edits.map(({ file }) => nameOf(invocation, file)))];
  const summary = `Finished ${isAll ? '' : `${finished} of `}${counted(reports.length, 'proof')}`;
  return {
    ...say(files.length > 0 ? `${summary}. Changed ${files.join(', ')}` : summary, isAll ? 'info' : 'warning'),
    change: edits.length > 0 ? changeOf(invocation, edits) : undefined,
    note: lines,
  };
}

const proveHere = applyFirst('prove', 'proving');

export const prove: Adapter = {
  background: { ElfProve: (context) => (context.invocation.bang ? proveProject(context) : proveHere(context)) },
};
