// Errors on their way to the quickfix list and the server's buffer.
import { counted, layOutCaveat, layOutParts, layOutProblem, oneLine } from '../server/layout.js';
import type { Caveat, CheckReport, Location, Problem, ProjectInfo } from '../server/protocol.js';
import type { Listing, QuickfixItem, QuickfixList } from './editor.js';
import type { Run } from './requests.js';

/** What a project is known by: its configuration, or its one file. */
export function keyOf(project: ProjectInfo): string {
  return project.config ?? project.files[0].file;
}

export function inFull({ message, parts }: Problem): string[] {
  return [`Error: ${message}`, ...layOutParts(parts)];
}

/** For the statusline. Only a check with nothing left open is OK. */
export function verdictOf({ problems, caveats }: Pick<CheckReport, 'problems' | 'caveats'>): string {
  if (problems.length > 0) return counted(problems.length, 'error');
  const unchecked = caveats.filter(({ kind }) => kind === 'not-checked' || kind === 'rests-on-failure').length;
  if (unchecked > 0) return `${unchecked} not checked`;
  return caveats.length > 0 ? 'rests on trust' : 'OK';
}

export function onOneLine({ message, parts }: Problem): string {
  const details = parts.map(({ label, text }) => `${label ? `${label}: ` : ''}${oneLine(text)}`);
  return [message, ...details].join(' | ');
}

/** Turns locations into entries. A buffer without a file goes by its number. */
export function quickfixItems(run: Run, entries: (Location & Pick<QuickfixItem, 'text' | 'type'>)[]): QuickfixItem[] {
  const buffers = new Map([...new Set(entries.map(({ file }) => file))].map((file) => [file, run.bufferOf(file)]));
  return entries.map(({ file, start, end, text, type }) => {
    const buffer = buffers.get(file);
    const where = buffer && !buffer.writable ? { bufnr: buffer.buf } : { filename: buffer?.file ?? file };
    // With the spread first, V8 takes several times as long, which shows in a list of many thousands.
    return { lnum: start.line, col: start.column, end_lnum: end.line, end_col: end.column, text, type, ...where };
  });
}

export function logProblems(run: Run, problems: Problem[], caveats: Caveat[] = []): void {
  const { log, loggedFiles } = run.session;
  for (const file of new Set([...problems, ...caveats].map((entry) => entry.file))) {
    const buffer = run.bufferOf(file);
    loggedFiles.set(run.nameOf(file), { file, buf: buffer?.writable ? undefined : buffer?.buf });
  }
  for (const caveat of caveats) log.write(layOutCaveat(caveat, run.nameOf));
  for (const problem of problems) log.write(layOutProblem(problem, run.nameOf));
}

/** What to add to a message about a list that is not on show. */
export function adviceFor(listing: Listing): string {
  return listing === 'hidden' ? ' Your quickfix list stays current: see :chistory for this one.' : '';
}

/** With `visit`, opens the list and goes to the first error, as :make does. Returns whether it went there. */
async function listProblems(
  run: Run,
  problems: Problem[],
  { visit, ...list }: Pick<QuickfixList, 'key' | 'title' | 'notes'> & { visit: boolean },
): Promise<boolean> {
  const { place, options } = run.invocation;
  const entries = problems.map((problem) => ({ ...problem, text: onOneLine(problem), type: 'E' as const }));
  const errors = problems.map(({ message, parts, start, end }) => ({
    message: [message, ...layOutParts(parts)].join('\n'),
    range: { start, end },
  }));
  await run.activity.end();
  const jump = visit && options.jumpToError;
  const items = quickfixItems(run, entries);
  return (await run.editor.call('quickfix.set', { ...list, items, errors, open: visit, jump, place })) === 'jumped';
}

export function listProjectProblems(
  run: Run,
  project: ProjectInfo,
  problems: Problem[],
  notes?: string[],
): Promise<boolean> {
  const key = keyOf(project);
  return listProblems(run, problems, { key, title: `Elf: ${run.nameOf(key)}`, visit: true, notes });
}

/** The errors of one declaration or query have a list of their own, so that a project's list survives them. */
export function listItemProblems(run: Run, problems: Problem[], visit: boolean): Promise<boolean> {
  const title = `Elf: :${run.invocation.name}`;
  return listProblems(run, problems, { key: 'item', title, visit });
}
