// :ElfCheckConfig and :ElfCheckFile.
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import type { CheckReport, ProjectInfo } from '../../server/protocol.js';
import type { BufferState } from '../invocation.js';
import { membersOf } from '../preferences.js';
import { keyOf, listProjectProblems, logProblems, verdictOf } from '../problems.js';
import type { Run, Subject } from '../requests.js';
import { namedSubject, offerToAdd } from './configuration.js';
import { verbosity } from '../options.js';
import { refreshTags } from './tags.js';

/** A check whose files are edited meanwhile starts again, but not for as long as the user types. */
const ATTEMPTS = 3;

/** lua/elf/questions.lua has saved what the user wanted saved. The rest is checked as it stands. */
async function noticeChangesOnDisk(run: Run, files: string[]): Promise<void> {
  await run.editor.call('buffer.reread', { bufs: run.buffersOf(files).map(({ buf }) => buf), place: run.place });
}

/** Opening a file changes nothing that a check has read; editing, saving, wiping or renaming one may. */
async function wasOvertaken(run: Run, project: ProjectInfo): Promise<boolean> {
  const members = membersOf(project);
  const before = run.buffersOf(members);
  const now = run.buffersOf(members, await run.editor.call('context.buffers', {}));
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
  run: Run,
  subject: Subject,
  project: ProjectInfo,
  upToFile: boolean,
): Promise<{ report: CheckReport; revision: number }> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const revision = await run.editor.call('live.revision', {});
    await run.refreshBuffers();
    run.activity.set('checking');
    const report = await run.ask('check', { ...run.target(subject, verbosity(run, project)), upToFile });
    if (!(await wasOvertaken(run, report.project))) return { report, revision };
  }
  throw new Refusal('The files kept changing during the check, so there is no result. Check again.');
}

export async function checkAndReport(
  run: Run,
  subject: Subject,
  project: ProjectInfo,
  upToFile = false,
): Promise<void> {
  const about = upToFile ? subject.file : keyOf(project);
  await run.beginLog(about);
  await run.editor.call('status.verdict', { files: membersOf(project) });
  const followed = run.session.live.follow(run, subject, project);
  // This check reads what has changed on disk so far. Only a later change outdates it.
  followed.changesOnDisk();
  followed.due = true;
  const { report, revision } = await checkUndisturbed(run, subject, project, upToFile);
  const { problems, caveats, summary } = report;
  const members = membersOf(report.project);
  const last = upToFile ? members.indexOf(identityOf(subject.file)) : -1;
  // The configuration comes first among the members, and a part of it says nothing of the whole.
  const covered = last < 0 ? members : members.slice(report.project.config ? 1 : 0, last + 1);
  const unsaved = run.buffersOf(covered).filter(({ modified, text }) => modified && text !== undefined);

  logProblems(run, problems, caveats);
  run.session.log.write(summary);
  const later = new Set(last < 0 ? [] : members.slice(last + 1));
  const basis = [...covered, ...followed.files.filter((file) => !later.has(file))];
  await run.editor.call('status.verdict', { files: covered, text: verdictOf(report), basis });
  await run.session.live.adopt(followed, report, revision, upToFile ? covered : undefined);
  const offer = offerToAdd(run, report.project);
  const notes = offer.map((line) => `% ${line}`);
  const explained = await listProjectProblems(run, report.project, problems, notes);
  if (offer.length > 0) {
    await run.say(offer.join(' '));
    if (!explained) await run.showFloat(notes);
  }
  const note = unsaved.length > 0 ? ', unsaved' : '';
  const level = problems.length > 0 ? 'error' : caveats.length > 0 ? 'warning' : 'info';
  await run.say(`${summary} (${basename(about)}${note})`, level);
  await refreshTags(run, subject, report.project);
}

export async function checkConfig(run: Run): Promise<void> {
  const { subject, project } = await namedSubject(run);
  await noticeChangesOnDisk(run, membersOf(project));
  await checkAndReport(run, subject, project);
}

export async function checkFile(run: Run): Promise<void> {
  const { file, isConfig } = run.source;
  const project = await run.project();
  await noticeChangesOnDisk(run, [identityOf(file)]);
  await checkAndReport(run, run.subject, project, !isConfig);
}
