// :ElfTags.
import { dirname, relative } from 'node:path';
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/problem-text.js';
import type { ProjectInfo } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import { nameOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { membersOf, type Subject } from '../preferences.js';
import { logProblems } from '../problems.js';
import { namedSubject } from './configuration.js';

declare module '../editor.js' {
  interface Calls {
    'tags.use': [{ routes: { file: string; relative: string; absolute: string }[] }, undefined];
  }
}

function useTags({ editor }: CommandContext, project: ProjectInfo, tagsFile: string): Promise<void> {
  const absolute = identityOf(tagsFile);
  const routes = membersOf(project).map((file) => ({ file, absolute, relative: relative(dirname(file), absolute) }));
  return editor.call('tags.use', { routes });
}

async function writeTags(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress, session } = context;
  const { subject, project } = await namedSubject(context);
  progress.set('writing tags');
  const { file, count, problems } = await server.send('tags', server.target(subject));
  await useTags(context, project, file);
  const wrote = `Wrote ${counted(count, 'tag')} to ${nameOf(invocation, file)}.`;
  if (problems.length === 0) return say(wrote);
  logProblems(invocation, session, problems);
  return say(`${wrote} ${counted(problems.length, 'file')} left out; :ElfServerDisplay says why.`, 'warning');
}

/** Runs after a check. A failure goes to the server's buffer, where it does not hide the verdict. */
export async function refreshTags(
  context: CommandContext,
  subject: Subject,
  project: ProjectInfo,
): Promise<CommandOutcome> {
  const { server, session } = context;
  try {
    const { file, written } = await server.send('tags', { ...server.target(subject), onlyIfPresent: true });
    if (written) await useTags(context, project, file);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    session.log.write(`% The tags were not refreshed: ${error.message}`);
  }
  return {};
}

export const tags: Adapter = { commands: { ElfTags: writeTags } };
