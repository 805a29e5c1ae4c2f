// Checks of a configuration, a file or a declaration by the external server.
import type { Document } from '../../project/document.js';
import { emptyCounts } from '../../project/findings.js';
import type { Sequence } from '../../project/project.js';
import type { Context } from '../../project/workspace.js';
import { projectInfo } from '../../features/checking/index.js';
import { counted, summarize } from '../../server/problem-text.js';
import type { CheckReport, ItemReport, Problem } from '../../server/protocol.js';
import type { Item } from '../../syntax/tree.js';
import { DECLARATIONS, type Emit, type ExternalSignature } from './signature.js';
import { before, only, survey } from './texts.js';

/** Errors go to the server's buffer in the plugin's own layout, so Twelf's is left out. */
function untilError(emit: Emit): Emit {
  let hasFailed = false;
  return (event) => {
    if (event.type === 'progress') hasFailed = false;
    else if (event.type === 'output') hasFailed ||= /:\d+\.\d+\S* (Error|Warning):/.test(event.text);
    if (!hasFailed) emit(event);
  };
}

export async function check(
  signature: ExternalSignature,
  context: Context,
  upToFile: boolean,
  emit: Emit,
): Promise<CheckReport> {
  const sequence = upToFile ? context.upToFile() : context.project;
  const { problems, caveats: warned } = await signature.check(sequence, context.settings, untilError(emit));
  const surveys = sequence.sources.map(({ document }) => survey(document));
  const files = surveys.length;
  const declarations = surveys.reduce((sum, each) => sum + each.declarations, 0);
  const report = { project: projectInfo(context.project), problems, files, declarations };
  if (problems.length > 0) {
    const summary = `${counted(problems.length, 'error')}, at which ${signature.name} stopped: the rest is not checked`;
    return { ...report, caveats: [], summary };
  }
  const trusted = surveys.flatMap((each) => each.trusted);
  const places = new Set(trusted.map(({ file, start }) => `${file}:${start.line}`));
  const caveats = [...trusted, ...warned.filter(({ file, start }) => !places.has(`${file}:${start.line}`))];
  const counts = { ...emptyCounts(), files, declarations };
  for (const { kind } of caveats) counts[kind]++;
  return { ...report, caveats, summary: `${summarize(counts)}, by ${signature.name}` };
}

/** An item in the last source of `sequence`. */
export interface Located {
  sequence: Sequence;
  document: Document;
  item: Item;
}

/** Loads what precedes the item. `problems` kept the server from getting there; `earlier` did not. */
export async function reach(
  signature: ExternalSignature,
  { settings }: Context,
  { sequence, document, item }: Located,
  emit: Emit,
): Promise<{ problems: Problem[]; earlier: Problem[] }> {
  const head = before(document, item);
  const sources = sequence.sources.with(-1, { document: head.document, kind: 'twelf' });
  const { problems } = await signature.prepare({ ...sequence, sources }, settings, emit);
  const explained = (problem: Problem): Problem => ({
    ...problem,
    message: `${signature.name} stops earlier: ${problem.message}`,
  });
  return { problems: problems.map(explained), earlier: head.problems };
}

/** The item is loaded as a file, never typed at the server, and the signature is loaded anew for the next request. */
export async function checkItem(
  signature: ExternalSignature,
  context: Context,
  located: Located,
  ours: ItemReport,
  emit: Emit,
): Promise<ItemReport> {
  const { problems: earlier } = await reach(signature, context, located, emit);
  if (earlier.length > 0) return { range: ours.range, text: '', problems: earlier, caveats: [] };
  await signature.adjust(context.settings, DECLARATIONS);
  const alone = only(located.document, located.item);
  const lines: string[] = [];
  const { problems } = await signature.add(alone, (line) => lines.push(line));
  if (problems.length > 0) return { range: ours.range, text: '', problems, caveats: [] };
  const closing = lines.findLastIndex((line) => line.startsWith('[Closing file '));
  const text = lines.slice(1, closing).join('\n').trim() || located.item.text;
  const caveats = [...survey(alone).trusted, ...ours.caveats.filter(({ kind }) => kind === 'rests-on-trust')];
  return { range: ours.range, text, problems, caveats };
}
