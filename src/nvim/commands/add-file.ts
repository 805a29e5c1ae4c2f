// :ElfAddFile.
import { basename, dirname, extname, join } from 'node:path';
import { lists } from '../../project/config.js';
import { identityOf, statOf } from '../../project/disk.js';
import { Files } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import type { FileKind } from '../../server/protocol.js';
import { membersOf } from '../preferences.js';
import type { Run } from '../requests.js';
import { configurationsOf, ELF_KINDS } from './configuration.js';

/** The kind that the argument or the file's name gives. */
function givenKind(run: Run): FileKind | undefined {
  const kind = ELF_KINDS.find((name) => name === run.argument.replace(/^-/, ''));
  if (run.argument !== '' && !kind) throw new Refusal(`The kind is static, dynamic or query, not "${run.argument}".`);
  return kind ?? (extname(run.source.file) === '.quy' ? 'query' : undefined);
}

/** What lua/elf/questions.lua has to ask before the command starts: one question, or none. */
export function kindQuestion(run: Run): { prompt: string; choices: readonly string[] }[] {
  const { file } = run.signature;
  if (!run.bufferOf(file)?.writable || givenKind(run)) return [];
  const { listing, nearest } = configurationsOf(run, run.subject);
  const configuration = listing ?? nearest;
  if (configuration?.dialect !== 'elf' || lists(configuration, file, new Files())) return [];
  return [{ prompt: `Add ${basename(file)} to ${run.nameOf(configuration.file)} as:`, choices: ELF_KINDS }];
}

/** `others` are the files whose verdict no longer holds. */
async function add(run: Run, config: string, kind: FileKind, others: string[]): Promise<void> {
  const { file } = run.source;
  await run.refreshBuffers();
  const open = run.bufferOf(config);
  if (open?.modified) throw new Refusal(`${run.nameOf(config)} has unsaved changes. Save it first.`);
  await run.ask('addFile', { ...run.target({ file }), config, kind });
  if (open) await run.editor.call('buffer.reread', { bufs: [open.buf], place: run.place });
  await run.editor.call('status.verdict', { files: [...others, identityOf(file)] });
}

/** Beside the file. Only Elf's files have a kind, so with one it is a CONFIG. */
async function startConfiguration(run: Run): Promise<void> {
  const { file } = run.source;
  const kind = givenKind(run);
  const config = join(dirname(file), kind ? 'CONFIG' : 'sources.cfg');
  if (statOf(config)) throw new Refusal(`${run.nameOf(config)} belongs to another program, so it was left alone.`);
  await add(run, config, kind ?? 'twelf', []);
  await run.say(`Started ${run.nameOf(config)} with ${basename(file)}${kind ? ` as ${kind}` : ''}.`);
}

export async function addFile(run: Run): Promise<void> {
  const { file } = run.signature;
  const project = await run.project();
  if (!run.bufferOf(file)?.writable) throw new Refusal('This buffer has no file yet. Give it one with :write {name}');
  const config = project.config ?? project.nearestConfig?.file;
  if (!config) return startConfiguration(run);
  const listing = await run.project({ file: config });
  if (membersOf(listing).includes(identityOf(file))) return run.say(`${run.nameOf(config)} already lists this file.`);

  const given = givenKind(run);
  const kind = listing.dialect === 'twelf' ? 'twelf' : given;
  if (!kind) throw new Refusal(`${run.nameOf(config)} needs the file's kind. Give :ElfAddFile ${ELF_KINDS.join('|')}`);
  await add(run, config, kind, membersOf(listing));
  await run.say(`Added ${basename(file)} to ${run.nameOf(config)}${kind === 'twelf' ? '' : ` as ${kind}`}.`);
}
