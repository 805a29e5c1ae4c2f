// :ElfGotoError.
import { resolve } from 'node:path';
import { statOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import type { Adapter, CommandContext } from '../command.js';
import type { Visit } from '../editor.js';
import { type CommandOutcome, say } from '../outcome.js';

const HEADING = /^(?:\?- )*(.+?):(\d+)\.(\d+)-\d+\.\d+ (Error|Warning):/;

/** Finds the error or warning that the line is part of, or else the next error, the last one above, or any warning. */
function headingNear(lines: string[], cursorLine: number): RegExpExecArray | undefined {
  let index = Math.min(cursorLine, lines.length) - 1;
  while (index > 0 && lines[index].startsWith('  ')) index--;
  const headings = lines.map((line) => HEADING.exec(line) ?? undefined);
  const nearest = [...headings.slice(index), ...headings.slice(0, index).reverse()];
  return nearest[0] ?? nearest.find((heading) => heading?.[4] === 'Error') ?? nearest.find(Boolean);
}

function locate({ invocation, session }: CommandContext, name: string): { file: string; buf?: number } {
  const { loggedFiles, topFolders } = session;
  const logged = loggedFiles.get(name);
  if (logged) return logged;
  const file = [...topFolders, invocation.cwd].map((folder) => resolve(folder, name)).find(statOf);
  if (file) return { file };
  throw new Refusal(`${name} does not exist.`);
}

function visit(context: CommandContext, heading: RegExpExecArray): Promise<Visit> {
  const { invocation, editor } = context;
  const [, name, line, column] = heading;
  const destination = { ...locate(context, name), line: Number(line), column: Number(column) };
  return editor.call('quickfix.visit', { ...destination, place: invocation.place });
}

async function gotoError(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, editor } = context;
  const { place, source } = invocation;
  const output = source?.buf === place.buf ? undefined : await editor.call('quickfix.output_at', place);
  const heading = output && headingNear(output, place.cursor[0]);
  let outcome: Visit = 'none';
  if (heading) outcome = await visit(context, heading);
  else if (!output) outcome = await editor.call('quickfix.visit_current', { place });
  if (outcome === 'none') throw new Refusal('There is no error to go to.');
  return outcome === 'late' ? say('The cursor stays, since you had gone on to something else.') : {};
}

export const errors: Adapter = { immediate: { ElfGotoError: gotoError } };
