// Completion by type and by name: :ElfCompletions, :ElfComplete and 'omnifunc'.
import { Refusal } from '../../project/refusal.js';
import { oneLine } from '../../server/problem-text.js';
import type { Completion, Range } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import type { CompletionItem } from '../editor.js';
import { type Version, signatureOf, sourceOf, widthFor } from '../invocation.js';
import { asksForQueries } from '../modes.js';
import { integerIn } from '../options.js';
import type { CommandOutcome } from '../outcome.js';
import { advance, judgment } from '../text.js';

/** :ElfComplete picks from what :ElfCompletions listed last. */
let listed: { version: Version; range: Range; candidates: Completion[] } | undefined;

async function completions(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server } = context;
  const { buf, file, tick, range } = signatureOf(invocation);
  listed = undefined;
  const hole = await server.ask('completions', { range, query: asksForQueries(context) });
  const { candidates } = hole;
  listed = { version: { buf, file, tick }, range: hole.range, candidates };
  const digits = String(candidates.length).length;
  const list = candidates.map(({ label }, index) => `${String(index + 1).padStart(digits + 1)}. ${oneLine(label)}`);
  const footer = candidates.length > 0 ? '% :ElfComplete {n} inserts one' : '% Nothing declared so far fits here.';
  return {
    float: { lines: [...judgment('_', hole.type, widthFor(invocation.columns)), ...list, footer], range: hole.range },
  };
}

async function complete({ invocation, editor }: CommandContext): Promise<CommandOutcome> {
  const { buf, win } = signatureOf(invocation);
  if (listed?.version.buf !== buf)
    throw new Refusal('There are no completions to pick from. :ElfCompletions lists them.');
  const { candidates, range, version } = listed;
  if (candidates.length === 0) throw new Refusal('Nothing fits there.');
  const number = integerIn(
    invocation.argument,
    [1, candidates.length],
    `Pick a completion from 1 to ${candidates.length}`,
  );
  const text = oneLine(candidates[number - 1].insert);
  const firstHole = Math.max(0, text.search(/(?<![^\s([])_(?![^\s)\]])/));
  const cursor = advance(range.start, text.slice(0, firstHole));
  await editor.call('float.close', {});
  if (!(await editor.call('context.unchanged', version)))
    throw new Refusal('The buffer has changed since :ElfCompletions. List them again.');
  const buffers = [{ buf, edits: [{ ...range, lines: [text] }] }];
  const change = { versions: [version], buffers, cursor: { ...cursor, buf, win } };
  const [tick] = await editor.call('edits.apply', { change, place: invocation.place });
  // Picking another number replaces this pick, so the edit is made here, where its new tick is needed.
  listed = {
    candidates,
    version: { ...version, tick },
    range: { start: range.start, end: advance(range.start, text) },
  };
  return {};
}

async function completeCandidates({ invocation }: CommandContext): Promise<CompletionItem[]> {
  const numbers = listed?.candidates.map((_, index) => String(index + 1)) ?? [];
  return numbers.filter((number) => number.startsWith(invocation.argument)).map((word) => ({ word }));
}

export async function completeNames({ invocation, server }: CommandContext): Promise<CompletionItem[]> {
  const names = await server.ask('names', { prefix: invocation.argument });
  return names.map(({ name, kind }) => ({ word: name, menu: kind }));
}

async function omnifunc(context: CommandContext): Promise<(CompletionItem & { user_data?: object })[]> {
  const { range } = sourceOf(context.invocation);
  const { items } = await context.server.ask('suggestions', { range, query: asksForQueries(context) });
  return items.map(({ insert, snippet, label, detail, kind }) => ({
    word: insert,
    abbr: label,
    menu: kind === 'term' || kind === 'variable' ? `: ${detail}` : detail,
    user_data: kind === 'directive' ? { elf_snippet: snippet } : undefined,
  }));
}

export const completion: Adapter = {
  overtaking: { ElfCompletions: completions, ElfComplete: complete },
  questions: { omnifunc, names: completeNames, candidates: completeCandidates },
};
