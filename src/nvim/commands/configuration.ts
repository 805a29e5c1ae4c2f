// :ElfConfigure and :ElfAddFile.
import { basename, extname, resolve } from 'node:path';
import { configurationFor } from '../../project/discover.js';
import { identityOf, statOf } from '../../project/disk.js';
import { Files } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/layout.js';
import type { FileKind, ProjectInfo } from '../../server/protocol.js';
import { choose, membersOf } from '../memory.js';
import { listProjectProblems, logProblems } from '../problems.js';
import type { Run, Subject } from '../run.js';

const ELF_KINDS = ['static', 'dynamic', 'query'] as const;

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

function kindOf(run: Run, dialect: ProjectInfo['dialect']): FileKind | undefined {
  const kind = ELF_KINDS.find((name) => name === run.argument.replace(/^-/, ''));
  if (run.argument !== '' && !kind) throw new Refusal(`The kind is static, dynamic or query, not "${run.argument}".`);
  if (dialect === 'twelf') return 'twelf';
  return kind ?? (extname(run.source.file) === '.quy' ? 'query' : undefined);
}

export async function addFile(run: Run): Promise<void> {
  const { file, buf } = run.signature;
  if (!run.bufferOf(file)?.writable) throw new Refusal('This buffer has no file yet. Give it one with :write {name}');
  const project = await run.project();
  const config = project.config ?? project.nearestConfig?.file;
  if (!config) throw new Refusal(`There is no CONFIG or sources.cfg in or above the folder of ${basename(file)}.`);
  const listing = await run.project({ file: config });
  if (membersOf(listing).includes(identityOf(file))) return run.say(`${run.nameOf(config)} already lists this file.`);

  const kind = kindOf(run, listing.dialect);
  if (!kind) {
    const prompt = `Add ${basename(file)} to ${run.nameOf(config)} as:`;
    return run.editor.call('menu.pick', {
      id: run.invocation.id,
      buf,
      command: 'ElfAddFile',
      prompt,
      choices: [...ELF_KINDS],
    });
  }
  await run.refreshBuffers();
  const open = run.bufferOf(config);
  if (open?.modified) throw new Refusal(`${run.nameOf(config)} has unsaved changes. Save it first.`);
  await run.ask('addFile', { ...run.target({ file }), config, kind });
  if (open) await run.editor.call('buffer.reread', { bufs: [open.buf] });
  await run.editor.call('status.verdict', { files: [...membersOf(listing), identityOf(file)] });
  await run.say(`Added ${basename(file)} to ${run.nameOf(config)}${kind === 'twelf' ? '' : ` as ${kind}`}.`);
}
