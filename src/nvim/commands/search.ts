// :ElfSearch and :ElfReplace.
import { STRAY } from '../../project/decode.js';
import { readDocument } from '../../project/files.js';
import { Refusal, Unreadable } from '../../project/refusal.js';
import { counted } from '../../server/problem-text.js';
import type { Location } from '../../server/protocol.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import type { Adapter, CommandContext } from '../command.js';
import type { CompletionItem, Destination } from '../editor.js';
import { type Place, bufferOf, nameOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { quickfixItems } from '../problems.js';
import { completeNames } from './completion.js';
import { namedSubject } from './configuration.js';

declare module '../editor.js' {
  interface Calls {
    /** Lines count from 1, and the byte offsets in them from 0. */
    'search.find': [{ lines: string[]; pattern: string }, { line: number; from: number; to: number }[]];
    'search.replace': [
      { id: number; files: Destination[]; pattern: string; text: string; place: Place },
      number | undefined,
    ];
  }
}

type Hit = Location & { text: string };

/** Returns undefined for a file that cannot be read. */
async function linesOf({ invocation, editor }: CommandContext, file: string): Promise<string[] | undefined> {
  const open = bufferOf(invocation, file);
  if (open) return editor.call('buffer.lines', { buf: open.buf });
  const document = unlessThrown([Unreadable], () => readDocument(file));
  // Vim finds the columns, so a stray byte must take as many as it will in a buffer.
  const text = document?.hasStrayBytes ? document.text.replaceAll(STRAY, '¿') : document?.text;
  return text?.replace(/\n$/, '').split('\n');
}

/** Searches a file at a time, so that the editor is free in between. `note` names the files that were left out. */
async function findAll(context: CommandContext, pattern: string): Promise<{ hits: Hit[]; note: string }> {
  const { invocation, server, progress, editor } = context;
  const { project } = await namedSubject(context, '');
  invocation.buffers = await editor.call('context.buffers', {});
  const hits: Hit[] = [];
  const unreadable: string[] = [];
  for (const file of new Set(project.files.map((entry) => entry.file))) {
    server.throwIfInterrupted();
    progress.set('searching');
    const lines = await linesOf(context, file);
    if (!lines) {
      unreadable.push(nameOf(invocation, file));
      continue;
    }
    for (const { line, from, to } of await editor.call('search.find', { lines, pattern })) {
      hits.push({
        file,
        start: { line, column: from + 1 },
        end: { line, column: to + 1 },
        text: lines[line - 1].trim(),
      });
    }
  }
  await progress.end();
  return { hits, note: unreadable.length > 0 ? ` Could not read ${unreadable.join(', ')}.` : '' };
}

async function listMatches(context: CommandContext): Promise<CommandOutcome> {
  const { invocation } = context;
  const pattern = invocation.rawArgument;
  const { hits, note } = await findAll(context, pattern);
  const list = {
    key: 'search',
    title: `:ElfSearch ${pattern}`,
    items: quickfixItems(invocation, hits),
    open: true,
    jump: true,
  };
  const found = hits.length === 1 ? '1 match' : `${hits.length || 'No'} matches`;
  return {
    ...say(`${found} for ${pattern}${note && `.${note}`}`, hits.length === 0 || note ? 'warning' : 'info'),
    list,
  };
}

async function replace(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, editor } = context;
  const [, pattern, text] = /^((?:\\.|[^\\\s])+)\s+(\S.*)$/.exec(invocation.argument) ?? [];
  if (!pattern) throw new Refusal('Give a pattern and the text to put in its place: :ElfReplace {pattern} {text}');
  const { hits, note } = await findAll(context, pattern);
  if (hits.length === 0) return say(`No matches for ${pattern}${note && `.${note}`}`, 'warning');
  const firsts = hits.filter(({ file }, index) => file !== hits[index - 1]?.file);
  const files = firsts.map(({ file, start }) => ({ file, buf: bufferOf(invocation, file)?.buf, ...start }));
  const count = await editor.call('search.replace', {
    id: invocation.id,
    files,
    pattern,
    text,
    place: invocation.place,
  });
  if (count === undefined)
    throw new Refusal('Nothing was replaced, since you had gone on to something else. Give :ElfReplace again.');
  return say(`Made ${counted(count, 'replacement')}.${count > 0 ? ' :wall saves them.' : ''}${note}`);
}

/** Offers names, escaped so that each matches itself. */
async function completePatterns(context: CommandContext): Promise<CompletionItem[]> {
  return (await completeNames(context)).map(({ word }) => ({ word: word.replace(/[\\*^$~]/g, '\\$&') }));
}

export const search: Adapter = {
  commands: { ElfSearch: listMatches, ElfReplace: replace },
  questions: { patterns: completePatterns },
};
