// :ElfConfigure, :ElfAddFile, and the choice of the configuration that a command is about.
import { basename, dirname, extname, join, resolve } from 'node:path';
import { lists } from '../../project/config.js';
import { configurationFor } from '../../project/discover.js';
import { identityOf, statOf } from '../../project/disk.js';
import { Files } from '../../project/files.js';
import { configurationOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/problem-text.js';
import type { FileKind, ProjectInfo } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import { type Invocation, bufferOf, buffersOf, nameOf, signatureOf, sourceOf, textsOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { choose, filesOf, membersOf, subjectOf, subjectOfSource, type Subject } from '../preferences.js';
import { logProblems, projectErrors } from '../problems.js';

const ELF_KINDS = ['static', 'dynamic', 'query'] as const;

function configurationAt(path: string): string {
  if (!statOf(path)?.isDirectory()) return path;
  const found = configurationFor(path, new Files());
  if (!found) throw new Refusal(`There is no configuration in or above ${path}. Open an Elf file, or name one.`);
  return found.file;
}

/** Without an argument this is the buffer's own configuration. A named one governs its files from now on. */
export async function namedSubject(
  { invocation, server, session }: CommandContext,
  argument = invocation.rawArgument,
): Promise<{ subject: Subject; project: ProjectInfo }> {
  const { preferences } = session;
  const { cwd, source } = invocation;
  if (argument === '' && (source ?? preferences.last))
    return { subject: subjectOf(invocation, session.preferences), project: await server.project() };
  const subject = { file: configurationAt(resolve(cwd, argument)) };
  const project = await server.project(subject);
  if (project.config) choose(preferences, project.config, membersOf(project));
  preferences.last = subject;
  return { subject, project };
}

async function configure(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, session } = context;
  const { project } = await namedSubject(context);
  const { config, files, problems } = project;
  if (!config) throw new Refusal(`No configuration lists ${basename(files[0].file)}. Name one: :ElfConfigure {config}`);
  const { source } = invocation;
  // A file that belongs nowhere, such as a scratch buffer of queries, is read after the chosen configuration.
  if (source && !source.isConfig && !(await server.project({ file: source.file })).config) {
    choose(session.preferences, config, [...membersOf(project), identityOf(source.file)]);
  }
  await session.beginLog(invocation, config);
  for (const { file, kind } of files)
    session.log.write(`% ${kind === 'twelf' ? '' : `-${kind} `}${nameOf(invocation, file)}`);
  if (problems.length === 0) return say(`${nameOf(invocation, config)} lists ${counted(files.length, 'file')}.`);
  logProblems(invocation, session, problems);
  const verdict = say(`${counted(problems.length, 'error')} in ${nameOf(invocation, config)}.`, 'error');
  return { ...verdict, list: projectErrors(invocation, project, problems) };
}

/** The offer is made once for each file, at its first check, as a note that needs no reply. */
export function offerToAdd(
  { invocation, session }: CommandContext,
  { config, nearestConfig, files }: ProjectInfo,
): string[] {
  const { preferences, log } = session;
  const file = invocation.source?.file;
  if (config || !nearestConfig || file !== files[0].file || !bufferOf(invocation, file)?.writable) return [];
  if (preferences.offered.includes(file)) return [];
  preferences.offered.push(file);
  const kinds = nearestConfig.dialect === 'elf' ? ` ${ELF_KINDS.join('|')}` : '';
  const lines = [
    `${basename(file)} is not in ${nameOf(invocation, nearestConfig.file)}, so it was checked alone.`,
    `To add it: :ElfAddFile${kinds}`,
  ];
  log.write(lines.map((line) => `% ${line}`).join('\n'));
  return lines;
}

/**
 * Lists the open buffers that :ElfCheckConfig would check, so that Lua can ask whether to save them. The configuration
 * is read here, since the editor waits for the answer and the server may be busy.
 */
function memberBuffers({ invocation, session }: CommandContext): number[] {
  const { rawArgument: argument, cwd, source } = invocation;
  const { preferences } = session;
  const own = source && subjectOfSource(preferences, source);
  const subject = (argument === '' ? (own ?? preferences.last) : undefined) ?? {
    file: configurationAt(resolve(cwd, argument)),
  };
  const { listing } = configurationOf(subject, new Files(textsOf(invocation)));
  const files = listing ? filesOf(listing) : [subject.file];
  return buffersOf(invocation, files.map(identityOf)).map(({ buf }) => buf);
}

/** The kind comes from the argument, or else from the file's name. */
function givenKind(invocation: Invocation): FileKind | undefined {
  const kind = ELF_KINDS.find((name) => name === invocation.argument.replace(/^-/, ''));
  if (invocation.argument !== '' && !kind)
    throw new Refusal(`The kind is static, dynamic or query, not "${invocation.argument}".`);
  return kind ?? (extname(sourceOf(invocation).file) === '.quy' ? 'query' : undefined);
}

/** Returns the question, if any, that lua/elf/questions.lua has to ask before :ElfAddFile starts. */
function kindQuestion({ invocation, session }: CommandContext): { prompt: string; choices: readonly string[] }[] {
  const { file } = signatureOf(invocation);
  if (!bufferOf(invocation, file)?.writable || givenKind(invocation)) return [];
  const { listing, nearest } = configurationOf(
    subjectOf(invocation, session.preferences),
    new Files(textsOf(invocation)),
  );
  const configuration = listing ?? nearest;
  if (configuration?.dialect !== 'elf' || lists(configuration, file, new Files())) return [];
  return [{ prompt: `Add ${basename(file)} to ${nameOf(invocation, configuration.file)} as:`, choices: ELF_KINDS }];
}

/** `others` are the files whose verdict no longer holds. */
async function add(
  { invocation, server, editor }: CommandContext,
  config: string,
  kind: FileKind,
  others: string[],
): Promise<void> {
  const { file } = sourceOf(invocation);
  invocation.buffers = await editor.call('context.buffers', {});
  const open = bufferOf(invocation, config);
  if (open?.modified) throw new Refusal(`${nameOf(invocation, config)} has unsaved changes. Save it first.`);
  await server.send('addFile', { ...server.target({ file }), config, kind });
  if (open) await editor.call('buffer.reread', { bufs: [open.buf], place: invocation.place });
  await editor.call('status.verdict', { files: [...others, identityOf(file)] });
}

/** Starts one beside the file. Only Elf's files have a kind, so a file with a kind gets a CONFIG. */
async function startConfiguration(context: CommandContext): Promise<CommandOutcome> {
  const { invocation } = context;
  const { file } = sourceOf(invocation);
  const kind = givenKind(invocation);
  const config = join(dirname(file), kind ? 'CONFIG' : 'sources.cfg');
  if (statOf(config))
    throw new Refusal(`${nameOf(invocation, config)} belongs to another program, so it was left alone.`);
  await add(context, config, kind ?? 'twelf', []);
  return say(`Started ${nameOf(invocation, config)} with ${basename(file)}${kind ? ` as ${kind}` : ''}.`);
}

async function addFile(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server } = context;
  const { file } = signatureOf(invocation);
  const project = await server.project();
  if (!bufferOf(invocation, file)?.writable)
    throw new Refusal('This buffer has no file yet. Give it one with :write {name}');
  const config = project.config ?? project.nearestConfig?.file;
  if (!config) return startConfiguration(context);
  const listing = await server.project({ file: config });
  if (membersOf(listing).includes(identityOf(file)))
    return say(`${nameOf(invocation, config)} already lists this file.`);

  const given = givenKind(invocation);
  const kind = listing.dialect === 'twelf' ? 'twelf' : given;
  if (!kind)
    throw new Refusal(`${nameOf(invocation, config)} needs the file's kind. Give :ElfAddFile ${ELF_KINDS.join('|')}`);
  await add(context, config, kind, membersOf(listing));
  return say(`Added ${basename(file)} to ${nameOf(invocation, config)}${kind === 'twelf' ? '' : ` as ${kind}`}.`);
}

export const configuration: Adapter = {
  commands: { ElfConfigure: configure, ElfAddFile: addFile },
  readings: { members: memberBuffers, kindQuestion },
};
