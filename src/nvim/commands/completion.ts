// :ElfCompletions, :ElfComplete and 'omnifunc'.
import { Refusal } from '../../project/refusal.js';
import { oneLine } from '../../server/layout.js';
import type { Completion } from '../../server/protocol.js';
import type { CompletionItem } from '../editor.js';
import { integerIn, type Run } from '../requests.js';
import { advance, judgment, splitAt } from '../text.js';

export async function completions(run: Run): Promise<void> {
  const { buf, file, tick, range } = run.signature;
  run.session.completions = undefined;
  const hole = await run.ask('completions', { ...run.target(), range, query: run.asksForQueries });
  const { candidates } = hole;
  run.session.completions = { version: { buf, file, tick }, range: hole.range, candidates };
  const digits = String(candidates.length).length;
  const list = candidates.map(({ label }, index) => `${String(index + 1).padStart(digits + 1)}. ${oneLine(label)}`);
  const footer = candidates.length > 0 ? '% :ElfComplete {n} inserts one' : '% Nothing declared so far fits here.';
  await run.showFloat([...judgment('_', hole.type, run.width), ...list, footer], { range: hole.range });
}

export async function complete(run: Run): Promise<void> {
  const { buf, win } = run.signature;
  const listed = run.session.completions;
  if (listed?.version.buf !== buf)
    throw new Refusal('There are no completions to pick from. :ElfCompletions lists them.');
  const { candidates, range, version } = listed;
  if (candidates.length === 0) throw new Refusal('Nothing fits there.');
  const number = integerIn(run.argument, [1, candidates.length], `Pick a completion from 1 to ${candidates.length}`);
  const text = oneLine(candidates[number - 1].insert);
  const firstHole = Math.max(0, text.search(/(?<![^\s([])_(?![^\s)\]])/));
  const cursor = advance(range.start, text.slice(0, firstHole));
  await run.editor.call('float.close', {});
  if (!(await run.editor.call('context.unchanged', version)))
    throw new Refusal('The buffer has changed since :ElfCompletions. List them again.');
  const buffers = [{ buf, edits: [{ ...range, lines: [text] }] }];
  const change = { versions: [version], buffers, cursor: { ...cursor, buf, win } };
  const [tick] = await run.editor.call('edits.apply', { change, place: run.place });
  // Picking another number replaces this pick.
  listed.version = { ...version, tick };
  listed.range = { start: range.start, end: advance(range.start, text) };
}

export async function completeCandidates(run: Run): Promise<CompletionItem[]> {
  const numbers = run.session.completions?.candidates.map((_, index) => String(index + 1)) ?? [];
  return numbers.filter((number) => number.startsWith(run.argument)).map((word) => ({ word }));
}

export async function completeNames(run: Run): Promise<CompletionItem[]> {
  const names = await run.ask('names', { ...run.target(), prefix: run.argument });
  return names.map(({ name, kind }) => ({ word: name, menu: kind }));
}

/** The half-typed word is no term yet, so the question is asked with a hole in its place. */
async function fittingCandidates(run: Run): Promise<Completion[]> {
  const { file, range } = run.source;
  const start = { ...range.start, column: range.start.column - Buffer.byteLength(run.argument) };
  const [before, , after] = splitAt(run.bufferOf(file)?.text ?? '', { start, end: range.end });
  const target = run.target();
  const buffers = target.buffers?.map((buffer) =>
    buffer.file === file ? { file, text: `${before}_${/^[\s.)\]}]/.test(after) ? '' : ' '}${after}` } : buffer,
  );
  const hole = { start, end: advance(start, '_') };
  return (await run.ask('completions', { ...target, buffers, range: hole, query: run.asksForQueries })).candidates;
}

/** What fits by type, then the other names. */
export async function omnifunc(run: Run): Promise<CompletionItem[]> {
  const prefix = run.argument;
  const candidates = await fittingCandidates(run).catch((error) => {
    // Outside a term nothing fits, and the names are still wanted.
    if (error instanceof Refusal) return [];
    throw error;
  });
  const namesIn = ({ insert }: Completion): string[] => insert.split(/[\s()]+/).filter((name) => name !== '_');
  const fitting = candidates.filter((candidate) => namesIn(candidate).some((name) => name.startsWith(prefix)));
  const offered = new Set(fitting.map(({ insert }) => insert));
  return [
    ...fitting.map(({ insert, label, type }) => ({
      word: oneLine(insert),
      abbr: oneLine(label),
      menu: `: ${oneLine(type)}`,
    })),
    ...(await completeNames(run)).filter(({ word }) => !offered.has(word)),
  ];
}
