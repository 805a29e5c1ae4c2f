// :ElfConfigure, and which configuration a command is about.
import { basename, resolve } from 'node:path';
import { type Configuration, isConfigName, readConfiguration } from '../../project/config.js';
import { configurationFor, discover } from '../../project/discover.js';
import { identityOf, statOf } from '../../project/disk.js';
import { Files } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/layout.js';
import type { ProjectInfo } from '../../server/protocol.js';
import { choose, chosenConfig, membersOf } from '../preferences.js';
import { listProjectProblems, logProblems } from '../problems.js';
import type { Run, Subject } from '../requests.js';

export const ELF_KINDS = ['static', 'dynamic', 'query'] as const;

function configurationAt(path: string): string {
  if (!statOf(path)?.isDirectory()) return path;
  const found = configurationFor(path, new Files());
  if (!found) throw new Refusal(`There is no configuration in or above ${path}. Open an Elf file, or name one.`);
  return found.file;
}

/** The configuration that the argument names, which its files use from now on; else the buffer's own. */
export async function namedSubject(
  run: Run,
  argument = run.invocation.argument,
): Promise<{ subject: Subject; project: ProjectInfo }> {
  const { memory } = run.session;
  const { cwd, source } = run.invocation;
  if (argument === '' && (source ?? memory.last)) return { subject: run.subject, project: await run.project() };
  const subject = { file: configurationAt(resolve(cwd, argument)) };
  const project = await run.project(subject);
  if (project.config) choose(memory, project.config, membersOf(project));
  memory.last = subject;
  return { subject, project };
}

export async function configure(run: Run): Promise<void> {
  const { project } = await namedSubject(run);
  const { config, files, problems } = project;
  if (!config) throw new Refusal(`No configuration lists ${basename(files[0].file)}. Name one: :ElfConfigure {config}`);
  const { source } = run.invocation;
  // A file that belongs nowhere, such as a scratch buffer of queries, is read after the chosen configuration.
  if (source && !source.isConfig && !(await run.project({ file: source.file })).config) {
    choose(run.session.memory, config, [...membersOf(project), identityOf(source.file)]);
  }
  await run.beginLog(config);
  for (const { file, kind } of files)
    run.session.log.write(`% ${kind === 'twelf' ? '' : `-${kind} `}${run.nameOf(file)}`);
  if (problems.length === 0) return run.say(`${run.nameOf(config)} lists ${counted(files.length, 'file')}.`);
  logProblems(run, problems);
  await listProjectProblems(run, project, problems);
  await run.say(`${counted(problems.length, 'error')} in ${run.nameOf(config)}.`, 'error');
}

/** Once for each file, at its first check, and as a note that needs no reply. */
export function offerToAdd(run: Run, { config, nearestConfig, files }: ProjectInfo): string[] {
  const { memory, log } = run.session;
  const file = run.invocation.source?.file;
  if (config || !nearestConfig || file !== files[0].file || !run.bufferOf(file)?.writable) return [];
  if (memory.offered.includes(file)) return [];
  memory.offered.push(file);
  const kinds = nearestConfig.dialect === 'elf' ? ` ${ELF_KINDS.join('|')}` : '';
  const lines = [
    `${basename(file)} is not in ${run.nameOf(nearestConfig.file)}, so it was checked alone.`,
    `To add it: :ElfAddFile${kinds}`,
  ];
  log.write(lines.map((line) => `% ${line}`).join('\n'));
  return lines;
}

/** Reads a file's configuration here, since the editor waits for the answer and the server may be busy. */
export function configurationsOf(run: Run, { file, config }: Subject): ReturnType<typeof discover> {
  const files = new Files(run.target({ file }).buffers);
  const named = config ?? (isConfigName(file) ? file : undefined);
  return named ? { listing: readConfiguration(named, files) } : discover(file, files);
}

function filesOf({ file, included, listings }: Configuration): string[] {
  return [file, ...included, ...listings.map((listing) => listing.file)];
}

/** The open buffers of what :ElfCheckConfig would check, for the question whether to save them. */
export function memberBuffers(run: Run): number[] {
  const { argument, cwd, source } = run.invocation;
  const { memory } = run.session;
  const own = source && {
    file: source.file,
    config: source.isConfig ? source.file : chosenConfig(memory, source.file),
  };
  const subject = (argument === '' ? (own ?? memory.last) : undefined) ?? {
    file: configurationAt(resolve(cwd, argument)),
  };
  const { listing } = configurationsOf(run, subject);
  const files = listing ? filesOf(listing) : [subject.file];
  return run.buffersOf(files.map(identityOf)).map(({ buf }) => buf);
}
