// :ElfType, :ElfExpectedType and :ElfTypeConst.
import { Refusal } from '../../project/refusal.js';
import type { Problem, SubtermInfo } from '../../server/protocol.js';
import { inFull } from '../problems.js';
import type { Run } from '../requests.js';
import type { Session } from '../session.js';
import { judgment } from '../text.js';

/** The type, then the variables in scope. */
export function describeSubterm(run: Run, { term, type, variables }: SubtermInfo, problems: Problem[] = []): string[] {
  const section = (title: string, bound: boolean): string[] => {
    const members = variables.filter((variable) => variable.bound === bound && variable.name !== term);
    const lines = members.flatMap((variable) => judgment(variable.name, variable.type, run.width));
    return lines.length === 0 ? [] : [`% ${title}`, ...lines];
  };
  return [
    ...judgment(term, type, run.width),
    ...section('bound here', true),
    ...section('free in the declaration', false),
    ...problems.slice(0, 1).flatMap(inFull),
  ];
}

/** What the open float shows, if :ElfType opened it and no new selection has been made. */
async function typeOnShow(run: Run): Promise<Session['shownType']> {
  const { shownType } = run.session;
  const { start, end } = run.source.range;
  const isCursor = start.line === end.line && start.column === end.column;
  return isCursor && shownType && shownType.key === (await run.editor.call('float.key', {})) ? shownType : undefined;
}

export async function typeAtCursor(run: Run): Promise<void> {
  const { range } = run.signature;
  const shown = await typeOnShow(run);
  const { subterms, problems } =
    shown ?? (await run.ask('typeAt', { ...run.target(), range, query: run.asksForQueries }));
  if (subterms.length === 0) throw new Refusal(problems.at(0)?.message ?? 'There is no term at the cursor.');
  const index = shown ? Math.min(shown.index + 1, subterms.length - 1) : 0;
  const key = run.invocation.id;
  run.session.shownType = { key, subterms, problems, index };
  await run.showFloat(describeSubterm(run, subterms[index], problems), { range: subterms[index].range, key });
}

export async function expectedType(run: Run): Promise<void> {
  const { range } = run.signature;
  const hole = await run.ask('expectedType', { ...run.target(), range, query: run.asksForQueries });
  await run.showFloat(describeSubterm(run, { ...hole, term: '_' }), { range: hole.range });
}

export async function typeOfConstant(run: Run): Promise<void> {
  const name = run.argument || undefined;
  const { range } = name ? run.source : run.signature;
  const { declaration, mode, comment, location } = await run.ask('constant', { ...run.target(), range, name });
  const commentLines = (comment?.split('\n') ?? []).map((line) => (/^%[ %]|^%$/.test(line) ? line : `% ${line}`));
  const where = `% ${run.nameOf(location.file)}:${location.start.line}`;
  await run.showFloat([...commentLines, declaration.trimEnd(), ...(mode ? [mode.trimEnd()] : []), where]);
}
