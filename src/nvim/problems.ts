// Errors on their way to the quickfix list and the server's buffer.
import { counted, layOutCaveat, layOutParts, layOutProblem } from '../server/layout.js';
import { oneLine } from '../server/one-line.js';
import type { Caveat, CheckReport, Location, Problem, ProjectInfo } from '../server/protocol.js';
import type { QuickfixItem, QuickfixList } from './editor.js';
import type { Run } from './run.js';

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

function onOneLine({ message, parts }: Problem): string {
  const details = parts.map(({ label, text }) => `${label ? `${label}: ` : ''}${oneLine(text)}`);
  return [message, ...details].join(' | ');
}

/** Turns locations into entries. A buffer without a file goes by its number. */
export function quickfixItems(run: Run, entries: (Location & Pick<QuickfixItem, 'text' | 'type'>)[]): QuickfixItem[] {
  const buffers = new Map([...new Set(entries.map(({ file }) => file))].map((file) => [file, run.bufferOf(file)]));
  return entries.map(({ file, start, end, text, type }) => {
    const buffer = buffers.get(file);
    const where = buffer && !buffer.writable ? { bufnr: buffer.buf } : { filename: buffer?.file ?? file };
    return { ...where, lnum: start.line, col: start.column, end_lnum: end.line, end_col: end.column, text, type };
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

export async function explain(run: Run, problem: Problem, notes: string[] = []): Promise<void> {
  await run.editor.call('quickfix.explain', { lines: [...inFull(problem), ...notes], range: problem });
}

/** With `visit`, opens the list and goes to the first error, as :make does. Returns whether it went there. */
export async function listProblems(
  run: Run,
  problems: Problem[],
  { visit, ...list }: Pick<QuickfixList, 'key' | 'title' | 'onlyIfCurrent'> & { visit: boolean },
  notes: string[] = [],
): Promise<boolean> {
  const { place, options } = run.invocation;
  const entries = problems.map((problem) => ({ ...problem, text: onOneLine(problem), type: 'E' as const }));
  run.session.errorLists.set(list.key, problems);
  await run.activity.end();
  const jumpFrom = visit && options.jumpToError ? place : undefined;
  const items = quickfixItems(run, entries);
  const jumped = await run.editor.call('quickfix.set', { ...list, items, open: visit, jumpFrom });
  if (jumped) await explain(run, problems[0], notes);
  return jumped;
}

export function listProjectProblems(
  run: Run,
  project: ProjectInfo,
  problems: Problem[],
  notes?: string[],
): Promise<boolean> {
  const key = keyOf(project);
  return listProblems(run, problems, { key, title: `Elf: ${run.nameOf(key)}`, visit: true }, notes);
}

/** The errors of one declaration or query have a list of their own, so that a project's list survives them. */
export function listItemProblems(run: Run, problems: Problem[], visit: boolean): Promise<boolean> {
  const title = `Elf: :${run.invocation.name}`;
  return listProblems(run, problems, { key: 'item', title, onlyIfCurrent: problems.length === 0, visit });
}
