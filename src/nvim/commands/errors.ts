// :ElfGotoError.
import { resolve } from 'node:path';
import { statOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import type { Run } from '../requests.js';

const HEADING = /^(?:\?- )*(.+?):(\d+)\.(\d+)-\d+\.\d+ (Error|Warning):/;

/** The error or warning that the line is a part of; else the next error below, or the last above, or any warning. */
function headingNear(lines: string[], cursorLine: number): RegExpExecArray | undefined {
  let index = Math.min(cursorLine, lines.length) - 1;
  while (index > 0 && lines[index].startsWith('  ')) index--;
  const headings = lines.map((line) => HEADING.exec(line) ?? undefined);
  const nearest = [...headings.slice(index), ...headings.slice(0, index).reverse()];
  return nearest[0] ?? nearest.find((heading) => heading?.[4] === 'Error') ?? nearest.find(Boolean);
}

function locate(run: Run, name: string): { file: string; buf?: number } {
  const { loggedFiles, topFolders } = run.session;
  const logged = loggedFiles.get(name);
  if (logged) return logged;
  const file = [...topFolders, run.invocation.cwd].map((folder) => resolve(folder, name)).find(statOf);
  if (file) return { file };
  throw new Refusal(`${name} does not exist.`);
}

function visit(run: Run, heading: RegExpExecArray): Promise<string> {
  const [, name, line, column] = heading;
  const destination = { ...locate(run, name), line: Number(line), column: Number(column) };
  return run.editor.call('quickfix.visit', { ...destination, place: run.place });
}

export async function gotoError(run: Run): Promise<void> {
  const { place, source } = run.invocation;
  const output = source?.buf === place.buf ? undefined : await run.editor.call('quickfix.output_at', place);
  const heading = output && headingNear(output, place.cursor[0]);
  let outcome = 'none';
  if (heading) outcome = await visit(run, heading);
  else if (!output) outcome = await run.editor.call('quickfix.visit_current', { place });
  if (outcome === 'none') throw new Refusal('There is no error to go to.');
  if (outcome === 'late') await run.say('The cursor stays, since you had gone on to something else.');
}
