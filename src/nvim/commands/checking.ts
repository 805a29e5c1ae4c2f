// Checks of a configuration, a file or one declaration.
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/problem-text.js';
import type { CheckReport, ProjectInfo, ServerEvent } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import { type BufferState, buffersOf, signatureOf, sourceOf } from '../invocation.js';
import { inQueryMode, setMode } from '../modes.js';
import { verbosity } from '../options.js';
import { type CommandOutcome, say } from '../outcome.js';
import { membersOf, type Subject, subjectOf } from '../preferences.js';
import { inFull, itemErrors, keyOf, logProblems, projectErrors, verdictOf } from '../problems.js';
import { namedSubject, offerToAdd } from './configuration.js';
import { refreshTags } from './tags.js';
import { orToTop } from './top.js';

/** A check whose files are edited meanwhile starts again, but not for as long as the user types. */
const ATTEMPTS = 3;

/** lua/elf/questions.lua has saved what the user wanted saved, and the rest is checked as it stands. */
async function noticeChangesOnDisk({ invocation, editor }: CommandContext, files: string[]): Promise<void> {
  await editor.call('buffer.reread', {
    bufs: buffersOf(invocation, files).map(({ buf }) => buf),
    place: invocation.place,
  });
}

/** Opening a file changes nothing that a check has read; editing, saving, wiping or renaming one may. */
async function wasEdited({ invocation, editor }: CommandContext, project: ProjectInfo): Promise<boolean> {
  const members = membersOf(project);
  const before = buffersOf(invocation, members);
  const now = buffersOf({ buffers: await editor.call('context.buffers', {}) }, members);
  const same = (one: BufferState) => (other: BufferState) =>
    isDeepStrictEqual([one.buf, one.file, one.tick], [other.buf, other.file, other.tick]);
  const isNewlyOpened = (buffer: BufferState): boolean =>
    !buffer.unsaved && !before.some(({ buf }) => buf === buffer.buf);
  return (
    before.some((buffer) => !now.some(same(buffer))) ||
    now.some((buffer) => !before.some(same(buffer)) && !isNewlyOpened(buffer))
  );
}

async function checkUndisturbed(
  context: CommandContext,
  subject: Subject,
  project: ProjectInfo,
  upToFile: boolean,
): Promise<{ report: CheckReport; revision: number }> {
  const { invocation, server, progress, editor, session, live } = context;
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const revision = await editor.call('live.revision', {});
    invocation.buffers = await editor.call('context.buffers', {});
    progress.set('checking');
    const target = server.target(subject, verbosity(invocation, session.preferences, project));
    const onEvent = (event: ServerEvent): unknown => event.type === 'errors' && live.showEarly(event, revision);
    const report = await server.send('check', { ...target, upToFile, early: true }, { isLong: true, onEvent });
    if (!(await wasEdited(context, report.project))) return { report, revision };
  }
  throw new Refusal('The files kept changing during the check, so there is no result. Check again.');
}

export async function checkAndReport(
  context: CommandContext,
  subject: Subject,
  project: ProjectInfo,
  upToFile = false,
): Promise<CommandOutcome> {
  const { invocation, editor, session, live } = context;
  const about = upToFile ? subject.file : keyOf(project);
  await session.beginLog(invocation, about);
  await editor.call('status.verdict', { files: membersOf(project) });
  const files = live.beginCheck(invocation, subject, project);
  const { report, revision } = await checkUndisturbed(context, subject, project, upToFile);
  const { problems, caveats, summary } = report;
  const members = membersOf(report.project);
  const last = upToFile ? members.indexOf(identityOf(subject.file)) : -1;
  // The configuration comes first among the members, and a part of it says nothing of the whole.
  const covered = last < 0 ? members : members.slice(report.project.config ? 1 : 0, last + 1);
  const unsaved = buffersOf(invocation, covered).filter(({ modified, text }) => modified && text !== undefined);

  logProblems(invocation, session, problems, caveats);
  session.log.write(summary);
  const later = new Set(last < 0 ? [] : members.slice(last + 1));
  const basis = [...covered, ...files.filter((file) => !later.has(file))];
  await editor.call('status.verdict', { files: covered, text: verdictOf(report), basis });
  await live.endCheck(report, revision, upToFile ? covered : files);
  const offer = offerToAdd(context, report.project);
  const notes = offer.map((line) => `% ${line}`);
  const note = unsaved.length > 0 ? ', unsaved' : '';
  const level = problems.length > 0 ? 'error' : caveats.length > 0 ? 'warning' : 'info';
  const offers = offer.length > 0 ? [{ text: offer.join(' '), level: 'info' as const }] : [];
  return {
    list: projectErrors(invocation, report.project, problems, notes),
    float: offer.length > 0 ? { lines: notes } : undefined,
    messages: [...offers, { text: `${summary} (${basename(about)}${note})`, level }],
    next: () => refreshTags(context, subject, report.project),
  };
}

async function checkConfig(context: CommandContext): Promise<CommandOutcome> {
  const { subject, project } = await namedSubject(context);
  await noticeChangesOnDisk(context, membersOf(project));
  return checkAndReport(context, subject, project);
}

async function checkFile(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, session } = context;
  const { file, isConfig } = sourceOf(invocation);
  const project = await server.project();
  await noticeChangesOnDisk(context, [identityOf(file)]);
  return checkAndReport(context, subjectOf(invocation, session.preferences), project, !isConfig);
}

async function checkItem(
  { invocation, server, editor, session }: CommandContext,
  query: boolean,
): Promise<CommandOutcome> {
  const { file, range } = signatureOf(invocation);
  await session.beginLog(invocation, file);
  const { text, problems, caveats } = await server.ask('checkItem', { range, query });
  if (!(await editor.call('context.unchanged', sourceOf(invocation))))
    throw new Refusal(`The buffer changed while :${invocation.name} ran, so there is no result.`);
  if (text) session.log.write(text);
  logProblems(invocation, session, problems, caveats);

  const warnings = caveats.map(({ message }) => `Warning: ${message}`);
  const here = problems.find((problem) => problem.file === file);
  const lines = [...(text ? [text.trimEnd()] : []), ...problems.flatMap(inFull), ...warnings];
  let verdict = say(`The ${query ? 'query' : 'declaration'} is OK.`);
  if (problems.length > 0) verdict = say(`${counted(problems.length, 'error')}: ${problems[0].message}`, 'error');
  else if (caveats.length > 0) verdict = say(caveats[0].message, 'warning');
  return { ...verdict, list: itemErrors(invocation, problems, false), float: { lines, range: here } };
}

async function toggleQueryMode(context: CommandContext): Promise<CommandOutcome> {
  signatureOf(context.invocation);
  const on = !(await inQueryMode(context));
  await setMode(context, 'query', on);
  return say(`Query mode is ${on ? 'on' : 'off'}.`);
}

export const checking: Adapter = {
  commands: {
    ElfCheckConfig: orToTop('checkConfig', checkConfig),
    ElfCheckFile: orToTop('checkFile', checkFile),
    ElfCheckDeclaration: orToTop('checkDeclaration', async (context) => checkItem(context, await inQueryMode(context))),
    ElfCheckQuery: orToTop('checkQuery', (context) => checkItem(context, true)),
    ElfQueryMode: toggleQueryMode,
  },
};
