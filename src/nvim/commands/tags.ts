// :ElfTags.
import { dirname, relative } from 'node:path';
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/layout.js';
import type { ProjectInfo } from '../../server/protocol.js';
import { membersOf } from '../preferences.js';
import { logProblems } from '../problems.js';
import type { Run, Subject } from '../requests.js';
import { namedSubject } from './configuration.js';

function useTags(run: Run, project: ProjectInfo, tagsFile: string): Promise<void> {
  const absolute = identityOf(tagsFile);
  const routes = membersOf(project).map((file) => ({ file, absolute, relative: relative(dirname(file), absolute) }));
  return run.editor.call('tags.use', { routes });
}

export async function writeTags(run: Run): Promise<void> {
  const { subject, project } = await namedSubject(run);
  run.activity.set('writing tags');
  const { file, count, problems } = await run.ask('tags', run.target(subject));
  await useTags(run, project, file);
  const wrote = `Wrote ${counted(count, 'tag')} to ${run.nameOf(file)}.`;
  if (problems.length === 0) return run.say(wrote);
  logProblems(run, problems);
  await run.say(`${wrote} ${counted(problems.length, 'file')} left out; :ElfServerDisplay says why.`, 'warning');
}

/** After a check. A failure goes to the server's buffer, where it does not hide the verdict. */
export async function refreshTags(run: Run, subject: Subject, project: ProjectInfo): Promise<void> {
  try {
    const { file, written } = await run.ask('tags', { ...run.target(subject), onlyIfPresent: true });
    if (written) await useTags(run, project, file);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    run.session.log.write(`% The tags were not refreshed: ${error.message}`);
  }
}
