// :ElfSearch and :ElfReplace.
import { readText } from '../../project/disk.js';
import { Refusal, Unreadable } from '../../project/refusal.js';
import { counted } from '../../server/layout.js';
import type { Location } from '../../server/protocol.js';
import type { CompletionItem } from '../editor.js';
import { adviceFor, quickfixItems } from '../problems.js';
import type { Run } from '../requests.js';
import { completeNames } from './completion.js';
import { namedSubject } from './configuration.js';

type Hit = Location & { text: string };

/** Undefined for a file that cannot be read. */
async function linesOf(run: Run, file: string): Promise<string[] | undefined> {
  const open = run.bufferOf(file);
  if (open) return run.editor.call('buffer.lines', { buf: open.buf });
  try {
    return readText(file).replace(/\n$/, '').split('\n');
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** A file at a time, so that the editor is free in between. `note` names the files that were left out. */
async function findAll(run: Run, pattern: string): Promise<{ hits: Hit[]; note: string }> {
  const { project } = await namedSubject(run, '');
  await run.refreshBuffers();
  const hits: Hit[] = [];
  const unreadable: string[] = [];
  for (const file of new Set(project.files.map((entry) => entry.file))) {
    run.throwIfInterrupted();
    run.activity.set('searching');
    const lines = await linesOf(run, file);
    if (!lines) {
      unreadable.push(run.nameOf(file));
      continue;
    }
    for (const { line, from, to } of await run.editor.call('search.find', { lines, pattern })) {
      hits.push({
        file,
        start: { line, column: from + 1 },
        end: { line, column: to + 1 },
        text: lines[line - 1].trim(),
      });
    }
  }
  await run.activity.end();
  return { hits, note: unreadable.length > 0 ? ` Could not read ${unreadable.join(', ')}.` : '' };
}

export async function search(run: Run): Promise<void> {
  const { argument: pattern, place } = run.invocation;
  const { hits, note } = await findAll(run, pattern);
  const items = quickfixItems(run, hits);
  const listing = await run.editor.call('quickfix.set', {
    key: 'search',
    title: `:ElfSearch ${pattern}`,
    items,
    open: true,
    jump: true,
    place,
  });
  const found = hits.length === 1 ? '1 match' : `${hits.length || 'No'} matches`;
  const remarks = note + adviceFor(listing);
  await run.say(`${found} for ${pattern}${remarks && `.${remarks}`}`, hits.length === 0 || note ? 'warning' : 'info');
}

export async function replace(run: Run): Promise<void> {
  const [, pattern, text] = /^((?:\\.|[^\\\s])+)\s+(\S.*)$/.exec(run.argument) ?? [];
  if (!pattern) throw new Refusal('Give a pattern and the text to put in its place: :ElfReplace {pattern} {text}');
  const { hits, note } = await findAll(run, pattern);
  if (hits.length === 0) return run.say(`No matches for ${pattern}${note && `.${note}`}`, 'warning');
  const firsts = hits.filter(({ file }, index) => file !== hits[index - 1]?.file);
  const files = firsts.map(({ file, start }) => ({ file, buf: run.bufferOf(file)?.buf, ...start }));
  const count = await run.editor.call('search.replace', {
    id: run.invocation.id,
    files,
    pattern,
    text,
    place: run.place,
  });
  if (count === undefined)
    throw new Refusal('Nothing was replaced, since you had gone on to something else. Give :ElfReplace again.');
  await run.say(`Made ${counted(count, 'replacement')}.${count > 0 ? ' :wall saves them.' : ''}${note}`);
}

/** Names, escaped so that each matches itself. */
export async function completePatterns(run: Run): Promise<CompletionItem[]> {
  return (await completeNames(run)).map(({ word }) => ({ word: word.replace(/[\\*^$~]/g, '\\$&') }));
}
