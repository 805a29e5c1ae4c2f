// Lays errors out for the quickfix list and the server's buffer.
import {
  counted,
  layOutCaveat,
  layOutDetail,
  layOutParts,
  layOutProblem,
  messageOf,
  oneLine,
} from '../server/problem-text.js';
import type { Caveat, CheckReport, Location, Problem, ProjectInfo } from '../server/protocol.js';
import type { QuickfixItem, QuickfixList } from './editor.js';
import { type Invocation, bufferOf, nameOf } from './invocation.js';
import type { Session } from './session.js';

/** A project is known by its configuration, or else by its one file. */
export function keyOf(project: ProjectInfo): string {
  return project.config ?? project.files[0].file;
}

export function inFull({ message, parts }: Problem): string[] {
  return [`Error: ${message}`, ...layOutParts(parts)];
}

/** Words a verdict for the statusline. Only a check with nothing left open is OK. */
export function verdictOf(
  { problems, caveats }: Pick<CheckReport, 'problems' | 'caveats'>,
  awaitsKernel = false,
): string {
  if (problems.length > 0) return counted(problems.length, 'error');
  const unchecked = caveats.filter(({ kind }) => kind === 'not-checked' || kind === 'rests-on-failure').length;
  if (unchecked > 0) return `${unchecked} not checked`;
  if (awaitsKernel) return 'certifying';
  const uncertified = caveats.filter(({ kind }) => kind === 'not-certified').length;
  if (uncertified > 0) return `${uncertified} not certified`;
  return caveats.length > 0 ? 'rests on trust' : 'OK';
}

export function onOneLine({ message, parts }: Problem): string {
  const details = parts.map((part) => `${part.label ? `${part.label}: ` : ''}${oneLine(layOutDetail(part))}`);
  return [message, ...details].join(' | ');
}

/** A buffer without a file goes by its number. */
export function listedAs(invocation: Invocation, file: string): Pick<QuickfixItem, 'bufnr' | 'filename'> {
  const buffer = bufferOf(invocation, file);
  return buffer && !buffer.writable ? { bufnr: buffer.buf } : { filename: buffer?.file ?? file };
}

/** Turns locations into entries. */
export function quickfixItems(
  invocation: Invocation,
  entries: (Location & Pick<QuickfixItem, 'text' | 'type'>)[],
): QuickfixItem[] {
  const places = new Map(
    [...new Set(entries.map(({ file }) => file))].map((file) => [file, listedAs(invocation, file)]),
  );
  return entries.map(({ file, start, end, text, type }) => {
    const where = places.get(file);
    // With the spread first, V8 takes several times as long, which shows in a list of many thousands.
    return { lnum: start.line, col: start.column, end_lnum: end.line, end_col: end.column, text, type, ...where };
  });
}

export function logProblems(
  invocation: Invocation,
  { log, loggedFiles }: Session,
  problems: Problem[],
  caveats: Caveat[] = [],
): void {
  for (const file of new Set([...problems, ...caveats].map((entry) => entry.file))) {
    const buffer = bufferOf(invocation, file);
    loggedFiles.set(nameOf(invocation, file), { file, buf: buffer?.writable ? undefined : buffer?.buf });
  }
  for (const caveat of caveats) log.write(layOutCaveat(caveat, (file) => nameOf(invocation, file)));
  for (const problem of problems) log.write(layOutProblem(problem, (file) => nameOf(invocation, file)));
}

type ErrorList = Omit<QuickfixList, 'place'>;

/** With `visit`, the list opens and the cursor goes to the first error, as after :make. */
function errorList(invocation: Invocation, problems: Problem[], visit: boolean): Omit<ErrorList, 'key' | 'title'> {
  const entries = problems.map((problem) => ({ ...problem, text: onOneLine(problem), type: 'E' as const }));
  const errors = problems.map((each) => ({ message: messageOf(each), range: { start: each.start, end: each.end } }));
  return {
    items: quickfixItems(invocation, entries),
    errors,
    open: visit,
    jump: visit && invocation.options.jumpToError,
  };
}

export function projectErrors(
  invocation: Invocation,
  project: ProjectInfo,
  problems: Problem[],
  notes?: string[],
): ErrorList {
  const key = keyOf(project);
  return { ...errorList(invocation, problems, true), key, title: `Elf: ${nameOf(invocation, key)}`, notes };
}

/** The errors of one declaration or query have a list of their own, so that a project's list survives them. */
export function itemErrors(invocation: Invocation, problems: Problem[], visit: boolean): ErrorList {
  return { ...errorList(invocation, problems, visit), key: 'item', title: `Elf: :${invocation.name}` };
}
