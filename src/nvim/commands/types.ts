// :ElfType, :ElfExpectedType and :ElfTypeConst.
import { Refusal } from '../../project/refusal.js';
import type { Problem, SubtermInfo } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import { type Invocation, nameOf, signatureOf, sourceOf, widthFor } from '../invocation.js';
import { asksForQueries } from '../modes.js';
import type { CommandOutcome } from '../outcome.js';
import { inFull } from '../problems.js';
import { judgment } from '../text.js';

/** The float with this key shows the subterm at `index`. Giving :ElfType again moves on to the next. */
let shownType: { key: number; subterms: SubtermInfo[]; index: number; problems: Problem[] } | undefined;

/** Lays out the type, and then the variables in scope. */
function describeSubterm(
  { columns }: Invocation,
  { term, type, variables }: SubtermInfo,
  problems: Problem[] = [],
): string[] {
  const section = (title: string, bound: boolean): string[] => {
    const members = variables.filter((variable) => variable.bound === bound && variable.name !== term);
    const lines = members.flatMap((variable) => judgment(variable.name, variable.type, widthFor(columns)));
    return lines.length === 0 ? [] : [`% ${title}`, ...lines];
  };
  return [
    ...judgment(term, type, widthFor(columns)),
    ...section('bound here', true),
    ...section('free in the declaration', false),
    ...problems.slice(0, 1).flatMap(inFull),
  ];
}

/** Returns what the open float shows, if :ElfType opened it and no new selection has been made. */
async function typeOnShow({ invocation, editor }: CommandContext): Promise<typeof shownType> {
  const { start, end } = sourceOf(invocation).range;
  const isCursor = start.line === end.line && start.column === end.column;
  return isCursor && shownType && shownType.key === (await editor.call('float.key', {})) ? shownType : undefined;
}

export async function typeAtCursor(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server } = context;
  const { range } = signatureOf(invocation);
  const shown = await typeOnShow(context);
  const { subterms, problems } = shown ?? (await server.ask('typeAt', { range, query: asksForQueries(context) }));
  if (subterms.length === 0) throw new Refusal(problems.at(0)?.message ?? 'There is no term at the cursor.');
  const index = shown ? Math.min(shown.index + 1, subterms.length - 1) : 0;
  const key = invocation.id;
  shownType = { key, subterms, problems, index };
  return {
    float: { lines: describeSubterm(invocation, subterms[index], problems), range: subterms[index].range, key },
  };
}

async function expectedType(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server } = context;
  const { range } = signatureOf(invocation);
  const hole = await server.ask('expectedType', { range, query: asksForQueries(context) });
  return { float: { lines: describeSubterm(invocation, { ...hole, term: '_' }), range: hole.range } };
}

export async function typeOfConstant({ invocation, server }: CommandContext): Promise<CommandOutcome> {
  const name = invocation.argument || undefined;
  const { range } = name ? sourceOf(invocation) : signatureOf(invocation);
  const { declaration, mode, comment, location } = await server.ask('constant', { range, name });
  const commentLines = (comment?.split('\n') ?? []).map((line) => (/^%[ %]|^%$/.test(line) ? line : `% ${line}`));
  const where = `% ${nameOf(invocation, location.file)}:${location.start.line}`;
  return { float: { lines: [...commentLines, declaration.trimEnd(), ...(mode ? [mode.trimEnd()] : []), where] } };
}

export const types: Adapter = {
  overtaking: { ElfType: typeAtCursor, ElfExpectedType: expectedType, ElfTypeConst: typeOfConstant },
};
